package op

import (
	"regexp"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Source says which shapes of a layout an input reads. The zero Source reads all of the session's cell.
type Source struct {
	Top *model.Cell // nil for the session's
	// Cells turn reading on or off, in order. A cell that none matches is read if the cell that places it is.
	Cells []CellRule
	// OffAtTop turns reading off in the top cell, unless Cells turn it on there.
	OffAtTop bool
	// Props reads the shapes' properties too.
	Props bool
	// Unlabelled leaves out the labels, which some operations otherwise read along with the polygons.
	Unlabelled bool
	// Transform is applied to the shapes, once they are in the session's database units.
	Transform geom.Transform

	// Box, if not nil, narrows the input as Narrowing says. It is in database units, after Transform.
	Box       *geom.Rect
	Narrowing Narrowing
}

// A CellRule turns the reading of shapes on or off in the cells whose names match, and below them.
type CellRule struct {
	Pattern *regexp.Regexp
	On      bool
}

// A Narrowing is how a box narrows an input.
type Narrowing uint8

// An input may be narrowed to:
const (
	Touching    Narrowing = iota // the whole shapes whose bounds touch the box
	Overlapping                  // those whose bounds reach into it
	Clipped                      // what lies within it
)

// input is the arguments of an input.
type input struct {
	Source
	layers []model.Layer
}

var inputOp = &Op{Name: "input", Build: buildInput}

// Input returns the polygons, or the labels, that some layers of a layout hold.
func Input(from Source, kind shape.Kind, layers ...model.Layer) *Expr {
	if kind == shape.Labels && from.Unlabelled {
		layers = nil
	}
	return &Expr{Op: inputOp, Kind: kind, Args: Args{"input": &input{from, slices.Clone(layers)}}}
}

// Reads returns what e reads if it is an [Input], and else no layers.
func (e *Expr) Reads() (Source, []model.Layer) {
	in := arg[*input](e, "input")
	if in == nil {
		return Source{}, nil
	}
	return in.Source, in.layers
}

func (s *Session) top(from Source) *model.Cell {
	if from.Top != nil {
		return from.Top
	}
	return s.Top
}

func buildInput(c *Call) *engine.Node {
	from, layers := c.Reads()
	top := c.session.top(from)
	scale := geom.NewTransform(false, 0, top.Layout.Unit/c.Unit, geom.Point{})
	src, err := c.Source(top, from.Transform.After(scale))
	if err != nil {
		return c.Failf("%w", err)
	}
	all, choice := c.Nothing(engine.Form{Kind: c.Kind, Tagged: from.Props}), from.choice(top)
	for _, layer := range layers {
		if id, found := top.Layout.LayerID(layer); found {
			l := &source.Layer{Source: src, ID: id, Choice: choice, ChoiceKey: from.choiceKey(), Props: from.Props}
			all = joined(c.Graph, all, readLayer(c, l, c.Kind))
		}
	}
	if from.Box == nil {
		return all
	}
	return narrowed(c.Graph, all, *from.Box, from.Narrowing)
}

func (s *Source) choiceKey() flat.Hash {
	key := flat.HashOfValues(s.OffAtTop)
	for _, rule := range s.Cells {
		key = key.With(flat.HashOfValues(rule.Pattern.String(), rule.On))
	}
	return key
}

func (s *Source) choice(top *model.Cell) (choice source.Choice) {
	if s.OffAtTop {
		choice = source.Choice{top.ID: false}
	}
	for _, rule := range s.Cells {
		for _, cell := range top.Layout.Cells {
			if !rule.Pattern.MatchString(cell.Name) {
				continue
			}
			if choice == nil {
				choice = source.Choice{}
			}
			choice[cell.ID] = rule.On
		}
	}
	return choice
}

func readLayer(c *Call, l *source.Layer, kind shape.Kind) *engine.Node {
	in, out := true, false
	if l.Choice != nil && c.Live { // an edit may change its effect
		out = true
	} else if l.Choice != nil {
		in, out = l.Choice.Effect(l.Top, l.ID)
	}
	if !in {
		return c.Nothing(engine.Form{Kind: kind, Tagged: l.Props})
	}
	if !out {
		l.Choice, l.ChoiceKey = nil, flat.Hash{} // so that it is computed once with the whole layer
	}
	return c.Layer(l, kind)
}

func narrowed(g *engine.Graph, n *engine.Node, box geom.Rect, how Narrowing) *engine.Node {
	each := engine.Each{Key: engine.KeyOf("narrowed", box, how), Kind: n.Kind, Subject: n, Filter: true, Tagged: n.Tagged}
	clips := how == Clipped && n.Kind == shape.Polygons
	each.Do = func(v *engine.Visit, s *shape.Shape) {
		switch inner := box.Grow(-1); {
		case !s.Bounds.Touches(box) || (how == Overlapping || how == Clipped && n.Kind == shape.Labels) && !s.Bounds.Touches(inner):
		case !clips || box.Contains(s.Bounds):
			v.Emit(*s)
		default:
			sweep := v.Work.NewSweep(s.Bounds.Union(box).Grow(engine.Guard))
			sweep.AddRegion(v.Work.Boundary(*s), 1)
			sweep.AddBox(box, 2)
			for _, part := range v.Work.Polygons(v.Work.Merge(sweep, region.And)).AppendShapes(nil, nil, v.Arena) {
				part.Props = s.Props
				v.Emit(part)
			}
		}
	}
	if clips {
		each.Filter, each.Rectilinear, each.Reach, each.Extent = false, true, 1, n.Extent.Intersect(box)
	}
	return g.Each(each)
}

// drawnCount returns the number of shapes of an input, if the hierarchy knows it. Each cell may count only once.
func (s *Session) drawnCount(e *Expr, once bool) (count uint64, known bool) {
	from, layers := e.Reads()
	if layers == nil || from.Cells != nil || from.Box != nil {
		return 0, false
	}
	top := s.top(from)
	for _, layer := range layers {
		id, found := top.Layout.LayerID(layer)
		switch {
		case !found || top.Layer(id) == nil:
		case once:
			count += ownCount(top, id, e.Kind, map[*model.Cell]bool{})
		case e.Kind == shape.Labels:
			count += top.Layer(id).Labels
		default:
			count += top.Layer(id).Shapes
		}
	}
	return count, true
}

// ownCount counts the shapes of a layer in a cell and in those below it that are not yet seen.
func ownCount(cell *model.Cell, id model.LayerID, kind shape.Kind, seen map[*model.Cell]bool) (count uint64) {
	if seen[cell] || cell.Layer(id) == nil {
		return 0
	}
	seen[cell] = true
	if own := cell.Layer(id).Own(); own != nil && kind == shape.Labels {
		count = uint64(own.Labels())
	} else if own != nil {
		count = uint64(len(own.Bounds))
	}
	for i := range uint32(cell.Placements().Len()) {
		child, _, _ := cell.Placement(i)
		count += ownCount(child, id, kind, seen)
	}
	return count
}

var constantOp = &Op{Name: "constant", Build: func(c *Call) *engine.Node {
	return c.Constant(c.Kind, arg[[]shape.Shape](c.Expr, "shapes"))
}}

// Constant returns a layer of given shapes, in the session's database units. See [shape.Hull] for the form of their rings.
func Constant(kind shape.Kind, shapes []shape.Shape) *Expr {
	return &Expr{Op: constantOp, Kind: kind, Args: Args{"shapes": shapes}}
}
