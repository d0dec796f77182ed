package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
)

const (
	// MaxFlat is the limit on flat shapes, or labels, for work that must visit each of them.
	MaxFlat = 100_000_000_000
	// stepsWhenVast is the most placements that one walk visits in a cell that is over MaxFlat.
	stepsWhenVast = 1 << 22
	stepsPerCheck = 1 << 12
)

// ErrTooMany says that a query would have to visit more than can be visited.
var ErrTooMany = fmt.Errorf("the layout expands to over %.0e shapes, and too many of them would have to be visited; "+
	"use a smaller window", float64(MaxFlat))

// Vast reports whether c expands to more than [MaxFlat] shapes or labels.
func (c *Cell) Vast() bool { return max(c.Shapes, c.Labels) > MaxFlat }

// An Instance is one placed copy of a cell, as a [Walker] meets it.
type Instance struct {
	Cell      *Cell
	Transform geom.Transform // from the cell to the top cell
	Window    geom.Rect      // in the cell's frame; exact on the grid, and else a little large
	Inside    bool           // all of the cell lies within the window
	Copies    uint64         // 1, unless the walker is in Bulk
	Parent    *Instance      // nil for the top cell
	Depth     int            // how many instances lie above it
	Placement uint32         // its number in the parent's cell
	Array     *Array         // in the parent's frame; nil for a single placement
	Block     Block          // the elements of Array that this instance stands for
}

// Owner returns the cell that users see the content in: the instance's own, or its nearest parent that is not inline.
func (in *Instance) Owner() *Cell {
	for in.Cell.Inline && in.Parent != nil {
		in = in.Parent
	}
	return in.Cell
}

// Next tells a [Walker] how to go on.
type Next int

// After an instance, a walk enters its placements, skips them, or ends. Split,
// for a block of several elements, skips it and visits its halves instead.
const (
	Descend Next = iota
	Skip
	Stop
	Split
)

// A Walker visits the instances that may have something in a window. It keeps
// scratch memory, so reuse it, from one goroutine. The zero Walker is ready to use.
type Walker struct {
	Layers  LayerSet // cells with nothing on these layers are passed over
	Labels  bool     // so are those with no label on them
	Ordered bool     // the order of visits must be the same every time
	// Bulk visits a block of array elements once, instead of each element, if the block is
	// inside the window or its elements coincide. The visit is to the first element, and Copies counts them.
	Bulk bool
	// Alike extends Bulk to a row or column of elements that a side of the window
	// cuts all in the same way. That is exact only for counting.
	Alike bool
	// ByBounds also visits turned instances in which only a shape's bounding box may touch the window.
	ByBounds bool
	// Tireless lifts the limit that ends a walk of a huge cell with [ErrTooMany].
	Tireless bool
	// Only, if it is not nil, passes over the placed cells for which it is false.
	Only func(*Cell) bool

	ctx    context.Context
	window geom.Rect
	visit  func(*Instance) Next
	levels []*level
	steps  int
	vast   bool
	split  bool // the last visit asked for it
	err    error
}

type level struct {
	Instance
	hits []uint32
}

// Reset makes w a zero Walker, but for its scratch memory.
func (w *Walker) Reset() {
	for _, level := range w.levels {
		level.Instance = Instance{}
	}
	*w = Walker{levels: w.levels}
}

// Walk calls visit for top and for each instance below it whose extent touches
// window, parents first. An Instance is valid only while it and those below it are visited.
func (w *Walker) Walk(ctx context.Context, top *Cell, window geom.Rect, visit func(*Instance) Next) error {
	w.ctx, w.window, w.visit = ctx, window, visit
	w.steps, w.vast, w.err = 0, top.Vast() && !w.Tireless, ctx.Err()
	if w.err == nil && window.Touches(top.Extent) {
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
	here.Depth = depth
	if next := w.visit(&here.Instance); next != Descend || here.Cell.Placements() == nil {
		w.split = next == Split
		return next != Stop
	}
	here.hits = here.Cell.AppendPlacements(here.hits[:0], here.Window)
	if w.Ordered {
		slices.Sort(here.hits)
	}
	for _, i := range here.hits {
		child, transform, array := here.Cell.Placement(i)
		if !w.Wants(child) {
			continue
		}
		w.level(depth + 1).Placement = i
		if array == nil {
			if !w.place(depth, child, transform, nil, Block{}) {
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

// Wants reports whether a walk would enter c, wherever it lay.
func (w *Walker) Wants(c *Cell) bool {
	for i := range c.Layers {
		if layer := &c.Layers[i]; w.Layers.Has(layer.ID) && (!w.Labels || layer.Labels > 0) {
			return w.Only == nil || w.Only(c)
		}
	}
	return false
}

func (w *Walker) place(depth int, child *Cell, transform geom.Transform, array *Array, b Block) bool {
	if !w.step() {
		return false
	}
	parent, here := &w.levels[depth].Instance, &w.level(depth+1).Instance
	here.Cell, here.Parent, here.Array, here.Block = child, parent, array, b
	here.Transform = parent.Transform.After(transform)
	here.Window = here.Transform.Preimage(w.window)
	if w.ByBounds && !here.Transform.Rectilinear() {
		here.Window = geom.Everywhere()
		if !w.touches(&here.Transform, child.Extent) {
			return true
		}
	}
	here.Inside = parent.Inside || w.holds(&here.Transform, child.Extent)
	here.Copies = AddCopies(0, parent.Copies, b.Size())
	return w.enter(depth + 1)
}

func (w *Walker) holds(transform *geom.Transform, r geom.Rect) bool {
	placed, _ := transform.Bounds(r)
	return w.window.Contains(placed)
}

func (w *Walker) touches(transform *geom.Transform, r geom.Rect) bool {
	placed, _ := transform.Bounds(r)
	return w.window.Touches(placed)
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
	if !bounds.Touches(parent.Window) || !parent.Transform.Rectilinear() && !w.touches(&parent.Transform, bounds) {
		return w.step()
	}
	if b.Size() == 1 || w.Bulk && w.visitOnce(parent, a, b, bounds) {
		if !w.place(depth, a.cell, a.transform.Moved(a.Offset(b.FirstColumn, b.FirstRow)), a.Array, b) {
			return false
		}
		if !w.split {
			return true
		}
		w.split = false
	}
	low, high := w.halve(parent, a, b, bounds)
	return w.placeBlock(depth, a, low) && w.placeBlock(depth, a, high)
}

// visitOnce reports whether one visit can stand for all of a block.
func (w *Walker) visitOnce(parent *Instance, a *placedArray, b Block, bounds geom.Rect) bool {
	if bounds == a.first || parent.Inside || w.holds(&parent.Transform, bounds) {
		return true
	}
	return (b.FirstColumn == b.LastColumn || w.alike(parent, a.Column, bounds)) &&
		(b.FirstRow == b.LastRow || w.alike(parent, a.Row, bounds))
}

// alike reports whether the window cuts all elements along a step in the same way, within bounds.
func (w *Walker) alike(parent *Instance, step Step, bounds geom.Rect) bool {
	if !w.Alike || !onGrid(&parent.Transform) {
		return false
	}
	window := parent.Window
	return (step.X == 0 || window.MinX <= bounds.MinX && bounds.MaxX <= window.MaxX) &&
		(step.Y == 0 || window.MinY <= bounds.MinY && bounds.MaxY <= window.MaxY)
}

// halve cuts a block in two. It avoids cutting across rows or columns that one visit can stand for.
func (w *Walker) halve(parent *Instance, a *placedArray, b Block, bounds geom.Rect) (low, high Block) {
	switch {
	case b.FirstRow < b.LastRow && w.alike(parent, a.Column, bounds):
		return b.halveRows()
	case b.FirstColumn < b.LastColumn && w.alike(parent, a.Row, bounds):
		return b.halveColumns()
	}
	return a.Halve(b)
}

func onGrid(t *geom.Transform) bool {
	_, on := t.Orientation()
	return on
}

func (w *Walker) step() bool {
	w.steps++
	if w.steps%stepsPerCheck != 0 {
		return true
	}
	w.err = w.ctx.Err()
	if w.err == nil && w.vast && w.steps >= stepsWhenVast {
		w.err = ErrTooMany
	}
	return w.err == nil
}
