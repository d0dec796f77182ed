package engine

import (
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// A Visit is the work of an [Each] on some subjects, by one goroutine.
type Visit struct {
	// These are scratch memory, and what they return lasts as long as the visit.
	Work   *region.Workspace
	Arena  *shape.Arena
	Tester *relate.Tester

	each     *Each
	scope    *Scope
	subject  *shape.Shape
	out      []shape.Shape
	others   []neighbours
	recalled map[any]any
	boxes
}

// visit returns a visit that appends to out.
func (e *Each) visit(s *Scope, out []shape.Shape) *Visit {
	v := &Visit{Work: s.Work, Arena: s.Arena, Tester: &relate.Tester{Workspace: s.Work, Shared: e.indexes}, each: e, scope: s, out: out}
	for _, other := range e.Others {
		v.others = append(v.others, neighbours{node: other, zone: geom.Nowhere()})
	}
	return v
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

// Recall returns what compute gave for an equal key in this visit, or calls it. It must read no layer.
func Recall[V any](v *Visit, key any, compute func() V) V {
	value, found := v.recalled[key]
	if !found {
		if v.recalled == nil {
			v.recalled = map[any]any{}
		}
		value = compute()
		v.recalled[key] = value
	}
	return value.(V)
}

// LookedFurther says that the result for this subject may depend on the whole of its neighbours.
func (v *Visit) LookedFurther() { v.further = true }

// Apply returns what another operation, which has no Others, makes of some shapes.
func (v *Visit) Apply(e *Each, subjects []shape.Shape) []shape.Shape {
	inner := Visit{Work: v.Work, Arena: v.Arena, Tester: v.Tester, each: e}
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
	v.subject = subject
	if e.Subject.Kind != shape.Polygons || subject.Props != "" || !subject.IsBox() || !v.likeEqualBoxes(subject) {
		e.Do(v, subject)
	}
}

// around returns the result, with what the subjects give that can reach window.
func (v *Visit) around(window geom.Rect) []shape.Shape {
	e, s := v.each, v.scope
	near := window.Grow(e.Reach)
	var subjects []shape.Shape
	if e.Subject.listsPieces() && v.sharesBoxes() {
		subjects = s.lend(s.appendPolygons(s.newList(), e.Subject, near, func(box geom.Rect) bool {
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
		subject := &subjects[i]
		large := len(subject.Points)+len(subject.Holes) >= manyPoints && !s.near.Contains(subject.Bounds)
		if large && e.Subject.Merged && !e.Subject.Tagged && s.graph.Shortcuts.Take(shortcut.KeptResults) {
			v.ofLarge(subject, window)
		} else {
			v.one(subject)
		}
	}
	return v.out
}

var resultsOfLarge = &kind[*store.Chunk]{Name: "of large", Life: reuse.WhileRoom, Bytes: func(c *store.Chunk) int { return 3 * c.Bytes() }}

// ofLarge adds what a merged polygon that spans tiles gives in window. The tiles share the work.
func (v *Visit) ofLarge(subject *shape.Shape, window geom.Rect) {
	type name struct {
		*Each
		first geom.Edge
		all   flat.Hash // since an edit may change the rest
	}
	key := name{Each: v.each, first: subject.First()}
	if v.scope.graph.Live {
		key.all = subject.Hash()
	}
	results := reused(v.scope, resultsOfLarge, v.each.Subject, reuse.NoTile, key, func(*Scope) *store.Chunk {
		return store.NewChunk(v.each.Kind, v.alone(subject))
	})
	for _, i := range results.AppendSearch(nil, window) {
		v.Emit(results.Shape(i, v.Arena))
	}
}

// alone returns what a subject gives, and does not add it to the result.
func (v *Visit) alone(subject *shape.Shape) (results []shape.Shape) {
	v.scope.noteRun(v.each.Movable)
	out := v.out
	v.subject, v.out = subject, nil
	v.each.Do(v, subject)
	results, v.out = v.out, out
	return results
}
