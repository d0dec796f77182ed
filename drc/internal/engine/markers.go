package engine

import (
	"slices"

	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// A Marker is one whole element of a result.
type Marker struct {
	Rings []geom.Polygon // of a polygon: its hull, then its holes
	Edges []geom.Edge    // else one edge, or a pair
	// Value is a polygon's area, an edge's length, or what a check measured, in database units or degrees.
	Value float64
}

// A visit is the work on one tile. Each marker has one home, the first tile
// that it touches, so tiles and shards never need to compare what they found.
type visit struct {
	*scope
	tiles  *tiling
	number int
}

// markers returns those of the result n that this visit is to report.
func (v *visit) markers(n *node) []Marker {
	switch {
	case n.Op.GivesPairs():
		return v.pairMarkers(n)
	case n.Op.GivesEdges():
		return v.edgeMarkers(n)
	}
	return v.polygonMarkers(n)
}

// touchesEarlier reports whether an outline touches a tile before this one.
func (v *visit) touchesEarlier(outline geom.Polygon) bool {
	return !v.tile.Grow(-1).Contains(outline.Bounds()) && v.tiles.home([]geom.Polygon{outline}) < v.number
}

// leadsToEarlier is touchesEarlier for an edge that is known to be true only where it touches this tile.
func (v *visit) leadsToEarlier(e geom.Edge) bool {
	if !e.Touches(v.tile) {
		return false
	}
	if part := e.Bounds().Intersect(v.tile); !e.Slanted() {
		e = geom.Edge{A: part.Min(), B: part.Max()}
	}
	return v.touchesEarlier(geom.Polygon{e.A, e.B})
}

func (v *visit) pairMarkers(n *node) []Marker {
	pairs := v.pairs(n, v.tile, v.leadsToEarlier)
	markers, edges := make([]Marker, 0, len(pairs)), make([]geom.Edge, 0, 2*len(pairs))
	for _, pair := range pairs {
		if outline := pair.Outline(); v.touchesEarlier(outline[:]) {
			continue
		}
		edges = append(edges, pair.First, pair.Second)
		m := Marker{Edges: edges[len(edges)-2:], Value: pair.Degrees}
		if n.Op == expr.OffGrid {
			m.Value = offGrid(pair.First.A, n.Low)
		} else if n.Op.IsCheck() {
			m.Value = pair.Distance()
		}
		markers = append(markers, m)
	}
	return markers
}

func (v *visit) edgeMarkers(n *node) []Marker {
	var markers []Marker
	seen := v.tile.Grow(v.plan.margin(n))
	edges := v.get(n, seen)
	for i := range int32(edges.Len()) {
		e := edges.Edge(i)
		if !e.Touches(v.tile) || v.leadsToEarlier(e) {
			continue
		}
		if !e.Slanted() && !seen.Contains(e.Bounds()) {
			e = v.completeEdge(n, region.WitnessOf(e, v.tile), e.Bounds().Intersect(seen))
		}
		if !v.touchesEarlier(geom.Polygon{e.A, e.B}) {
			markers = append(markers, Marker{Edges: []geom.Edge{e}, Value: e.Length()})
		}
	}
	return markers
}

// completeEdge returns all of the axis-parallel edge of n that runs through window.
func (v *visit) completeEdge(n *node, witness region.Witness, window geom.Rect) geom.Edge {
	for {
		window = v.plan.lengthened(window, geom.Edge(witness))
		edges := v.aside().get(n, window)
		i := edges.Find(witness)
		if i < 0 {
			panic(lostTrack())
		}
		if e := edges.Edge(i); window.Contains(e.Bounds()) {
			return e
		}
	}
}

func (v *visit) polygonMarkers(n *node) []Marker {
	seen := v.tile.Grow(v.plan.margin(n))
	pieces := v.pieces(n, seen, false)
	if len(pieces.List) == 0 {
		return nil
	}
	whole, open := make([]bool, len(pieces.List)), make([]bool, len(pieces.List))
	for i, piece := range pieces.List {
		touches := piece.Bounds.Touches(v.tile)
		whole[i] = touches && seen.Contains(piece.Bounds)
		open[i] = touches && !whole[i]
	}
	var markers []Marker
	for i, rings := range pieces.Outlines(whole) {
		if rings != nil && (v.tile.Grow(-1).Contains(pieces.List[i].Bounds) || v.tiles.home(rings) == v.number) {
			markers = append(markers, Marker{Rings: rings, Value: float64(pieces.List[i].TwiceArea) / 2})
		}
	}
	if slices.Contains(open, true) {
		markers = v.appendLarge(markers, n, pieces, open)
	}
	return markers
}

// appendLarge appends the polygons that even their home does not see whole.
// Whichever tile first meets one builds it, if its home is in this shard.
func (v *visit) appendLarge(markers []Marker, n *node, pieces *region.Pieces, open []bool) []Marker {
	for i, label := range pieces.Label {
		open[label] = open[label] && !v.leadsToEarlier(pieces.Edge(int32(i)))
	}
	pieces.Witnesses(v.tile, open, func(label int32, w region.Witness) {
		if !open[label] {
			return
		}
		open[label] = false
		found := n.polygons.follow(v.worker, w)
		if !n.polygons.claim(found) {
			return
		}
		built := v.Polygons(n.polygons.boundary(v.worker, found))
		if len(built.List) != 1 {
			panic(lostTrack())
		}
		rings := built.Outlines([]bool{true})[0]
		if home := v.tiles.home(rings); v.tiles.inShard(home) && !v.tiles.tiles[home].Grow(v.plan.margin(n)).Contains(found.Bounds) {
			markers = append(markers, Marker{Rings: rings, Value: float64(found.TwiceArea) / 2})
		}
	})
	return markers
}
