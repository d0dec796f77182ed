package store

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A Chunk is whole shapes in flat arrays, most often those of one tile. It never changes.
type Chunk struct {
	Extent       geom.Rect
	LongestSlant int64 // along either axis

	bounds  []geom.Rect
	members []member // nil if all are rectangles with no note
	rings   []ring
	points  []geom.Point
	notes   []note
	words   string // the notes' texts and properties

	scans atomic.Int32
	once  sync.Once
	index *dynbucket.Index
}

// A member is one shape. A rectangle has no rings, since its bounds say all.
type member struct{ firstRing, rings, note uint32 }

type ring struct{ first, end uint32 }

// A note is all of a shape but its geometry. Many shapes share one.
type note struct {
	text, props, end uint32 // positions in words
	symmetric        bool
	orientation      geom.Orientation
}

// NewChunk returns a copy of some shapes. Those of equal properties come together.
func NewChunk(kind shape.Kind, shapes []shape.Shape) *Chunk {
	c := &Chunk{Extent: geom.Nowhere(), bounds: make([]geom.Rect, len(shapes)), notes: []note{{}}}
	type spelled struct {
		text        string
		props       shape.Props
		symmetric   bool
		orientation geom.Orientation
	}
	var words []string
	noted, before, last := map[spelled]uint32{{}: 0}, spelled{}, uint32(0)
	for i := range shapes {
		s := &shapes[i]
		c.bounds[i], c.Extent = s.Bounds, c.Extent.Union(s.Bounds)
		if n := (spelled{s.Text, s.Props, s.Symmetric, s.Orientation}); n != before {
			var known bool
			last, known = noted[n]
			if !known {
				text := c.notes[len(c.notes)-1].end
				props := text + uint32(len(n.text))
				last, words = uint32(len(c.notes)), append(words, n.text, string(n.props))
				c.notes, noted[n] = append(c.notes, note{text, props, props + uint32(len(n.props)), n.symmetric, n.orientation}), last
			}
			before = n
		}
		m := member{note: last}
		if kind != shape.Polygons || !s.IsBox() {
			m.firstRing, m.rings = uint32(len(c.rings)), uint32(1+len(s.Holes))
			c.addRing(s.Points)
			for _, hole := range s.Holes {
				c.addRing(hole)
			}
		}
		if m != (member{}) {
			if c.members == nil {
				c.members = make([]member, len(shapes))
			}
			c.members[i] = m
		}
	}
	c.groupByNote()
	c.rings, c.points, c.words = slices.Clone(c.rings), slices.Clone(c.points), strings.Join(words, "")
	return c
}

func (c *Chunk) groupByNote() {
	if len(c.notes) <= 2 {
		return
	}
	next := make([]uint32, len(c.notes)+1)
	for _, m := range c.members {
		next[m.note+1]++
	}
	for i := range c.notes {
		next[i+1] += next[i]
	}
	bounds, members := make([]geom.Rect, len(c.bounds)), make([]member, len(c.members))
	for i, m := range c.members {
		bounds[next[m.note]], members[next[m.note]] = c.bounds[i], m
		next[m.note]++
	}
	c.bounds, c.members = bounds, members
}

func (c *Chunk) addRing(points geom.Polygon) {
	c.rings = append(c.rings, ring{uint32(len(c.points)), uint32(len(c.points) + len(points))})
	c.points, c.LongestSlant = append(c.points, points...), max(c.LongestSlant, shape.LongestSlant(points))
}

// Bounds returns the bounds of each shape.
func (c *Chunk) Bounds() []geom.Rect { return c.bounds }

// Bytes returns the memory of c's geometry. A nil chunk has none.
func (c *Chunk) Bytes() (bytes int) {
	if c != nil {
		for _, array := range c.arrays() {
			bytes += len(array)
		}
	}
	return bytes
}

// Moved returns a copy of c that is moved by an offset, or nil if c is.
func (c *Chunk) Moved(by geom.Point) *Chunk {
	if c == nil {
		return nil
	}
	move := func(r geom.Rect) geom.Rect {
		return geom.Rect{MinX: r.MinX + by.X, MinY: r.MinY + by.Y, MaxX: r.MaxX + by.X, MaxY: r.MaxY + by.Y}
	}
	moved := &Chunk{
		Extent: move(c.Extent), LongestSlant: c.LongestSlant,
		bounds: slices.Clone(c.bounds), members: c.members, rings: c.rings, points: slices.Clone(c.points), notes: c.notes, words: c.words,
	}
	for i, bounds := range c.bounds {
		moved.bounds[i] = move(bounds)
	}
	for i, p := range c.points {
		moved.points[i] = geom.Point{X: p.X + by.X, Y: p.Y + by.Y}
	}
	return moved
}

// arrays returns the memory of c's geometry.
func (c *Chunk) arrays() [4][]byte {
	return [...][]byte{flat.Bytes(c.bounds), flat.Bytes(c.members), flat.Bytes(c.rings), flat.Bytes(c.points)}
}

// AppendSearch appends the numbers of the shapes whose bounds touch window. A chunk
// that is only read by its own tile and the neighbours is not worth an index, so the first searches scan.
func (c *Chunk) AppendSearch(numbers []uint32, window geom.Rect) []uint32 {
	const scansPerIndex, fewShapes = 40, 24
	if window.Contains(c.Extent) || len(c.bounds) <= fewShapes || c.scans.Load() < scansPerIndex && c.scans.Add(1) < scansPerIndex {
		for i, bounds := range c.bounds {
			if bounds.Touches(window) {
				numbers = append(numbers, uint32(i))
			}
		}
		return numbers
	}
	c.once.Do(func() { c.index = dynbucket.Build(c.bounds) })
	return c.index.AppendSearch(numbers, window)
}

// IsBox reports whether shape i is a polygon that fills its bounds.
func (c *Chunk) IsBox(i uint32) bool { return c.members == nil || c.members[i].rings == 0 }

// Shape returns shape i. A rectangle takes its points from the arena; other shapes share the chunk's.
func (c *Chunk) Shape(i uint32, arena *shape.Arena) shape.Shape {
	if c.members == nil {
		return arena.Box(c.bounds[i])
	}
	m := c.members[i]
	n := &c.notes[m.note]
	s := shape.Shape{Bounds: c.bounds[i], Text: c.words[n.text:n.props], Props: shape.Props(c.words[n.props:n.end]), Symmetric: n.symmetric}
	s.Orientation = n.orientation
	if m.rings == 0 {
		s.Points = shape.AppendBox(arena.Points(4)[:0], s.Bounds)
		return s
	}
	for k, r := range c.rings[m.firstRing:][:m.rings] {
		if points := c.points[r.first:r.end:r.end]; k == 0 {
			s.Points = points
		} else {
			s.Holes = append(s.Holes, points)
		}
	}
	return s
}

// Edge returns shape i of a chunk of edges that have no properties.
func (c *Chunk) Edge(i int) geom.Edge { return geom.Edge{A: c.points[2*i], B: c.points[2*i+1]} }

// AppendShapes appends all of c's shapes, as [Chunk.Shape] gives them.
func (c *Chunk) AppendShapes(shapes []shape.Shape, arena *shape.Arena) []shape.Shape {
	shapes = slices.Grow(shapes, len(c.bounds))
	for i := range uint32(len(c.bounds)) {
		shapes = append(shapes, c.Shape(i, arena))
	}
	return shapes
}

// AddTo adds shape i to a content.
func (c *Chunk) AddTo(content *shape.Content, i uint32, kind shape.Kind) {
	if c.members == nil {
		content.AddBox(c.bounds[i])
	} else {
		content.Add(new(c.Shape(i, &content.Arena)), kind)
	}
}

// Hash returns a hash of c's shapes, whatever their order. A nil chunk has none.
func (c *Chunk) Hash() (h flat.Hash) {
	if c != nil {
		for _, s := range c.AppendShapes(nil, new(shape.Arena)) {
			h.Add(s.Hash())
		}
	}
	return h
}

// Code writes the chunk to a record, or reads an empty chunk from one.
func (c *Chunk) Code(coder *flat.Coder) {
	flat.Value(coder, &c.Extent)
	flat.Value(coder, &c.LongestSlant)
	flat.Slice(coder, &c.bounds)
	flat.Slice(coder, &c.members)
	flat.Slice(coder, &c.rings)
	flat.Slice(coder, &c.points)
	flat.Slice(coder, &c.notes)
	flat.Text(coder, &c.words)
}
