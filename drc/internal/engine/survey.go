package engine

import (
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
	Border []BorderPart // by label

	ports  []port                                     // sorted by anchor
	pieces flat.Hash                                  // of all the tile's, so equal hashes mean equal labels
	wholes []atomic.Pointer[reuse.Result[*Component]] // by position in Border, once followed
}

// A BorderPart is a piece that may go on in another tile.
type BorderPart struct {
	Label     int32
	facts     shape.Facts
	firstPort int32 // the others follow by port.next; -1 ends the list
}

// Crosses reports whether the piece touches the border. If not, it lies just outside the tile and is no part of it.
func (p *BorderPart) Crosses() bool { return p.firstPort >= 0 }

// A port is a place on a tile's border that the survey of a neighbouring tile has too.
type port struct {
	anchor          region.Anchor
	part, neighbour int32 // a position in Survey.Border, and a tile
	next            int32
}

var surveys = &kind[*Survey]{Name: "survey", Life: reuse.ForGood, Code: func(c *flat.Coder, survey **Survey) {
	if c.Reading {
		*survey = new(Survey)
	}
	v := *survey
	flat.Slice(c, &v.Border)
	flat.Slice(c, &v.ports)
	flat.Value(c, &v.pieces)
	if c.Reading {
		v.wholes = make([]atomic.Pointer[reuse.Result[*Component]], len(v.Border))
	}
}}

// Survey returns the survey of n in the tile, which n's extent must touch.
func (t Tile) Survey(n *Node) *Survey { return t.surveyIn(n, t.number) }

// surveyIn is Survey for any tile.
func (s *Scope) surveyIn(n *Node, tile int) *Survey {
	return reused(s, surveys, n, tile, nil, func(s *Scope) *Survey {
		if s.ahead { // the polygon that led here is likely to be built
			return newSurvey(s.graph, n, tile, s.labelledIn(n, tile))
		}
		return newSurvey(s.graph, n, tile, Tile{s}.Labelled(n))
	})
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
		beyond := map[int32]*Survey{}
		for _, port := range s.surveyIn(n, tile).ports {
			if int(port.neighbour) < tile {
				continue
			}
			if beyond[port.neighbour] == nil {
				beyond[port.neighbour] = s.surveyIn(n, int(port.neighbour))
			}
			found = append(found, Crossing{port.part, port.neighbour, beyond[port.neighbour].across(port)})
		}
		return slices.Compact(found)
	})
}

func newSurvey(g *Graph, n *Node, tile int, l *Labelled) *Survey {
	v, part, positions := new(Survey), g.partOf(n, tile), make([]int32, len(l.List))
	v.pieces = flat.HashOf(flat.Bytes(l.V)).With(flat.HashOf(flat.Bytes(l.S)))
	borders := int32(0)
	for label, piece := range l.List {
		positions[label] = -1
		if !part.Grow(-1).Contains(piece.Bounds) {
			positions[label], borders = borders, borders+1
		}
	}
	v.Border, v.wholes = make([]BorderPart, borders), make([]atomic.Pointer[reuse.Result[*Component]], borders)
	for label, position := range positions {
		if position >= 0 {
			v.Border[position] = BorderPart{Label: int32(label), facts: l.Shares[label], firstPort: -1}
		}
	}
	outer := l.EdgesOutside(part.Grow(-1))
	for _, neighbour := range g.tiling.AppendTouching(nil, part) {
		if int(neighbour) == tile {
			continue
		}
		l.AnchorsAmong(outer, part.Intersect(g.tiling.Tiles[neighbour]), func(label int32, anchor region.Anchor) {
			v.ports = append(v.ports, port{anchor: anchor, part: positions[label], neighbour: int32(neighbour)})
		})
	}
	v.ports = slices.Clone(v.ports)
	slices.SortFunc(v.ports, comparePorts)
	for i := range v.ports {
		p := &v.ports[i]
		p.next, v.Border[p.part].firstPort = v.Border[p.part].firstPort, int32(i)
	}
	return v
}

func comparePorts(p, q port) int {
	return region.CompareEdges(geom.Edge(p.anchor), geom.Edge(q.anchor))
}

// across returns the position in v.Border of the part that a neighbour's port leads to.
func (v *Survey) across(from port) int32 {
	i, found := slices.BinarySearchFunc(v.ports, from, comparePorts)
	if !found {
		Lost()
	}
	return v.ports[i].part
}

// position returns the position of a piece in v.Border, if it is there.
func (v *Survey) position(label int32) (position int, found bool) {
	position = sort.Search(len(v.Border), func(i int) bool { return v.Border[i].Label >= label })
	return position, position < len(v.Border) && v.Border[position].Label == label
}
