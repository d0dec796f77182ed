package region

import (
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/stroke"
)

// SizeReach returns how far from a point the edges can lie that decide it, when sizing by d.
func SizeReach(d int32, slanted bool) int64 {
	if slanted {
		return 4*abs(int64(d)) + 8 // a corner runs on by √2 d, and addStrips looks around short edges
	}
	return abs(int64(d)) + 1
}

// AddSized adds to an empty sweep the boundary r, grown by d or shrunk by -d, for the rule Positive.
// r must be true, with its slanted edges whole, as far as SizeReach beyond the sweep's frame.
func (w *Workspace) AddSized(s *Sweep, r *Region, d int32) {
	if len(r.S) > 0 {
		w.addStrips(s, r, d)
		return
	}
	// Sizing by a square is sizing along one axis, and then along the other.
	shifted := fresh(w, &w.spanArena, len(r.H))
	for i, h := range r.H {
		shifted[i] = Span{h.At - h.Sign*d, h.Lo, h.Hi, h.Sign}
	}
	transposed := &Region{V: w.boundary(w.overlayPositive(shifted), Positive)}
	w.link(transposed, geom.Everywhere())
	for _, v := range transposed.H {
		s.addSpan(v.At-v.Sign*d, v.Lo, v.Hi, v.Sign)
	}
}

// addStrips sizes at any angle: each edge sweeps a strip, which is added to r or taken from it.
func (w *Workspace) addStrips(s *Sweep, r *Region, d int32) {
	reach := abs(int64(d))*3/2 + 2
	within, needed := s.frame.Grow(reach), func(geom.Edge) bool { return true }
	if d < 0 {
		// Shrinking finds wide metal among much fine detail, whose strips would all
		// cross. Cut the result to where it can lie, and leave out short edges far from there.
		cores := w.cores(r, -d, s.frame.Grow(SizeReach(d, true)))
		if cores.Empty() {
			return
		}
		s.AddRegion(cores, 1)
		s.AddBox(s.frame, -1)
		index := NewIndex(cores)
		needed = func(e geom.Edge) bool {
			b := e.Bounds()
			return max(b.Width(), b.Height()) > int64(-d) || len(index.Search(b.Grow(reach))) > 0 || index.covers(e.A, e.A)
		}
	}
	s.AddRegion(r, 1)

	strips := make([]strip, r.Len())
	for i, next := range r.next {
		in, out := r.Edge(int32(i)), r.Edge(next)
		if !in.Touches(within) && !out.Touches(within) {
			continue
		}
		joint := stroke.Join(stroke.Heading(in.Delta()), stroke.Heading(out.Delta()), -float64(d))
		if in.Turn(out)*int(d) > 0 { // the strips overlap here, and leave no gap to fill
			end := moved(in.B, joint.BesideIn)
			strips[i].end, strips[i].joined, strips[next].start = end, end, moved(in.B, joint.BesideOut)
			continue
		}
		start := moved(in.B, joint.Start)
		strips[i].end, strips[i].joined, strips[next].start = moved(in.B, joint.End), start, start
	}
	for i, strip := range strips {
		if e := r.Edge(int32(i)); e.Touches(within) && needed(e) {
			outline := [...]geom.Point{e.A, strip.start, strip.end, strip.joined, e.B}
			s.AddPolygon(outline[:], 1)
		}
	}
}

// A strip lies between an edge and its moved copy, and runs on to where the next strip starts.
type strip struct{ start, end, joined geom.Point }

func moved(p geom.Point, by stroke.Vector) geom.Point {
	return geom.Point{X: int32(math.Round(float64(p.X) + by.X)), Y: int32(math.Round(float64(p.Y) + by.Y))}
}

// cores returns a rectilinear region around all that is left of r when it is shrunk by d.
func (w *Workspace) cores(r *Region, d int32, frame geom.Rect) *Region {
	boxed := w.NewSweep(frame)
	for _, v := range r.V {
		boxed.addSpan(v.At, v.Lo, v.Hi, v.Sign)
	}
	for _, edge := range r.S {
		e, b := upward(edge, 1), edge.Bounds()
		outer := b.MinX
		if e.weight < 0 {
			outer = b.MaxX
		}
		boxed.addSpan(outer, b.MinY, b.MaxY, e.weight)
	}
	around := w.Merge(boxed, Positive)
	shrunk := w.NewSweep(frame)
	w.AddSized(shrunk, around, -max(d*2/3-2, 0)) // a square that fits in the disc of radius d
	return w.Merge(shrunk, Positive)
}

// AddSnapped adds the boundary r with each vertex moved to the nearest point of a grid, halves upward.
func (s *Sweep) AddSnapped(r *Region, grid int32) {
	snap := func(v int32) int32 {
		v += grid / 2
		return v - (v%grid+grid)%grid
	}
	for i := range r.firstHorizontal() {
		e := r.Edge(i)
		s.addEdge(geom.Edge{A: geom.Point{X: snap(e.A.X), Y: snap(e.A.Y)}, B: geom.Point{X: snap(e.B.X), Y: snap(e.B.Y)}}, 1)
	}
}
