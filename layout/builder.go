package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/model"
)

const defaultUnit = 0.001

// A Builder makes a [Layout] in memory, from one goroutine. The zero Builder
// is ready to use. Mistakes are reported once, by [Builder.Build].
type Builder struct {
	Unit float64 // micrometres in a database unit; 0 means 0.001

	cells  model.Builder
	drafts map[string]*Draft
	err    error
}

// A Draft is a cell that is being drawn.
type Draft struct {
	builder *Builder
	name    string
	ref     model.Ref
	content model.Draft
}

// An Array repeats a placement along two vectors of the parent's frame.
type Array struct {
	Columns, Rows uint32 // at least 1
	Column, Row   geom.Point
}

// Cell returns the draft of that name, which is empty the first time.
func (b *Builder) Cell(name string) *Draft {
	if b.drafts == nil {
		b.drafts = map[string]*Draft{}
	}
	if b.drafts[name] == nil {
		b.drafts[name] = &Draft{builder: b, name: name, ref: b.cells.Ref(name)}
	}
	return b.drafts[name]
}

// Build returns the layout, and may be called once. It fails on a cycle, on an
// empty box or array, and on whatever leaves the coordinate range.
func (b *Builder) Build() (*Layout, error) {
	unit := cmp.Or(b.Unit, defaultUnit)
	if !(unit > 0) || math.IsInf(unit, 0) {
		return nil, fmt.Errorf("a database unit cannot be %g um", unit)
	}
	if b.err != nil {
		return nil, b.err
	}
	b.err = errors.New("the layout has been built already")
	for _, d := range b.drafts {
		if err := b.cells.Define(d.ref, &d.content); err != nil {
			return nil, err
		}
		d.content = model.Draft{}
	}
	l, err := b.cells.Finish(model.Header{Unit: unit})
	return (*Layout)(l.Handle()), err
}

func (d *Draft) failf(format string, args ...any) {
	if d.builder.err == nil {
		d.builder.err = fmt.Errorf("cell %q: %w", d.name, fmt.Errorf(format, args...))
	}
}

// Box draws a rectangle.
func (d *Draft) Box(layer Layer, r geom.Rect) {
	if r.Empty() {
		d.failf("the box %v is empty", r)
		return
	}
	d.content.On(model.Layer(layer)).Box(r)
}

// Polygon draws a copy of p.
func (d *Draft) Polygon(layer Layer, p geom.Polygon) { d.content.On(model.Layer(layer)).Polygon(p) }

// Path draws a wire.
func (d *Draft) Path(layer Layer, p geom.Path) {
	if !d.content.On(model.Layer(layer)).Path(p) {
		d.failf("%w", errkind.Newf(ErrOutOfRange, "a path leaves the range of 32-bit coordinates"))
	}
}

// Label writes a text at a point.
func (d *Draft) Label(layer Layer, text string, at geom.Point) {
	d.content.On(model.Layer(layer)).Label([]byte(text), at)
}

// Place puts one copy of another cell of the same builder into d.
func (d *Draft) Place(child *Draft, t geom.Transform) {
	d.PlaceArray(child, t, Array{Columns: 1, Rows: 1})
}

// PlaceArray puts an array of copies into d, the first of them under t.
func (d *Draft) PlaceArray(child *Draft, t geom.Transform, a Array) {
	if child == nil || child.builder != d.builder {
		d.failf("it places a cell that is not of its builder")
		return
	}
	array, err := checkedArray(child.name, t, a)
	if err != nil {
		d.failf("%v", err)
		return
	}
	d.content.PlaceUnder(child.ref, t, array)
}

// checkedArray returns an array in the model's form, if a cell can be placed so.
func checkedArray(child string, t geom.Transform, a Array) (array model.Array, err error) {
	switch {
	case a.Columns == 0 || a.Rows == 0:
		return array, fmt.Errorf("an array of %q has %d columns and %d rows", child, a.Columns, a.Rows)
	case !(t.Magnification() > 0):
		return array, fmt.Errorf("%q is placed at a magnification of %g", child, t.Magnification())
	}
	step := func(p geom.Point) model.Step { return model.Step{X: float64(p.X), Y: float64(p.Y)} }
	return model.Array{Columns: a.Columns, Rows: a.Rows, Column: step(a.Column), Row: step(a.Row)}, nil
}
