package engine

import (
	"cmp"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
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
}

// A Part is one of a tile's [Labelled] pieces.
type Part struct{ Tile, Label int32 }

// Labelled is the pieces of a layer in one tile. They come out the same, with the same labels, each time they are made.
type Labelled struct {
	*region.Pieces
	shares region.Shares

	findRings sync.Once
	rings     [][]int32
}

// Share returns what falls to the tile of a piece.
func (l *Labelled) Share(label int32) shape.Facts { return l.shares.Of(l.Pieces, label).Facts }

var labelledPieces = &kind[*Labelled]{
	Name: "pieces", Life: reuse.WhileRoom, Bytes: func(l *Labelled) int { return l.Bytes() + l.shares.Bytes() },
}

// Labelled returns n's pieces in the tile, which n's extent must touch.
func (t Tile) Labelled(n *Node) *Labelled {
	type piecesOf struct{ *Node }
	if kept := reuse.Kept(&t.tracer, labelledPieces, n.key(t.number, nil)); kept != nil {
		return kept.Use(&t.tracer)
	}
	return Shared(t.Scope, piecesOf{n}, func() *Labelled {
		part := t.PartOf(n)
		pieces := t.Work.Polygons(t.cut(n, part.Grow(1)))
		return &Labelled{Pieces: pieces, shares: pieces.Shares(part)}
	})
}

// labelledIn is Labelled for any tile. The result outlives the scope's tile.
func (s *Scope) labelledIn(n *Node, tile int) *Labelled {
	return reused(s, labelledPieces, n, tile, nil, func(s *Scope) *Labelled {
		s.follow(n)
		own := Tile{s}.Labelled(n)
		return &Labelled{Pieces: own.Clone(), shares: own.shares}
	})
}

// Follow returns the merged polygon of n that an anchor names.
func (s *Scope) Follow(n *Node, anchor region.Anchor) *Component {
	return s.componentOf(n, s.partAt(n, anchor))
}

func (s *Scope) partAt(n *Node, anchor region.Anchor) Part {
	tile := s.graph.tiling.At(anchor.A)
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

// componentOf returns the merged polygon of n that has a part.
func (s *Scope) componentOf(n *Node, start Part) *Component {
	survey := s.surveyIn(n, int(start.Tile))
	position, atBorder := survey.position(start.Label)
	if !atBorder {
		return &Component{s.labelledIn(n, int(start.Tile)).Share(start.Label), []Part{start}}
	}
	whole := survey.wholes[position].Load()
	if !whole.Holds(&s.tracer) {
		var steps []step
		whole = new(reuse.Trace(&s.tracer, n.layers, func() *Component {
			steps = s.walk(n, start.Tile, int32(position))
			return componentAlong(steps)
		}))
		for _, at := range steps {
			at.survey.wholes[at.position].Store(whole)
		}
	}
	return whole.Use(&s.tracer)
}

// A step is one part of a component, by its position in the survey of its tile.
type step struct {
	survey         *Survey
	tile, position int32
}

// walk returns all the parts that one leads to. It surveys each tile when the polygon first gets there.
func (s *Scope) walk(n *Node, tile, position int32) []step {
	steps := []step{{s.surveyIn(n, int(tile)), tile, position}}
	reached := map[step]bool{steps[0]: true}
	for i := 0; i < len(steps); i++ {
		from := steps[i].survey
		next := step{tile: reuse.NoTile}
		for k := from.Border[steps[i].position].firstPort; k >= 0; k = from.ports[k].next {
			port := from.ports[k]
			if other := from.neighbours[port.neighbour].tile; next.tile != other {
				s.surveyAhead(n, int(other))
				next = step{survey: s.surveyIn(n, int(other)), tile: other}
			}
			next.position = next.survey.across(from, port)
			if !reached[next] {
				reached[next], steps = true, append(steps, next)
			}
		}
	}
	return steps
}

func componentAlong(steps []step) *Component {
	whole := &Component{Facts: shape.Facts{Bounds: geom.Nowhere()}}
	for _, at := range steps {
		whole.Add(new(at.survey.Share(int(at.position))))
		whole.Parts = append(whole.Parts, Part{at.tile, at.survey.Border[at.position].Label})
	}
	slices.SortFunc(whole.Parts, func(p, q Part) int { return cmp.Or(cmp.Compare(p.Tile, q.Tile), cmp.Compare(p.Label, q.Label)) })
	return whole
}

// Polygons returns a function that builds the merged polygon of a piece in this tile, if that is the polygon's first part.
func (t Tile) Polygons(n *Node) func(label int32) (polygon shape.Shape, first bool) {
	pieces, survey := t.Labelled(n), t.Survey(n)
	starts := pieces.RingStarts()
	return func(label int32) (polygon shape.Shape, first bool) {
		if _, atBorder := survey.position(label); !atBorder {
			return pieces.Shape(starts[label], t.Arena), true
		}
		part := Part{int32(t.number), label}
		if whole := t.componentOf(n, part); whole.Parts[0] == part {
			return t.polygon(n, whole), true
		}
		return polygon, false
	}
}

// These have the first part of their component as their detail.
var (
	polygons = &kind[shape.Shape]{
		Name: "polygon", Life: reuse.WhileRoom, Bytes: func(s shape.Shape) int { return 8*len(s.Points) + 56*len(s.Holes) },
	}
	outlines = &kind[*region.Outline]{
		Name: "outline", Life: reuse.WhileRoom, Bytes: func(o *region.Outline) int { return o.Bytes() + 4*o.Len() },
	}
)

// polygon builds a component of n.
func (s *Scope) polygon(n *Node, c *Component) shape.Shape {
	if c.Rectangle() {
		return s.Arena.Box(c.Bounds)
	}
	return reused(s, polygons, n, reuse.NoTile, c.Parts[0], func(s *Scope) shape.Shape {
		built := s.Work.Polygons(s.boundary(n, c)).AppendShapes(nil, nil, s.Arena)
		if len(built) != 1 {
			Lost()
		}
		return built[0].Clone()
	})
}

// Outline returns the outline of a component of n.
func (s *Scope) Outline(n *Node, c *Component) *region.Outline {
	return reused(s, outlines, n, reuse.NoTile, c.Parts[0], func(s *Scope) *region.Outline {
		boundary := s.boundary(n, c).Clone()
		return &region.Outline{Region: boundary, Order: boundary.OutlineOrder()}
	})
}

func (s *Scope) boundary(n *Node, c *Component) *region.Region {
	sweep := s.Work.NewSweep(c.Bounds.Grow(Guard))
	for _, part := range c.Parts {
		l := s.labelledIn(n, int(part.Tile))
		l.findRings.Do(func() { l.rings = l.RingStarts() })
		sweep.AddShare(l.Pieces, l.rings[part.Label], s.graph.partOf(n, int(part.Tile)))
	}
	boundary := s.Work.Merge(sweep, region.Positive)
	if n.Apart {
		return s.Work.Apart(boundary)
	}
	return boundary
}
