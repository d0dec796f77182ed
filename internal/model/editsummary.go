package model

import (
	"cmp"
	"slices"
)

// This file brings the summaries of an edited cell, and of those above it, up to date.

// close puts the open cell into the state.
func (e *Edit) close() error {
	c, loose := e.open, e.loose
	if c == nil {
		return nil
	}
	e.open, e.loose = nil, false
	before, above := e.state, e.ancestors(c.ID)
	if err := e.keep(c, loose); err != nil {
		return err
	}
	below := []int{c.ID}
	for _, id := range above {
		parent, loose := e.changeable(id), false
		for _, child := range below {
			if copies, places := e.uses.get(use{child, id}); places {
				loose = loose || !parent.recount(before.cell(child), e.cell(child), copies)
			}
		}
		if loose {
			e.remeasure(parent)
		}
		if err := e.keep(parent, loose); err != nil {
			return err
		}
		below = append(below, id)
	}
	return nil
}

// ancestors returns the cells above one, children first.
func (s *state) ancestors(id int) (above []int) {
	var seen map[int]bool
	for next := -1; next < len(above); next++ {
		if next >= 0 {
			id = above[next]
		}
		for parent := range s.parents(id) {
			if seen == nil {
				seen = map[int]bool{}
			}
			if !seen[parent] {
				seen[parent], above = true, append(above, parent)
			}
		}
	}
	slices.SortFunc(above, func(a, b int) int { return cmp.Compare(s.cell(a).Depth, s.cell(b).Depth) })
	return above
}

// recount takes in that a cell which c places has changed. It reports whether it could, as only the counts differ.
func (c *Cell) recount(before, after *Cell, copies uint64) bool {
	alike := func(a, b CellLayer) bool { return a.ID == b.ID && a.Extent == b.Extent && a.Slanted == b.Slanted }
	if before.Depth != after.Depth || before.offGrid != after.offGrid || !slices.EqualFunc(before.Layers, after.Layers, alike) {
		return false
	}
	for i, now := range after.Layers {
		l, was := c.Layer(now.ID), &before.Layers[i]
		if l.saturated() || AddCopies(0, max(now.Shapes, now.Labels), copies) >= 1<<62 || (now.Shapes == 0) != (was.Shapes == 0) {
			return false
		}
		l.count(shapeList, (now.Shapes-was.Shapes)*copies)
		l.count(labelList, (now.Labels-was.Labels)*copies)
	}
	return true
}

// remeasure forgets the bounds of c's placements, since a cell that it places has changed its size.
func (e *Edit) remeasure(c *Cell) {
	unmeasured := func(p *Placements) *Placements {
		if p == nil {
			return nil
		}
		return &Placements{list: p.list, forms: p.forms, annotations: p.annotations}
	}
	if c.placements.edits == nil {
		c.placements = unmeasured(c.placements)
		return
	}
	edits := *c.placements.edits
	edits.flat = &Cell{Layout: e.directory(), placements: unmeasured(edits.flat.placements)}
	for n, was := range edits.changed.from(0) {
		if was != nil && was.bounds != e.boundsOf(was.value) {
			edits.overlay = edits.with(uint32(n), e.boundsOf(was.value), was.value)
		}
	}
	c.placements = &Placements{edits: &edits}
}

// keep puts a cell into the state, with its totals. If its summary is loose, it first sums up all that the cell holds.
func (e *Edit) keep(c *Cell, loose bool) error {
	if loose {
		if err := e.sumUp(c); err != nil {
			return err
		}
	}
	if c.Depth > MaxDepth {
		return tooDeep(c)
	}
	c.total()
	e.changed = e.changed.with(number(c.ID), c)
	return nil
}

func (e *Edit) sumUp(c *Cell) error {
	flat := &Cell{Layout: e.directory(), Name: c.Name, placements: c.placements}
	if c.placements != nil && c.placements.edits != nil {
		flat.placements = c.placements.pack(nil)
	}
	for i := range c.Layers {
		l := &c.Layers[i]
		if own := l.Own(); own != nil {
			sum := own.summary(l.ID, l.Slanted)
			sum.own, sum.Section, sum.layout, sum.edits = l.own, l.Section, l.layout, l.edits
			flat.Layers = append(flat.Layers, sum)
		}
	}
	s := newSummarizer(flat.Layout)
	if err := s.sum(flat); err != nil {
		return err
	}
	c.Layers, c.offGrid = flat.Layers, flat.offGrid
	for child := range flat.placed() {
		c.Depth = max(c.Depth, child.Depth+1)
	}
	return nil
}
