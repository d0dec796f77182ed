package oasiswrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

const (
	// blockSize is how many bytes of records are compressed together.
	blockSize = 1 << 20
	// mostListed is the largest array whose elements are listed one by one.
	mostListed = 1 << 24
	// partSize is about how many elements make it worth while to give a job to another core.
	partSize = 1 << 13
)

// A part is some layers of a cell. The first part also has the cell's properties and placements.
type part struct {
	cell   *model.Cell
	first  bool
	layers []*model.CellLayer
	size   int // in elements

	data bytes.Buffer
	err  error
}

// appendParts cuts up a cell, in a way that does not depend on the number of cores.
func appendParts(parts []*part, c *model.Cell) []*part {
	last := &part{cell: c, first: true, size: c.Placements().Len()}
	for i := range c.Layers {
		own := c.Layers[i].Own()
		if own == nil {
			continue
		}
		if last.size >= partSize {
			parts, last = append(parts, last), &part{cell: c}
		}
		last.layers, last.size = append(last.layers, &c.Layers[i]), last.size+len(own.Bounds)+own.Labels()
	}
	return append(parts, last)
}

// jobsOf puts small parts together. Only a few jobs can wait to be written, so small ones would leave cores idle behind a large one.
func jobsOf(parts []*part) (jobs [][]*part) {
	for len(parts) > 0 {
		n := 0
		for size := 0; n < len(parts) && size < partSize; n++ {
			size += 1 + parts[n].size
		}
		jobs, parts = append(jobs, parts[:n]), parts[n:]
	}
	return jobs
}

// A partWriter writes one part after another.
type partWriter struct {
	recorder
	ctx     context.Context
	numbers []uint64 // of cells in the file, by their ID
	part    *part

	sketcher sketcher
	repeater repeater
	groups   groups
	packer   packer
}

func (w *partWriter) writeParts(job []*part) {
	for _, p := range job {
		w.writePart(p)
	}
}

func (w *partWriter) writePart(p *part) {
	w.part, w.recorder = p, newRecorder(w.fields[:0])
	w.groups.expect(p.size)
	if p.first {
		p.data.Write(fields{cellRecord}.unsigned(w.numbers[p.cell.ID]))
		w.properties(p.cell.Properties)
		w.placements(p.cell)
	}
	for i := 0; i < len(p.layers) && p.err == nil; i++ {
		for e, at := range w.sketcher.drawn(p.cell, p.layers[i], geom.Transform{}) {
			w.groups.add(e, at)
		}
		w.writeGroups()
	}
	w.packer.pack(&p.data, &w.recorder)
}

func (w *partWriter) fail(err error) { w.part.err = cmp.Or(w.part.err, err) }

func (w *partWriter) write(e *element, at vector, copies repetition) {
	w.element(e, at, copies)
	if len(w.fields) >= blockSize {
		w.packer.pack(&w.part.data, &w.recorder)
		w.fail(w.ctx.Err())
	}
}

func (w *partWriter) writeGroups() {
	for _, equal := range w.groups.take() {
		for at, copies := range w.repeater.repetitions(equal.positions) {
			w.write(&equal.element, at, copies)
			if w.part.err != nil {
				return
			}
		}
	}
}

// placements writes an array as a lattice, and gathers single placements into repetitions.
func (w *partWriter) placements(c *model.Cell) {
	type turned struct {
		cell      *model.Cell
		transform geom.Transform
	}
	var (
		e             element
		copies        repetition
		singleInlines groups
		inlines       map[*group]turned
	)
	for i := 0; i < c.Placements().Len() && w.part.err == nil; i++ {
		child, t, array := c.Placement(uint32(i))
		if child.Name == model.ContextCell {
			continue
		}
		at := w.origin(t)
		e.place(w.numbers[child.ID], t, c.Placements().Annotation(uint32(i)))
		gather := func(at vector) { w.groups.add(&e, at) }
		if child.Inline {
			inline := turned{child, t.Moved(-at.x, -at.y)}
			if inlines == nil {
				inlines = map[*group]turned{}
			}
			gather = func(at vector) { inlines[singleInlines.add(&e, at)] = inline }
		}
		switch l, fits := latticeOf(array); {
		case array == nil:
			gather(at)
		case !fits:
			w.list(gather, at, array)
		case child.Inline:
			copies = copies[:0].lattice(l)
			w.repeat(child, t, copies)
		default:
			copies = copies[:0].lattice(l)
			w.write(&e, at, copies)
		}
	}
	w.writeGroups()
	for _, g := range singleInlines.take() {
		for at, copies := range w.repeater.repetitions(g.positions) {
			w.repeat(inlines[g].cell, inlines[g].transform.Moved(at.x, at.y), copies)
		}
	}
}

// latticeOf returns an array's lattice, and whether its steps are whole and short. The array may be nil.
func latticeOf(a *model.Array) (l lattice, fits bool) {
	if a == nil {
		return l, false
	}
	trimmed := a.Trimmed()
	step := func(s model.Step) vector { return vector{int64(s.X), int64(s.Y)} }
	l = lattice{uint64(a.Columns), uint64(a.Rows), step(trimmed.Column), step(trimmed.Row)}
	return l, trimmed.Column.Whole() && trimmed.Row.Whole() && l.column.short() && l.row.short()
}

// list gathers each element of an array that no lattice can hold.
func (w *partWriter) list(gather func(vector), at vector, a *model.Array) {
	if a.Size() > mostListed {
		w.fail(fmt.Errorf("an array of %d by %d has steps between grid points or of over 2^31, which OASIS cannot hold; write it as GDSII",
			a.Columns, a.Rows))
		return
	}
	for row := range a.Rows {
		for column := range a.Columns {
			dx, dy := a.Offset(column, row)
			gather(at.plus(vector{dx, dy}))
		}
	}
}

var errNested = errors.New("a repetition is slanted or holds another, which OASIS cannot hold; write it as GDSII")

// repeat writes each element of an inline cell, under t, with the repetition that the cell stands for.
func (w *partWriter) repeat(inline *model.Cell, t geom.Transform, copies repetition) {
	if _, onGrid := t.Orientation(); !onGrid {
		w.fail(errNested)
		return
	}
	for i := range inline.Layers {
		for e, at := range w.sketcher.drawn(inline, &inline.Layers[i], t) {
			w.write(e, at, copies)
		}
	}
	var e element
	for i := range uint32(inline.Placements().Len()) {
		child, inner, array := inline.Placement(i)
		if child.Inline || array != nil {
			w.fail(errNested)
			return
		}
		e.place(w.numbers[child.ID], t.After(inner), inline.Placements().Annotation(i))
		w.write(&e, w.origin(t.After(inner)), copies)
	}
}

func (w *partWriter) origin(t geom.Transform) vector {
	x, y := t.Map(0, 0)
	if x != math.Trunc(x) || y != math.Trunc(y) {
		w.fail(fmt.Errorf("a cell's origin is placed off the grid (%v), which OASIS cannot hold", t))
	}
	return vector{int64(x), int64(y)}
}
