package engine

import (
	"sync"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// A Visit is the work of an [Each] on some subjects, by one goroutine.
type Visit struct {
	// Workspace and Arena are scratch memory, and what they return lasts as long as the visit.
	*region.Workspace
	*shape.Arena
	Tester *relate.Tester
	// Memo is for the kernel to remember things from one subject to the next.
	Memo any

	each    *Each
	scope   *Scope
	subject *shape.Shape
	out     []shape.Shape
	others  []neighbours

	// What rectangles give, at the origin: by size, and by size and surroundings.
	lastSize    geom.Point
	lastResults []shape.Shape
	bySize      map[geom.Point][]shape.Shape
	byContext   map[string][]shape.Shape
	context     []geom.Point
	further     bool
}

// visit returns a visit that appends to out.
func (e *Each) visit(s *Scope, out []shape.Shape) *Visit {
	return &Visit{Workspace: s.Workspace, Arena: &s.Arena, Tester: &relate.Tester{Workspace: s.Workspace, Shared: e.indexes}, each: e, scope: s, out: out, others: make([]neighbours, len(e.Others))}
}

// Emit adds shapes to the result.
func (v *Visit) Emit(shapes ...shape.Shape) { v.out = append(v.out, shapes...) }

// Inherit adds a shape to the result, with the subject's properties if the result is Tagged.
func (v *Visit) Inherit(s shape.Shape) {
	if v.each.Tagged {
		s.Props = v.subject.Props
	}
	v.out = append(v.out, s)
}

// Recall returns what compute gave for an equal key in this visit, or calls it. It takes the visit's Memo.
func Recall[K comparable, V any](v *Visit, key K, compute func() V) V {
	if v.Memo == nil {
		v.Memo = map[K]V{}
	}
	known := v.Memo.(map[K]V)
	value, found := known[key]
	if !found {
		value = compute()
		known[key] = value
	}
	return value
}

// LookedFurther says that the result for this subject may depend on the whole of its neighbours.
func (v *Visit) LookedFurther() { v.further = true }

// Apply returns what another operation, which has no Others, makes of some shapes.
func (v *Visit) Apply(e *Each, subjects []shape.Shape) []shape.Shape {
	inner := Visit{Workspace: v.Workspace, Arena: v.Arena, Tester: v.Tester, each: e}
	for i := range subjects {
		inner.subject = &subjects[i]
		e.Do(&inner, inner.subject)
	}
	return inner.out
}

// all returns the result, with what some subjects give.
func (v *Visit) all(subjects []shape.Shape) []shape.Shape {
	for i := range subjects {
		if i%256 == 0 {
			v.scope.StopIfCancelled()
		}
		v.one(&subjects[i])
	}
	return v.out
}

func (v *Visit) one(subject *shape.Shape) {
	e := v.each
	v.scope.noteRun(e.Movable)
	switch v.subject = subject; {
	case !e.Movable || e.Subject.Kind != shape.Polygons || subject.Props != "" || !subject.IsBox():
		e.Do(v, subject)
	case !v.hasOthers():
		v.emitMoved(v.ofBox(subject.Bounds), subject.Bounds.Min())
	case e.Local || e.MostlyLocal:
		v.inContext(subject)
	default:
		e.Do(v, subject)
	}
}

// around returns the result, with what the subjects give that can reach window.
func (v *Visit) around(window geom.Rect) []shape.Shape {
	e, s := v.each, v.scope
	near := window.Grow(e.Reach)
	var subjects []shape.Shape
	if e.Movable && e.Subject.hasPieces() {
		subjects = s.Lent(s.appendPolygons(s.NewList(), e.Subject, near, func(box geom.Rect) bool {
			v.emitMoved(v.ofBox(box), box.Min())
			return true
		}, nil))
	} else {
		subjects = s.Shapes(e.Subject, near)
	}
	for i := range subjects {
		if i%256 == 0 {
			s.StopIfCancelled()
		}
		const manyPoints = 64
		if subject := &subjects[i]; len(subject.Points)+len(subject.Holes) >= manyPoints && e.Subject.Merged && !e.Subject.Tagged && !s.near.Contains(subject.Bounds) {
			v.ofLarge(subject, window)
		} else {
			v.one(subject)
		}
	}
	return v.out
}

// ofLarge adds what a merged polygon that spans tiles gives in window. The tiles share the work.
func (v *Visit) ofLarge(subject *shape.Shape, window geom.Rect) {
	type name struct {
		*Each
		first geom.Edge
	}
	key, cache := name{v.each, subject.First()}, &v.scope.Graph.results
	v.scope.noteRun(v.each.Movable)
	results, _ := cache.Get(key).(*store.Chunk)
	if results == nil {
		first := len(v.out)
		v.one(subject)
		results, v.out = store.NewChunk(v.each.Kind, v.out[first:]), v.out[:first]
		cache.Put(key, results, len(results.Bounds())*shape.Bytes+8*len(subject.Points))
	}
	for _, i := range results.AppendSearch(nil, window) {
		v.Emit(results.Shape(i, v.Arena))
	}
}

// ofBox returns what a rectangle of this size gives at the origin.
func (v *Visit) ofBox(box geom.Rect) []shape.Shape {
	size := geom.Point{X: box.MaxX - box.MinX, Y: box.MaxY - box.MinY}
	if size == v.lastSize && v.bySize != nil {
		return v.lastResults
	}
	results, known := v.bySize[size]
	if !known {
		if v.bySize == nil {
			v.bySize = map[geom.Point][]shape.Shape{}
		}
		results = v.alone(new(v.Box(geom.Rect{MaxX: size.X, MaxY: size.Y})))
		v.bySize[size] = results
	}
	v.lastSize, v.lastResults = size, results
	return results
}

// alone returns what a subject gives, and does not add it to the result.
func (v *Visit) alone(subject *shape.Shape) (results []shape.Shape) {
	out := v.out
	v.subject, v.out = subject, nil
	v.each.Do(v, subject)
	results, v.out = v.out, out
	return results
}

func (v *Visit) emitMoved(results []shape.Shape, by geom.Point) {
	for i := range results {
		v.out = append(v.out, v.Moved(&results[i], by))
	}
}

// A filter is an [Each] that picks merged polygons. It makes a patch without drawing them anew.
type filter struct {
	*Each
	decided sync.Map // from the Part that names a component to whether it is picked
}

func (f *filter) patch(s *Scope, frame geom.Rect) *Patch {
	seen := frame.Grow(s.Graph.margin(f.Subject))
	pieces, v := s.Pieces(f.Subject, seen), f.visit(s, nil)
	keep, open, built := make([]bool, len(pieces.List)), make([]bool, len(pieces.List)), make([]bool, len(pieces.List))
	for i := range pieces.List {
		switch piece := &pieces.List[i]; {
		case !piece.Bounds.Touches(frame):
		case !seen.Contains(piece.Bounds):
			open[i] = true
		case f.Movable && piece.Rectangle():
			keep[i] = len(v.ofBox(piece.Bounds)) > 0
		default:
			built[i] = true
		}
	}
	picks := func(polygon *shape.Shape) bool {
		s.noteRun(f.Movable)
		v.subject, v.out = polygon, v.out[:0]
		f.Do(v, polygon)
		return len(v.out) > 0
	}
	polygons := s.Lent(pieces.AppendShapes(s.NewList(), built, &s.Arena))
	for i := range built {
		if built[i] {
			keep[i], polygons = picks(&polygons[0]), polygons[1:]
		}
	}
	eachOpen(pieces, open, frame, func(label int32, anchor region.Anchor) {
		c := s.Follow(f.Subject, anchor)
		picked, known := f.decided.Load(c.Parts[0])
		if !known {
			picked = picks(new(s.Polygon(f.Subject, c)))
			f.decided.Store(c.Parts[0], picked)
		}
		keep[label] = picked.(bool)
	})
	return s.picked(pieces, keep, frame)
}
