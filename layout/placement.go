package layout

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Placement puts a cell into another, once or as an array.
type Placement struct {
	ID        ID
	Cell      *Cell          // that is placed
	Transform geom.Transform // of the first copy
	// Array has one column and one row if the placement is single. GDSII allows steps
	// that are not whole units. They are rounded here, and exact in [Placement.Copy].
	Array  Array
	Bounds geom.Rect // of all copies; around their origins if the cell is empty

	exact      model.Array
	annotation model.Annotation
}

// Copy returns the transform of one copy of an array. Columns and rows count from 0.
func (p Placement) Copy(column, row uint32) geom.Transform {
	return p.Transform.Moved(p.exact.Offset(column, row))
}

// Properties returns the placement's properties, in the file's order.
func (p Placement) Properties() []Property { return propertiesOf(p.annotation) }

// Placements yields c's own placements whose bounds touch window. An array is one placement, and
// each copy of an irregular OASIS repetition is one. An error is the last result.
func (c *Cell) Placements(ctx context.Context, window geom.Rect) iter.Seq2[Placement, error] {
	return untilError(func(yield func(Placement) bool) error {
		owner := model.Unwrap(c)
		var list func(in *model.Instance) bool
		list = func(in *model.Instance) bool {
			hits := in.Cell.AppendPlacements(nil, in.Transform.Preimage(window))
			slices.Sort(hits)
			for _, i := range hits {
				child, first, array := in.Cell.Placement(i)
				switch {
				case ctx.Err() != nil:
					return false
				case !child.Inline:
					if !yield(placementOf(owner, in, i)) {
						return false
					}
				case child.Depth > 1: // a repetition of placements
					copies := cmp.Or(array, new(model.Single()))
					for k := range copies.Size() {
						column, row := uint32(k%uint64(copies.Columns)), uint32(k/uint64(copies.Columns))
						t := in.Transform.After(first.Moved(copies.Offset(column, row)))
						at := model.Block{FirstColumn: column, FirstRow: row, LastColumn: column, LastRow: row}
						if ctx.Err() != nil || !list(&model.Instance{Cell: child, Transform: t, Parent: in, Placement: i, Block: at}) {
							return false
						}
					}
				}
			}
			return true
		}
		list(&model.Instance{Cell: owner})
		if err := ctx.Err(); err != nil {
			return err
		}
		return owner.Layout.Err()
	})
}

// placementOf returns placement i of an instance, which is the owner or one of its repetitions.
func placementOf(owner *model.Cell, in *model.Instance, i uint32) Placement {
	child, first, array := in.Cell.Placement(i)
	p := Placement{
		ID: ID{owner.PlacementKey(in.Cell, i, in.Member())}, Cell: (*Cell)(child.Handle()), Transform: in.Transform.After(first),
		exact: model.Single(), annotation: in.Cell.Placements().Annotation(i),
	}
	if array != nil {
		p.exact = array.Under(in.Transform)
	}
	rounded := func(s model.Step) geom.Point { return geom.Point{X: int32(math.Round(s.X)), Y: int32(math.Round(s.Y))} }
	p.Array = Array{p.exact.Columns, p.exact.Rows, rounded(p.exact.Column), rounded(p.exact.Row)}
	p.Bounds, _ = in.Transform.Bounds(in.Cell.PlacedBounds(i))
	return p
}
