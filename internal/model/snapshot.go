package model

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// A Snapshot is one state of a layout that is being edited. It never changes,
// and shares with the states before it all that the edits have left alone.
type Snapshot struct {
	state

	viewing sync.Once
	view    *Layout
}

type state struct {
	root *Layout
	base *Layout // has the layers, and the cells that have not changed since a layer or a layout was last added

	count   int                  // of the cells
	changed table[number, *Cell] // they belong to no layout
	added   table[name, int]     // the ids of the cells that base lacks
	uses    table[use, uint64]   // how many copies one cell places of another
	homes   table[Key, int64]    // the numbers of the elements that are not where they were read
	history *history
}

type name string

func (n name) compare(m name) int { return cmp.Compare(n, m) }

type use struct{ child, parent int }

func (u use) compare(v use) int {
	return cmp.Or(cmp.Compare(u.child, v.child), cmp.Compare(u.parent, v.parent))
}

// Snapshot returns l as a state to edit from. Unless l came from one, that reads all its placements.
func (l *Layout) Snapshot() *Snapshot {
	if l.snapshot != nil {
		return l.snapshot
	}
	s := &Snapshot{state: state{root: l, base: l, count: len(l.Cells)}}
	s.countUses(l.Cells)
	s.viewing.Do(func() { s.view = l })
	return s
}

// Edited reports whether l is a state that edits have made.
func (l *Layout) Edited() bool { return l.snapshot != nil }

func (s *state) countUses(parents []*Cell) {
	tree, copies := s.uses.clone(), make([]uint64, s.count)
	var children []uint32
	for _, parent := range parents {
		for child, n := range parent.placed() {
			if copies[child.ID] == 0 {
				children = append(children, uint32(child.ID))
			}
			copies[child.ID] = AddCopies(copies[child.ID], n, 1)
		}
		for _, child := range children {
			tree.ReplaceOrInsert(row[use, uint64]{use{int(child), parent.ID}, copies[child]})
			copies[child] = 0
		}
		children = children[:0]
	}
	s.uses.tree = tree
}

func (s *state) cell(id int) *Cell {
	if c, changed := s.changed.get(number(id)); changed {
		return c
	}
	return s.base.Cells[id]
}

// named returns the cell of that name, or nil.
func (s *state) named(cell string) *Cell {
	if c := s.base.Cell(cell); c != nil {
		return s.cell(c.ID)
	}
	if id, found := s.added.get(name(cell)); found {
		return s.cell(id)
	}
	return nil
}

// parents yields the id of each cell that places one, and how often it does.
func (s *state) parents(child int) func(yield func(parent int, copies uint64) bool) {
	return func(yield func(int, uint64) bool) {
		for u, copies := range s.uses.from(use{child: child}) {
			if u.child != child || !yield(u.parent, copies) {
				return
			}
		}
	}
}

// isPlaced reports whether users see a cell placed. An inline cell that nothing places does not count.
func (s *state) isPlaced(child int) bool {
	for parent := range s.parents(child) {
		if !s.cell(parent).Inline || s.isPlaced(parent) {
			return true
		}
	}
	return false
}

// directory returns a layout in which to look up the cells by id. They do not belong to it.
func (s *state) directory() *Layout {
	l := newLayout(s.base.Header)
	l.Layers, l.NewIndex, l.store, l.Cells = s.base.Layers, s.root.NewIndex, s.root.store, make([]*Cell, s.count)
	copy(l.Cells, s.base.Cells)
	for id, c := range s.changed.from(0) {
		l.Cells[id] = c
	}
	return l
}

// Layout returns the state as a layout. The first call takes a moment for each cell, whatever the cells hold.
func (s *Snapshot) Layout() *Layout {
	s.viewing.Do(func() {
		// An inline cell that places nothing never changes, and users never see it. So all states share it.
		s.view = s.layout(func(c *Cell) bool { return c.Inline && c.Depth == 1 })
		s.view.snapshot = s
	})
	return s.view
}

// layout returns a layout that has its own copy of each cell that is not shared. The copies share their content.
func (s *state) layout(shared func(*Cell) bool) *Layout {
	l := s.directory()
	var ids []int
	for id, c := range l.Cells {
		if !shared(c) {
			ids = append(ids, id)
		}
	}
	copies := make([]Cell, len(ids))
	for i, id := range ids {
		c := &copies[i]
		c.copy(l.Cells[id])
		c.Layout, c.handle.inner, l.Cells[id] = l, c, c
	}
	l.named = make([]*Cell, len(s.base.named))
	for i, c := range s.base.named {
		l.named[i] = l.Cells[c.ID]
	}
	for _, id := range s.added.from("") {
		l.named = append(l.named, l.Cells[id])
	}
	if len(l.named) > len(s.base.named) {
		slices.SortFunc(l.named, compareNames)
	}
	return l
}

func compareNames(a, b *Cell) int { return strings.Compare(a.Name, b.Name) }

// copy makes c a cell of no layout that shares all its content with another.
func (c *Cell) copy(from *Cell) {
	c.ID, c.Name, c.Inline, c.Undefined, c.Properties = from.ID, from.Name, from.Inline, from.Undefined, from.Properties
	c.Extent, c.Shapes, c.Labels, c.Layers, c.Depth = from.Extent, from.Shapes, from.Labels, from.Layers, from.Depth
	c.offGrid, c.placements = from.offGrid, from.Placements()
}

// addLayers gives the state some more layers. As ids follow the order of the layers, that rewrites the summary of each cell.
func (s *state) addLayers(layers []Layer) {
	l := s.layout(func(*Cell) bool { return false })
	l.Layers = slices.Concat(l.Layers, layers)
	slices.SortFunc(l.Layers, Layer.Compare)
	l.Layers = slices.Compact(l.Layers)
	l.renumberLayers(l.Cells, s.base.Layers)
	s.base, s.changed, s.added = l, table[number, *Cell]{}, table[name, int]{}
}

// renumberLayers gives l's ids to the layers of some cells, which have those of another list.
func (l *Layout) renumberLayers(cells []*Cell, from []Layer) {
	ids := make([]LayerID, len(from))
	for i, layer := range from {
		ids[i], _ = l.LayerID(layer)
	}
	for _, c := range cells {
		c.Layers = slices.Clone(c.Layers)
		for i := range c.Layers {
			c.Layers[i].ID = ids[c.Layers[i].ID]
		}
	}
}
