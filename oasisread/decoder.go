package oasisread

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
)

// A decoder turns sections into cells, one at a time.
type decoder struct {
	parser
	ctx  context.Context
	file *file

	section    *section
	segments   []*segment       // from the one that the cursor is in
	kind       kind             // of the current element
	annotation model.Annotation // its properties
	place      decode.Place     // of the current record
	inCell     bool
	owner      *owner // of the properties that may come next, unless they are an element's
	draft      model.Draft
	parts      []*model.Draft // the flushed pieces of a large cell
	// unread is set for an element on a layer that is not wanted. Its repetition still makes
	// the usual inline cells, so the choice of layers changes no cell or placement.
	unread bool

	lone, shared    model.Draft // for inline cells
	sharedAt        list
	inlines         uint64
	expansionBudget int
	uncharged       int

	ref             model.Ref            // of the modal cell
	refs            map[uint64]model.Ref // by cell number
	label           []byte               // the modal text
	corners         []vector
	points, outline geom.Polygon
}

func (d *decoder) decode(s *section) {
	d.section, d.place, d.inCell, d.inlines, d.expansionBudget = s, decode.Place{}, false, 0, largestExpanded
	d.resetModal()
	d.draft.Reset()
	d.parts = d.parts[:0]
	d.segments = d.file.segments[s.segment:]
	d.cursor = cursor{data: d.segments[0].data, at: s.start}
	d.owner = nil
	if s == d.file.sections[0] {
		d.owner = &owner{isFile: true}
	}
	d.records()
	d.placeShared()
	d.settle()
	if d.err != nil {
		s.err = d.place.Wrap(d.err)
		return
	}
	s.content = d.file.builder.Pack(append(d.parts, &d.draft)...)
}

// more reports whether there is another record, and moves on to the segment that holds it.
func (d *decoder) more() bool { return d.cursor.more() || d.nextSegment() }

func (d *decoder) nextSegment() bool {
	for !d.cursor.more() && d.err == nil && len(d.segments) > 1 {
		d.segments = d.segments[1:]
		d.cursor = cursor{data: d.segments[0].data}
	}
	return d.cursor.more()
}

// records decodes records up to the end of the section.
func (d *decoder) records() {
	for d.more() {
		d.place.Offset = d.segments[0].offsetOf(d.at)
		k := d.record()
		switch {
		case d.err != nil:
			return
		case k.isElement():
			d.element(k)
		case k.isCell():
			if d.section.isCell || d.section == d.file.sections[0] {
				return
			}
			d.place.Cell = string(d.lookUp(&d.file.names.cells, d.name))
			d.section.place, d.section.isCell, d.inCell = d.place, true, true
		case k.isName():
			d.inCell = false
		case k == propertyRecord && d.needs&^d.set != 0:
			d.section.warnings.Add(d.place, "a property repeats values that none before it gave")
		case k == xGeometryRecord:
			d.section.warnings.Add(d.place, "an XGEOMETRY record holds a shape in its writer's own format, and is left out")
		}
		if d.file.annotate {
			d.followOwner(k)
		}
	}
}

func (d *decoder) lookUp(t *table, n name) []byte {
	text, err := t.text(n)
	if err != nil {
		d.fail(err)
	}
	return text
}

func (d *decoder) element(k kind) {
	d.expansionBudget += budgetPerRecord
	d.kind, d.annotation = k, d.annotation[:0]
	d.unread = !k.isPlacement() && d.draft.On(d.elementLayer()) == nil
	if d.file.annotate {
		d.readProperties()
	}
	switch unset := d.needs &^ d.set; {
	case !d.inCell:
		d.damaged("an element stands outside any cell")
	case unset != 0:
		d.damaged("an element leaves out its %s, which none before it gave", variableNames[bits.TrailingZeros32(uint32(unset))])
	case d.unread && !d.repeated:
	case k.isPlacement():
		d.addPlacement(k)
	case k == textRecord:
		d.addLabel()
	case k == rectangleRecord:
		d.repeat(d.shapeAt, itemSize, func(to *model.Draft, at vector) {
			to.On(d.layer).Box(geom.RectOf(d.point(at), d.point(at.plus(vector{d.width, d.height}))))
		})
	case k == polygonRecord && len(d.polygon) < 3:
		d.section.warnings.Add(d.place, "a polygon has too few points, and is left out")
	case k == polygonRecord:
		d.addPolygon(d.polygon)
	case k == pathRecord:
		d.addPath()
	case k == circleRecord:
		d.addCircle()
	default:
		d.corners = d.appendTrapezoid(d.corners[:0])
		d.addPolygon(d.corners)
	}
}

// elementLayer returns the layer of the current shape or label.
func (d *decoder) elementLayer() model.Layer {
	if d.kind == textRecord {
		return d.textLayer
	}
	return d.layer
}

func (d *decoder) coordinate(v int64) int32 {
	if v != int64(int32(v)) {
		d.fail(errRange)
	}
	return int32(v)
}

func (d *decoder) point(v vector) geom.Point {
	p := geom.Point{X: int32(v.x), Y: int32(v.y)}
	if v != (vector{int64(p.X), int64(p.Y)}) {
		d.fail(errRange)
	}
	return p
}

// moved returns points moved to at, in scratch memory.
func (d *decoder) moved(points []vector, at vector) geom.Polygon {
	d.points = d.points[:0]
	for _, p := range points {
		d.points = append(d.points, d.point(at.plus(p)))
	}
	return d.points
}

func outlineSize(points int) int { return itemSize + 8*(points+1) }

func (d *decoder) addPolygon(points []vector) {
	d.repeat(d.shapeAt, outlineSize(len(points)), func(to *model.Draft, at vector) {
		to.On(d.layer).Polygon(d.moved(points, at))
	})
}

func (d *decoder) addPath() {
	path := geom.Path{Width: d.coordinate(2 * d.halfWidth), Begin: d.coordinate(d.begin), End: d.coordinate(d.end)}
	d.repeat(d.shapeAt, outlineSize(2*max(len(d.spine)-2, 0)), func(to *model.Draft, at vector) {
		path.Spine = d.moved(d.spine, at)
		if !to.On(d.layer).Path(path) {
			d.fail(errRange)
		}
	})
}

// addCircle adds the polygon that two round path ends make.
func (d *decoder) addCircle() {
	const vertices = 32
	radius := d.coordinate(d.radius)
	path := geom.Path{Width: d.coordinate(2 * d.radius), Begin: radius, End: radius, Round: true}
	d.repeat(d.shapeAt, outlineSize(vertices), func(to *model.Draft, at vector) {
		var fits bool
		path.Spine = []geom.Point{d.point(at)}
		d.outline, fits = path.AppendOutline(d.outline[:0])
		if !fits {
			d.fail(errRange)
		}
		to.On(d.layer).Polygon(d.outline)
	})
}

func (d *decoder) addLabel() {
	if !d.textResolved {
		d.label, d.textResolved = d.lookUp(&d.file.names.texts, d.text), true
	}
	d.repeat(d.textAt, itemSize+len(d.label), func(to *model.Draft, at vector) {
		to.On(d.textLayer).Label(d.label, d.point(at))
	})
}

func (d *decoder) addPlacement(k kind) {
	// So few placements take less memory than the form of their array.
	const fewestInArray = formSize/itemSize + 2
	if !(d.scale > 0) || math.IsInf(d.scale, 0) || math.IsInf(d.angle, 0) || math.IsNaN(d.angle) {
		d.fail(fmt.Errorf("a cell is placed at magnification %g and angle %g; make both finite, and the first positive", d.scale, d.angle))
		return
	}
	cell, r := d.placedCell(), &d.repetition
	inArray := d.repeated && uint64(r.columns)*uint64(r.rows) >= fewestInArray
	if k == placementRecord && !inArray {
		o := geom.Orientation(d.angle / 90)
		if d.mirror {
			o += geom.MirrorR0
		}
		d.repeat(d.placementAt, itemSize, func(to *model.Draft, at vector) { to.Place(cell, o, d.point(at)) })
		return
	}
	form := model.Form{Transform: geom.NewTransform(d.mirror, d.angle, d.scale, geom.Point{}), Array: model.Single()}
	if inArray {
		form.Array, d.repeated = r.array(), false
	}
	d.charge(formSize)
	d.repeat(d.placementAt, itemSize, func(to *model.Draft, at vector) { to.PlaceForm(cell, form, d.point(at)) })
}

// placedCell looks a name up only when a record gives it, as it may be long.
func (d *decoder) placedCell() model.Ref {
	if d.cellResolved {
		return d.ref
	}
	ref, known := d.refs[d.cell.number]
	if !known || !d.cell.numbered {
		ref = d.file.builder.Ref(string(d.lookUp(&d.file.names.cells, d.cell)))
		if d.cell.numbered && d.err == nil {
			d.refs[d.cell.number] = ref
		}
	}
	d.ref, d.cellResolved = ref, true
	return ref
}
