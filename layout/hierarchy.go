package layout

import (
	"context"
	"iter"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Child is a cell that another places directly.
type Child struct {
	Cell   *Cell
	Copies uint64 // in one copy of the parent, with each element of an array; it stops at the largest uint64
}

// Children returns the cells that c places directly, sorted by name. On a saved index, check [Layout.Err] afterwards.
func (c *Cell) Children() (children []Child) {
	for _, child := range model.Unwrap(c).Children() {
		children = append(children, Child{(*Cell)(child.Handle()), child.Copies})
	}
	return children
}

// Census returns each cell in or below the tops, with the number of its copies in them all once they are flattened.
// Counts stop at the largest uint64. It visits no copy. On a saved index, check [Layout.Err] afterwards.
func Census(tops ...*Cell) map[*Cell]uint64 {
	inner := make([]*model.Cell, len(tops))
	for i, top := range tops {
		inner[i] = model.Unwrap(top)
	}
	census := map[*Cell]uint64{}
	for c, copies := range model.Census(inner...) {
		if !c.Inline {
			census[(*Cell)(c.Handle())] = copies
		}
	}
	return census
}

// A Copy is one placed copy of a cell, at any depth below the queried one. It may be kept.
type Copy struct {
	Cell      *Cell
	Transform geom.Transform // from the cell to the queried one
	Bounds    geom.Rect      // around the cell's extent, as it is placed; empty if that is
	Cells     []*Cell        // from the queried cell down to this one
	Instance  string         // as in a [Hit]
}

// Copies yields each copy of the wanted cells in and below c, parents first. A nil wanted means all. It goes down at most
// depth levels, or all the way if that is negative. It enters only the cells that lead to a wanted one. An error is the last result.
func (c *Cell) Copies(ctx context.Context, depth int, wanted func(*Cell) bool) iter.Seq2[Copy, error] {
	return untilError(func(yield func(Copy) bool) error {
		picks := func(cell *model.Cell) bool { return !cell.Inline && (wanted == nil || wanted((*Cell)(cell.Handle()))) }
		return model.Unwrap(c).EachCopy(ctx, depth, picks, func(placed *model.Copy) bool {
			cell := (*Cell)(placed.Cell.Handle())
			return yield(Copy{cell, placed.Transform, placed.Bounds(), wrapCells(placed.Path), model.JoinNames(placed.Names)})
		})
	})
}
