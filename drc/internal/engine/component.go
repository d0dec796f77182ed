package engine

import (
	"cmp"
	"slices"
	"sync"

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
	return remembered(s, cacheKey{what: cachedPieces, node: n.id, tile: tile}, func() (traced[*Labelled], int) {
		l := inTile(s, n, tile, s.Graph.PartOf(n, tile), func(s *Scope) *Labelled {
			own := s.Labelled(n)
			return &Labelled{Pieces: own.Clone(), Shares: own.Shares}
		})
		return l, l.value.Bytes() + 48*len(l.value.Shares)
	})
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
			s.surveyAhead(n, int(port.neighbour))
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
