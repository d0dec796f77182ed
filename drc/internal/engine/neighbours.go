package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// addEachWithOthers adds an operation that looks at its subjects' neighbours. Each tile does the subjects
// that stay near it. The few that reach far are stored, and so are their neighbours, for a later pass.
func (g *Graph) addEachWithOthers(e *Each, k Kernel) *Node {
	subject, reach := e.Subject, 2*g.Micron
	appendOwn := func(subjects []shape.Shape, t Tile, near bool) []shape.Shape {
		limit := g.tiling.Tiles[t.number].Grow(reach)
		for _, own := range t.Own(subject) {
			if limit.Contains(own.Bounds) == near {
				subjects = append(subjects, own)
			}
		}
		return subjects
	}

	k.Extent = k.Extent.Union(subject.Extent) // a stage visits the tiles of its own extent, which must include the subjects' homes
	near := k
	near.Key, near.Reach = KeyOf("near", k.Key), reach+e.Near+g.Micron/2
	near.Inputs, near.Needs = slices.Concat(k.Inputs, e.Others), slices.Concat(k.Needs, e.Needs)
	near.Stage = StageOf(func(t Tile, shapes []shape.Shape) []shape.Shape {
		return e.withNeighbours(t.Scope, t.lend(appendOwn(t.newList(), t, true)), shapes)
	})

	gather := like(subject, KeyOf("far subjects"))
	gather.Reach = g.margin(subject)
	gather.Stage = StageOf(func(t Tile, shapes []shape.Shape) []shape.Shape { return appendOwn(shapes, t, false) })
	farSubjects := g.Add(gather)

	far, stored := k, *e
	far.Key, far.Needs, far.Reach, stored.Others = KeyOf("far", k.Key), []*Node{farSubjects}, 0, nil
	for i, other := range e.Others {
		stored.Others = append(stored.Others, g.storedNear(other, farSubjects, e.Near))
		if slices.Contains(e.Needs, other) {
			far.Needs = append(far.Needs, stored.Others[i])
		}
	}
	far.Inputs = append(slices.Clone(stored.Others), farSubjects)
	far.Stage = StageOf(func(t Tile, shapes []shape.Shape) []shape.Shape {
		return stored.visit(t.Scope, shapes).all(t.Own(farSubjects))
	})
	n := g.joinStages(k, g.Add(near), g.Add(far))
	if e.Reach != Anywhere && !n.Empty() && n.each == nil {
		k.Inputs, k.Needs, k.Reach = slices.DeleteFunc(slices.Clone(near.Inputs), (*Node).Empty), near.Needs, k.Reach+e.Reach+e.Near
		k.Shapes, n.local = e.amongOthers, &k
	}
	return n
}

// withNeighbours appends what some subjects give, and reads their neighbours around them all at once.
func (e *Each) withNeighbours(s *Scope, subjects, shapes []shape.Shape) []shape.Shape {
	v, zone := e.visit(s, shapes), relate.Bounds(subjects).Grow(e.Near)
	for i := range v.others {
		v.others[i].zone = zone
	}
	return v.all(subjects)
}

// amongOthers is the operation as the Shapes of a kernel. A long subject is done again for each window that it reaches.
func (e *Each) amongOthers(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
	near, subjects := window.Grow(e.Reach), s.newList()
	for _, subject := range s.Shapes(e.Subject, near) {
		if subject.Bounds.Touches(near) {
			subjects = append(subjects, subject)
		}
	}
	return e.withNeighbours(s, s.lend(subjects), shapes)
}

// joinStages returns the layer that k describes, whose shapes two stages give.
func (g *Graph) joinStages(k Kernel, a, b *Node) *Node {
	k.Inputs, k.Needs, k.Joins, k.Reach = []*Node{a, b}, nil, true, 0
	k.Shapes = func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
		return s.appendStored(s.appendStored(shapes, a, window), b, window)
	}
	if k.Kind == shape.Polygons {
		k.Patch = func(s *Scope, frame geom.Rect) *Patch { return s.drawStored(frame, a, b) }
	}
	return g.Add(k)
}

// storedNear returns a stored layer with at least those shapes of n that come within distance of the bounds of a stored subject.
func (g *Graph) storedNear(n, subjects *Node, distance int64) *Node {
	if n.Stage != nil {
		return n
	}
	k := like(n, KeyOf("near", distance))
	k.Inputs, k.Needs, k.Reach, k.Movable = []*Node{n, subjects}, []*Node{n, subjects}, g.margin(n), false
	k.Stage = StageOf(func(t Tile, shapes []shape.Shape) []shape.Shape {
		isNear := func(bounds geom.Rect) (found bool) {
			t.searchStored(subjects, bounds.Grow(distance), func(*store.Chunk, uint32) { found = true })
			return found
		}
		// A shape is stored by the first tile that it touches, of those that are near a subject.
		counts := func(tile int) bool { return isNear(g.partOf(n, tile)) }
		if !counts(t.number) {
			return shapes
		}
		for _, other := range t.Shapes(n, t.tile) {
			if isNear(other.Bounds) && t.cover.IsHomeAmong(t.number, &other, n.Kind, counts) {
				shapes = append(shapes, other)
			}
		}
		return shapes
	})
	return g.Add(k)
}

// neighbours are the shapes of one of an operation's other layers, ready to be searched.
type neighbours struct {
	node  *Node
	zone  geom.Rect // where they are needed; Nowhere if that may be anywhere
	patch *Patch    // of the zone, once needed

	shapes []shape.Shape
	cut    bool // they are not whole
	index  *dynbucket.Index
	hits   []uint32
	found  []shape.Shape
	holed  map[*geom.Rect]shape.Shape // stored polygons that have many holes, which are slow to list
}

func (v *Visit) hasOthers() bool {
	return slices.ContainsFunc(v.others, func(o neighbours) bool { return !o.node.foundEmpty() })
}

// Near returns the shapes of Others[i] that share a point with the subject's bounds, grown by Near, in no fixed order.
// They are whole, unless the operation is Local. The list is the caller's until the next call.
func (v *Visit) Near(i int) []shape.Shape {
	o, window := &v.others[i], v.subject.Bounds.Grow(v.each.Near)
	o.found = o.found[:0]
	switch {
	case !v.scope.noteRead(o.node, window):
	case o.node.hasStoredShapes():
		v.scope.searchStored(o.node, window, func(c *store.Chunk, k uint32) { o.found = append(o.found, o.storedShape(c, k, v.Arena)) })
		v.scope.noteWhole(o.node, o.found)
	default:
		if o.index == nil {
			o.list(v.scope, v.each.Local)
		}
		o.hits = o.index.AppendSearch(o.hits[:0], window)
		for _, k := range o.hits {
			o.found = append(o.found, o.shapes[k])
		}
	}
	if !o.cut {
		// Which of the shapes that only come near by their bounds were listed depends on the tile.
		o.found = slices.DeleteFunc(o.found, func(other shape.Shape) bool { return !v.Tester.Meets(&other, o.node.Kind, window) })
	}
	return o.found
}

func (o *neighbours) storedShape(c *store.Chunk, i uint32, arena *shape.Arena) shape.Shape {
	s, known := o.holed[&c.Bounds()[i]]
	if !known {
		s = c.Shape(i, arena)
		if len(s.Holes) > 8 {
			if o.holed == nil {
				o.holed = map[*geom.Rect]shape.Shape{}
			}
			o.holed[&c.Bounds()[i]] = s
		}
	}
	return s
}

// list finds the shapes in the zone, and indexes them.
func (o *neighbours) list(s *Scope, local bool) {
	o.cut = local && o.node.hasPieces() && !o.node.geometry().Slanted && s.graph.Shortcuts.Take(shortcut.CutNeighbours)
	if o.cut {
		o.shapes = s.lend(s.Pieces(o.node, o.zone.Grow(Guard)).AppendShapes(s.newList(), nil, s.Arena))
	} else {
		o.shapes = s.Shapes(o.node, o.zone)
	}
	bounds := make([]geom.Rect, len(o.shapes))
	for i := range o.shapes {
		bounds[i] = o.shapes[i].Bounds
	}
	o.index = dynbucket.Build(bounds)
}
