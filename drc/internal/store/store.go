// Package store keeps what one stage of a run computed for the stages after it.
package store

import (
	"sync"
	"unsafe"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A Layer is whole shapes in flat arrays, indexed by dynamic bucketing.
// Shapes are added from any goroutine until it is sealed, and read after that.
type Layer struct {
	Kind         shape.Kind
	Extent       geom.Rect
	LongestSlant int64 // along either axis

	mu      sync.Mutex
	bounds  []geom.Rect
	members []member
	rings   []ring
	points  []geom.Point
	notes   []note
	noted   map[note]uint32
	index   *dynbucket.Index
	unmap   func() // set once the arrays are spilled
}

// A member is one shape. A rectangle has no rings, since its bounds say all.
type member struct{ firstRing, rings, note uint32 }

type ring struct{ first, end uint64 }

// A note is all of a shape but its geometry. Many shapes share one.
type note struct {
	text      string
	props     shape.Props
	symmetric bool
}

// NewLayer returns an empty layer.
func NewLayer(kind shape.Kind) *Layer {
	return &Layer{Kind: kind, Extent: geom.Nowhere(), notes: []note{{}}, noted: map[note]uint32{{}: 0}}
}

// Add copies shapes into the layer.
func (l *Layer) Add(shapes ...shape.Shape) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for i := range shapes {
		s := &shapes[i]
		m := member{firstRing: uint32(len(l.rings)), note: l.number(note{s.Text, s.Props, s.Symmetric})}
		if l.Kind != shape.Polygons || !s.IsBox() {
			for points := range s.Rings {
				l.rings = append(l.rings, ring{uint64(len(l.points)), uint64(len(l.points) + len(points))})
				l.points = append(l.points, points...)
				l.LongestSlant = max(l.LongestSlant, shape.LongestSlant(points))
				m.rings++
			}
		}
		l.bounds, l.members, l.Extent = append(l.bounds, s.Bounds), append(l.members, m), l.Extent.Union(s.Bounds)
	}
}

func (l *Layer) number(n note) uint32 {
	if n == (note{}) {
		return 0
	}
	number, known := l.noted[n]
	if !known {
		number = uint32(len(l.notes))
		l.notes, l.noted[n] = append(l.notes, n), number
	}
	return number
}

// Seal ends the adding, and indexes the layer.
func (l *Layer) Seal() { l.index, l.noted = dynbucket.Build(l.bounds), nil }

// Len returns the number of shapes.
func (l *Layer) Len() int { return len(l.members) }

// Bounds returns the bounds of each shape.
func (l *Layer) Bounds() []geom.Rect { return l.bounds }

// Bytes returns the memory that [Layer.Spill] would give back.
func (l *Layer) Bytes() int {
	if l.unmap != nil {
		return 0
	}
	return len(bytesOf(l.bounds)) + len(bytesOf(l.members)) + len(bytesOf(l.rings)) + len(bytesOf(l.points))
}

// AppendSearch appends the numbers of the shapes whose bounds touch window.
func (l *Layer) AppendSearch(numbers []uint32, window geom.Rect) []uint32 {
	return l.index.AppendSearch(numbers, window)
}

// IsBox reports whether shape i is a polygon that fills its bounds.
func (l *Layer) IsBox(i uint32) bool { return l.members[i].rings == 0 }

// Shape returns shape i. A rectangle takes its points from the arena; other shapes share the layer's.
func (l *Layer) Shape(i uint32, arena *shape.Arena) shape.Shape {
	m := l.members[i]
	n := &l.notes[m.note]
	s := shape.Shape{Bounds: l.bounds[i], Text: n.text, Props: n.props, Symmetric: n.symmetric}
	if m.rings == 0 {
		s.Points = shape.AppendBox(arena.Points(4)[:0], s.Bounds)
		return s
	}
	for k, r := range l.rings[m.firstRing:][:m.rings] {
		if points := l.points[r.first:r.end:r.end]; k == 0 {
			s.Points = points
		} else {
			s.Holes = append(s.Holes, points)
		}
	}
	return s
}

// Close gives back the file of a spilled layer. None of its shapes may be used afterwards.
func (l *Layer) Close() {
	if l.unmap != nil {
		l.unmap()
		l.bounds, l.members, l.rings, l.points, l.unmap = nil, nil, nil, nil, nil
	}
}

// bytesOf returns the memory of a slice whose elements hold no pointers.
func bytesOf[T any](items []T) []byte {
	var item T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*int(unsafe.Sizeof(item)))
}
