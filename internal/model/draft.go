package model

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// A Draft collects all or a part of one cell's content. Different drafts may
// be filled at the same time. The zero Draft is ready to use.
type Draft struct {
	// Keep picks the layers to collect. Nil keeps all.
	Keep func(Layer) bool
	// NoSpines keeps only the outline of each path, and not how it was drawn.
	NoSpines bool

	parts       []*LayerDraft // in order of first use; spare ones lie beyond the length
	byLayer     map[Layer]*LayerDraft
	last        *LayerDraft
	placements  []placement // of cells by Ref
	forms       []Form
	annotations annotationTable // of the placements

	flushed bool   // it came from [Builder.Flush]
	memory  []byte // then its arrays lie here
}

// A LayerDraft collects a draft's shapes and labels on one layer.
type LayerDraft struct {
	layer    Layer
	kept     bool
	slanted  bool
	extent   geom.Rect // known once it is flushed or packed
	boxes    []geom.Rect
	bounds   []geom.Rect // of outlines
	outlines []outline
	points   []geom.Point
	labels   []label
	texts    []byte

	annotations *[lists]annotationTable // nil until one is added
	spines      *annotationTable        // of outlines; likewise
	noSpines    bool

	placed geom.Polygon // scratch memory
}

// A layer's draft numbers its boxes, its outlines and its labels in three separate lists.
const lists = 3

// A Mark is how long each list of a [LayerDraft] was at some time.
type Mark [lists]int

// Mark returns a mark for [LayerDraft.Annotate].
func (d *LayerDraft) Mark() Mark { return Mark{len(d.boxes), len(d.outlines), len(d.labels)} }

// Annotate gives a copy of a to the shapes and labels added since the mark.
func (d *LayerDraft) Annotate(since Mark, a Annotation) {
	if len(a) == 0 {
		return
	}
	if d.annotations == nil {
		d.annotations = new([lists]annotationTable)
	}
	for list, length := range d.Mark() {
		d.annotations[list].add(since[list], length-since[list], a)
	}
}

// AnnotatePlacement gives a copy of a to the last placement.
func (d *Draft) AnnotatePlacement(a Annotation) { d.annotations.add(len(d.placements)-1, 1, a) }

// On returns the part of d for a layer, or nil if that layer is not kept.
func (d *Draft) On(layer Layer) *LayerDraft {
	if d.last == nil || d.last.layer != layer {
		d.turnTo(layer)
	}
	if !d.last.kept {
		return nil
	}
	return d.last
}

func (d *Draft) turnTo(layer Layer) {
	d.last = d.byLayer[layer]
	if d.last != nil {
		return
	}
	if d.byLayer == nil {
		d.byLayer = map[Layer]*LayerDraft{}
	}
	p := d.addPart()
	*p = LayerDraft{
		layer: layer, kept: d.Keep == nil || d.Keep(layer), noSpines: d.NoSpines, placed: p.placed,
		boxes: p.boxes[:0], bounds: p.bounds[:0], outlines: p.outlines[:0],
		points: p.points[:0], labels: p.labels[:0], texts: p.texts[:0],
	}
	d.byLayer[layer], d.last = p, p
}

// addPart returns a new last part, which holds whatever it did when it was last used.
func (d *Draft) addPart() *LayerDraft {
	n := len(d.parts)
	d.parts = slices.Grow(d.parts, 1)[:n+1]
	if d.parts[n] == nil {
		d.parts[n] = new(LayerDraft)
	}
	return d.parts[n]
}

// Reset empties d, and keeps its memory for the next cell.
func (d *Draft) Reset() {
	for _, part := range d.parts {
		delete(d.byLayer, part.layer)
	}
	d.parts, d.last, d.placements, d.forms = d.parts[:0], nil, d.placements[:0], d.forms[:0]
	d.annotations = annotationTable{}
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

// PlaceUnder adds any placement, given the transform of its first element.
func (d *Draft) PlaceUnder(cell Ref, t geom.Transform, a Array) {
	at := t.Point(geom.Point{})
	d.PlaceForm(cell, Form{t.Moved(-int64(at.X), -int64(at.Y)), a}, at)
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

// Path adds a path, and reports whether it lies within the coordinate range. One of no points is dropped.
func (d *LayerDraft) Path(p geom.Path) (fits bool) {
	if r, ok := straightWire(p); ok {
		d.rectangularPath(r)
		if !d.noSpines {
			d.keepSpine(p, true)
		}
		return true
	}
	first := len(d.points)
	d.points, fits = p.AppendOutline(d.points)
	if len(d.points) > first {
		d.closeOutline(first, Path)
		d.keepSpine(p, false)
	}
	return fits
}

func (d *LayerDraft) rectangularPath(r geom.Rect) {
	d.bounds = append(d.bounds, r)
	d.outlines = append(d.outlines, outline{uint32(len(d.points)), Path})
}

// keepSpine notes that the last outline was drawn as p.
func (d *LayerDraft) keepSpine(p geom.Path, straight bool) {
	if d.noSpines {
		return
	}
	if d.spines == nil {
		d.spines = new(annotationTable)
	}
	var room [64]byte
	last := len(d.outlines) - 1
	d.spines.add(last, 1, appendSpine(room[:0], p, d.bounds[last], straight))
}

// straightWire returns the outline of the commonest path, one segment along an
// axis, without the general case's floating point. It declines all others.
func straightWire(p geom.Path) (r geom.Rect, ok bool) {
	if len(p.Spine) != 2 || p.Round || p.Width <= 0 || p.Begin|p.End < 0 {
		return r, false
	}
	a, b := p.Spine[0], p.Spine[1]
	if (a.X == b.X) == (a.Y == b.Y) {
		return r, false
	}
	before, after, half := int64(p.Begin), int64(p.End), (int64(p.Width)+1)/2
	if a.X > b.X || a.Y > b.Y {
		a, b, before, after = b, a, after, before
	}
	left, down, right, up := before, half, after, half
	if a.X == b.X {
		left, down, right, up = half, before, half, after
	}
	minX, minY, maxX, maxY := int64(a.X)-left, int64(a.Y)-down, int64(b.X)+right, int64(b.Y)+up
	return geom.Rect{MinX: int32(minX), MinY: int32(minY), MaxX: int32(maxX), MaxY: int32(maxY)},
		min(minX, minY) >= math.MinInt32 && max(maxX, maxY) <= math.MaxInt32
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
