package engine

import (
	"cmp"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A Component is one merged polygon, known by its parts in the tiles that it
// crosses. Its facts are the sums of theirs, so it need never be built.
//
//	+-------+-------+
//	|  #####|###    |     three parts, in two tiles,
//	|       |  #    |     joined by the ports on the border
//	|  #####|###    |
//	+-------+-------+
type Component struct {
	shape.Facts
	Parts []Part // sorted; the first names the component

	reads footprint
}

// A Part is one of a tile's [Labelled] pieces.
type Part struct{ Tile, Label int32 }

// Labelled is the pieces of a layer in one tile. They come out the same, with the same labels, each time they are made.
type Labelled struct {
	*region.Pieces
	Shares []shape.Facts // by label

	findRings sync.Once
	rings     [][]int32
}

// A Survey is what is remembered of a tile for good: the pieces that reach its border, and where they cross.
type Survey struct {
	Border []BorderPart // by label

	ports     []port    // sorted by anchor
	pieces    flat.Hash // of all the tile's, so equal hashes mean equal labels
	crossings atomic.Pointer[[]Crossing]
	wholes    []atomic.Pointer[Component] // by position in Border, once followed
	reads     footprint
	once      sync.Once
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

// Labelled returns n's pieces in this scope's own tile, which n's extent must touch.
func (s *Scope) Labelled(n *Node) *Labelled {
	if l, found := s.Graph.cache.Get(cacheKey{what: cachedPieces, node: n.id, tile: s.Number}).(traced[*Labelled]); found {
		s.noteInOwnTile(l.reads)
		return l.value
	}
	return Shared(s, cacheKey{what: cachedPieces, node: n.id}, func() *Labelled {
		part := s.Graph.PartOf(n, s.Number)
		pieces := s.Polygons(s.cut(n, part.Grow(1)))
		return &Labelled{Pieces: pieces, Shares: pieces.Shares(part)}
	})
}

// labelledIn is Labelled for any tile. The result outlives the scope's tile, and is cached.
func (s *Scope) labelledIn(n *Node, tile int) *Labelled {
	key := cacheKey{what: cachedPieces, node: n.id, tile: tile}
	l, found := s.Graph.cache.Get(key).(traced[*Labelled])
	if !found {
		l = inTile(s, n, tile, s.Graph.PartOf(n, tile), func(s *Scope) *Labelled {
			own := s.Labelled(n)
			return &Labelled{Pieces: own.Clone(), Shares: own.Shares}
		})
		s.Graph.cache.Put(key, l, l.value.Bytes()+48*len(l.value.Shares))
	}
	return l.in(s)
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

// surveyIn is Survey for any tile. Each is made once.
func (s *Scope) surveyIn(n *Node, tile int) *Survey {
	n.mu.Lock()
	survey := n.surveys[tile]
	if survey == nil {
		if n.surveys == nil {
			n.surveys = map[int]*Survey{}
		}
		survey = new(Survey)
		n.surveys[tile] = survey
	}
	n.mu.Unlock()
	survey.once.Do(func() {
		survey.reads = trace(s, func() bool {
			s.cached(task{n, tile, "survey"}, survey.code, func() { s.survey(survey, n, tile) })
			return true
		}).reads
		survey.wholes = make([]atomic.Pointer[Component], len(survey.Border))
	})
	if survey.wholes == nil {
		Abort(errAbandoned)
	}
	s.reads.add(survey.reads)
	return survey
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

// Follow returns the merged polygon of n that an anchor names.
func (s *Scope) Follow(n *Node, anchor region.Anchor) *Component {
	return s.ComponentOf(n, s.partAt(n, anchor))
}

func (s *Scope) partAt(n *Node, anchor region.Anchor) Part {
	tile := s.Graph.tiling.At(anchor.A)
	label := s.labelledIn(n, tile).Locate(anchor)
	if label < 0 {
		Lost()
	}
	return Part{int32(tile), label}
}

// eachOpen visits those pieces that are marked open and touch window, each with an anchor. It clears the marks.
func eachOpen(pieces *region.Pieces, open []bool, window geom.Rect, visit func(label int32, anchor region.Anchor)) {
	if !slices.Contains(open, true) {
		return
	}
	pieces.Anchors(window, open, func(label int32, anchor region.Anchor) {
		if open[label] {
			open[label] = false
			visit(label, anchor)
		}
	})
}

// ComponentOf returns the merged polygon of n that has a part. It surveys each tile when the polygon first leads there.
func (s *Scope) ComponentOf(n *Node, start Part) *Component {
	survey := s.surveyIn(n, int(start.Tile))
	position, atBorder := survey.Position(start.Label)
	if !atBorder {
		return &Component{s.labelledIn(n, int(start.Tile)).Shares[start.Label], []Part{start}, survey.reads}
	}
	if whole := survey.wholes[position].Load(); whole != nil {
		s.reads.add(whole.reads)
		return whole
	}

	type visit struct {
		*BorderPart
		survey         *Survey
		tile, position int32
	}
	whole := &Component{Facts: shape.Facts{Bounds: geom.Nowhere()}}
	visits := []visit{{&survey.Border[position], survey, start.Tile, int32(position)}}
	reached := map[*BorderPart]bool{visits[0].BorderPart: true}
	for i := 0; i < len(visits); i++ {
		v := visits[i]
		whole.Add(&v.facts)
		whole.reads.add(v.survey.reads)
		whole.Parts = append(whole.Parts, Part{v.tile, v.Label})
		for k := v.firstPort; k >= 0; k = v.survey.ports[k].next {
			port := v.survey.ports[k]
			beyond := s.surveyIn(n, int(port.neighbour))
			across := beyond.across(port)
			if next := &beyond.Border[across]; !reached[next] {
				reached[next], visits = true, append(visits, visit{next, beyond, port.neighbour, across})
			}
		}
	}
	slices.SortFunc(whole.Parts, func(p, q Part) int { return cmp.Or(cmp.Compare(p.Tile, q.Tile), cmp.Compare(p.Label, q.Label)) })
	for _, v := range visits {
		v.survey.wholes[v.position].Store(whole)
	}
	return whole
}

// Polygon builds a component of n.
func (s *Scope) Polygon(n *Node, c *Component) shape.Shape {
	if c.Rectangle() {
		return s.Box(c.Bounds)
	}
	key := cacheKey{cachedPolygon, n.id, int(c.Parts[0].Tile), c.Parts[0].Label}
	if built, known := s.Graph.cache.Get(key).(*shape.Shape); known {
		return *built
	}
	boundary := s.boundary(n, c)
	polygons := s.Polygons(boundary).AppendShapes(nil, nil, &s.Arena)
	if len(polygons) != 1 {
		Lost()
	}
	built := polygons[0].Clone()
	s.Graph.cache.Put(key, &built, 8*boundary.Len())
	return built
}

// Outline returns the outline of a component of n.
func (s *Scope) Outline(n *Node, c *Component) *region.Outline {
	key := cacheKey{cachedOutline, n.id, int(c.Parts[0].Tile), c.Parts[0].Label}
	outline, _ := s.Graph.cache.Get(key).(*region.Outline)
	if outline == nil {
		boundary := s.boundary(n, c).Clone()
		outline = &region.Outline{Region: boundary, Order: boundary.OutlineOrder()}
		s.Graph.cache.Put(key, outline, boundary.Bytes()+4*boundary.Len())
	}
	return outline
}

func (s *Scope) boundary(n *Node, c *Component) *region.Region {
	sweep := s.NewSweep(c.Bounds.Grow(Guard))
	for _, part := range c.Parts {
		l := s.labelledIn(n, int(part.Tile))
		l.findRings.Do(func() { l.rings = l.RingStarts() })
		sweep.AddShare(l.Pieces, l.rings[part.Label], s.Graph.PartOf(n, int(part.Tile)))
	}
	boundary := s.Merge(sweep, region.Positive)
	if n.Apart {
		return s.Apart(boundary)
	}
	return boundary
}
