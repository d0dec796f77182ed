package region

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// Shares returns the part of each polygon's facts that falls to a tile. A tile
// owns its lower and left borders but not the others, and a slanted edge falls
// whole to the tile where it ends. So the shares of all tiles add up exactly.
func (p *Pieces) Shares(tile geom.Rect) []shape.Facts {
	shares := make([]shape.Facts, len(p.List))
	for label, piece := range p.List {
		shares[label].Bounds = piece.Bounds
	}
	for i, label := range p.Label {
		e, share := p.Edge(int32(i)), &shares[label]
		if part, some := Share(e, tile); some {
			share.TwiceArea += shape.TwiceArea(part)
			share.Perimeter += shape.LengthOf(part)
			share.Slanted = share.Slanted || e.Slanted()
		}
		if Owns(tile, e.B) {
			share.Turns += turnsPastAxis(e, p.Edge(p.next[i]))
		}
	}
	return shares
}

// Share returns the part of an edge that falls to a tile.
func Share(e geom.Edge, tile geom.Rect) (part geom.Edge, some bool) {
	if e.Slanted() {
		return e, Owns(tile, e.B)
	}
	within := e.Bounds().Intersect(tile)
	return geom.Edge{A: clampTo(e.A, within), B: clampTo(e.B, within)}, !within.Empty() && Owns(tile, within.Min()) && within.Min() != within.Max()
}

// Owns reports whether p falls to a tile.
func Owns(tile geom.Rect, p geom.Point) bool {
	return tile.ContainsPoint(p) && p.X < tile.MaxX && p.Y < tile.MaxY
}

// turnsPastAxis returns +1 if the heading swings clockwise past the x axis from e to f, and -1 if back.
func turnsPastAxis(e, f geom.Edge) int32 {
	down := func(e geom.Edge) bool { return headsDown(geom.Point{X: e.B.X - e.A.X, Y: e.B.Y - e.A.Y}) }
	switch turn := e.Turn(f); {
	case turn < 0 && !down(e) && down(f):
		return 1
	case turn > 0 && down(e) && !down(f):
		return -1
	}
	return 0
}

// AddShare adds the edges of one polygon that fall to a tile. It starts from
// the polygon's edges in starts, which are as [Pieces.RingStarts] gives them.
func (s *Sweep) AddShare(p *Pieces, starts []int32, tile geom.Rect) {
	for _, first := range starts {
		for i := p.next[first]; ; i = p.next[i] {
			if part, some := Share(p.Edge(i), tile); some && part.A.Y != part.B.Y {
				s.addEdge(part, 1)
			}
			if i == first {
				break
			}
		}
	}
}
