package layout

import (
	"context"

	"github.com/layq/layq/internal/model"
)

// Count returns how many shapes [Cell.Search] would yield, stopping at the
// largest uint64. It counts whole cells and rows of an array without visiting them, so
// its cost follows the window's border and not its area, except in mode [Overlap].
func (c *Cell) Count(ctx context.Context, q Query) (uint64, error) {
	f := newFinder(c, q)
	defer f.release()
	f.walker.Ordered, f.walker.Bulk, f.walker.Alike = false, true, true
	var total uint64
	err := f.walker.Walk(ctx, f.top, q.Window, func(in *model.Instance) model.Next {
		count, next := f.count(in)
		total = model.AddCopies(total, count, in.Copies)
		return next
	})
	if err != nil {
		return 0, err
	}
	return total, nil
}

// count returns how many shapes the query picks in one copy of an instance. If it
// returns Descend, the count leaves out the placements, which the walk visits next.
func (f *finder) count(in *model.Instance) (count uint64, next model.Next) {
	// Overlap must still look for shapes of no area.
	if in.Inside && f.Mode != Overlap && !f.Own {
		return f.flatCount(in.Cell), model.Skip
	}
	_, onGrid := in.Transform.Orientation()
	if in.Block.Size() > 1 && (!onGrid || in.Cell.OffGrid()) && !in.Array.Stacked(in.Block) {
		return 0, model.Split // each copy rounds in its own way
	}
	for i := range in.Cell.Layers {
		if layer := &in.Cell.Layers[i]; f.concerns(in, layer) {
			count += uint64(f.countOwn(in, layer, onGrid))
		}
	}
	return count, model.Descend
}

func (f *finder) flatCount(c *model.Cell) (count uint64) {
	if f.walker.Layers == nil {
		return c.Shapes
	}
	for i := range c.Layers {
		if layer := &c.Layers[i]; f.walker.Layers[layer.ID] {
			count = model.AddCopies(count, layer.Shapes, 1)
		}
	}
	return count
}

// countOwn tests shapes on the grid in their own frame, which saves placing them.
func (f *finder) countOwn(in *model.Instance, layer *model.CellLayer, onGrid bool) (count int) {
	drawn := layer.Drawn()
	if onGrid && f.Mode != Overlap && in.Window.Contains(layer.Extent) && !drawn.Edited() {
		return drawn.Len()
	}
	ids := f.candidates(in, layer)
	if onGrid && f.Mode == Touch && f.ByBounds {
		return len(ids)
	}
	for _, n := range ids {
		var picked bool
		own, i := drawn.Shape(n)
		if onGrid {
			_, points := own.Outline(i)
			picked = f.picksIn(in.Window, own.Bounds[i], points)
		} else {
			f.place(&f.shape, own, i, &in.Transform)
			picked = f.picks(&f.shape)
		}
		if picked {
			count++
		}
	}
	return count
}
