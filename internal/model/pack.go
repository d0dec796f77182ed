package model

import (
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

// Pack returns a copy of what the drafts hold, in their order.
func Pack(drafts ...*Draft) Content {
	var parts []*LayerDraft
	for _, d := range drafts {
		parts = append(parts, d.parts...)
	}
	slices.SortStableFunc(parts, func(a, b *LayerDraft) int { return a.layer.Compare(b.layer) })
	c := Content{placements: joinPlacements(drafts)}
	for len(parts) > 0 {
		layer, n := parts[0].layer, 1
		for n < len(parts) && parts[n].layer == layer {
			n++
		}
		if !parts[0].kept {
			c.unread = append(c.unread, layer)
		} else if joined := joinLayer(parts[:n]); !joined.Extent.Empty() {
			c.layers, c.own = append(c.layers, layer), append(c.own, joined)
		}
		parts = parts[n:]
	}
	return c
}

// joinLayer packs the parts of one layer, in order, and sums them up.
func joinLayer(parts []*LayerDraft) CellLayer {
	s := &Shapes{
		outlines: gather(parts, func(d *LayerDraft) []outline { return d.outlines }),
		points:   gather(parts, func(d *LayerDraft) []geom.Point { return d.points }),
		labels:   gather(parts, func(d *LayerDraft) []label { return d.labels }),
		texts:    gather(parts, func(d *LayerDraft) []byte { return d.texts }),
	}
	layer := CellLayer{Extent: geom.Nowhere(), own: s}
	bounds := make([][]geom.Rect, 2*len(parts))
	outlines, labels := s.outlines, s.labels
	var points, texts uint32
	for i, part := range parts {
		bounds[i], bounds[len(parts)+i] = part.boxes, part.bounds
		for k := range part.outlines {
			outlines[k].end += points
		}
		for k := range part.labels {
			labels[k].end += texts
		}
		outlines, labels = outlines[len(part.outlines):], labels[len(part.labels):]
		points, texts = points+uint32(len(part.points)), texts+uint32(len(part.texts))
		layer.Slanted = layer.Slanted || part.slanted
	}
	s.Bounds = slices.Concat(bounds...)

	layer.Shapes, layer.Labels = uint64(len(s.Bounds)), uint64(len(s.labels))
	for _, r := range s.Bounds {
		layer.Extent = layer.Extent.Union(r)
	}
	for _, label := range s.labels {
		layer.Extent = layer.Extent.Union(geom.RectOf(label.at, label.at))
	}
	return layer
}

func gather[T any](parts []*LayerDraft, field func(*LayerDraft) []T) []T {
	fields := make([][]T, len(parts))
	for i, part := range parts {
		fields[i] = field(part)
	}
	return slices.Concat(fields...)
}

// joinPlacements packs the placements of a cell's drafts, in order. It returns nil for none.
func joinPlacements(drafts []*Draft) *Placements {
	count := 0
	for _, d := range drafts {
		count += len(d.placements)
	}
	if count == 0 {
		return nil
	}
	all := &Placements{list: make([]placement, 0, count)}
	for _, d := range drafts {
		// As within a draft, a form that repeats is kept once, so where drafts were cut does not show.
		if n := len(all.forms); n > 0 && len(d.forms) > 0 && all.forms[n-1] == d.forms[0] {
			all.forms = all.forms[:n-1]
		}
		for _, p := range d.placements {
			if p.form >= firstForm {
				p.form += uint32(len(all.forms))
			}
			all.list = append(all.list, p)
		}
		all.forms = append(all.forms, d.forms...)
	}
	return all
}
