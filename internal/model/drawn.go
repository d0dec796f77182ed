package model

import (
	"iter"
	"slices"
	"sync"

	"github.com/layq/layq/geom"
)

// Drawn is a cell's own shapes and labels on one layer, with any edits. Unlike [CellLayer.Own], it
// costs nothing to get after an edit. Its numbers last through edits, and so may have gaps.
type Drawn struct {
	Flat  *Shapes // as they were read; nil if nothing was ever drawn here
	edits *layerEdits
}

type layerEdits struct {
	flat           *Shapes
	shapes, labels overlay[Shapes]

	packing sync.Once
	packed  *Shapes
}

// Drawn returns what the cell itself holds on this layer.
func (l *CellLayer) Drawn() Drawn {
	if l.edits != nil {
		return Drawn{l.edits.flat, l.edits}
	}
	return Drawn{Flat: l.Own()}
}

// Edited reports whether d may differ from d.Flat.
func (d Drawn) Edited() bool { return d.edits != nil }

// Len returns a number above that of every shape.
func (d Drawn) Len() int {
	if d.edits != nil {
		return int(d.edits.shapes.length)
	}
	return len(d.Flat.Bounds)
}

// Shape returns the list that holds shape n, and its place there.
func (d Drawn) Shape(n uint32) (*Shapes, uint32) {
	if d.edits == nil {
		return d.Flat, n
	}
	return d.edits.shapes.find(d.Flat, n)
}

// Label is like [Drawn.Shape] for a label.
func (d Drawn) Label(n uint32) (*Shapes, uint32) {
	if d.edits == nil {
		return d.Flat, n
	}
	return d.edits.labels.find(d.Flat, n)
}

// Labels yields the list and the place of each label, in order.
func (d Drawn) Labels() iter.Seq2[*Shapes, uint32] {
	return func(yield func(*Shapes, uint32) bool) {
		var length uint32
		if d.edits != nil {
			length = d.edits.labels.length
		} else if d.Flat != nil {
			length = uint32(len(d.Flat.labels))
		}
		for n := range length {
			if own, i := d.Label(n); own != nil && !yield(own, i) {
				return
			}
		}
	}
}

// AppendShapes is [Layout.AppendShapes] for d, which belongs to l.
func (d Drawn) AppendShapes(dst []uint32, l *Layout, window geom.Rect) []uint32 {
	hits := l.AppendShapes(dst, d.Flat, window)
	if d.edits != nil {
		return d.edits.shapes.amend(hits, len(dst), window)
	}
	return hits
}

// AppendLabels is [Layout.AppendLabels] for d, which belongs to l.
func (d Drawn) AppendLabels(dst []uint32, l *Layout, window geom.Rect) []uint32 {
	hits := l.AppendLabels(dst, d.Flat, window)
	if d.edits != nil {
		return d.edits.labels.amend(hits, len(dst), window)
	}
	return hits
}

// pack returns the shapes and labels as one flat list, or nil if none is left.
func (e *layerEdits) pack() *Shapes {
	e.packing.Do(func() {
		var all LayerDraft
		for n := range e.shapes.length {
			if from, i := e.shapes.find(e.flat, n); from != nil {
				all.CopyShape(from, i, geom.Transform{})
			}
		}
		for from, i := range (Drawn{e.flat, e}).Labels() {
			all.CopyLabel(from, i, geom.Transform{})
		}
		if all.Mark() != (Mark{}) {
			e.packed = all.shapes()
		}
	})
	return e.packed
}

// shapes returns what d holds. D must not be used afterwards.
func (d *LayerDraft) shapes() *Shapes {
	parts := []*LayerDraft{d}
	return &Shapes{
		Bounds: slices.Concat(d.boxes, d.bounds), outlines: d.outlines, points: d.points, labels: d.labels, texts: d.texts,
		annotations: joinAnnotations(parts), spines: joinSpines(parts, len(d.boxes)),
	}
}

// summary sums up a list as a cell's own.
func (s *Shapes) summary(id LayerID, slanted bool) CellLayer {
	extent := boundsOf(s.Bounds).Union(boundsOf(s.labelBounds()))
	return CellLayer{ID: id, Slanted: slanted, Extent: extent, Shapes: uint64(len(s.Bounds)), Labels: uint64(len(s.labels))}
}

// placementEdits are the edits to a cell's placements. Their numbers have no gaps: the last takes the place of one that is deleted.
type placementEdits struct {
	overlay[Placements]
	// flat has the list as it was read. Its layout has the cells as they were when that was
	// measured, since an edit to a cell whose placements have been deleted does not come here.
	flat *Cell
}

// find returns the flat list that holds placement i, and its place there.
func (p *Placements) find(i uint32) (*Placements, uint32) {
	if p.edits == nil {
		return p, i
	}
	return p.edits.find(p.edits.flat.placements, i)
}

// pack returns the placements as one flat list, or nil for none. Refs gives the new number of each cell; nil keeps them.
func (p *Placements) pack(refs []Ref) *Placements {
	var all Draft
	for i := range uint32(p.Len()) {
		from, k := p.find(i)
		ref := Ref(from.list[k].cell)
		if refs != nil {
			ref = refs[ref]
		}
		all.CopyPlacement(from, k, ref)
	}
	return all.placed()
}

// placed returns d's placements, or nil for none. D must not be used afterwards.
func (d *Draft) placed() *Placements {
	if len(d.placements) == 0 {
		return nil
	}
	return &Placements{list: d.placements, forms: d.forms, annotations: annotationsOf(d.annotations)}
}
