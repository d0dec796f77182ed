package region

import (
	"math/bits"

	"github.com/layq/layq/geom"
)

// A vicinity is the cells of a coarse grid that lie near the edges of a region. Where cuts meet the few edges
// of the metal around them, a look at the grid rules out nearly all the cuts, and only the rest need a search.
type vicinity struct {
	bounds geom.Rect
	shift  uint
	cells  [gridSide][gridSide]uint8 // by column, then row
}

const gridSide = 256

// vicinityPays reports whether some edges are so many more than others that they are worth sifting.
func vicinityPays(many, few int) bool { return many > 512 && many > 4*few }

// edgesNear returns, in order, the numbers of at least those edges of a that come within reach of b's edges, of its
// dots or of some of its polygons, along both axes. The list is valid until the next call.
func (w *Workspace) edgesNear(a, b *Region, polygons []Piece, reach int64) []int32 {
	near := sized(&w.near, a.Len())[:0]
	if b.Empty() {
		return near
	}
	if !vicinityPays(a.Len(), b.Len()+len(b.Dots)) {
		for i := range int32(a.Len()) {
			near = append(near, i)
		}
		return near
	}
	if w.vicinity == nil {
		w.vicinity = new(vicinity)
	}
	v := w.vicinity
	v.cover(b, reach)
	for _, polygon := range polygons {
		v.mark(polygon.Bounds)
	}
	for i := range a.V {
		if s := &a.V[i]; v.meets(geom.Rect{MinX: s.At, MinY: s.Lo, MaxX: s.At, MaxY: s.Hi}) {
			near = append(near, int32(i))
		}
	}
	for i := range a.S {
		near = append(near, a.firstSlant()+int32(i))
	}
	for i := range a.H {
		if s := &a.H[i]; v.meets(geom.Rect{MinX: s.Lo, MinY: s.At, MaxX: s.Hi, MaxY: s.At}) {
			near = append(near, a.firstHorizontal()+int32(i))
		}
	}
	return near
}

// cover lays the grid over a region, and marks the cells within reach of it.
func (v *vicinity) cover(r *Region, reach int64) {
	bounds := geom.Polygon(r.Dots).Bounds()
	for i := range int32(r.Len()) {
		bounds = bounds.Union(r.Edge(i).Bounds())
	}
	*v = vicinity{bounds: bounds.Grow(reach + 1)}
	v.shift = uint(bits.Len64(uint64(max(max(v.bounds.Width(), v.bounds.Height())/gridSide, reach/2))))
	for i := range int32(r.Len()) {
		e, steps := r.Edge(i), int64(1)
		if e.Slanted() {
			steps += min(e.Bounds().Width(), e.Bounds().Height()) >> v.shift
		}
		dx, dy := e.Delta()
		for k, from := int64(1), e.A; k <= steps; k++ {
			to := geom.Point{X: e.A.X + int32(dx*k/steps), Y: e.A.Y + int32(dy*k/steps)}
			v.mark(geom.RectOf(from, to).Grow(reach + 1))
			from = to
		}
	}
	for _, dot := range r.Dots {
		v.mark(geom.RectOf(dot, dot).Grow(reach))
	}
}

// span returns the first and the last column and row of a rectangle that touches the grid.
func (v *vicinity) span(r geom.Rect) (left, bottom, right, top uint8) {
	b, shift := &v.bounds, v.shift&31
	return uint8(uint32(max(r.MinX, b.MinX)-b.MinX) >> shift), uint8(uint32(max(r.MinY, b.MinY)-b.MinY) >> shift),
		uint8(uint32(min(r.MaxX, b.MaxX)-b.MinX) >> shift), uint8(uint32(min(r.MaxY, b.MaxY)-b.MinY) >> shift)
}

func (v *vicinity) mark(r geom.Rect) {
	left, bottom, right, top := v.span(r)
	for x := int(left); x <= int(right); x++ {
		for y := int(bottom); y <= int(top); y++ {
			v.cells[x][y] = 1
		}
	}
}

// meets reports whether an axis-parallel edge with these bounds may run through a marked cell.
func (v *vicinity) meets(r geom.Rect) bool {
	if apart(&r, &v.bounds) < 0 {
		return false
	}
	left, bottom, right, top := v.span(r)
	return v.cells[left][bottom]|v.cells[right][top] != 0 || right-left > 1 || top-bottom > 1
}
