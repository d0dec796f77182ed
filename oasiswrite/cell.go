package oasiswrite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

const (
	// blockSize is how many bytes of records are compressed together.
	blockSize = 1 << 20
	// mostListed is the largest array whose elements are listed one by one.
	mostListed = 1 << 24
)

// A cellWriter writes one cell.
type cellWriter struct {
	recorder
	ctx    context.Context
	file   *bytes.Buffer
	packer *packer
	err    error
}

func encodeCell(ctx context.Context, file *bytes.Buffer, p *packer, c *model.Cell) error {
	file.Write(fields{cellRecord}.unsigned(uint64(c.ID)))
	w := cellWriter{recorder: newRecorder(), ctx: ctx, file: file, packer: p}
	w.placements(c)
	for i := 0; i < len(c.Layers) && w.err == nil; i++ {
		var equal groups
		for e, at := range drawn(c, &c.Layers[i], geom.Transform{}) {
			equal.add(e, at)
		}
		w.writeGroups(equal)
	}
	p.pack(file, w.fields)
	return w.err
}

func (w *cellWriter) write(e *element, at vector, copies repetition) {
	w.element(e, at, copies)
	if len(w.fields) >= blockSize {
		w.packer.pack(w.file, w.fields)
		w.fields, w.err = w.fields[:0], cmp.Or(w.err, w.ctx.Err())
	}
}

// groups gather the positions of equal elements.
type groups struct {
	list  []*group
	known map[element]*group
}

type group struct {
	element
	positions []vector
}

func (g *groups) add(e element, at vector) {
	if g.known == nil {
		g.known = map[element]*group{}
	}
	found := g.known[e]
	if found == nil {
		found = &group{element: e}
		g.known[e], g.list = found, append(g.list, found)
	}
	found.positions = append(found.positions, at)
}

func (w *cellWriter) writeGroups(g groups) {
	slices.SortFunc(g.list, func(a, b *group) int { return a.compare(&b.element) })
	for _, equal := range g.list {
		for at, copies := range repetitions(equal.positions) {
			w.write(&equal.element, at, copies)
			if w.err != nil {
				return
			}
		}
	}
}

// drawn yields a cell's own shapes and labels on one layer, under a transform on the grid.
func drawn(c *model.Cell, on *model.CellLayer, t geom.Transform) iter.Seq2[element, vector] {
	return func(yield func(element, vector) bool) {
		own, layer := on.Own(), c.Layout.Layers[on.ID]
		if own == nil {
			return
		}
		var placed geom.Polygon
		var body fields
		for i := range uint32(len(own.Bounds)) {
			e := element{record: polygonRecord, layer: layer, annotation: string(own.ShapeAnnotation(i))}
			_, points := own.Outline(i)
			if path, drawn := own.Spine(i); drawn {
				if path.Width|path.Begin|path.End == 0 && len(path.Spine) > 1 { // a line, which is how a layout holds an edge
					e.record, points = pathRecord, path.Spine
				}
			}
			placed = t.AppendPolygon(placed[:0], points)
			switch {
			case points == nil:
				r, _ := t.Bounds(own.Bounds[i])
				e.record, e.width, e.height, placed, body = rectangleRecord, r.Width(), r.Height(), append(placed, r.Min()), body[:0]
			case e.record == pathRecord:
				body = body[:0].points(placed)
			default:
				for len(placed) < 3 { // as a path of no width has
					placed = append(placed, placed[len(placed)-1])
				}
				body = body[:0].outline(placed)
			}
			e.body = string(body)
			if !yield(e, vectorOf(placed[0])) {
				return
			}
		}
		for i := range uint32(own.Labels()) {
			text, at := own.Label(i)
			_, properties := own.LabelAnnotation(i).CutStyle()
			e := element{record: textRecord, layer: layer, body: string(body[:0].string(string(text))), annotation: string(properties)}
			if !yield(e, vectorOf(t.Point(at))) {
				return
			}
		}
	}
}

// placements writes an array as a lattice, and gathers single placements into repetitions.
func (w *cellWriter) placements(c *model.Cell) {
	type turned struct {
		cell      *model.Cell
		transform geom.Transform
	}
	var single, singleInline groups
	inline := map[element]turned{}
	for i := 0; i < c.Placements().Len() && w.err == nil; i++ {
		child, t, array := c.Placement(uint32(i))
		e, at := placementOf(child, t), w.origin(t)
		e.annotation = string(c.Placements().Annotation(uint32(i)))
		gathered := &single
		if child.Inline {
			gathered, inline[e] = &singleInline, turned{child, t.Moved(-at.x, -at.y)}
		}
		switch {
		case array == nil:
			gathered.add(e, at)
		case !array.Column.Whole() || !array.Row.Whole():
			w.list(gathered, e, at, array)
		case child.Inline:
			w.repeat(child, inline[e].transform, at, latticeOf(array).repetition())
		default:
			w.write(&e, at, latticeOf(array).repetition())
		}
	}
	w.writeGroups(single)
	for _, g := range singleInline.list {
		for at, copies := range repetitions(g.positions) {
			w.repeat(inline[g.element].cell, inline[g.element].transform, at, copies)
		}
	}
}

func latticeOf(a *model.Array) lattice {
	step := func(s model.Step) vector { return vector{int64(s.X), int64(s.Y)} }
	return lattice{uint64(a.Columns), uint64(a.Rows), step(a.Column), step(a.Row)}
}

// list adds each element of an array whose steps are not whole, which no lattice can hold.
func (w *cellWriter) list(to *groups, e element, at vector, a *model.Array) {
	if a.Size() > mostListed {
		w.err = fmt.Errorf("an array of %d by %d has steps between grid points, which OASIS cannot hold; write it as GDSII", a.Columns, a.Rows)
		return
	}
	for row := range a.Rows {
		for column := range a.Columns {
			dx, dy := a.Offset(column, row)
			to.add(e, vector{at.x + dx, at.y + dy})
		}
	}
}

var errNested = errors.New("a repetition is slanted or holds another, which OASIS cannot hold; write it as GDSII")

// repeat writes each element of an inline cell with the repetition that the cell stands for.
func (w *cellWriter) repeat(inline *model.Cell, turn geom.Transform, at vector, copies repetition) {
	if _, onGrid := turn.Orientation(); !onGrid {
		w.err = errNested
		return
	}
	t := turn.Moved(at.x, at.y)
	for i := range inline.Layers {
		for e, at := range drawn(inline, &inline.Layers[i], t) {
			w.write(&e, at, copies)
		}
	}
	for i := range uint32(inline.Placements().Len()) {
		child, inner, array := inline.Placement(i)
		if child.Inline || array != nil {
			w.err = errNested
			return
		}
		e := placementOf(child, t.After(inner))
		e.annotation = string(inline.Placements().Annotation(i))
		w.write(&e, w.origin(t.After(inner)), copies)
	}
}

func (w *cellWriter) origin(t geom.Transform) vector {
	x, y := t.Map(0, 0)
	if x != math.Trunc(x) || y != math.Trunc(y) {
		w.err = fmt.Errorf("a cell's origin is placed off the grid (%v), which OASIS cannot hold", t)
	}
	return vector{int64(x), int64(y)}
}
