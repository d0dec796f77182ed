package engine

import (
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Survey is what is remembered of a tile for good: the pieces that reach its border, and where they cross.
type Survey struct {
	Border []BorderPart // by label

	ports     []port    // sorted by anchor
	pieces    flat.Hash // of all the tile's, so equal hashes mean equal labels
	crossings atomic.Pointer[[]Crossing]
	wholes    []atomic.Pointer[Component] // by position in Border, once followed
	reads     footprint
	mu        sync.Mutex
	state     atomic.Int32
}

// The states of a survey.
const (
	surveyNotBegun = iota
	surveyUnderWay
	surveyEnded
)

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

// Survey returns the survey of n in this scope's own tile, which n's extent must touch.
func (s *Scope) Survey(n *Node) *Survey {
	survey := trace(s, func() *Survey { return s.surveyIn(n, s.Number) })
	s.noteInOwnTile(survey.reads)
	return survey.value
}

// Crossings returns the places at which n's pieces in a tile go on in later tiles. It is for a stage's Finish.
func (s *Scope) Crossings(n *Node, tile int) []Crossing {
	v := s.surveyIn(n, tile)
	crossings := v.crossings.Load()
	if crossings == nil {
		crossings = new([]Crossing)
		for _, port := range v.ports {
			if int(port.neighbour) > tile {
				*crossings = append(*crossings, Crossing{port.part, port.neighbour, s.surveyIn(n, int(port.neighbour)).across(port)})
			}
		}
		*crossings = slices.Compact(*crossings)
		v.crossings.Store(crossings)
	}
	return *crossings
}

// A Crossing leads from a position in one survey's Border to a position in that of another tile.
type Crossing struct{ From, Tile, To int32 }

// surveyOf returns the survey of a tile, which may be yet to be made.
func (n *Node) surveyOf(tile int) *Survey {
	n.mu.Lock()
	defer n.mu.Unlock()
	survey := n.surveys[tile]
	if survey == nil {
		if n.surveys == nil {
			n.surveys = map[int]*Survey{}
		}
		survey = new(Survey)
		n.surveys[tile] = survey
	}
	return survey
}

// surveyIn is Survey for any tile. Each is made once.
func (s *Scope) surveyIn(n *Node, tile int) *Survey {
	survey := n.surveyOf(tile)
	if survey.state.Load() != surveyEnded {
		s.makeSurvey(survey, n, tile)
	}
	s.reads.add(survey.reads)
	return survey
}

// surveyAhead surveys the tiles around one for as long as another thread is surveying that.
// All threads soon follow the same power rail, and would otherwise wait for each other in every tile.
func (s *Scope) surveyAhead(n *Node, tile int) {
	g, awaited := s.Graph, n.surveyOf(tile)
	if awaited.state.Load() != surveyUnderWay {
		return
	}
	for _, next := range g.tiling.AppendTouching(nil, g.PartOf(n, tile)) {
		if awaited.state.Load() == surveyUnderWay && n.surveyOf(int(next)).state.Load() == surveyNotBegun {
			trace(s, func() *Survey { return s.surveyIn(n, int(next)) }) // this is no read
		}
	}
}

func (s *Scope) survey(v *Survey, n *Node, tile int) {
	if s.noteTile(n, tile); s.Number == tile && s.isNear() && s.Tile.Contains(s.Graph.PartOf(n, tile)) {
		v.findPorts(s.Graph, n, tile, s.Labelled(n))
	} else {
		v.findPorts(s.Graph, n, tile, s.labelledIn(n, tile))
	}
}

func (v *Survey) code(c *flat.Coder) {
	flat.Slice(c, &v.Border)
	flat.Slice(c, &v.ports)
	flat.Value(c, &v.pieces)
}

func (v *Survey) findPorts(g *Graph, n *Node, tile int, l *Labelled) {
	part, positions := g.PartOf(n, tile), make([]int32, len(l.List))
	v.pieces = flat.HashOf(flat.Bytes(l.V)).With(flat.HashOf(flat.Bytes(l.S)))
	borders := int32(0)
	for label, piece := range l.List {
		if positions[label] = -1; !part.Grow(-1).Contains(piece.Bounds) {
			positions[label], borders = borders, borders+1
		}
	}
	v.Border = make([]BorderPart, borders)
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

// Position returns the position of a piece in v.Border, if it is there.
func (v *Survey) Position(label int32) (position int, found bool) {
	position = sort.Search(len(v.Border), func(i int) bool { return v.Border[i].Label >= label })
	return position, position < len(v.Border) && v.Border[position].Label == label
}

// makeSurvey fills a survey, unless another thread has. One that fails is left as not begun.
func (s *Scope) makeSurvey(survey *Survey, n *Node, tile int) {
	survey.mu.Lock()
	defer survey.mu.Unlock()
	if !survey.state.CompareAndSwap(surveyNotBegun, surveyUnderWay) {
		return
	}
	defer survey.state.CompareAndSwap(surveyUnderWay, surveyNotBegun)
	survey.reads = trace(s, func() bool {
		s.cached(task{n, tile, "survey"}, survey.code, func() { s.survey(survey, n, tile) })
		return true
	}).reads
	survey.wholes = make([]atomic.Pointer[Component], len(survey.Border))
	survey.state.Store(surveyEnded)
}
