// Package store keeps what one stage of a run computed for the stages after it.
package store

import (
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A Layer is whole shapes in chunks, indexed by dynamic bucketing.
// Shapes are added from any goroutine until it is sealed, and read after that.
type Layer struct {
	Kind   shape.Kind
	Extent geom.Rect

	mu     sync.Mutex
	chunks []*Chunk
	shapes int
	bytes  int
	index  *dynbucket.Index // of the chunks
	unmap  func()           // set once the chunks are spilled
}

// NewLayer returns an empty layer.
func NewLayer(kind shape.Kind) *Layer { return &Layer{Kind: kind, Extent: geom.Nowhere()} }

// Add copies shapes into the layer, as one chunk.
func (l *Layer) Add(shapes ...shape.Shape) {
	if len(shapes) > 0 {
		l.AddChunk(NewChunk(l.Kind, shapes))
	}
}

// AddChunk adds a chunk, which must belong to no other layer.
func (l *Layer) AddChunk(c *Chunk) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.chunks, l.shapes, l.Extent = append(l.chunks, c), l.shapes+len(c.bounds), l.Extent.Union(c.Extent)
	l.bytes += c.Bytes()
}

// Seal ends the adding, and indexes the layer.
func (l *Layer) Seal() {
	extents := make([]geom.Rect, len(l.chunks))
	for i, c := range l.chunks {
		extents[i] = c.Extent
	}
	l.index = dynbucket.Build(extents)
}

// Len returns the number of shapes.
func (l *Layer) Len() int { return l.shapes }

// Bytes returns the memory that [Layer.Spill] would give back.
func (l *Layer) Bytes() int { return l.bytes }

// Chunks returns all chunks, in no fixed order.
func (l *Layer) Chunks() []*Chunk { return l.chunks }

// AppendShapes appends all shapes, in no fixed order, as [Chunk.Shape] gives them.
func (l *Layer) AppendShapes(shapes []shape.Shape, arena *shape.Arena) []shape.Shape {
	shapes = slices.Grow(shapes, l.shapes)
	for _, c := range l.chunks {
		shapes = c.AppendShapes(shapes, arena)
	}
	return shapes
}

// A Searcher searches layers, for one goroutine. The zero Searcher is ready to use.
type Searcher struct{ chunks, shapes []uint32 }

// Chunks visits the chunks whose extents touch window.
func (s *Searcher) Chunks(l *Layer, window geom.Rect, visit func(c *Chunk)) {
	s.chunks = l.index.AppendSearch(s.chunks[:0], window)
	for _, i := range s.chunks {
		visit(l.chunks[i])
	}
}

// Search visits the shapes whose bounds touch window. The visit must not use s.
func (s *Searcher) Search(l *Layer, window geom.Rect, visit func(c *Chunk, i uint32)) {
	s.Chunks(l, window, func(c *Chunk) {
		s.shapes = c.AppendSearch(s.shapes[:0], window)
		for _, i := range s.shapes {
			visit(c, i)
		}
	})
}

// Close gives back the file of a spilled layer. None of its shapes may be used afterwards.
func (l *Layer) Close() {
	if l.unmap != nil {
		l.unmap()
		l.chunks, l.unmap = nil, nil
	}
}
