package engine

import (
	"cmp"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Survey is what is remembered of a tile for good: the pieces that reach its border, and where they cross.
type Survey struct {
	*rim
	corner     geom.Point
	neighbours []neighbour
	wholes     []atomic.Pointer[reuse.Result[*Component]] // by position in Border, once followed
}

// A rim is a survey as it is seen from the tile's corner. Tiles that repeat share one.
type rim struct {
	Border []BorderPart // by label

	ports  []port    // sorted by anchor
	pieces flat.Hash // of all the tile's, so equal hashes mean equal labels
}

// A BorderPart is a piece that may go on in another tile.
type BorderPart struct {
	share     region.Share
	Label     int32
	firstPort int32 // the others follow by port.next; -1 ends the list
}

// Crosses reports whether the piece touches the border. If not, it lies just outside the tile and is no part of it.
func (p *BorderPart) Crosses() bool { return p.firstPort >= 0 }

// Share returns what falls to the tile of the piece at a position in Border.
func (v *Survey) Share(position int) shape.Facts {
	return v.Border[position].share.Moved(int64(v.corner.X), int64(v.corner.Y)).Facts
}

// A port is a place on a tile's border that the survey of a neighbouring tile has too.
type port struct {
	anchor          region.Anchor
	part, neighbour int32 // positions in Survey.Border, and in Survey.neighbours
	next            int32
}

// A neighbour is a tile that touches a part of another.
type neighbour struct {
	tile   int32
	shared geom.Rect
}

var (
	surveys = &kind[*Survey]{Name: "survey", Life: reuse.ForGood}
	rims    = reuse.Anywhere(kind[*rim]{
		Name: "rim", Code: codeRim, Bytes: func(*rim) int { return 0 }, // the surveys hold them anyway
		Hash: func(r *rim) flat.Hash { return r.pieces.With(flat.HashOfValues(r.Border, r.ports)) },
	})
)

func codeRim(c *flat.Coder, r **rim) {
	if c.Reading {
		*r = new(rim)
	}
	flat.Slice(c, &(*r).Border)
	flat.Slice(c, &(*r).ports)
	flat.Value(c, &(*r).pieces)
}

// Survey returns the survey of n in the tile, which n's extent must touch.
func (t Tile) Survey(n *Node) *Survey { return t.surveyIn(n, t.number) }

// surveyIn is Survey for any tile.
func (s *Scope) surveyIn(n *Node, tile int) *Survey {
	return reused(s, surveys, n, tile, nil, func(s *Scope) *Survey {
		v := &Survey{corner: s.corner(), neighbours: s.graph.neighboursOf(n, tile)}
		var borders flat.Hash
		for _, other := range v.neighbours {
			borders = borders.With(flat.HashOf(flat.BytesOf(new(reuse.SeenFrom(v.corner, other.shared)))))
		}
		v.rim = reuse.Do((*site)(s), rims, n.key(tile, borders), func(*site) *rim {
			if s.ahead { // the polygon that led here is likely to be built
				return v.rimOf(s.labelledIn(n, tile), s.graph.partOf(n, tile))
			}
			return v.rimOf(Tile{s}.Labelled(n), s.graph.partOf(n, tile))
		})
		v.wholes = make([]atomic.Pointer[reuse.Result[*Component]], len(v.Border))
		return v
	})
}

// neighboursOf returns the tiles that touch n's part of one, in the order of their places.
func (g *Graph) neighboursOf(n *Node, tile int) (all []neighbour) {
	part := g.partOf(n, tile)
	for _, other := range g.tiling.AppendTouching(nil, part) {
		if int(other) != tile {
			all = append(all, neighbour{int32(other), part.Intersect(g.tiling.Tiles[other])})
		}
	}
	slices.SortStableFunc(all, func(a, b neighbour) int {
		return cmp.Or(a.shared.Min().Compare(b.shared.Min()), a.shared.Max().Compare(b.shared.Max()))
	})
	return all
}

// surveyAhead surveys the tiles around one for as long as another thread is surveying that.
// All threads soon follow the same power rail, and would otherwise wait for each other in every tile.
func (s *Scope) surveyAhead(n *Node, tile int) {
	awaited := func() bool {
		begun, ended := reuse.Progress(&s.tracer, surveys, n.key(tile, nil))
		return begun && !ended
	}
	if !awaited() {
		return
	}
	for _, next := range s.graph.tiling.AppendTouching(nil, s.graph.partOf(n, tile)) {
		if begun, _ := reuse.Progress(&s.tracer, surveys, n.key(int(next), nil)); !begun && awaited() {
			reuse.Trace(&s.tracer, n.layers, func() *Survey { return s.surveyIn(n, int(next)) }) // this is no read
		}
	}
}

// A Crossing leads from a position in one survey's Border to a position in that of another tile.
type Crossing struct{ From, Tile, To int32 }

var crossings = &kind[[]Crossing]{Name: "crossings", Life: reuse.ForGood}

// Crossings returns the places at which n's pieces in a tile go on in later tiles. It is for a stage's Finish.
func (t Tile) Crossings(n *Node, tile int) []Crossing {
	return reused(t.Scope, crossings, n, reuse.NoTile, tile, func(s *Scope) (found []Crossing) {
		from := s.surveyIn(n, tile)
		beyond := make([]*Survey, len(from.neighbours))
		for _, port := range from.ports {
			other := from.neighbours[port.neighbour].tile
			if int(other) < tile {
				continue
			}
			if beyond[port.neighbour] == nil {
				beyond[port.neighbour] = s.surveyIn(n, int(other))
			}
			found = append(found, Crossing{port.part, other, beyond[port.neighbour].across(from, port)})
		}
		return slices.Compact(found)
	})
}

func (v *Survey) rimOf(l *Labelled, part geom.Rect) *rim {
	r, outer := &rim{pieces: l.HashFrom(v.corner)}, l.EdgesOutside(part.Grow(-1))
	labels := make([]int32, len(outer))
	for i, edge := range outer {
		labels[i] = l.Label[edge]
	}
	slices.Sort(labels)
	labels = slices.Compact(labels)
	r.Border = make([]BorderPart, len(labels))
	for i, label := range labels {
		r.Border[i] = BorderPart{l.shares.Of(l.Pieces, label).Moved(-int64(v.corner.X), -int64(v.corner.Y)), label, -1}
	}
	for i, other := range v.neighbours {
		l.AnchorsAmong(outer, other.shared, func(label int32, anchor region.Anchor) {
			position, _ := slices.BinarySearch(labels, label)
			r.ports = append(r.ports, port{anchor: anchor.Moved(negated(v.corner)), part: int32(position), neighbour: int32(i)})
		})
	}
	r.ports = slices.Clone(r.ports)
	slices.SortFunc(r.ports, comparePorts)
	for i := range r.ports {
		p := &r.ports[i]
		p.next, r.Border[p.part].firstPort = r.Border[p.part].firstPort, int32(i)
	}
	return r
}

func comparePorts(p, q port) int {
	return region.CompareEdges(geom.Edge(p.anchor), geom.Edge(q.anchor))
}

// across returns the position in v.Border of the part that a neighbour's port leads to.
func (v *Survey) across(from *Survey, p port) int32 {
	p.anchor = p.anchor.Moved(from.corner).Moved(negated(v.corner))
	i, found := slices.BinarySearchFunc(v.ports, p, comparePorts)
	if !found {
		Lost()
	}
	return v.ports[i].part
}

// position returns the position of a piece in Border, if it is there.
func (r *rim) position(label int32) (position int, found bool) {
	position = sort.Search(len(r.Border), func(i int) bool { return r.Border[i].Label >= label })
	return position, position < len(r.Border) && r.Border[position].Label == label
}

// has reports whether a piece is a part of the tile, and does not lie just outside it.
func (r *rim) has(label int32) bool {
	position, atBorder := r.position(label)
	return !atBorder || r.Border[position].Crosses()
}
