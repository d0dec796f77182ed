package polygon

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/layout"
)

// mostInOneFrame is how many of a layout's shapes are read before tiles take over. Those cost more
// processor time, but use all cores, hold less memory, and can be cancelled sooner.
const mostInOneFrame = 500_000

// Polygons returns all of s in a window, merged and cut to it; for no cut, give [geom.Everywhere]. Shapes beyond
// the window count, as where a growth brings them in. An empty result is no error.
//
// Parts that meet at a corner are one polygon. Hulls run clockwise and holes counterclockwise, each from its
// least point, and both are sorted by their points. Where slanted edges cross, the point is rounded to the grid.
func (s Set) Polygons(ctx context.Context, window geom.Rect) ([]Polygon, error) {
	return s.polygons(ctx, window, mostInOneFrame)
}

func (s Set) polygons(ctx context.Context, window geom.Rect, mostShapes int) (polygons []Polygon, err error) {
	if err := cmp.Or(s.err, ctx.Err()); err != nil || s.root == nil || s.root.extent.Empty() {
		return nil, err
	}
	const room = 64 // for the guards around frames
	if !(geom.Rect{}).Grow(region.MaxCoordinate).Contains(s.root.extent.Grow(s.root.reach + room)) {
		return nil, errkind.Newf(errkind.ErrOutOfRange, "the shapes span %v, and with room for their sizing must lie within %d "+
			"database units of the origin", s.root.extent, region.MaxCoordinate-room)
	}
	window = window.Intersect(s.root.extent.Grow(s.root.reach + engine.Guard))
	if !window.Overlaps(window) {
		return nil, nil
	}
	defer engine.Recover(&err)
	j := jobs.Get().(*job)
	j.plan(s.root)
	frame, fits, err := j.read(ctx, window, mostShapes)
	switch {
	case err != nil:
	case fits:
		polygons, err = j.inOneFrame(ctx, frame, window)
	default:
		polygons, err = j.inTiles(ctx, window)
	}
	j.release()
	slices.SortFunc(polygons, func(a, b Polygon) int { return slices.CompareFunc(a.Hull, b.Hull, geom.Point.Compare) })
	return polygons, err
}

// A job is one computation, with scratch memory that outlives it.
type job struct {
	steps   []step // inputs first
	numbers map[*node]int
	work    region.Workspace
	arena   shape.Arena
	outline geom.Polygon
}

// A step is a node in a job.
type step struct {
	*node
	shapes  *drawing // of a leaf
	readers int      // that are yet to take the result
	result  *region.Region
}

var jobs = sync.Pool{New: func() any { return &job{numbers: map[*node]int{}} }}

// release lets go of the sets and their layouts, which the pool must not keep alive.
func (j *job) release() {
	clear(j.steps)
	clear(j.numbers)
	j.steps = j.steps[:0]
	j.arena.Reset()
	jobs.Put(j)
}

// plan lists n and all that it is made from, each once.
func (j *job) plan(n *node) {
	if n == nil {
		return
	}
	if _, listed := j.numbers[n]; !listed {
		j.plan(n.a)
		j.plan(n.b)
		j.numbers[n], j.steps = len(j.steps), append(j.steps, step{node: n, shapes: n.given})
	}
	j.steps[j.numbers[n]].readers++
}

func (j *job) root() *node { return j.steps[len(j.steps)-1].node }

// read gives each leaf its shapes in a frame that decides the window, unless that means reading more than some
// number. A crossing bends a slanted edge along its whole length, so the frame grows until all of those lie well inside it.
func (j *job) read(ctx context.Context, window geom.Rect, most int) (frame geom.Rect, fits bool, err error) {
	const mostGrowths = 8
	root := j.root()
	whole := root.extent.Grow(root.reach + 2*engine.Guard)
	for growths := 0; ; growths++ {
		frame = window.Grow(2 * (root.reach + engine.Guard)).Intersect(whole)
		if growths == mostGrowths { // the edges form a chain, as those of a curve do
			frame = whole
		}
		slants := geom.Nowhere()
		for i := range j.steps {
			s := &j.steps[i]
			if s.cell != nil {
				s.shapes, err = j.readLayer(ctx, s.node, frame, &most)
			}
			if err != nil || most < 0 {
				return frame, false, err
			}
			if s.shapes != nil && frame != whole {
				slants = slants.Union(s.shapes.slantsIn(frame))
			}
		}
		if slants.Empty() || window.Contains(slants) {
			return frame, true, nil
		}
		window = window.Union(slants)
	}
}

// readLayer counts down the shapes that may yet be read, and stops below 0.
func (j *job) readLayer(ctx context.Context, n *node, frame geom.Rect, left *int) (*drawing, error) {
	d := new(drawing)
	for s, err := range n.cell.Search(ctx, layout.Query{Window: frame, Layers: []layout.Layer{n.layer}}) {
		*left--
		if err != nil || *left < 0 {
			return nil, err
		}
		j.outline = s.AppendOutline(j.outline[:0])
		d.add(Polygon{Hull: j.outline})
	}
	return d, nil
}

// inOneFrame computes each step in the whole frame, on one core.
func (j *job) inOneFrame(ctx context.Context, frame, window geom.Rect) ([]Polygon, error) {
	w := &j.work
	for i := range j.steps {
		switch s := &j.steps[i]; {
		case s.shapes != nil:
			s.result = s.shapes.merged(w, frame)
		case s.b != nil:
			s.result = combine(w, j.take(s.a), j.take(s.b), s.rule, frame)
		default:
			s.result = w.Sized(w.Link(j.take(s.a)), region.Even(s.by))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	r := j.take(j.root())
	if !window.Contains(j.root().extent.Grow(j.root().reach)) {
		r = combine(w, r, w.Boundary(j.arena.Box(window)), region.And, window)
	}
	pieces := w.Polygons(w.Link(r))
	return copied(pieces.AppendShapes(make([]shape.Shape, 0, len(pieces.List)), nil, &j.arena)), nil
}

// take returns a node's result, and forgets it once its last reader has it.
func (j *job) take(n *node) *region.Region {
	s := &j.steps[j.numbers[n]]
	result := s.result
	s.readers--
	if s.readers == 0 {
		s.result = nil
	}
	return result
}

// combine applies a rule to two boundaries. The result may end at frame.
func combine(w *region.Workspace, a, b *region.Region, rule region.Rule, frame geom.Rect) *region.Region {
	if len(a.S)+len(b.S) == 0 {
		return w.CombineIn(a, b, rule, frame)
	}
	return w.Combine(a, b, rule)
}

// copied returns polygons that share no memory with the shapes.
func copied(shapes []shape.Shape) (polygons []Polygon) {
	count := 0
	for i := range shapes {
		for ring := range shapes[i].Rings {
			count += len(ring)
		}
	}
	points := make(geom.Polygon, 0, count)
	own := func(ring geom.Polygon) geom.Polygon {
		points = append(points, ring...)
		return slices.Clip(points[len(points)-len(ring):])
	}
	polygons = slices.Grow(polygons, len(shapes))
	for i := range shapes {
		p := Polygon{Hull: own(shapes[i].Points)}
		for _, hole := range shapes[i].Holes {
			p.Holes = append(p.Holes, own(hole))
		}
		polygons = append(polygons, p)
	}
	return polygons
}
