package model

import (
	"slices"
	"strings"
	"sync"

	"github.com/layq/layq/index"
	"github.com/layq/layq/internal/hugepage"
)

// A Store holds the sections of a layout that is loaded as it is used. They are numbered from 1.
type Store interface {
	// Load checks a section, and passes it to view at a multiple of 8 in memory. It fails if either finds damage.
	Load(section int, view func([]byte) bool) error
	// Checksum returns a section's [Section.Checksum] without reading it.
	Checksum(section int) uint32
	// Annotations returns the section that holds the annotations of a section's elements, or 0.
	Annotations(section int) int
	// Spines returns the section that holds the spines of a section's paths, or 0.
	Spines(section int) int
	// Index returns an index of a section's count rectangles, or nil if it has no usable one.
	Index(section, count int) index.Searcher
	// Close releases all sections.
	Close() error
}

// A Stored is the directory of a layout whose shapes and placements lie in a [Store].
type Stored struct {
	Header
	Store    Store
	Sections int
	Layers   []Layer
	Cells    []StoredCell
}

// A StoredCell is what is known of a [Cell] before its sections are loaded.
type StoredCell struct {
	Name        string
	Inline, Top bool
	OffGrid     bool
	Undefined   bool
	Properties  Annotation
	Depth       int
	Placements  int // a section, or 0
	Layers      []CellLayer
}

// Valid reports whether the lists are in order and within the limits.
func (s *Stored) Valid() bool {
	for i := 1; i < len(s.Layers); i++ {
		if s.Layers[i-1].Compare(s.Layers[i]) >= 0 {
			return false
		}
	}
	for i := range s.Cells {
		c := &s.Cells[i]
		if c.Depth < 1 || c.Depth > MaxDepth || i > 0 && c.named() && (!s.Cells[i-1].named() || strings.Compare(s.Cells[i-1].Name, c.Name) >= 0) {
			return false
		}
		last := LayerID(-1)
		for _, layer := range c.Layers {
			if layer.ID <= last || int(layer.ID) >= len(s.Layers) || layer.Extent.Empty() {
				return false
			}
			last = layer.ID
		}
	}
	return true
}

func (c *StoredCell) named() bool { return !c.Inline && c.Name != ContextCell }

// Layout returns the layout, as if only the layers that keep picks had been
// read; nil picks all. S must be valid, and must not be used afterwards.
func (s *Stored) Layout(keep func(Layer) bool) *Layout {
	l := newLayout(s.Header)
	l.Cells, l.store, l.shapes = make([]*Cell, 0, len(s.Cells)), s.Store, make([]lazy[Shapes], s.Sections)
	l.FileLayers = slices.Clone(s.Layers)
	ids := make([]LayerID, len(s.Layers))
	for i, layer := range s.Layers {
		ids[i] = -1
		if keep == nil || keep(layer) {
			ids[i], l.Layers = LayerID(len(l.Layers)), append(l.Layers, layer)
		}
	}
	cells := hugepage.Make[Cell](len(s.Cells), len(s.Cells))
	for id := range cells {
		from, c := &s.Cells[id], &cells[id]
		l.addCell(c)
		c.Name, c.Inline, c.Depth = from.Name, from.Inline, from.Depth
		c.Undefined, c.Properties = from.Undefined, from.Properties
		c.offGrid, c.section, c.Layers = from.OffGrid, from.Placements, from.Layers[:0]
		for _, layer := range from.Layers {
			layer.ID = ids[layer.ID]
			if layer.ID >= 0 {
				layer.layout = l
				c.Layers = append(c.Layers, layer)
			}
		}
		c.total()
		if from.named() {
			l.named = append(l.named, c)
			if from.Top {
				l.tops = append(l.tops, c)
			}
		}
	}
	return l
}

// Store returns the store that l is loaded from, or nil.
func (l *Layout) Store() Store { return l.store }

// Close releases the store, if there is one. Nothing of l may be used afterwards.
func (l *Layout) Close() error {
	if l.store == nil {
		return nil
	}
	return l.store.Close()
}

// A lazy is a section that is checked and loaded at its first use.
type lazy[T any] struct {
	once  sync.Once
	value *T
}

// load notes any damage in l, and reports whether there was none.
func (l *Layout) load(section int, view func([]byte) bool) bool {
	err := l.store.Load(section, view)
	if err != nil {
		l.damage.CompareAndSwap(nil, &err)
	}
	return err == nil
}

func (l *Layout) loadShapes(section int) *Shapes {
	z := &l.shapes[section-1]
	z.once.Do(func() {
		z.value = new(Shapes)
		if l.load(section, z.value.view) {
			z.value.shapeIndex.section = section
			z.value.annotations, z.value.spines = l.storedTable(l.store.Annotations(section)), l.storedTable(l.store.Spines(section))
		} else {
			z.value = new(Shapes)
		}
	})
	return z.value
}

func (c *Cell) loadPlacements() *Placements {
	c.loading.Do(func() {
		p := new(Placements)
		if !c.Layout.load(c.section, func(data []byte) bool { return p.view(data, c) }) {
			return
		}
		p.annotations = c.Layout.storedTable(c.Layout.store.Annotations(c.section))
		// The stored index is of the placements' bounds on all layers.
		c.placements = p
		if len(c.Layout.Layers) == len(c.Layout.FileLayers) {
			p.index.section = c.section
		}
	})
	return c.placements
}

// storedTable returns a section of annotations or spines, which is loaded at its first use.
func (l *Layout) storedTable(section int) annotations {
	if section == 0 {
		return nil
	}
	return sync.OnceValue(func() *annotationTable {
		if t := new(annotationTable); l.load(section, t.view) {
			return t
		}
		return new(annotationTable)
	})
}

func (l *CellLayer) checksum() uint32 {
	if l.Section != 0 {
		return l.layout.store.Checksum(l.Section)
	}
	return l.own.Section().Checksum()
}

func (c *Cell) placementsChecksum() uint32 {
	if c.section != 0 {
		return c.Layout.store.Checksum(c.section)
	}
	return c.placements.Section().Checksum()
}
