package model

import (
	"slices"

	"github.com/layq/layq/geom"
)

// A Draft collects all or a part of one cell's content. Different drafts may
// be filled at the same time. The zero Draft is ready to use.
type Draft struct {
	layers     map[Layer]*LayerDraft
	placements []placement // of cells by Ref
	forms      []Form
}

// A LayerDraft collects a draft's shapes and labels on one layer.
type LayerDraft struct {
	boxes    []geom.Rect
	bounds   []geom.Rect // of outlines
	outlines []outline
	points   []geom.Point
	labels   []label
	texts    []byte
	slanted  bool
}

// On returns the part of d for a layer.
func (d *Draft) On(layer Layer) *LayerDraft {
	part := d.layers[layer]
	if part == nil {
		if d.layers == nil {
			d.layers = map[Layer]*LayerDraft{}
		}
		part = new(LayerDraft)
		d.layers[layer] = part
	}
	return part
}

// Place adds a single placement on the grid.
func (d *Draft) Place(cell Ref, o geom.Orientation, at geom.Point) {
	d.placements = append(d.placements, placement{uint32(cell), at, uint32(o)})
}

// PlaceForm adds any placement: the form's transform, then a move to at.
func (d *Draft) PlaceForm(cell Ref, form Form, at geom.Point) {
	if o, _ := form.Transform.Orientation(); form.Array.Size() == 1 && form.Transform == geom.Place(o, geom.Point{}) {
		d.Place(cell, o, at)
		return
	}
	if n := len(d.forms); n == 0 || d.forms[n-1] != form {
		d.forms = append(d.forms, form)
	}
	d.placements = append(d.placements, placement{uint32(cell), at, firstForm + uint32(len(d.forms)-1)})
}

// Box adds a box, which must not be empty.
func (d *LayerDraft) Box(r geom.Rect) { d.boxes = append(d.boxes, r) }

// Polygon adds a copy of p, which may repeat its first point. One of no points is dropped.
func (d *LayerDraft) Polygon(p geom.Polygon) {
	for len(p) > 1 && p[len(p)-1] == p[0] {
		p = p[:len(p)-1]
	}
	if p.IsRect() {
		d.Box(geom.RectOf(p[0], p[2]))
		return
	}
	first := len(d.points)
	d.points = append(d.points, p...)
	d.closeOutline(first, Polygon)
}

// Path adds a path's outline, and reports whether it lies within the coordinate range.
func (d *LayerDraft) Path(p geom.Path) (fits bool) {
	first := len(d.points)
	d.points, fits = p.AppendOutline(d.points)
	d.closeOutline(first, Path)
	return fits
}

func (d *LayerDraft) closeOutline(first int, kind Kind) {
	p := geom.Polygon(d.points[first:])
	if len(p) == 0 {
		return
	}
	d.bounds = append(d.bounds, p.Bounds())
	if p.IsRect() {
		d.points = d.points[:first]
	} else if !d.slanted {
		d.slanted = !p.Rectilinear()
	}
	d.outlines = append(d.outlines, outline{uint32(len(d.points)), kind})
}

// Label adds a label with a copy of text.
func (d *LayerDraft) Label(text []byte, at geom.Point) {
	d.texts = append(d.texts, text...)
	d.labels = append(d.labels, label{at, uint32(len(d.texts))})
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
