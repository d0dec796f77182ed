package model

import (
	"cmp"
	"sync/atomic"
)

// A Key names a shape, label or placement of a cell, in a layout and in all that is edited from it. Moving an element keeps its key.
type Key struct {
	root   *Layout // from which all edits began
	serial uint64  // of an element that was added, and else 0
	cell   uint32
	list   list
	layer  Layer  // of a shape or label
	number uint32 // in its list as that was read
	Member
}

// A list is one of the kinds of element.
type list uint8

const (
	shapeList list = iota + 1
	labelList
	placementList
	blockList // a part of a repetition that has been split. Its Member is its first copy
)

// A Member says which copy of a repetition an element belongs to. It is zero for an element of no repetition.
type Member struct {
	repetition  uint32 // 1 + the number of the inline cell's placement, as that was read
	column, row uint32
}

// serials is shared by all layouts, so that a key from a state that was undone names nothing in another.
var serials atomic.Uint64

func (k Key) compare(m Key) int {
	if k.serial != 0 || m.serial != 0 {
		return cmp.Compare(k.serial, m.serial)
	}
	return cmp.Or(cmp.Compare(k.number, m.number), cmp.Compare(k.cell, m.cell), cmp.Compare(k.list, m.list), k.layer.Compare(m.layer),
		cmp.Compare(k.repetition, m.repetition), cmp.Compare(k.column, m.column), cmp.Compare(k.row, m.row))
}

// Member returns the copy of a repetition that the instance is.
func (in *Instance) Member() Member {
	if !in.Cell.Inline || in.Parent == nil {
		return Member{}
	}
	first := in.Parent.Cell.firstMember(in.Placement)
	return Member{first.repetition, first.column + in.Block.FirstColumn, first.row + in.Block.FirstRow}
}

// firstMember returns the first copy that placement i, of an inline cell, makes.
func (c *Cell) firstMember(i uint32) Member {
	key := c.PlacementKey(c, i, Member{})
	if key.list == blockList {
		return key.Member
	}
	return Member{repetition: key.number + 1}
}

// ShapeKey returns the key of shape i of a list that users see in c.
func (c *Cell) ShapeKey(layer Layer, s *Shapes, i uint32, of Member) Key {
	return c.key(s.key, Key{list: shapeList, layer: layer, number: i, Member: of})
}

// LabelKey is like [Cell.ShapeKey] for a label.
func (c *Cell) LabelKey(layer Layer, s *Shapes, i uint32, of Member) Key {
	return c.key(s.key, Key{list: labelList, layer: layer, number: i, Member: of})
}

// PlacementKey returns the key of placement i of a cell, which is c or an inline cell of c's.
func (c *Cell) PlacementKey(in *Cell, i uint32, of Member) Key {
	p, i := in.Placements().find(i)
	return c.key(p.key, Key{list: placementList, number: i, Member: of})
}

func (c *Cell) key(given *Key, asRead Key) Key {
	if given != nil {
		return *given
	}
	asRead.root, asRead.cell = c.Layout.root(), uint32(c.ID)
	return asRead
}

// root returns the layout from which l was edited, or else l.
func (l *Layout) root() *Layout {
	if l.snapshot != nil {
		return l.snapshot.root
	}
	return l
}
