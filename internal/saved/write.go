package saved

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/pipeline"
)

// leastIndexed is the fewest rectangles whose index is worth storing. Smaller ones are built in no time.
const leastIndexed = 1024

// Write writes l, with a note of its origin. The bytes depend on nothing else.
func Write(ctx context.Context, w io.Writer, l *model.Layout, origin Origin) error {
	if !model.CanStore() {
		return errByteOrder
	}
	l, err := l.Packed()
	if err != nil {
		return err
	}
	out := writer{sink: w, directory: directory{Stored: model.Stored{Header: l.Header, Layers: l.Layers}, sources: origin.with(nil)}}
	if from, isIndex := l.Store().(*store); isIndex {
		// Its sources are checked at each open, so today's warnings about them are not kept.
		out.sources, out.Warnings = origin.with(from.sources), from.Warnings
	}
	out.put(alignment, le.AppendUint64([]byte(magic), version))
	for _, c := range l.Cells {
		if err := cmp.Or(out.err, ctx.Err()); err != nil {
			return err
		}
		out.addCell(c)
	}
	for _, top := range l.Tops() {
		out.Cells[top.ID].Top = true
	}
	var footer encoder
	footer.extent(out.put(alignment, out.encode()))
	table, err := out.addIndexes(ctx)
	if err != nil {
		return err
	}
	footer.extent(out.put(alignment, table))
	footer.u32(indexVersion)
	footer.u32(checksum(footer))
	out.put(alignment, footer, []byte(magic))
	return cmp.Or(out.err, l.Err())
}

type writer struct {
	directory
	sink    io.Writer
	offset  uint64
	err     error
	indexes []*indexJob
}

type indexJob struct {
	section int
	rects   func() []geom.Rect
	built   []byte
}

// put writes pieces end to end, from the next multiple of a power of two.
func (w *writer) put(multiple uint64, pieces ...[]byte) extent {
	w.write(make([]byte, -w.offset&(multiple-1)))
	start := w.offset
	for _, piece := range pieces {
		w.write(piece)
	}
	return extent{start, w.offset - start, model.Section(pieces).Checksum()}
}

func (w *writer) write(data []byte) {
	w.offset += uint64(len(data))
	if w.err == nil && len(data) > 0 {
		_, w.err = w.sink.Write(data)
	}
}

func (w *writer) addCell(c *model.Cell) {
	stored := model.StoredCell{
		Name: c.Name, Inline: c.Inline, OffGrid: c.OffGrid(), Depth: c.Depth,
		Undefined: c.Undefined, Properties: c.Properties, Layers: slices.Clone(c.Layers),
	}
	if p := c.Placements(); p != nil {
		stored.Placements = w.addGeometry(p.Section(), p.AnnotationSection(), nil, p.Len(), c.PlacementBounds)
	}
	for i := range c.Layers {
		if own := c.Layers[i].Own(); own != nil {
			rects := func() []geom.Rect { return own.Bounds }
			stored.Layers[i].Section = w.addGeometry(own.Section(), own.AnnotationSection(), own.SpineSection(), len(own.Bounds), rects)
		}
	}
	w.Cells = append(w.Cells, stored)
}

// addGeometry writes a section of count shapes or placements, after those of any annotations and spines. It returns its number.
func (w *writer) addGeometry(geometry, annotations, spines model.Section, count int, rects func() []geom.Rect) int {
	annotated, spined := w.addSection(annotations, 0, 0), w.addSection(spines, 0, 0)
	section := w.addSection(geometry, annotated, spined)
	if count >= leastIndexed {
		w.indexes = append(w.indexes, &indexJob{section: section, rects: rects})
	}
	return section
}

// addSection returns the new section's number, or 0 for nil.
func (w *writer) addSection(s model.Section, annotations, spines int) int {
	if s == nil {
		return 0
	}
	w.Sections++
	w.sections.extent(w.put(alignment, s...))
	w.annotated.count(annotations)
	w.spined.count(spines)
	return w.Sections
}

// addIndexes builds the indexes on all cores, writes them, and returns their table.
func (w *writer) addIndexes(ctx context.Context) (table encoder, err error) {
	table.count(len(w.indexes))
	err = pipeline.Stages[*indexJob]{
		Next: pipeline.Each(w.indexes),
		NewWorker: func() func(*indexJob) {
			return func(job *indexJob) { job.built = dynbucket.BuildFlat(job.rects()) }
		},
		Commit: func(job *indexJob) error {
			table.count(job.section)
			table.extent(w.put(indexAlignment, job.built))
			job.built = nil
			return w.err
		},
	}.Run(ctx, 0)
	return table, err
}
