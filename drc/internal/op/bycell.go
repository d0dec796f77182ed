package op

import (
	"cmp"
	"context"
	"slices"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// CellShapes are one cell's own shapes on some layers, in the cell's coordinates.
type CellShapes struct {
	Cell      *model.Cell
	Transform geom.Transform // from one of its copies to the top cell
	Shapes    []shape.Shape
}

// ByCell returns e's shapes cell by cell, as KLayout reports whole layers of a
// layout that no operation has changed. For any other e it returns none.
func (s *Session) ByCell(ctx context.Context, e *Expr) (cells []CellShapes, err error) {
	input, err := s.untouched(ctx, e)
	if input == nil || err != nil {
		return nil, err
	}
	from, layers := input.Reads()
	top := s.top(from)
	for cell := range model.Census(top) {
		own := CellShapes{Cell: cell, Shapes: source.OwnShapes(cell, layers, e.Kind)}
		if len(own.Shapes) == 0 {
			continue
		}
		if cell.Name == "" { // it stands for a repetition, and a report has no name for it
			return nil, nil
		}
		err = cmp.Or(err, top.EachCopy(ctx, -1, func(c *model.Cell) bool { return c == cell }, func(first *model.Copy) bool {
			own.Transform = first.Transform
			return false
		}))
		cells = append(cells, own)
	}
	return cells, err
}

// These give their receiver as it is, if the other layer is empty. The unions also give the other, if the receiver is.
var (
	removals = []string{"not", "not_interacting", "not_overlapping", "not_inside", "not_covering", "outside"}
	unions   = []string{"or", "join", "xor"}
)

// untouched returns the input of whole layers that e has passed on unchanged, or nil.
func (s *Session) untouched(ctx context.Context, e *Expr) (*Expr, error) {
	if from, layers := e.Reads(); layers != nil {
		if from.Cells != nil || from.Box != nil || from.Props || from.Transform != (geom.Transform{}) || s.top(from).Layout.Unit != s.Unit {
			return nil, nil
		}
		return e, nil
	}
	other := arg[*Expr](e, "other")
	var ways [][2]*Expr // what may be passed on, and what must be empty for that
	if slices.Contains(unions, e.Op.Name) {
		ways = [][2]*Expr{{e.Receiver, other}, {other, e.Receiver}}
	} else if slices.Contains(removals, e.Op.Name) && len(e.Args) == 1 {
		ways = [][2]*Expr{{e.Receiver, other}}
	}
	for _, way := range ways {
		input, err := s.untouched(ctx, way[0])
		passed := false
		if input != nil && err == nil {
			passed, err = s.leavesAlone(ctx, e.Op, way[0], way[1])
		}
		if passed || err != nil {
			return input, err
		}
	}
	return nil, nil
}

func (s *Session) leavesAlone(ctx context.Context, o *Op, layer, other *Expr) (bool, error) {
	if o.Name != "not" {
		return s.IsEmpty(ctx, other)
	}
	ofLayer, err := s.Bounds(ctx, layer.AsRaw(true))
	if err != nil {
		return false, err
	}
	ofOther, err := s.Bounds(ctx, other)
	return !ofLayer.Overlaps(ofOther), err
}
