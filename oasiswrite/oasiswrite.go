// Package oasiswrite writes a layout as OASIS (SEMI P39).
//
// The same layout always gives the same bytes. What is written covers the same
// points, but not always in the same form or order: a path becomes its outline,
// and equal elements of a cell become one element with a repetition. Cells are
// compressed.
//
// Properties and layer names are kept. OASIS has no place for a label's angle,
// mirror, size or alignment, so those are left out.
package oasiswrite

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/pipeline"
	"github.com/layq/layq/layout"
)

// Write writes all cells of l. It fails, perhaps after writing some, on what
// OASIS cannot hold, such as a cell placed between grid points.
func Write(ctx context.Context, w io.Writer, l *layout.Layout) error {
	source := model.Unwrap(l)
	if _, err := w.Write(header(source)); err != nil {
		return err
	}
	type job struct {
		cell *model.Cell
		data bytes.Buffer
		err  error
	}
	jobs := make([]*job, len(source.Named()))
	for i, c := range source.Named() {
		jobs[i] = &job{cell: c}
	}
	err := pipeline.Stages[*job]{
		Next: pipeline.Each(jobs),
		NewWorker: func() func(*job) {
			var p packer
			return func(j *job) { j.err = encodeCell(ctx, &j.data, &p, j.cell) }
		},
		Commit: func(j *job) error {
			if j.err != nil {
				return fmt.Errorf("cell %.200q: %w", j.cell.Name, j.err)
			}
			_, err := j.data.WriteTo(w)
			j.data = bytes.Buffer{}
			return err
		},
	}.Run(ctx, 0)
	err = cmp.Or(err, source.Err())
	if err != nil {
		return err
	}
	_, err = w.Write(trailer())
	return err
}

// header returns all that comes before the cells. A cell's number is its position among the names.
func header(l *model.Layout) []byte {
	perMicrometre := 1 / l.Unit
	if whole := math.Round(perMicrometre); math.Abs(whole-perMicrometre) < 1e-12*whole {
		perMicrometre = whole
	}
	const tableFields = 12 // for each of six name tables, that it is not strict and has no offset
	start := fields("%SEMI-OASIS\r\n").byte(startRecord).string("1.0").real(perMicrometre).byte(0)
	file := bytes.NewBuffer(append(start, make([]byte, tableFields)...))

	var names fields
	for _, c := range l.Named() {
		names = names.byte(cellNameRecord).string(c.Name)
	}
	const exactly = 3 // the interval of one number
	for _, layer := range slices.SortedFunc(maps.Keys(l.LayerNames), model.Layer.Compare) {
		for _, name := range l.LayerNames[layer] {
			for _, record := range []byte{layerNameRecord, textLayerNameRecord} {
				names = names.byte(record).string(name).byte(exactly).unsigned(uint64(layer.Number)).byte(exactly).unsigned(uint64(layer.Datatype))
			}
		}
	}
	new(packer).pack(file, names)
	return file.Bytes()
}

// trailer returns the END record, which is padded to 256 bytes and ends with "no checksum".
func trailer() []byte {
	return fields{endRecord}.string(string(make([]byte, 252))).byte(0)
}
