// Package keyhole makes one ring of a polygon with holes, for formats that have no holes.
//
// Each hole is tied to the nearest edge on its left by a cut of no width:
//
//	+----------------+
//	|   +--+   +--+  |
//	+===+--+===+--+  |
//	+----------------+
package keyhole

import (
	"cmp"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// An edgeRef is the edge that leaves a vertex of a ring.
type edgeRef struct{ ring, vertex int }

// A cut leads from a point of an edge to the first vertex of a hole.
type cut struct {
	from geom.Point
	hole int
}

// Join returns a ring that covers exactly the outline less its holes. All run with the inside on their right.
func Join(outline geom.Polygon, holes [][]geom.Point) geom.Polygon {
	if len(holes) == 0 {
		return outline
	}
	j := joiner{rings: []geom.Polygon{outline}, cuts: map[edgeRef][]cut{}, index: dynbucket.New(), left: outline.Bounds().MinX}
	for _, hole := range holes {
		first := slices.Index(hole, slices.MinFunc(hole, leftToRight))
		j.rings = append(j.rings, slices.Concat(hole[first:], hole[:first]))
	}
	slices.SortFunc(j.rings[1:], func(a, b geom.Polygon) int { return leftToRight(a[0], b[0]) })
	for i := range j.rings {
		if i > 0 {
			j.tie(i)
		}
		j.indexEdges(i)
	}
	return slices.Compact(j.appendRing(nil, 0))
}

func leftToRight(a, b geom.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

type joiner struct {
	rings []geom.Polygon // the outline, then the holes from left to right
	cuts  map[edgeRef][]cut
	index *dynbucket.Index // of edges
	edges []edgeRef
	left  int32
}

// indexEdges makes a ring's edges available to later holes. Only those with the inside to their east can take a cut.
func (j *joiner) indexEdges(ring int) {
	for i := range j.rings[ring] {
		if e := j.rings[ring].Edge(i); e.A.Y < e.B.Y {
			j.index.Insert(e.Bounds(), uint32(len(j.edges)))
			j.edges = append(j.edges, edgeRef{ring, i})
		}
	}
}

// tie joins a hole to the nearest edge on its left, found with ever longer windows.
// A cut is walked in both directions, so the area would be right with any edge.
func (j *joiner) tie(hole int) {
	p := j.rings[hole][0]
	nearest, from, x := edgeRef{}, j.rings[0][0], math.Inf(-1)
	for reach := int64(256); ; reach *= 4 {
		ray := geom.Rect{MinX: int32(max(int64(p.X)-reach, int64(j.left))), MinY: p.Y, MaxX: p.X, MaxY: p.Y}
		for _, id := range slices.Sorted(slices.Values(j.index.AppendSearch(nil, ray))) {
			s := j.edges[id]
			e := j.rings[s.ring].Edge(s.vertex)
			dx, dy := e.Delta()
			if at := float64(e.A.X) + float64(dx)*(float64(p.Y)-float64(e.A.Y))/float64(dy); at > x && e.Side(p) <= 0 {
				nearest, from, x = s, geom.Point{X: int32(math.Round(at)), Y: p.Y}, at
				if e.Side(from) != 0 { // between grid points, where a new vertex would bend the edge
					from = e.A
				}
			}
		}
		if x >= float64(ray.MinX) || ray.MinX == j.left {
			j.cuts[nearest] = append(j.cuts[nearest], cut{from, hole})
			return
		}
	}
}

func (j *joiner) appendRing(dst geom.Polygon, ring int) geom.Polygon {
	for i, p := range j.rings[ring] {
		dst = append(dst, p)
		cuts := j.cuts[edgeRef{ring, i}]
		slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(a.from.Y, b.from.Y) })
		for _, c := range cuts {
			dst = append(j.appendRing(append(dst, c.from), c.hole), j.rings[c.hole][0], c.from)
		}
	}
	return dst
}
