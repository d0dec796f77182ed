package engine

import (
	"cmp"
	"slices"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// addEachWithOthers adds an operation that looks at its subjects' neighbours. Each tile does the subjects
// that stay near it. The few that reach far are stored, and so are their neighbours, for a later pass.
func (g *Graph) addEachWithOthers(e *Each, k Kernel) *Node {
	subject, reach := e.Subject, 2*g.Micron
	split := func(s *Scope, wantNear bool) (subjects []shape.Shape, zone geom.Rect) {
		subjects, zone, limit := s.NewList(), geom.Nowhere(), g.tiling.Tiles[s.Number].Grow(reach)
		for _, own := range s.Own(subject) {
			if limit.Contains(own.Bounds) == wantNear {
				subjects, zone = append(subjects, own), zone.Union(own.Bounds)
			}
		}
		return s.Lent(subjects), zone.Grow(e.Near)
	}

	// A stage visits the tiles of its own extent, which must include the subjects' homes.
	k.Extent = k.Extent.Union(subject.Extent)
	near := k
	near.Key, near.Inputs, near.Needs, near.Reach = KeyOf("near", k.Key), slices.Concat(k.Inputs, e.Others), slices.Concat(k.Needs, e.Needs), reach+e.Near+g.Micron/2
	near.Stage = func(*store.Layer) Stage {
		return Stage{Shapes: func(s *Scope) []shape.Shape {
			subjects, zone := split(s, true)
			v := e.visit(s, s.NewList())
			for i, other := range e.Others {
				v.others[i] = neighbours{node: other, zone: zone}
			}
			return s.Lent(v.all(subjects))
		}}
	}

	farSubjects := g.Add(Kernel{
		Key: KeyOf("far subjects"), Movable: true, Kind: subject.Kind, Inputs: k.Inputs, Needs: k.Needs, Extent: subject.Extent, Reach: g.margin(subject),
		Merged: subject.Merged, Apart: subject.Apart, Tagged: subject.Tagged,
		Stage: func(*store.Layer) Stage {
			return Stage{Shapes: func(s *Scope) []shape.Shape {
				subjects, _ := split(s, false)
				return subjects
			}}
		},
	})
	far, others := k, make([]*Node, len(e.Others))
	far.Key, far.Needs = KeyOf("far", k.Key), []*Node{farSubjects}
	for i, other := range e.Others {
		if others[i] = g.storedNear(other, farSubjects, e.Near); slices.Contains(e.Needs, other) {
			far.Needs = append(far.Needs, others[i])
		}
	}
	far.Inputs = append(slices.Clone(others), farSubjects)
	far.Stage = func(*store.Layer) Stage {
		return Stage{Shapes: func(s *Scope) []shape.Shape {
			v := e.visit(s, s.NewList())
			for i, other := range others {
				v.others[i] = neighbours{node: other, zone: geom.Nowhere()}
			}
			return s.Lent(v.all(s.Own(farSubjects)))
		}}
	}
	return g.joinStages(k, g.Add(near), g.Add(far))
}

// joinStages returns the layer that k describes, whose shapes two stages give.
func (g *Graph) joinStages(k Kernel, a, b *Node) *Node {
	if a.Empty() || b.Empty() {
		return cmp.Or(a.unlessEmpty(), b.unlessEmpty())
	}
	k.Inputs, k.Needs, k.Joins = []*Node{a, b}, nil, true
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
	if n.Empty() || n.Stage != nil || subjects.Empty() {
		return n.unlessEmpty()
	}
	return g.Add(Kernel{
		Key: KeyOf("near", distance), Kind: n.Kind, Inputs: []*Node{n, subjects}, Needs: []*Node{n, subjects},
		Extent: n.Extent, Reach: g.margin(n), Merged: n.Merged, Apart: n.Apart, Tagged: n.Tagged,
		Stage: func(*store.Layer) Stage {
			return Stage{Shapes: func(s *Scope) []shape.Shape {
				isNear := func(bounds geom.Rect) (found bool) {
					s.searchStored(subjects, bounds.Grow(distance), func(*store.Chunk, uint32) { found = true })
					return found
				}
				// A shape is stored by the first tile that it touches, of those that are near a subject.
				counts := func(tile int) bool { return isNear(g.PartOf(n, tile)) }
				if !counts(s.Number) {
					return nil
				}
				shapes := s.NewList()
				for _, other := range s.Shapes(n, s.Tile) {
					if isNear(other.Bounds) && s.cover.IsHomeAmong(s.Number, &other, n.Kind, counts) {
						shapes = append(shapes, other)
					}
				}
				return s.Lent(shapes)
			}}
		},
	})
}

// neighbours are the shapes of one of an operation's other layers, ready to be searched.
type neighbours struct {
	node  *Node
	zone  geom.Rect // where they are needed; Nowhere if that may be anywhere
	patch *Patch    // of the zone, once needed

	shapes []shape.Shape
	index  *dynbucket.Index
	hits   []uint32
	found  []shape.Shape
	holed  map[*geom.Rect]shape.Shape // stored polygons that have many holes, which are slow to list
}

func (v *Visit) hasOthers() bool {
	return slices.ContainsFunc(v.others, func(o neighbours) bool { return !o.node.Empty() })
}

// Near returns the shapes of Others[i] that share a point with the subject's bounds, grown by Near, in no fixed order.
// They are whole, unless the operation is Local. The list is the caller's until the next call.
func (v *Visit) Near(i int) []shape.Shape {
	o, window := &v.others[i], v.subject.Bounds.Grow(v.each.Near)
	o.found = o.found[:0]
	switch v.scope.noteRead(o.node, window); {
	case !o.node.Bounds().Touches(window):
	case o.node.hasStoredShapes():
		v.scope.searchStored(o.node, window, func(c *store.Chunk, k uint32) { o.found = append(o.found, o.storedShape(c, k, v.Arena)) })
		v.scope.noteWhole(o.found)
	default:
		if o.index == nil {
			o.list(v.scope, v.each.Local)
		}
		o.hits = o.index.AppendSearch(o.hits[:0], window)
		for _, k := range o.hits {
			o.found = append(o.found, o.shapes[k])
		}
	}
	if len(o.found) > 0 && !v.each.Local {
		// Which of the shapes that only come near by their bounds were listed depends on the tile.
		o.found = slices.DeleteFunc(o.found, func(other shape.Shape) bool { return !v.Tester.Meets(&other, o.node.Kind, window) })
	}
	return o.found
}

func (o *neighbours) storedShape(c *store.Chunk, i uint32, arena *shape.Arena) shape.Shape {
	s, known := o.holed[&c.Bounds()[i]]
	if !known {
		if s = c.Shape(i, arena); len(s.Holes) > 8 {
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
	if n, zone := o.node.geometry(), o.zone.Grow(Guard); local && o.node.hasPieces() && !n.Slanted {
		o.shapes = s.Lent(s.Pieces(o.node, zone).AppendShapes(s.NewList(), nil, &s.Arena))
	} else {
		o.shapes = s.Shapes(o.node, o.zone)
	}
	bounds := make([]geom.Rect, len(o.shapes))
	for i := range o.shapes {
		bounds[i] = o.shapes[i].Bounds
	}
	o.index = dynbucket.Build(bounds)
}
