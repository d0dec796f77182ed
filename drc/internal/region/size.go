package region

import (
	"math"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/stroke"
)

// A Bias is how far sizing moves edges outward, along each axis. The two do not differ in sign.
type Bias struct {
	X, Y int32
	// Mitre is how far an edge may run on at a corner, in multiples of its move. At 1, right angles just stay whole.
	Mitre float64
}

// Even returns the usual bias, by one distance.
func Even(d int32) Bias { return Bias{d, d, 1} }

// Grows reports whether edges move outward.
func (b Bias) Grows() bool { return b.X > 0 || b.Y > 0 }

// Slants reports whether right angles are cut off.
func (b Bias) Slants() bool { return b.Mitre < 1 && b.X != 0 && b.Y != 0 }

// Move returns how far any point of an outline moves, along either axis.
func (b Bias) Move(slanted bool) int64 {
	d := max(abs(int64(b.X)), abs(int64(b.Y)))
	if !slanted && !b.Slants() {
		return d
	}
	return int64(float64(d)*max(math.Hypot(1, b.Mitre), 1.5)) + 2
}

// Reach returns how far from a point the edges can lie that decide it.
func (b Bias) Reach(slanted bool) int64 {
	if slanted || b.Slants() {
		return b.Move(true) + b.Move(false)*5/2 + 6 // addStrips looks around short edges
	}
	return b.Move(false) + 1
}

// AddSized adds to an empty sweep the boundary r, sized, for the rule Positive.
// r must be true, with its slanted edges whole, as far as the bias's Reach beyond the sweep's frame.
func (w *Workspace) AddSized(s *Sweep, r *Region, by Bias) {
	if len(r.S) > 0 || by.Slants() {
		w.addStrips(s, r, by)
		return
	}
	// Sizing by a rectangle is sizing along one axis, and then along the other.
	shifted := w.NewSweep(transposed(s.frame.Grow(by.Reach(false))))
	for _, h := range r.H {
		shifted.addSpan(h.At-h.Sign*by.Y, h.Lo, h.Hi, h.Sign)
	}
	for _, v := range w.Merge(shifted, Positive).H {
		s.addSpan(v.At-v.Sign*by.X, v.Lo, v.Hi, v.Sign)
	}
}

// AppendSized appends what one polygon becomes when it is sized.
func (w *Workspace) AppendSized(shapes []shape.Shape, polygon *shape.Shape, by Bias, arena *shape.Arena) []shape.Shape {
	if polygon.IsBox() && !by.Slants() {
		if box, some := arena.Extent(polygon, by.X, by.Y); some && box.Bounds.Overlaps(box.Bounds) && polygon.Bounds.Overlaps(polygon.Bounds) {
			shapes = append(shapes, box)
		}
		return shapes
	}
	return w.Polygons(w.Apart(w.Sized(w.Boundary(*polygon), by))).AppendShapes(shapes, nil, arena)
}

// Sized returns a whole boundary, sized.
func (w *Workspace) Sized(r *Region, by Bias) *Region {
	if r.Empty() || by.X == 0 && by.Y == 0 {
		return r
	}
	bounds := geom.Nowhere()
	for i := range r.firstHorizontal() {
		bounds = bounds.Union(r.Edge(i).Bounds())
	}
	sweep := w.NewSweep(bounds.Grow(by.Reach(len(r.S) > 0))) // so that nothing hangs out of it
	w.AddSized(sweep, r, by)
	return w.Merge(sweep, Positive)
}

// addStrips sizes at any angle: each edge sweeps a strip, which is added to r or taken from it.
func (w *Workspace) addStrips(s *Sweep, r *Region, by Bias) {
	reach := by.Move(true)
	within, needed := s.frame.Grow(reach), func(geom.Edge) bool { return true }
	if d := by.X; by.hasCores() {
		// Shrinking finds wide metal among much fine detail, whose strips would all
		// cross. Cut the result to where it can lie, and leave out short edges far from there.
		cores := w.cores(r, -d, s.frame.Grow(by.Reach(true)))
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

	strips := make([]strip, r.Len())
	for i, next := range r.next {
		in, out := r.Edge(int32(i)), r.Edge(next)
		if !in.Touches(within) && !out.Touches(within) {
			continue
		}
		joint := by.join(in, out)
		if in.Turn(out)*int(by.X+by.Y) > 0 { // the strips overlap here, and leave no gap to fill
			end := moved(in.B, joint.BesideIn)
			strips[i].end, strips[i].joined, strips[next].start = end, end, moved(in.B, joint.BesideOut)
			continue
		}
		start := moved(in.B, joint.Start)
		strips[i].end, strips[i].joined, strips[next].start = moved(in.B, joint.End), start, start
	}
	// A strip's side along its edge cancels that edge, and most often its end cancels the start of the next.
	for i := range strips {
		e := r.Edge(int32(i))
		if !e.Touches(within) || !needed(e) {
			strips[i] = strip{e.A, e.B, e.B}
		}
	}
	for i, strip := range strips {
		s.addEdge(geom.Edge{A: strip.start, B: strip.end}, 1)
		s.addEdge(geom.Edge{A: strip.end, B: strip.joined}, 1)
		if next := strips[r.next[i]].start; next != strip.joined {
			corner := r.Edge(int32(i)).B
			s.addEdge(geom.Edge{A: strip.joined, B: corner}, 1)
			s.addEdge(geom.Edge{A: corner, B: next}, 1)
		}
	}
}

func (b Bias) join(in, out geom.Edge) stroke.Joint {
	along, next, x, y := stroke.Heading(in.Delta()), stroke.Heading(out.Delta()), -float64(b.X), -float64(b.Y)
	if x == 0 || y == 0 { // each corner only slides along the other axis
		b.Mitre = 0
	}
	return stroke.JoinMoved(along, next, along.Right().StepEllipse(x, y), next.Right().StepEllipse(x, y), b.Mitre)
}

// A strip lies between an edge and its moved copy, and runs on to where the next strip starts.
type strip struct{ start, end, joined geom.Point }

func moved(p geom.Point, by stroke.Vector) geom.Point {
	return geom.Point{X: roundedSum(p.X, by.X), Y: roundedSum(p.Y, by.Y)}
}

// roundedSum rounds halves away from zero. Unlike a sum in floating point, it does not depend on how large at is.
func roundedSum(at int32, by float64) int32 {
	const hair = 1e-9
	if float64(at)+by < 0 {
		return at + int32(math.Ceil(by-0.5-hair))
	}
	return at + int32(math.Floor(by+0.5+hair))
}

// AddSnapped adds the boundary r with each vertex moved to the nearest point of a grid.
func (s *Sweep) AddSnapped(r *Region, grid geom.Point) {
	for i := range r.firstHorizontal() {
		e := r.Edge(i)
		s.addEdge(geom.Edge{A: shape.Snapped(e.A, grid), B: shape.Snapped(e.B, grid)}, 1)
	}
}
