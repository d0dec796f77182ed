package model

import (
	"slices"

	"github.com/layq/layq/geom"
)

// takeOut makes one copy of a repetition the open cell's own, so that its elements can be edited.
// The other copies stay a repetition, in up to four blocks:
//
//	a a a a a
//	c c X d d
//	b b b b b
func (e *Edit) takeOut(m Member) error {
	n, first, found := e.blockOf(m)
	if !found {
		return nil
	}
	from, i := e.open.placements.find(n)
	id, t, array := from.at(i)
	if array == nil {
		array = new(Single())
	}
	inline, column, row, all := e.cell(id), m.column-first.column, m.row-first.row, array.All()

	// The layout holds the same afterwards, and only that one copy is placed otherwise. A run minds which cell has a shape of no area.
	changes, loose, taken := len(e.changes), e.loose, t.Moved(array.Offset(column, row))
	defer func() {
		kept := slices.DeleteFunc(e.changes[changes:], func(c Change) bool { return !c.ZeroArea })
		e.changes, e.loose = e.changes[:changes+len(kept)], loose
		e.notePlaced(inline, taken, nil)
	}()
	e.removePlacement(n)
	for _, b := range []struct {
		some bool
		Block
	}{
		{row < all.LastRow, Block{0, row + 1, all.LastColumn, all.LastRow}},
		{row > 0, Block{0, 0, all.LastColumn, row - 1}},
		{column > 0, Block{0, row, column - 1, row}},
		{column < all.LastColumn, Block{column + 1, row, all.LastColumn, row}},
	} {
		if !b.some {
			continue
		}
		part := Array{b.LastColumn - b.FirstColumn + 1, b.LastRow - b.FirstRow + 1, array.Column, array.Row}
		key := e.memberKey(blockList, Layer{}, 0, Member{m.repetition, first.column + b.FirstColumn, first.row + b.FirstRow})
		if err := e.putPlacement(key, nowhere, onePlacement(inline, t.Moved(array.Offset(b.FirstColumn, b.FirstRow)), part, nil)); err != nil {
			return err
		}
	}
	return e.adopt(inline, taken, m)
}

func (e *Edit) memberKey(of list, layer Layer, n uint32, m Member) Key {
	return Key{root: e.root, cell: uint32(e.open.ID), list: of, layer: layer, number: n, Member: m}
}

// blockOf returns the number of the placement that makes a copy of a repetition, and the first copy that this makes.
func (e *Edit) blockOf(m Member) (n uint32, first Member, found bool) {
	holds := func(n int64, first Member) bool {
		if n == nowhere {
			return false
		}
		from, i := e.open.placements.find(uint32(n))
		id, _, array := from.at(i)
		if array == nil {
			array = new(Single())
		}
		return e.cell(id).Inline && m.column-first.column < array.Columns && m.row-first.row < array.Rows
	}
	whole, first := e.memberKey(placementList, Layer{}, m.repetition-1, Member{}), Member{repetition: m.repetition}
	home, edited := e.homes.get(whole)
	if !edited {
		home = e.asRead(whole)
	}
	if holds(home, first) {
		return uint32(home), first, true
	}
	for key, home := range e.homes.from(e.memberKey(blockList, Layer{}, 0, first)) {
		if key != e.memberKey(blockList, Layer{}, 0, Member{m.repetition, key.column, key.row}) {
			break
		}
		if holds(home, key.Member) {
			return uint32(home), key.Member, true
		}
	}
	return 0, first, false
}

// adopt adds all that an inline cell holds to the open cell, under the keys that it has as one copy.
func (e *Edit) adopt(inline *Cell, t geom.Transform, m Member) error {
	for i := range inline.Layers {
		own, layer := inline.Layers[i].Own(), e.base.Layers[inline.Layers[i].ID]
		for k := 0; own != nil && k < len(own.Bounds)+len(own.labels); k++ {
			kind, n := shapeList, uint32(k)
			if k >= len(own.Bounds) {
				kind, n = labelList, uint32(k-len(own.Bounds))
			}
			d, err := drawnUnder(kind, own, n, t)
			if err != nil {
				return err
			}
			e.putDrawn(e.memberKey(kind, layer, n, m), nowhere, d)
		}
	}
	for n := range uint32(inline.Placements().Len()) {
		if err := e.putPlacement(e.memberKey(placementList, Layer{}, n, m), nowhere, e.placementUnder(inline.Placements(), n, t)); err != nil {
			return err
		}
	}
	return nil
}
