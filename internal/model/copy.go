package model

import "github.com/layq/layq/geom"

// CopyShape adds shape i of from under t, with its kind, spine and annotation. A path that t takes off
// the grid becomes a polygon. It adds nothing, and returns false, if the shape would leave the coordinate range.
func (d *LayerDraft) CopyShape(from *Shapes, i uint32, t geom.Transform) (fits bool) {
	bounds, fits := t.Bounds(from.Bounds[i])
	if !fits {
		return false
	}
	mark, first := d.Mark(), len(d.points)
	kind, points := from.Outline(i)
	_, onGrid := t.Orientation()
	if corners := from.Bounds[i].Corners(); points == nil && !onGrid {
		points = corners[:]
	}
	switch {
	case kind == Path && onGrid:
		d.points = t.AppendPolygon(d.points, points)
		if points == nil {
			d.rectangularPath(bounds)
		} else {
			d.closeOutline(first, Path)
		}
		d.copySpine(from, i, t)
	case points == nil:
		d.Box(bounds)
	default:
		d.placed = t.AppendPolygon(d.placed[:0], points)
		d.Polygon(d.placed)
	}
	d.Annotate(mark, from.ShapeAnnotation(i))
	return true
}

// copySpine gives the last outline the spine of shape i of from, under a transform on the grid.
func (d *LayerDraft) copySpine(from *Shapes, i uint32, t geom.Transform) {
	p, known := from.SpineIn(d.placed, i)
	d.placed = p.Spine
	if !known {
		return
	}
	if _, fits := t.Bounds(d.placed.Bounds()); fits { // a spine can reach beyond its outline
		p.Spine = t.AppendPolygon(d.placed[:0], d.placed)
		r, straight := straightWire(p)
		d.keepSpine(p, straight && r == d.bounds[len(d.bounds)-1])
	}
}

// CopyLabel is like [LayerDraft.CopyShape] for label i, whose style turns with it.
func (d *LayerDraft) CopyLabel(from *Shapes, i uint32, t geom.Transform) (fits bool) {
	text, at := from.Label(i)
	if _, fits := t.Bounds(geom.RectOf(at, at)); !fits {
		return false
	}
	mark, a := d.Mark(), from.LabelAnnotation(i)
	if o, onGrid := t.Orientation(); o != geom.R0 || !onGrid {
		style, properties := a.CutStyle()
		a = append(Annotation{}.AppendStyle(style.Under(t)), properties...)
	}
	d.Label(text, t.Point(at))
	d.Annotate(mark, a)
	return true
}

// CopyPlacement adds placement i of from, with its array and annotation, as one of cell.
func (d *Draft) CopyPlacement(from *Placements, i uint32, cell Ref) {
	from, i = from.find(i)
	if p := from.list[i]; p.form < firstForm {
		d.Place(cell, geom.Orientation(p.form), p.at)
	} else {
		d.PlaceForm(cell, from.forms[p.form-firstForm], p.at)
	}
	d.AnnotatePlacement(from.Annotation(i))
}
