package saved

import (
	"maps"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/hugepage"
	"github.com/layq/layq/internal/model"
)

// A directory is all that opening a file reads.
type directory struct {
	model.Stored
	sources   []source
	sections  encoder // their extents, as in the file
	annotated encoder // for each section, the u32 section of its annotations; empty in version 1
	spined    encoder // likewise for its spines; empty before version 3
}

func (dir *directory) section(n int) extent {
	return (&decoder{data: dir.sections, at: (n - 1) * extentSize}).extent()
}

// The sizes of the directory's records, without their texts and lists.
const (
	textSize      = 4
	layerSize     = 8
	sourceSize    = 2*textSize + 32
	cellSize      = textSize + 16
	cellLayerSize = 44
)

func (dir *directory) encode() []byte {
	var e encoder
	e.u64(math.Float64bits(dir.Unit))
	e.text(dir.Library)
	e.text(string(dir.Properties))
	e.count(len(dir.sources))
	for _, s := range dir.sources {
		e.source(s)
	}
	e.texts(dir.Warnings)
	e.count(len(dir.LayerNames))
	for _, layer := range slices.SortedFunc(maps.Keys(dir.LayerNames), model.Layer.Compare) {
		e.layer(layer)
		e.texts(dir.LayerNames[layer])
	}
	e.count(len(dir.Layers))
	for _, layer := range dir.Layers {
		e.layer(layer)
	}
	e.count(dir.Sections)
	e = slices.Concat(e, dir.sections, dir.annotated, dir.spined)
	e.count(len(dir.Cells))
	for i := range dir.Cells {
		e.cell(&dir.Cells[i])
	}
	return e
}

func (e *encoder) source(s source) {
	e.text(s.relative)
	e.text(s.absolute)
	e.u64(uint64(s.size))
	e.u64(uint64(s.modified))
	e.u64(uint64(s.changed))
	e.u32(s.checksum)
	e.u32(flag(s.summed, summedFlag))
}

func (e *encoder) cell(c *model.StoredCell) {
	e.text(c.Name)
	e.u32(flag(c.Inline, inlineFlag) | flag(c.Top, topFlag) | flag(c.OffGrid, offGridFlag) |
		flag(c.Undefined, undefinedFlag) | flag(len(c.Properties) > 0, propertiesFlag))
	if len(c.Properties) > 0 {
		e.text(string(c.Properties))
	}
	e.count(c.Depth)
	e.count(c.Placements)
	e.count(len(c.Layers))
	for _, layer := range c.Layers {
		e.u32(uint32(layer.ID))
		e.u32(flag(layer.Slanted, slantedFlag))
		for _, v := range [...]int32{layer.Extent.MinX, layer.Extent.MinY, layer.Extent.MaxX, layer.Extent.MaxY} {
			e.u32(uint32(v))
		}
		e.u64(layer.Shapes)
		e.u64(layer.Labels)
		e.count(layer.Section)
	}
}

// decode undoes encode, and reports whether the result makes sense.
func (dir *directory) decode(data []byte, fileVersion uint32) bool {
	d := &decoder{data: data}
	dir.Unit, dir.Library = math.Float64frombits(d.u64()), d.text()
	if fileVersion > 2 {
		dir.Properties = d.annotation()
	}
	dir.sources = d.sources(fileVersion)
	dir.Warnings = d.texts()
	dir.LayerNames = map[model.Layer][]string{}
	for range d.count(layerSize + textSize) {
		if layer := d.layer(); fileVersion == 1 {
			dir.LayerNames[layer] = []string{d.text()}
		} else {
			dir.LayerNames[layer] = d.texts()
		}
	}
	dir.Layers = list(d, layerSize, d.layer)
	dir.Sections = d.count(extentSize)
	dir.sections = d.take(dir.Sections * extentSize)
	if fileVersion > 1 {
		dir.annotated = d.take(dir.Sections * 4)
	}
	if fileVersion > 2 {
		dir.spined = d.take(dir.Sections * 4)
	}
	// Page faults take most of the time to open, so the layers of all cells lie in one block.
	layers := hugepage.Make[model.CellLayer](0, len(d.data)/cellLayerSize)
	dir.Cells = list(d, cellSize, func() model.StoredCell {
		c := d.cell(dir.Sections, layers)
		layers, c.Layers = c.Layers[len(c.Layers):], slices.Clip(c.Layers)
		return c
	})
	_, err := decode.Unit(dir.Unit)
	return err == nil && d.done() && dir.Valid() && dir.allExist(dir.annotated) && dir.allExist(dir.spined)
}

// Annotations returns the section that holds the annotations of a section's elements, or 0.
func (dir *directory) Annotations(section int) int { return companion(dir.annotated, section) }

// Spines returns the section that holds the spines of a section's paths, or 0.
func (dir *directory) Spines(section int) int { return companion(dir.spined, section) }

// companion returns a section's entry in a list that older versions lack.
func companion(list []byte, section int) int {
	if len(list) == 0 {
		return 0
	}
	return int(le.Uint32(list[4*(section-1):]))
}

func (dir *directory) allExist(companions []byte) bool {
	for at := 0; at < len(companions); at += 4 {
		if uint64(le.Uint32(companions[at:])) > uint64(dir.Sections) {
			return false
		}
	}
	return true
}

// annotation returns a copy, which may outlive the mapped file.
func (d *decoder) annotation() model.Annotation {
	return append(model.Annotation(nil), d.take(d.count(1))...)
}

func (d *decoder) sources(fileVersion uint32) []source {
	if fileVersion > 1 {
		return list(d, sourceSize, func() source {
			return source{d.text(), d.text(), int64(d.u64()), int64(d.u64()), int64(d.u64()), d.u32(), d.u32()&summedFlag != 0}
		})
	}
	const largestSummed = 64 << 20
	s := source{relative: d.text(), size: int64(d.u64()), modified: int64(d.u64()), checksum: d.u32()}
	s.summed = s.size <= largestSummed
	if s.relative == "" {
		return nil
	}
	return []source{s}
}

// cell puts the layers in room, which must have the capacity for all that d can hold.
func (d *decoder) cell(sections int, room []model.CellLayer) (c model.StoredCell) {
	section := func() int {
		n := d.u32()
		d.overrun = d.overrun || uint64(n) > uint64(sections)
		return int(n)
	}
	c.Name = d.text()
	flags := d.u32()
	c.Inline, c.Top, c.OffGrid = flags&inlineFlag != 0, flags&topFlag != 0, flags&offGridFlag != 0
	c.Undefined = flags&undefinedFlag != 0
	if flags&propertiesFlag != 0 {
		c.Properties = d.annotation()
	}
	c.Depth, c.Placements = int(d.u32()), section()
	c.Layers = room[:d.count(cellLayerSize)]
	for i := range c.Layers {
		layer := &c.Layers[i]
		layer.ID, layer.Slanted = model.LayerID(d.u32()), d.u32()&slantedFlag != 0
		layer.Extent = geom.Rect{MinX: int32(d.u32()), MinY: int32(d.u32()), MaxX: int32(d.u32()), MaxY: int32(d.u32())}
		layer.Shapes, layer.Labels, layer.Section = d.u64(), d.u64(), section()
	}
	return c
}

// list reads a count, and then that many items of at least that size.
func list[T any](d *decoder, size int, item func() T) []T {
	n := d.count(size)
	items := hugepage.Make[T](n, n)
	for i := range items {
		items[i] = item()
	}
	return items
}
