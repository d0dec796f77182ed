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
	inner, horizontals := tile.Grow(-1), p.Label[p.firstHorizontal():]
	for i, s := range p.V {
		share := &shares[p.Label[i]]
		if !inner.Contains(share.Bounds) {
			s = s.share(tile)
		}
		share.TwiceArea += s.twiceArea()
		share.Perimeter += shape.Length(s.Hi-s.Lo) * shape.UnitLength
	}
	for i, s := range p.H {
		share := &shares[horizontals[i]]
		if !inner.Contains(share.Bounds) {
			s = s.share(transposed(tile))
		}
		share.Perimeter += shape.Length(s.Hi-s.Lo) * shape.UnitLength
	}
	for i, e := range p.S {
		if Owns(tile, e.B) {
			shares[p.Label[len(p.V)+i]].Add(&shape.Facts{
				Bounds: geom.Nowhere(), TwiceArea: shape.TwiceArea(e), Perimeter: shape.LengthOf(e), Slanted: true,
			})
		}
	}
	for i, label := range p.Label {
		if share := &shares[label]; inner.Contains(share.Bounds) && p.List[label].Rectangle() {
			share.Turns = 1
		} else if e := p.Edge(int32(i)); Owns(tile, e.B) {
			share.Turns += turnsPastAxis(e, p.Edge(p.next[i]))
		}
	}
	return shares
}

// share is [Share] for a vertical span. It has no length if none of it falls to the tile.
func (s Span) share(tile geom.Rect) Span {
	s.Lo, s.Hi = max(s.Lo, tile.MinY), min(s.Hi, tile.MaxY)
	if s.Hi < s.Lo || s.At < tile.MinX || s.At >= tile.MaxX {
		s.Hi = s.Lo
	}
	return s
}

// Share returns the part of an edge that falls to a tile.
func Share(e geom.Edge, tile geom.Rect) (part geom.Edge, some bool) {
	if e.Slanted() {
		return e, Owns(tile, e.B)
	}
	within := e.Bounds().Intersect(tile)
	return geom.Edge{A: clampTo(e.A, within), B: clampTo(e.B, within)}, !within.Empty() && Owns(tile, within.Min()) &&
		within.Min() != within.Max()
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

// AppendPortion appends a closed set of edges for one tile of the boundary r, which must be true, with whole slanted
// edges, as far as step beyond it. The portions of all tiles add up to r in a sweep, though no slanted edge is cut: a
// tile has its part of the polygons with stairs for those edges, and for each that ends in it, what the stairs left out.
func (w *Workspace) AppendPortion(edges []geom.Edge, r *Region, tile geom.Rect, step int64) []geom.Edge {
	s := w.NewSweep(tile)
	defer w.discard(s)
	for _, v := range r.V {
		s.addSpan(v.At, v.Lo, v.Hi, v.Sign)
	}
	for _, e := range r.S {
		owned := Owns(tile, e.B)
		if owned {
			edges = append(edges, e)
		}
		dx, dy := e.Delta()
		for k, steps, y := int64(1), max(abs(dx), abs(dy))/step+1, e.A.Y; k <= steps; k++ {
			to := geom.Point{X: e.A.X + int32(dx*k/steps), Y: e.A.Y + int32(dy*k/steps)}
			stair := geom.Edge{A: geom.Point{X: to.X, Y: y}, B: to}
			s.addEdge(stair, 1)
			if owned && y != to.Y {
				edges = append(edges, stair.Reversed())
			}
			y = to.Y
		}
	}
	for _, v := range net(s.spans) {
		for range max(v.Sign, -v.Sign) {
			edges = append(edges, v.vertical())
		}
	}
	return edges
}

// AddPortion adds the edges of a portion, or of several, by their numbers.
func (s *Sweep) AddPortion(count int, edge func(i int) geom.Edge) {
	for i := range count {
		s.addEdge(edge(i), 1)
	}
}
