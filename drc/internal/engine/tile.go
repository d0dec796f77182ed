package engine

import (
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Tile is the scope of a stage, which unlike other kernels knows where it is.
type Tile struct{ *Scope }

// Number returns the tile's number.
func (t Tile) Number() int { return t.number }

// Part returns the part of the tile that the pass looks at.
func (t Tile) Part() geom.Rect { return t.tile }

// PartOf returns the part of the tile that a node's pieces are labelled in.
func (t Tile) PartOf(n *Node) geom.Rect { return t.graph.partOf(n, t.number) }

func (g *Graph) partOf(n *Node, tile int) geom.Rect {
	return g.tiling.Tiles[tile].Intersect(n.Extent.Grow(2 * Guard))
}

// Forget frees all scratch memory. Only a stage's Finish may call it.
func (t Tile) Forget() { t.forget() }

// Own returns the shapes of n whose home is this tile. So a pass meets each shape once. The caller must not change them.
func (t Tile) Own(n *Node) []shape.Shape {
	type ownShapes struct{ *Node }
	if !n.bounds().Touches(t.tile) {
		return nil
	}
	return Shared(t.Scope, ownShapes{n}, func() []shape.Shape { return t.findOwn(n) })
}

func (t Tile) findOwn(n *Node) []shape.Shape {
	defer t.takeBack(len(t.lent))
	var shapes []shape.Shape
	if n.listsPieces() {
		shapes = t.lend(t.appendPolygons(t.newList(), n, t.tile, nil, t.hasEarlierHome))
	} else {
		shapes = t.Shapes(n, t.tile)
	}
	own := t.newList()
	for i := range shapes {
		if t.IsHome(&shapes[i], n.Kind) {
			own = append(own, shapes[i])
		}
	}
	return t.untilNextTile(own)
}

// hasEarlierHome reports whether an edge shows that its polygon need not be built here.
func (t Tile) hasEarlierHome(e geom.Edge) bool {
	if !e.Slanted() {
		within := e.Bounds().Intersect(t.tile)
		e = geom.Edge{A: within.Min(), B: within.Max()}
	}
	t.noteHome(e.Bounds())
	if t.tile.Grow(-1).Contains(e.Bounds()) {
		return false
	}
	return t.cover.TouchesBefore(t.number, &shape.Shape{Points: []geom.Point{e.A, e.B}, Bounds: e.Bounds()}, shape.Edges)
}

// IsHome reports whether this tile is the home of a shape.
func (t Tile) IsHome(of *shape.Shape, kind shape.Kind) bool {
	t.noteHome(of.Bounds)
	return t.cover.IsHome(t.number, of, kind)
}

var measures = &kind[shape.Facts]{
	Name: "measure", Code: flat.Value[shape.Facts], Hash: func(f shape.Facts) flat.Hash { return flat.HashOfValues(f) },
}

// Measure returns this tile's share of what [Graph.Measure] does.
func (t Tile) Measure(n *Node) shape.Facts {
	return reused(t.Scope, measures, n, t.number, nil, func(*Scope) shape.Facts { return t.measure(n) })
}

func (t Tile) measure(n *Node) shape.Facts {
	sum := shape.Facts{Bounds: geom.Nowhere()}
	add := func(e geom.Edge) {
		sum.Add(&shape.Facts{Bounds: e.Bounds(), TwiceArea: shape.TwiceArea(e), Perimeter: shape.LengthOf(e)})
	}
	if !n.Merged || n.Tagged {
		for _, own := range t.Own(n) {
			sum.Bounds = sum.Bounds.Union(own.Bounds)
			switch n.Kind {
			case shape.Edges:
				add(own.First())
			case shape.Polygons:
				sum.Add(new(own.Facts()))
			}
		}
		return sum
	}
	p := t.Patch(n, t.tile)
	for i := range int32(p.Len()) {
		if part, some := region.OwnedPart(p.Edge(i), t.tile); some {
			add(part)
		}
	}
	for _, dot := range p.Dots {
		if t.tile.ContainsPoint(dot) {
			add(geom.Edge{A: dot, B: dot})
		}
	}
	return sum
}
