package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
)

const (
	// MaxFlat is the most shapes, or labels, that work which must visit each of them takes on.
	MaxFlat = 100_000_000_000
	// stepsWhenVast bounds one walk of a cell that holds more than MaxFlat.
	stepsWhenVast = 1 << 23
	stepsPerCheck = 1 << 12
)

// ErrTooMany says that a query would have to visit more than can be visited.
var ErrTooMany = fmt.Errorf("the layout expands to over %.0e shapes, and too many of them would have to be visited; "+
	"use a smaller window", float64(MaxFlat))

// Vast reports whether c holds more than can be visited.
func (c *Cell) Vast() bool { return max(c.Shapes, c.Labels) > MaxFlat }

// An Instance is one placed copy of a cell, as a [Walker] meets it.
type Instance struct {
	Cell      *Cell
	Transform geom.Transform // from the cell to the top cell
	Window    geom.Rect      // in the cell's frame; exact on the grid, and else a little large
	Inside    bool           // all of the cell lies within the window
	Copies    uint64         // 1, unless the walker is in Bulk
	Parent    *Instance      // nil for the top cell
}

// Next tells a [Walker] how to go on.
type Next int

// After an instance, a walk enters its placements, skips them, or ends.
const (
	Descend Next = iota
	Skip
	Stop
)

// A Walker visits the instances that may have something in a window. It keeps
// scratch memory, so reuse it, from one goroutine. The zero Walker is ready to use.
type Walker struct {
	Layers  LayerSet // cells with nothing on these layers are passed over
	Ordered bool     // the order of visits must be the same every time
	// Bulk visits a block of an array that is Inside, or whose elements coincide, only
	// once: as its first element, with the number of Copies.
	Bulk bool

	ctx    context.Context
	window geom.Rect
	visit  func(*Instance) Next
	levels []*level
	steps  int
	vast   bool
	err    error
}

type level struct {
	Instance
	hits []uint32
}

// Walk calls visit for top and for each instance below it whose extent touches
// window, parents first. An Instance is valid only while it and those below it are visited.
func (w *Walker) Walk(ctx context.Context, top *Cell, window geom.Rect, visit func(*Instance) Next) error {
	w.ctx, w.window, w.visit = ctx, window, visit
	w.steps, w.vast, w.err = 0, top.Vast(), nil
	if window.Touches(top.Extent) {
		w.level(0).Instance = Instance{Cell: top, Window: window, Inside: window.Contains(top.Extent), Copies: 1}
		w.enter(0)
	}
	if w.err != nil {
		return w.err
	}
	return top.Layout.Err()
}

func (w *Walker) level(depth int) *level {
	if depth == len(w.levels) {
		w.levels = append(w.levels, new(level))
	}
	return w.levels[depth]
}

// enter visits the instance at depth and all below it. Like place and
// placeBlock, it returns false when the walk has ended.
func (w *Walker) enter(depth int) bool {
	here := w.levels[depth]
	if next := w.visit(&here.Instance); next != Descend || here.Cell.Placements() == nil {
		return next != Stop
	}
	here.hits = here.Cell.AppendPlacements(here.hits[:0], here.Window)
	if w.Ordered {
		slices.Sort(here.hits)
	}
	for _, i := range here.hits {
		child, transform, array := here.Cell.Placement(i)
		if !child.uses(w.Layers) {
			continue
		}
		if array == nil {
			if !w.place(depth, child, transform, 1) {
				return false
			}
			continue
		}
		first, _ := transform.Bounds(child.Extent)
		if !w.placeBlock(depth, &placedArray{array, child, transform, first}, array.All()) {
			return false
		}
	}
	return true
}

func (w *Walker) place(depth int, child *Cell, transform geom.Transform, copies uint64) bool {
	if !w.step() {
		return false
	}
	parent, here := &w.levels[depth].Instance, &w.level(depth+1).Instance
	here.Cell, here.Parent = child, parent
	here.Transform = parent.Transform.After(transform)
	here.Window = here.Transform.Preimage(w.window)
	here.Inside = parent.Inside || w.holds(&here.Transform, child.Extent)
	here.Copies = AddCopies(0, parent.Copies, copies)
	return w.enter(depth + 1)
}

func (w *Walker) holds(transform *geom.Transform, r geom.Rect) bool {
	placed, _ := transform.Bounds(r)
	return w.window.Contains(placed)
}

type placedArray struct {
	*Array
	cell      *Cell
	transform geom.Transform
	first     geom.Rect // the first element's bounds
}

// placeBlock finds the elements in the window by halving, which serves skewed
// and degenerate arrays as well as upright ones.
func (w *Walker) placeBlock(depth int, a *placedArray, b Block) bool {
	parent := &w.levels[depth].Instance
	bounds, _ := a.Bounds(a.first, b)
	if !bounds.Touches(parent.Window) {
		return w.step()
	}
	if size := b.Size(); size == 1 || w.Bulk && (bounds == a.first || parent.Inside || w.holds(&parent.Transform, bounds)) {
		return w.place(depth, a.cell, a.transform.Moved(a.Offset(b.FirstColumn, b.FirstRow)), size)
	}
	low, high := a.Halve(b)
	return w.placeBlock(depth, a, low) && w.placeBlock(depth, a, high)
}

func (w *Walker) step() bool {
	if w.steps++; w.steps%stepsPerCheck != 0 {
		return true
	}
	if w.err = w.ctx.Err(); w.err == nil && w.vast && w.steps >= stepsWhenVast {
		w.err = ErrTooMany
	}
	return w.err == nil
}
