// Package oasiswrite writes a layout as OASIS (SEMI P39).
//
// The same layout always gives the same bytes, on any number of cores. What is written
// covers the same points, but not always in the same order: equal elements of a cell
// become one element with a repetition. Cells are compressed.
//
// Paths, properties, layer names and KLayout's metadata are kept, and a cell that is only
// placed stays undefined. OASIS has no place for a label's angle, mirror, size or alignment,
// so those are left out. A path with round ends, an odd width or a single point becomes its
// outline. In a name, each byte that OASIS forbids becomes % and two hexadecimal digits.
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

	"github.com/layq/layq/internal/format/oasis"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/pipeline"
	"github.com/layq/layq/layout"
)

// Write writes all cells of l. It fails, perhaps after writing some, on what
// OASIS cannot hold, such as a cell placed between grid points.
func Write(ctx context.Context, w io.Writer, l *layout.Layout) error {
	source, err := model.Unwrap(l).Packed()
	if err != nil {
		return err
	}
	start, texts := header(source)
	if _, err := w.Write(start); err != nil {
		return err
	}
	// An inline cell has no number in the file, and gets one beyond the others only to tell it apart.
	numbers := make([]uint64, len(source.Cells))
	for id := range numbers {
		numbers[id] = uint64(len(numbers) + id)
	}
	var parts []*part
	for number, c := range source.Named() {
		numbers[c.ID] = uint64(number)
		if !c.Undefined {
			parts = appendParts(parts, c)
		}
	}
	err = pipeline.Stages[[]*part]{
		Next: pipeline.Each(jobsOf(parts)),
		NewWorker: func() func([]*part) {
			return (&partWriter{ctx: ctx, numbers: numbers, sketcher: sketcher{texts: texts}}).writeParts
		},
		Commit: func(job []*part) error { return commit(w, job) },
	}.Run(ctx, 0)
	err = cmp.Or(err, source.Err())
	if err != nil {
		return err
	}
	_, err = w.Write(trailer())
	return err
}

func commit(w io.Writer, job []*part) error {
	for _, p := range job {
		if p.err != nil {
			return fmt.Errorf("cell %.200q: %w", p.cell.Name, p.err)
		}
		if _, err := p.data.WriteTo(w); err != nil {
			return err
		}
		p.data = bytes.Buffer{}
	}
	return nil
}

// header returns all that comes before the cells, and the number of each label's text. A cell's number is its position among the names.
func header(l *model.Layout) (data []byte, texts map[string]uint64) {
	perMicrometre := 1 / l.Unit
	if whole := math.Round(perMicrometre); math.Abs(whole-perMicrometre) < 1e-12*whole {
		perMicrometre = whole
	}
	const tableFields = 12 // for each of six name tables, that it is not strict and has no offset
	start := fields("%SEMI-OASIS\r\n").byte(startRecord).string("1.0").real(perMicrometre).byte(0)
	own := newRecorder(append(start, make([]byte, tableFields)...))
	own.properties(l.Properties)
	file := bytes.NewBuffer(own.fields)

	names := newRecorder(nil)
	names.cellNames(l)
	texts = names.textStrings(l)
	const exactly = 3 // the interval of one number
	for _, layer := range slices.SortedFunc(maps.Keys(l.LayerNames), model.Layer.Compare) {
		for _, name := range l.LayerNames[layer] {
			for _, record := range []byte{layerNameRecord, textLayerNameRecord} {
				names.name(record, oasis.Name(name))
				names.fields = names.byte(exactly).unsigned(uint64(layer.Number)).byte(exactly).unsigned(uint64(layer.Datatype))
			}
		}
	}
	new(packer).pack(file, &names)
	return file.Bytes(), texts
}

// cellNames appends the CELLNAME records. A name that has to be changed gets a suffix if it would be another cell's.
func (r *recorder) cellNames(l *model.Layout) {
	changed := map[string]bool{}
	for _, c := range l.Named() {
		name := oasis.Name(c.Name)
		if name != c.Name {
			for serial := 1; changed[name] || l.Cell(name) != nil; serial++ {
				name = fmt.Sprintf("%s$%d", oasis.Name(c.Name), serial)
			}
			changed[name] = true
		}
		r.name(cellNameRecord, name)
		if c.Undefined { // it has no CELL record for them to follow
			r.properties(c.Properties)
		}
	}
}

// textStrings appends a TEXTSTRING record for each different text of a label, and returns their numbers.
func (r *recorder) textStrings(l *model.Layout) map[string]uint64 {
	numbers := map[string]uint64{}
	for own := range l.EachOwn {
		for i := range uint32(own.Labels()) {
			text, _ := own.Label(i)
			if _, known := numbers[string(text)]; !known {
				number := uint64(len(numbers))
				numbers[string(text)] = number
				r.name(textStringRecord, string(text))
			}
		}
	}
	return numbers
}

// trailer returns the END record, which is padded to 256 bytes and ends with "no checksum".
func trailer() []byte {
	return fields{endRecord}.string(string(make([]byte, 252))).byte(0)
}
