package model

import (
	"context"
	"iter"
	"slices"

	"github.com/layq/layq/geom"
)

// This file reads the hierarchy as a tree of cells, whatever they hold and wherever they lie.

// Census yields some cells of one layout and each cell below them, parents first, with the number of
// its copies in them all. Inline cells are included. Counts stop at the largest uint64.
func Census(tops ...*Cell) iter.Seq2[*Cell, uint64] {
	return func(yield func(*Cell, uint64) bool) {
		var order []*Cell
		copies, seen := map[*Cell]uint64{}, map[*Cell]bool{}
		for _, top := range tops {
			if !seen[top] {
				order = top.appendChildrenFirst(order, seen)
			}
			copies[top]++
		}
		for _, parent := range slices.Backward(order) {
			for child, n := range parent.placed() {
				copies[child] = AddCopies(copies[child], copies[parent], n)
			}
			if !yield(parent, copies[parent]) {
				return
			}
		}
	}
}

func (c *Cell) appendChildrenFirst(order []*Cell, seen map[*Cell]bool) []*Cell {
	seen[c] = true
	for child := range c.placed() {
		if !seen[child] {
			order = child.appendChildrenFirst(order, seen)
		}
	}
	return append(order, c)
}

// placed yields the cell of each of c's placements, and the number of its elements.
func (c *Cell) placed() iter.Seq2[*Cell, uint64] {
	return func(yield func(*Cell, uint64) bool) {
		for i := range uint32(c.Placements().Len()) {
			child, _, array := c.Placement(i)
			if !yield(child, array.Copies()) {
				return
			}
		}
	}
}

// A Child is a named cell, and how often one copy of its parent places it.
type Child struct {
	*Cell
	Copies uint64
}

// Children returns the cells that users see placed in c, sorted by name.
func (c *Cell) Children() (children []Child) {
	copies := map[int]uint64{}
	for child, n := range c.placed() {
		if !child.Inline {
			copies[child.ID] = AddCopies(copies[child.ID], n, 1)
			continue
		}
		for _, inner := range child.Children() {
			copies[inner.ID] = AddCopies(copies[inner.ID], n, inner.Copies)
		}
	}
	for id, n := range copies {
		children = append(children, Child{c.Layout.Cells[id], n})
	}
	slices.SortFunc(children, func(a, b Child) int { return compareNames(a.Cell, b.Cell) })
	return children
}

// A Copy is one placed copy of a cell.
type Copy struct {
	Cell      *Cell
	Transform geom.Transform // from the cell to the top cell
	Path      []*Cell        // the named cells from the top down to this one or its owner; valid during the visit
	Names     []string       // as from [Instance.Names]; valid during the visit
}

// EachCopy visits each copy of the wanted cells in and under c, parents first, until visit returns false. It goes
// down at most depth levels, or all the way if that is negative. It enters only the cells that lead to a
// wanted one, so its cost follows the size of the file and the number of visits.
func (c *Cell) EachCopy(ctx context.Context, depth int, wanted func(*Cell) bool, visit func(*Copy) bool) error {
	s := copySearch{ctx: ctx, visit: visit, wanted: map[*Cell]bool{}, ways: map[*Cell][]uint32{}, distance: map[*Cell]int{}}
	for _, cell := range c.appendChildrenFirst(nil, map[*Cell]bool{}) {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.survey(cell, wanted(cell))
	}
	if depth < 0 {
		depth = c.Depth
	}
	s.enter(Copy{Cell: c}, depth)
	if s.err != nil {
		return s.err
	}
	return c.Layout.Err()
}

type copySearch struct {
	ctx      context.Context
	visit    func(*Copy) bool
	wanted   map[*Cell]bool
	ways     map[*Cell][]uint32 // the placements that lead to a wanted cell
	distance map[*Cell]int      // levels down to the nearest wanted cell, if there is one
	steps    int
	err      error
}

// survey must have seen c's children.
func (s *copySearch) survey(c *Cell, wanted bool) {
	s.wanted[c] = wanted
	if wanted {
		s.distance[c] = 0
	}
	for i := range uint32(c.Placements().Len()) {
		child, _, _ := c.Placement(i)
		if below, leads := s.distance[child]; leads {
			s.ways[c] = append(s.ways[c], i)
			if least, known := s.distance[c]; !known || below+child.levels() < least {
				s.distance[c] = below + child.levels()
			}
		}
	}
}

// levels is how far below its parent users see c.
func (c *Cell) levels() int {
	if c.Inline {
		return 0
	}
	return 1
}

// enter returns false when the search has ended.
func (s *copySearch) enter(here Copy, depth int) bool {
	s.steps++
	if s.steps%stepsPerCheck == 0 {
		s.err = s.ctx.Err()
	}
	if !here.Cell.Inline {
		here.Path = append(here.Path, here.Cell)
	}
	if s.err != nil || s.wanted[here.Cell] && !s.visit(&here) {
		return false
	}
	for _, i := range s.ways[here.Cell] {
		child, first, array := here.Cell.Placement(i)
		if s.distance[child]+child.levels() > depth {
			continue
		}
		if array == nil {
			array = new(Single())
		}
		names := here.Cell.appendInstanceName(here.Names, i)
		for row := range array.Rows {
			for column := range array.Columns {
				if !s.enter(Copy{child, here.Transform.After(first.Moved(array.Offset(column, row))), here.Path, names}, depth-child.levels()) {
					return false
				}
			}
		}
	}
	return true
}

// Bounds returns the copy's extent in the top cell.
func (c *Copy) Bounds() geom.Rect {
	if c.Cell.Extent.Empty() {
		return c.Cell.Extent
	}
	bounds, _ := c.Transform.Bounds(c.Cell.Extent)
	return bounds
}

// A PlacedLabel is one copy of a label, in the top cell's coordinates.
type PlacedLabel struct {
	Layer Layer
	Text  string
	At    geom.Point
	Cell  *Cell // that users see it in
}

// FindLabels visits each copy of the labels whose text matches, as [Cell.EachCopy] does cells.
func (c *Cell) FindLabels(ctx context.Context, depth int, matches func(text []byte) bool, visit func(PlacedLabel) bool) error {
	own := map[*Cell][]PlacedLabel{}
	holds := func(cell *Cell) bool {
		for i := range cell.Layers {
			layer := &cell.Layers[i]
			for k := 0; layer.Labels > 0 && layer.Own() != nil && k < layer.Own().Labels(); k++ {
				if text, at := layer.Own().Label(uint32(k)); matches(text) {
					own[cell] = append(own[cell], PlacedLabel{Layer: c.Layout.Layers[layer.ID], Text: string(text), At: at})
				}
			}
		}
		return own[cell] != nil
	}
	return c.EachCopy(ctx, depth, holds, func(placed *Copy) bool {
		for _, label := range own[placed.Cell] {
			label.At, label.Cell = placed.Transform.Point(label.At), placed.Path[len(placed.Path)-1]
			if !visit(label) {
				return false
			}
		}
		return true
	})
}
