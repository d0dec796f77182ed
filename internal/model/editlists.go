package model

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
)

// This file puts elements into the lists of an edit's open cell, and takes them out. It keeps the cell's summary true, or marks it loose.

var errOutOfRange = errkind.Newf(errkind.ErrOutOfRange, "it would leave the range of 32-bit coordinates")

// editsOf returns a copy of a layer's edits, to be changed.
func editsOf(l *CellLayer) *layerEdits {
	if l.edits != nil {
		return &layerEdits{flat: l.edits.flat, shapes: l.edits.shapes, labels: l.edits.labels}
	}
	e := &layerEdits{flat: l.Own()}
	if e.flat == nil {
		e.flat = new(Shapes)
	}
	e.shapes.length, e.labels.length = uint32(len(e.flat.Bounds)), uint32(len(e.flat.labels))
	return e
}

func (e *layerEdits) of(kind list) *overlay[Shapes] {
	if kind == labelList {
		return &e.labels
	}
	return &e.shapes
}

// openLayer returns a layer of the open cell, with edits that may be changed.
func (e *Edit) openLayer(layer Layer) *CellLayer {
	id, _ := e.base.LayerID(layer)
	i, found := e.open.layerIndex(id)
	if !found {
		e.open.Layers = slices.Insert(e.open.Layers, i, CellLayer{ID: id, Extent: geom.Nowhere()})
	}
	l := &e.open.Layers[i]
	l.edits, l.own, l.Section = editsOf(l), nil, 0
	return l
}

func (e *Edit) drawnAt(key Key, n uint32) (*Shapes, uint32) {
	edits := e.openLayer(key.layer).edits
	return edits.of(key.list).find(edits.flat, n)
}

// drawnUnder returns a draft of shape or label i under a transform.
func drawnUnder(kind list, from *Shapes, i uint32, t geom.Transform) (*LayerDraft, error) {
	d := new(LayerDraft)
	if kind == labelList && d.CopyLabel(from, i, t) || kind == shapeList && d.CopyShape(from, i, t) {
		return d, nil
	}
	return nil, errOutOfRange
}

// putDrawn puts the one shape or label of a draft in the place of number n, or at the end if that is nowhere.
func (e *Edit) putDrawn(key Key, n int64, d *LayerDraft) {
	l, one, bounds := e.openLayer(key.layer), d.shapes(), d.measure()
	list := l.edits.of(key.list)
	l.Extent, l.Slanted, one.key = l.Extent.Union(bounds), l.Slanted || d.slanted, &key
	if n == nowhere {
		n = int64(list.length)
		e.homes = e.homes.with(key, n)
		l.count(key.list, 1)
	} else {
		e.vacate(l, key, uint32(n))
	}
	*list = list.with(uint32(n), bounds, one)
	e.changes = append(e.changes, Change{Cell: e.open.ID, Layer: key.layer, Bounds: bounds, ZeroArea: one.HasZeroArea()})
}

func (e *Edit) removeDrawn(key Key, n uint32) {
	l := e.openLayer(key.layer)
	e.vacate(l, key, n)
	list := l.edits.of(key.list)
	*list, e.homes = list.without(n), e.homes.with(key, nowhere)
	e.loose = e.loose || l.saturated()
	l.count(key.list, ^uint64(0))
}

// vacate notes that a shape or label leaves its place.
func (e *Edit) vacate(l *CellLayer, key Key, n uint32) {
	from, i := l.edits.of(key.list).find(l.edits.flat, n)
	if key.list == shapeList {
		e.leave(l, Change{Bounds: from.Bounds[i], ZeroArea: from.zeroArea(i)})
	} else {
		e.leave(l, Change{Bounds: geom.RectOf(from.labels[i].at, from.labels[i].at)})
	}
}

func (e *Edit) leave(l *CellLayer, c Change) {
	c.Cell, c.Layer = e.open.ID, e.base.Layers[l.ID]
	e.loose, e.changes = e.loose || !l.Extent.Grow(-1).Contains(c.Bounds), append(e.changes, c)
}

// count adds to the number of shapes or labels. The sum wraps around, which is how to subtract, unless it has stopped.
func (l *CellLayer) count(kind list, more uint64) {
	switch {
	case l.saturated():
	case kind == labelList:
		l.Labels += more
	default:
		l.Shapes += more
	}
}

// saturated reports whether a count may have stopped at the largest uint64.
func (l *CellLayer) saturated() bool { return max(l.Shapes, l.Labels) >= 1<<62 }

// onePlacement returns a list of one.
func onePlacement(child *Cell, t geom.Transform, array Array, a Annotation) *Placements {
	var d Draft
	d.PlaceUnder(Ref(child.ID), t, array)
	d.AnnotatePlacement(a)
	return d.placed()
}

// placementUnder returns placement i of a flat list under a transform.
func (e *Edit) placementUnder(from *Placements, i uint32, by geom.Transform) *Placements {
	id, t, array := from.at(i)
	turned := Single()
	if array != nil {
		turned = array.Under(by)
	}
	return onePlacement(e.cell(id), by.After(t), turned, from.Annotation(i))
}

// openPlacements returns the placement edits of the open cell, to be changed.
func (e *Edit) openPlacements() *placementEdits {
	edits := new(placementEdits)
	if p := e.open.placements; p != nil && p.edits != nil {
		*edits = *p.edits
	} else {
		edits.flat, edits.length = &Cell{Layout: e.directory(), placements: p}, uint32(p.Len())
	}
	e.open.placements = &Placements{edits: edits}
	return edits
}

// putPlacement puts a list of one in the place of number n, or at the end if that is nowhere.
func (e *Edit) putPlacement(key Key, n int64, one *Placements) error {
	id, t, array := one.at(0)
	child, copies := e.cell(id), array.Copies()
	bounds, fits := placedBounds(child.Extent, t, array)
	if !fits {
		return errOutOfRange
	}
	if err := e.include(child, t, array); err != nil {
		return err
	}
	before, _ := e.uses.get(use{id, e.open.ID})
	e.uses = e.uses.with(use{id, e.open.ID}, before+copies)
	edits := e.openPlacements()
	if n == nowhere {
		n = int64(edits.length)
		e.homes = e.homes.with(key, n)
	} else {
		e.exclude(uint32(n))
	}
	one.key, edits.overlay = &key, edits.with(uint32(n), bounds, one)
	return nil
}

func (e *Edit) removePlacement(n uint32) {
	e.exclude(n)
	e.homes = e.homes.with(e.placementKey(n), nowhere)
	edits := e.openPlacements()
	last := edits.length - 1
	if n != last {
		key := e.placementKey(last)
		from, i := e.open.placements.find(last)
		one := e.placementUnder(from, i, geom.Transform{})
		one.key, e.homes = &key, e.homes.with(key, int64(n))
		edits.overlay = edits.with(n, e.boundsOf(one), one)
	}
	edits.overlay = edits.without(last)
	edits.length = last
}

func (e *Edit) placementKey(n uint32) Key {
	from, i := e.open.placements.find(n)
	if from.key != nil {
		return *from.key
	}
	return Key{root: e.root, cell: uint32(e.open.ID), list: placementList, number: i}
}

func (e *Edit) boundsOf(one *Placements) geom.Rect {
	id, t, array := one.at(0)
	bounds, _ := placedBounds(e.cell(id).Extent, t, array)
	return bounds
}

// include adds a placement to the summary.
func (e *Edit) include(child *Cell, t geom.Transform, array *Array) error {
	c, s := e.open, summarizer{slot: make([]int32, len(e.base.Layers))}
	for i, l := range c.Layers {
		s.slot[l.ID] = int32(i + 1)
	}
	if err := s.add(c, child, t, array, array.Copies()); err != nil {
		return err
	}
	c.Depth = max(c.Depth, child.Depth+1)
	c.sortLayers()
	e.notePlaced(child, t, array)
	return nil
}

func (e *Edit) notePlaced(child *Cell, t geom.Transform, array *Array) {
	for _, l := range child.Layers {
		bounds, _ := placedBounds(l.Extent, t, array)
		e.changes = append(e.changes, Change{Cell: e.open.ID, Layer: e.base.Layers[l.ID], Bounds: bounds, Placed: true})
	}
}

// exclude takes placement n out of the summary.
func (e *Edit) exclude(n uint32) {
	from, i := e.open.placements.find(n)
	id, t, array := from.at(i)
	for _, below := range e.cell(id).Layers {
		l := e.open.Layer(below.ID)
		bounds, _ := placedBounds(below.Extent, t, array)
		e.leave(l, Change{Bounds: bounds, Placed: true})
		e.loose = e.loose || l.saturated()
		l.count(shapeList, -below.Shapes*array.Copies())
		l.count(labelList, -below.Labels*array.Copies())
	}
	u := use{id, e.open.ID}
	if before, _ := e.uses.get(u); before == array.Copies() {
		e.uses = e.uses.without(u)
	} else {
		e.uses = e.uses.with(u, before-array.Copies())
	}
}
