package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// A Sweep is the edges of closed outlines in any order, with weights. They give
// each point a winding number: the sum of the weights to its left. Horizontal
// edges add nothing to that, and are left out.
//
// A sweep keeps winding numbers true only within its frame. Slanted edges that
// touch the frame stay whole, since a cut would round them; whatever that
// leaves outside the frame means nothing.
type Sweep struct {
	frame  geom.Rect
	spans  []Span // vertical; Sign is the weight
	slants []slant
	turned []Span // scratch
}

// A slant is a weighted edge that runs upward.
type slant struct {
	geom.Edge
	weight int32
}

// upward returns e as a slant, given the weight that it has if it runs upward.
func upward(e geom.Edge, weight int32) slant {
	if e.A.Y > e.B.Y {
		return slant{e.Reversed(), -weight}
	}
	return slant{e, weight}
}

// NewSweep returns an empty sweep. [Workspace.Merge] takes it back.
func (w *Workspace) NewSweep(frame geom.Rect) *Sweep {
	last := len(w.sweeps) - 1
	if last < 0 {
		return &Sweep{frame: frame}
	}
	s := w.sweeps[last]
	w.sweeps = w.sweeps[:last]
	*s = Sweep{frame, s.spans[:0], s.slants[:0], s.turned}
	return s
}

func (w *Workspace) discard(s *Sweep) { w.sweeps = append(w.sweeps, s) }

// Frame returns the rectangle within which the sweep is true.
func (s *Sweep) Frame() geom.Rect { return s.frame }

// Overhanging returns the slanted edges that reach the frame's border. What a merge
// makes of them, and of their near surroundings, may not be true.
func (s *Sweep) Overhanging() []geom.Edge {
	var overhanging []geom.Edge
	inner := s.frame.Grow(-1)
	for _, e := range s.slants {
		if !inner.Contains(e.Bounds()) {
			overhanging = append(overhanging, e.Edge)
		}
	}
	return overhanging
}

func (s *Sweep) addSpan(at, lo, hi, weight int32) {
	lo, hi = max(lo, s.frame.MinY), min(hi, s.frame.MaxY)
	if lo < hi {
		s.spans = append(s.spans, Span{min(max(at, s.frame.MinX), s.frame.MaxX), lo, hi, weight})
	}
}

// AddBox adds weight to the winding number within r.
func (s *Sweep) AddBox(r geom.Rect, weight int32) {
	r = r.Intersect(s.frame)
	if r.MinX < r.MaxX && r.MinY < r.MaxY {
		s.spans = append(s.spans, Span{r.MinX, r.MinY, r.MaxY, weight}, Span{r.MaxX, r.MinY, r.MaxY, -weight})
	}
}

// AddPolygon adds weight to the winding number where p winds clockwise.
func (s *Sweep) AddPolygon(p geom.Polygon, weight int32) {
	for i := range p {
		s.addEdge(p.Edge(i), weight)
	}
}

// AddEdges is AddPolygon for loose edges. They must be all of the outlines' edges that reach the frame's rows.
func (s *Sweep) AddEdges(edges []geom.Edge, weight int32) {
	for _, e := range edges {
		s.addEdge(e, weight)
	}
}

func (s *Sweep) addEdge(edge geom.Edge, weight int32) {
	e, f := upward(edge, weight), s.frame
	switch {
	case e.A.X == e.B.X:
		s.addSpan(e.A.X, e.A.Y, e.B.Y, e.weight)
	case max(e.A.Y, f.MinY) >= min(e.B.Y, f.MaxY):
	case e.Touches(f):
		s.slants = append(s.slants, e)
		// Outlines stay closed above and below the frame, where the other edges are gone.
		if e.A.Y < f.MinY {
			s.spans = append(s.spans, Span{f.MaxX, e.A.Y, f.MinY, -e.weight})
		}
		if e.B.Y > f.MaxY {
			s.spans = append(s.spans, Span{f.MaxX, f.MaxY, e.B.Y, -e.weight})
		}
	case e.Side(geom.Point{X: f.MinX, Y: max(e.A.Y, f.MinY)}) < 0:
		s.addSpan(f.MinX, e.A.Y, e.B.Y, e.weight)
	default:
		s.addSpan(f.MaxX, e.A.Y, e.B.Y, e.weight)
	}
}

// AddRegion adds weight to the winding number within the boundary r.
func (s *Sweep) AddRegion(r *Region, weight int32) {
	for _, v := range r.V {
		s.addSpan(v.At, v.Lo, v.Hi, v.Sign*weight)
	}
	for _, e := range r.S {
		s.addEdge(e, weight)
	}
}

// AddCopies adds 1 to the winding number within copies of the rectilinear boundary r, which has some bounds.
// Each is placed by a transform on the grid, and then moved by one of the offsets.
func (s *Sweep) AddCopies(r *Region, bounds geom.Rect, t geom.Transform, offsets []geom.Point) {
	origin := t.Point(geom.Point{})
	x, y := t.Point(geom.Point{X: 1}), t.Point(geom.Point{Y: 1})
	spans, across, along := r.V, x.X-origin.X, y.Y-origin.Y
	if across == 0 {
		spans, across, along = r.H, y.X-origin.X, x.Y-origin.Y
	}
	bounds, _ = t.Bounds(bounds)
	s.turned = s.turned[:0]
	for _, by := range offsets {
		placed := geom.Rect{MinX: bounds.MinX + by.X, MinY: bounds.MinY + by.Y, MaxX: bounds.MaxX + by.X, MaxY: bounds.MaxY + by.Y}
		if !placed.Touches(s.frame) {
			continue
		}
		for _, v := range spans[len(s.turned):] { // for the first copy only
			lo, hi := v.Lo*along+origin.Y, v.Hi*along+origin.Y
			s.turned = append(s.turned, Span{v.At*across + origin.X, min(lo, hi), max(lo, hi), v.Sign * across})
		}
		if !s.frame.Contains(placed) {
			for _, v := range s.turned {
				s.addSpan(v.At+by.X, v.Lo+by.Y, v.Hi+by.Y, v.Sign)
			}
			continue
		}
		n := len(s.spans)
		s.spans = slices.Grow(s.spans, len(spans))[:n+len(spans)]
		moved := s.spans[n:][:len(s.turned)]
		for i, v := range s.turned {
			moved[i] = Span{v.At + by.X, v.Lo + by.Y, v.Hi + by.Y, v.Sign}
		}
	}
}
