package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/text"
)

// An Edit is a state that is being made from another.
type Edit struct {
	state
	changes []Change

	open  *Cell // the one that is being changed, or nil. The state has it as it was
	loose bool  // its summary may be too large
}

// ErrNoElement says that a key names nothing.
var ErrNoElement = errors.New("no such shape, label or placement: it has been deleted, or belongs to another layout")

// Edit returns the state that some changes make of s, or their error.
func (s *Snapshot) Edit(change func(*Edit) error) (*Snapshot, error) {
	e := Edit{state: s.state}
	err := change(&e)
	if err == nil {
		err = e.close()
	}
	if err := cmp.Or(s.root.Err(), err); err != nil {
		return nil, err
	}
	e.history = e.history.then(e.changes)
	return &Snapshot{state: e.state}, nil
}

// AddCell adds an empty cell.
func (e *Edit) AddCell(cell string) error {
	if err := e.checkFree(cell); err != nil {
		return err
	}
	c := &Cell{ID: e.count, Name: cell, Extent: geom.Nowhere(), Depth: 1}
	e.count, e.changed, e.added = e.count+1, e.changed.with(number(c.ID), c), e.added.with(name(cell), c.ID)
	return nil
}

func (e *Edit) checkFree(cell string) error {
	switch {
	case cell == "" || cell == ContextCell:
		return fmt.Errorf("a cell cannot be named %q", cell)
	case e.named(cell) != nil:
		return fmt.Errorf("there is a cell named %.200q already", cell)
	}
	return nil
}

// id returns the id of a named cell.
func (e *Edit) id(cell string) (int, error) {
	if c := e.named(cell); c != nil {
		return c.ID, nil
	}
	var names []string
	for _, c := range e.directory().Cells {
		names = append(names, c.Name)
	}
	return 0, errkind.Newf(errkind.ErrNoSuchCell, "no cell is named %q%s", cell, text.Hint(cell, names))
}

// turnTo opens a cell for changes.
func (e *Edit) turnTo(id int) error {
	if e.open != nil && e.open.ID == id {
		return nil
	}
	if err := e.close(); err != nil {
		return err
	}
	e.open = e.changeable(id)
	e.open.Undefined, e.open.Properties = false, e.open.Properties.Detached()
	return nil
}

func (e *Edit) changeable(id int) *Cell {
	c := new(Cell)
	c.copy(e.cell(id))
	c.Layers = slices.Clone(c.Layers)
	return c
}

func (e *Edit) newKey(of list, layer Layer) Key {
	return Key{root: e.root, serial: serials.Add(1), cell: uint32(e.open.ID), list: of, layer: layer}
}

// Draw adds the one shape or label of a draft to a cell.
func (e *Edit) Draw(cell string, layer Layer, d *LayerDraft) (key Key, err error) {
	id, err := e.id(cell)
	if err != nil {
		return key, err
	}
	if _, known := e.base.LayerID(layer); !known {
		err = e.close()
		e.addLayers([]Layer{layer})
	}
	if err := cmp.Or(err, e.turnTo(id)); err != nil {
		return key, err
	}
	key = e.newKey(shapeList, layer)
	if len(d.labels) > 0 {
		key.list = labelList
	}
	e.putDrawn(key, nowhere, d)
	return key, nil
}

// Place adds a placement to a cell.
func (e *Edit) Place(cell, child string, t geom.Transform, array Array, a Annotation) (key Key, err error) {
	id, err := e.id(cell)
	if err != nil {
		return key, err
	}
	placed, err := e.id(child)
	if err != nil {
		return key, err
	}
	if placed == id || slices.Contains(e.ancestors(id), placed) {
		return key, fmt.Errorf("placing %q in %q would form a cycle; no cell may place itself", child, cell)
	}
	if err := e.turnTo(id); err != nil {
		return key, err
	}
	key = e.newKey(placementList, Layer{})
	return key, e.putPlacement(key, nowhere, onePlacement(e.cell(placed), t, array, a))
}

// Move applies a transform to an element.
func (e *Edit) Move(key Key, by geom.Transform) error {
	n, err := e.locate(key)
	if err != nil {
		return err
	}
	if key.list == placementList {
		from, i := e.open.placements.find(uint32(n))
		return e.putPlacement(key, n, e.placementUnder(from, i, by))
	}
	from, i := e.drawnAt(key, uint32(n))
	moved, err := drawnUnder(key.list, from, i, by)
	if err == nil {
		e.putDrawn(key, n, moved)
	}
	return err
}

// Delete removes an element.
func (e *Edit) Delete(key Key) error {
	n, err := e.locate(key)
	switch {
	case err != nil:
		return err
	case key.list == placementList:
		e.removePlacement(uint32(n))
	default:
		e.removeDrawn(key, uint32(n))
	}
	return nil
}

// nowhere is the number of an element that is not in its list.
const nowhere = -1

// locate opens the cell of an element, and returns its number in its list.
func (e *Edit) locate(key Key) (n int64, err error) {
	if key.root != e.root || int(key.cell) >= e.count {
		return nowhere, ErrNoElement
	}
	if err := e.turnTo(int(key.cell)); err != nil {
		return nowhere, err
	}
	n, edited := e.homes.get(key)
	switch {
	case edited:
	case key.serial != 0:
		n = nowhere
	case key.repetition != 0:
		err = e.takeOut(key.Member)
		n, edited = e.homes.get(key)
		if !edited {
			n = nowhere
		}
	default:
		n = e.asRead(key)
	}
	if err == nil && n == nowhere {
		err = ErrNoElement
	}
	return n, err
}

// asRead returns the number of an element that no edit has touched. The key may be of a cell that was taken and undone.
func (e *Edit) asRead(key Key) int64 {
	length := e.open.placements.Len()
	if key.list != placementList {
		length = 0
		if id, known := e.base.LayerID(key.layer); known && e.open.Layer(id) != nil {
			length = int(editsOf(e.open.Layer(id)).of(key.list).length)
		}
	}
	if int(key.number) >= length {
		return nowhere
	}
	return int64(key.number)
}
