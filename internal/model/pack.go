package model

import (
	"math/bits"
	"slices"

	"github.com/layq/layq/geom"
)

// A Content is all that one cell holds, packed, before it belongs to a layout.
type Content struct {
	layers     []Layer // of own, whose ids are not known yet
	own        []CellLayer
	unread     []Layer
	placements *Placements
}

// Flush moves d's content into a compact copy, which may only be passed to
// [Builder.Pack], once. A reader flushes a large cell piece by piece, so that its
// draft stays small enough for the cache and no array is grown far.
func (b *Builder) Flush(d *Draft) *Draft {
	size := len(bytesOf(d.placements))
	for _, p := range d.parts {
		size += p.size()
	}
	flushed := b.spare.Get()
	if size > len(flushed.memory) {
		flushed.memory = b.scratch.take(1 << bits.Len(uint(size-1)))
	}
	memory := flushed.memory
	flushed.parts, flushed.flushed, flushed.annotations = flushed.parts[:0], true, d.annotations
	flushed.placements, flushed.forms = join(&memory, d.placements), append(flushed.forms[:0], d.forms...)
	for _, p := range d.parts {
		*flushed.addPart() = LayerDraft{
			layer: p.layer, kept: p.kept, slanted: p.slanted, extent: p.measure(), annotations: p.annotations, spines: p.spines,
			boxes: join(&memory, p.boxes), bounds: join(&memory, p.bounds), outlines: join(&memory, p.outlines),
			points: join(&memory, p.points), labels: join(&memory, p.labels),
		}
	}
	for i, p := range d.parts { // last, as they would leave the others unaligned
		flushed.parts[i].texts = join(&memory, p.texts)
	}
	d.Reset()
	return flushed
}

// size returns the bytes in d's arrays.
func (d *LayerDraft) size() int {
	return len(bytesOf(d.boxes)) + len(bytesOf(d.bounds)) + len(bytesOf(d.outlines)) + len(bytesOf(d.points)) + len(bytesOf(d.labels)) +
		len(d.texts)
}

func (d *LayerDraft) measure() geom.Rect {
	extent := boundsOf(d.boxes).Union(boundsOf(d.bounds))
	for _, label := range d.labels {
		extent = extent.Union(geom.RectOf(label.at, label.at))
	}
	return extent
}

// Pack returns a copy of what the drafts hold, in their order.
func (b *Builder) Pack(drafts ...*Draft) Content {
	var parts []*LayerDraft
	for _, d := range drafts {
		parts = append(parts, d.parts...)
		for i := 0; i < len(d.parts) && !d.flushed; i++ {
			d.parts[i].extent = d.parts[i].measure()
		}
	}
	slices.SortStableFunc(parts, func(a, b *LayerDraft) int { return a.layer.Compare(b.layer) })
	c := Content{placements: b.joinPlacements(drafts)}
	if len(drafts) == 1 { // then each part is a layer
		c.layers, c.own = make([]Layer, 0, len(parts)), make([]CellLayer, 0, len(parts))
	}
	for len(parts) > 0 {
		layer, n := parts[0].layer, 1
		for n < len(parts) && parts[n].layer == layer {
			n++
		}
		if !parts[0].kept {
			c.unread = append(c.unread, layer)
		} else if joined := b.joinLayer(parts[:n]); !joined.Extent.Empty() {
			c.layers, c.own = append(c.layers, layer), append(c.own, joined)
		}
		parts = parts[n:]
	}
	for _, d := range drafts {
		if d.flushed {
			b.spare.Put(d)
		}
	}
	return c
}

// joinLayer packs the parts of one layer, in order, and sums them up.
func (b *Builder) joinLayer(parts []*LayerDraft) CellLayer {
	layer, size := CellLayer{Extent: geom.Nowhere()}, 0
	for _, part := range parts {
		size += part.size()
		layer.Extent, layer.Slanted = layer.Extent.Union(part.extent), layer.Slanted || part.slanted
	}
	memory := b.permanent.take(size)
	boxes := each(parts, func(d *LayerDraft) []geom.Rect { return d.boxes })
	s := &Shapes{
		Bounds:   join(&memory, append(boxes, each(parts, func(d *LayerDraft) []geom.Rect { return d.bounds })...)...),
		outlines: join(&memory, each(parts, func(d *LayerDraft) []outline { return d.outlines })...),
		points:   join(&memory, each(parts, func(d *LayerDraft) []geom.Point { return d.points })...),
		labels:   join(&memory, each(parts, func(d *LayerDraft) []label { return d.labels })...),
		texts:    join(&memory, each(parts, func(d *LayerDraft) []byte { return d.texts })...),
	}
	s.annotations, s.spines = joinAnnotations(parts), joinSpines(parts, s.Boxes())
	outlines, labels := s.outlines, s.labels
	var points, texts uint32
	for _, part := range parts {
		for k := range part.outlines {
			outlines[k].end += points
		}
		for k := range part.labels {
			labels[k].end += texts
		}
		outlines, labels = outlines[len(part.outlines):], labels[len(part.labels):]
		points, texts = points+uint32(len(part.points)), texts+uint32(len(part.texts))
	}
	layer.Shapes, layer.Labels, layer.own = uint64(len(s.Bounds)), uint64(len(s.labels)), s
	return layer
}

// joinAnnotations numbers elements as [Shapes] does: the boxes of all parts, then their outlines, then their labels.
func joinAnnotations(parts []*LayerDraft) annotations {
	var all annotationTable
	offset := 0
	for list := range lists {
		for _, part := range parts {
			if part.annotations != nil {
				all.addAll(&part.annotations[list], offset)
			}
			offset += part.Mark()[list]
		}
	}
	return annotationsOf(all)
}

// joinSpines numbers the outlines of all parts from first.
func joinSpines(parts []*LayerDraft, first int) annotations {
	var all annotationTable
	for _, part := range parts {
		if part.spines != nil {
			all.addAll(part.spines, first)
		}
		first += len(part.outlines)
	}
	return annotationsOf(all)
}

func each[S, T any](from []S, field func(S) T) []T {
	fields := make([]T, len(from))
	for i := range from {
		fields[i] = field(from[i])
	}
	return fields
}

// joinPlacements packs the placements of a cell's drafts, in order. It returns nil for none.
func (b *Builder) joinPlacements(drafts []*Draft) *Placements {
	size, forms := 0, 0
	for _, d := range drafts {
		size, forms = size+len(bytesOf(d.placements)), forms+len(d.forms)
	}
	if size == 0 {
		return nil
	}
	memory := b.permanent.take(size)
	all := &Placements{list: join(&memory, each(drafts, func(d *Draft) []placement { return d.placements })...), forms: make([]Form, 0, forms)}
	var annotated annotationTable
	rest := all.list
	for _, d := range drafts {
		annotated.addAll(&d.annotations, len(all.list)-len(rest))
		// A form that repeats across two drafts is kept once, as it is within one. So the
		// result does not depend on where the reader flushed.
		if n := len(all.forms); n > 0 && len(d.forms) > 0 && all.forms[n-1] == d.forms[0] {
			all.forms = all.forms[:n-1]
		}
		for i := 0; i < len(d.placements) && len(d.forms) > 0; i++ {
			if rest[i].form >= firstForm {
				rest[i].form += uint32(len(all.forms))
			}
		}
		rest, all.forms = rest[len(d.placements):], append(all.forms, d.forms...)
	}
	all.annotations = annotationsOf(annotated)
	return all
}
