package region

import (
	"math/bits"

	"github.com/layq/layq/geom"
)

// A deep shrink looks for wide metal, and most often there is none. A coarse grid shows that at
// little cost: whatever is left is the middle of a square that holds a whole cell.

// ShrinksAway reports whether sizing surely leaves nothing of r in frame. It needs r true only as far beyond as edges move.
func (w *Workspace) ShrinksAway(r *Region, by Bias, frame geom.Rect) bool {
	side, around := -max(by.X, by.Y), frame.Grow(by.Move(false))
	if len(r.S) > 0 {
		side = coreOf(side)
	}
	if side <= 0 || by.Mitre < 1 || len(r.S) > 0 && !by.hasCores() {
		return false
	}
	shift := uint(bits.Len32(uint32(side)) - 1)
	if (around.Width()>>shift+1)*(around.Height()>>shift+1) <= 8*int64(r.Len()) && !w.mayCoverCell(r, around, shift) {
		return true
	}
	return len(r.S) > 0 && w.cores(r, -by.X, around).Empty()
}

// mayCoverCell is false if the boundary r covers no whole cell of a grid over frame, whose side is 1<<shift.
func (w *Workspace) mayCoverCell(r *Region, frame geom.Rect, shift uint) bool {
	// A cell is odd if an edge runs through it. The rest of it is twice the change in the winding number along its top.
	columns, rows := int(frame.Width()>>shift)+3, int(frame.Height()>>shift)+3
	cells := zeroed(&w.counts, columns*rows)
	column := func(x int32) int { return min(max((int(x)-int(frame.MinX))>>(shift&63)+1, 0), columns-1) }
	row := func(y int32) int { return min(max((int(y)-int(frame.MinY))>>(shift&63)+1, 0), rows-1) * columns }
	addVertical := func(s Span, runsThrough int32) {
		x := column(s.At)
		i, last := row(s.Lo)+x, row(s.Hi)+x
		for ; i < last; i += columns {
			cells[i] = (cells[i] + 2*s.Sign) | runsThrough
		}
		cells[last] |= runsThrough
	}
	for _, s := range r.V {
		addVertical(s, 1)
	}
	for _, e := range r.S {
		addVertical(outerSide(e), 0)
	}
	for _, s := range r.H {
		for y, x, last := row(s.At), column(s.Lo), column(s.Hi); x <= last; x++ {
			cells[y+x] |= 1
		}
	}
	for y := 1; y < rows-1; y++ {
		winding := int32(0)
		for _, cell := range cells[y*columns:][:columns-1] {
			if winding > 0 && cell&1 == 0 {
				return true
			}
			winding += cell >> 1
		}
	}
	return false
}

// outerSide returns the vertical side of a slanted edge's bounds that lies outside its polygon.
func outerSide(e geom.Edge) Span {
	b := e.Bounds()
	if e.A.Y > e.B.Y {
		return Span{b.MaxX, b.MinY, b.MaxY, -1}
	}
	return Span{b.MinX, b.MinY, b.MaxY, 1}
}

// hasCores reports whether [Workspace.cores] bounds what the bias leaves.
func (b Bias) hasCores() bool { return b.X < 0 && b.X == b.Y && b.Mitre >= 1 }

// coreOf returns half the side of a square that fits in the disc of radius d.
func coreOf(d int32) int32 { return max(d*2/3-2, 0) }

// cores returns a rectilinear region around all that is left of r when it is shrunk by d.
func (w *Workspace) cores(r *Region, d int32, frame geom.Rect) *Region {
	boxed := w.NewSweep(frame)
	for _, v := range r.V {
		boxed.addSpan(v.At, v.Lo, v.Hi, v.Sign)
	}
	for _, e := range r.S {
		v := outerSide(e)
		boxed.addSpan(v.At, v.Lo, v.Hi, v.Sign)
	}
	around := w.Merge(boxed, Positive)
	shrunk := w.NewSweep(frame)
	w.AddSized(shrunk, around, Even(-coreOf(d)))
	return w.Merge(shrunk, Positive)
}
