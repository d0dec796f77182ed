package script

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A source is a DRCSource.
type source struct {
	Layout    int
	Cell      string
	Selection []string // globs of cell names, led by + or -
	Transform transform
	Box       *[4]int32
	Mode      string // how the box narrows
	Written   []writtenLayer
}

// A transform is in micrometres.
type transform struct {
	Magnification, Degrees, Dx, Dy float64
	Mirror                         bool
}

var narrowings = map[string]op.Narrowing{"touching": op.Touching, "overlapping": op.Overlapping, "clip": op.Clipped}

func (w *workspace) resolve(given *source) (top *layout.Cell, from op.Source, err error) {
	top, err = w.files.cell(given.Layout, given.Cell)
	if err != nil {
		return nil, from, err
	}
	if top != w.checked {
		from.Top = model.Unwrap(top)
	}
	if b := given.Box; b != nil {
		from.Box, from.Narrowing = &geom.Rect{MinX: b[0], MinY: b[1], MaxX: b[2], MaxY: b[3]}, narrowings[given.Mode]
	}
	for _, pattern := range given.Selection {
		rule := op.CellRule{On: !strings.HasPrefix(pattern, "-"), Pattern: exactly(top.Name())}
		if strings.HasPrefix(pattern, "+") || !rule.On {
			pattern = pattern[1:]
		}
		if pattern != "" {
			rule.Pattern, err = op.CompileGlob(pattern)
			if err != nil {
				return nil, from, refusal(err)
			}
		}
		from.Cells = append(from.Cells, rule)
	}
	from.Transform, err = given.Transform.inUnits(w.session.Unit)
	return top, from, err
}

func exactly(name string) *regexp.Regexp {
	return regexp.MustCompile("^" + regexp.QuoteMeta(strings.ToValidUTF8(name, "\ufffd")) + "$")
}

func (t transform) inUnits(unit float64) (geom.Transform, error) {
	x, y := t.Dx/unit, t.Dy/unit
	if !(t.Magnification > 0) || !(math.Max(math.Abs(x), math.Abs(y)) < math.MaxInt32) {
		return geom.Transform{}, errors.New("the transform is out of range")
	}
	if math.Abs(x-math.Round(x))+math.Abs(y-math.Round(y)) > 1e-6 {
		return geom.Transform{}, unsupported("a transform that moves by a fraction of a database unit")
	}
	return geom.NewTransform(t.Mirror, t.Degrees, t.Magnification, geom.Point{X: int32(math.Round(x)), Y: int32(math.Round(y))}), nil
}

// input returns a layer of a source, in the form of input, polygons, labels or edges.
func (s *server) input(given *source, form string, texts []string, options []any) ([]string, error) {
	top, from, err := s.resolve(given)
	if err != nil {
		return nil, err
	}
	filters, err := parseFilters(texts)
	if err != nil {
		return nil, err
	}
	var props word // the one option that an input may have
	from.Props = len(options) > 0
	if from.Props {
		props, _ = options[0].(word)
	}
	if len(options) > 1 || from.Props && !strings.HasSuffix(props.name, "_props") {
		return nil, unsupported(fmt.Sprintf("%s with the options %v", form, options))
	}
	var layers []model.Layer
	for _, layer := range pickLayers(top.Layout(), filters) {
		if !given.isWritten(layer) {
			layers = append(layers, model.Layer(layer))
		}
	}
	from.Unlabelled = form == "polygons"
	n := node{Expr: op.Input(from, shape.Polygons, layers...)}
	switch form {
	case "input":
		n.labels = op.Input(from, shape.Labels, layers...)
	case "labels":
		n.Expr = op.Input(from, shape.Labels, layers...)
	case "edges":
		if from.Box != nil {
			return nil, unsupported("edges of a source with a box")
		}
		n.Expr, err = s.result(n.AsRaw(true), "edges")
	}
	if err == nil {
		err = s.addWritten(&n, given, filters, from.Props)
	}
	for _, e := range []**op.Expr{&n.Expr, &n.labels} {
		if err == nil && *e != nil && from.Props && props.name != "enable_props" {
			*e, err = s.result(*e, props.name, props.args...)
		}
	}
	if err != nil {
		return nil, err
	}
	return s.add(n)
}

// extent returns a layer of the box around a source, or of those around the copies of some cells.
func (s *server) extent(given *source, cells *string) ([]string, error) {
	top, from, err := s.resolve(given)
	if err != nil {
		return nil, err
	}
	if cells != nil || top != s.checked {
		op.AskAnything(s.ctx)
	}
	finder := extentFinder{within: geom.Everywhere(), cells: exactly(top.Name()), holds: map[*model.Cell]bool{}}
	if from.Box != nil {
		finder.within = *from.Box
	}
	if cells != nil {
		if from.Cells != nil || from.Box != nil && from.Narrowing != op.Clipped {
			return nil, unsupported("the extents of cells in a source with a selection")
		}
		finder.cells, err = op.CompileGlob(*cells)
		if err != nil {
			return nil, refusal(err)
		}
	}
	scale := geom.NewTransform(false, 0, roundUnit(top.Layout().Unit())/s.session.Unit, geom.Point{})
	finder.visit(model.Unwrap(top), from.Transform.After(scale))
	if len(finder.boxes) > mostShapes {
		return nil, errTooManyShapes
	}
	return s.add(node{Expr: op.Constant(shape.Polygons, finder.boxes)})
}

// An extentFinder collects the boxes around the copies of cells.
type extentFinder struct {
	cells  *regexp.Regexp
	within geom.Rect
	holds  map[*model.Cell]bool // whether a cell is or places one that matches
	boxes  []shape.Shape
}

func (f *extentFinder) leadsToMatch(c *model.Cell) bool {
	leads, known := f.holds[c]
	if !known {
		leads = !c.Inline && f.cells.MatchString(c.Name)
		for i := 0; i < c.Placements().Len() && !leads; i++ {
			child, _, _ := c.Placement(uint32(i))
			leads = f.leadsToMatch(child)
		}
		f.holds[c] = leads
	}
	return leads
}

func (f *extentFinder) visit(c *model.Cell, t geom.Transform) {
	if c.Extent.Empty() {
		return
	}
	if !c.Inline && f.cells.MatchString(c.Name) {
		bounds, _ := t.Bounds(c.Extent)
		bounds = bounds.Intersect(f.within)
		if bounds.Overlaps(bounds) {
			f.boxes = append(f.boxes, shape.Box(bounds))
		}
	}
	for i := range uint32(c.Placements().Len()) {
		child, place, array := c.Placement(i)
		if array == nil {
			array = new(model.Single())
		}
		for k := uint64(0); k < array.Size() && len(f.boxes) <= mostShapes && f.leadsToMatch(child); k++ {
			f.visit(child, t.After(place.Moved(array.Offset(uint32(k%uint64(array.Columns)), uint32(k/uint64(array.Columns))))))
		}
	}
}
