package region

import (
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Share is the part of a polygon's facts that falls to a tile.
type Share struct {
	shape.Facts
	fall int64 // of its edges together. Those of a whole polygon have none
}

// Moved returns the share of a polygon and a tile that are moved by an offset.
func (s Share) Moved(dx, dy int64) Share {
	b := &s.Bounds
	*b = geom.Rect{MinX: b.MinX + int32(dx), MinY: b.MinY + int32(dy), MaxX: b.MaxX + int32(dx), MaxY: b.MaxY + int32(dy)}
	s.TwiceArea += 2 * dx * s.fall
	return s
}

// Shares are those of some pieces. Most pieces are rectangles that lie well within the tile, and need no entry.
type Shares struct {
	entries []int32 // by label: a position in list, from 1
	list    []Share
}

// Bytes returns about how much memory the shares take.
func (s *Shares) Bytes() int { return 4*len(s.entries) + 48*len(s.list) }

// Of returns the share of one of the pieces.
func (s *Shares) Of(p *Pieces, label int32) Share {
	if entry := s.entries[label]; entry > 0 {
		return s.list[entry-1]
	}
	piece := &p.List[label]
	perimeter := shape.Length(2*girth(piece.Bounds)) * shape.UnitLength
	return Share{Facts: shape.Facts{Bounds: piece.Bounds, TwiceArea: piece.TwiceArea, Perimeter: perimeter, Turns: 1}}
}

// Shares returns the part of each polygon's facts that falls to a tile. A tile
// owns its lower and left borders but not the others, and a slanted edge falls
// whole to the tile where it ends. So the shares of all tiles add up exactly.
func (p *Pieces) Shares(tile geom.Rect) Shares {
	entries, count, inner := make([]int32, len(p.List)), int32(0), tile.Grow(-1)
	for label := range p.List {
		if piece := &p.List[label]; !piece.Rectangle() || !inner.Contains(piece.Bounds) {
			count++
			entries[label] = count
		}
	}
	list := make([]Share, count)
	for i, label := range p.Label {
		if entries[label] == 0 {
			continue
		}
		e, share := p.Edge(int32(i)), &list[entries[label]-1]
		share.Bounds = p.List[label].Bounds
		if Owns(tile, e.B) {
			share.Turns += turnsPastAxis(e, p.Edge(p.next[i]))
		}
		if part, some := OwnedPart(e, tile); some {
			share.TwiceArea += shape.TwiceArea(part)
			share.Perimeter += shape.LengthOf(part)
			share.fall += int64(part.A.Y) - int64(part.B.Y)
			share.Slanted = share.Slanted || e.Slanted()
		}
	}
	return Shares{entries, list}
}

// OwnedPart returns the part of an edge that falls to a tile.
func OwnedPart(e geom.Edge, tile geom.Rect) (part geom.Edge, some bool) {
	if e.Slanted() {
		return e, Owns(tile, e.B)
	}
	if Owns(tile, e.A) && Owns(tile, e.B) {
		return e, true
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
			if part, some := OwnedPart(p.Edge(i), tile); some && part.A.Y != part.B.Y {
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
