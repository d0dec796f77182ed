package gdsread

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
)

// maxElement is the most bytes that one element may take.
const maxElement = 64 << 20

var errLongElement = decode.Damagef("an element runs on for over %d MiB", maxElement>>20)

// An element is the records from a BOUNDARY, or its like, to an ENDEL. They may come in any order.
type element struct {
	kind          gds.Type
	has           uint64 // a bit for each type of record met
	unended       bool
	layer         model.Layer
	points        []geom.Point
	name          []byte // of the placed cell, or a label's text
	ends          uint16
	width         int32
	begin, end    int32
	flags         uint16
	mag, angle    float64
	columns, rows uint16
	presentation  uint16

	annotate   bool
	attribute  uint16 // of the next property
	properties model.Annotation
}

// element adds the element that data begins with, and returns its size, or 0 with an error.
func (d *decoder) element(data []byte) (int, error) {
	e := element{kind: gds.Type(data[2]), points: d.points[:0], mag: 1, annotate: d.annotate, properties: d.properties[:0]}
	size, err := e.parse(data[:min(len(data), maxElement)])
	d.points, d.properties = e.points, e.properties
	if errors.Is(err, errMore) && len(data) >= maxElement {
		err = errLongElement
	}
	if err == nil {
		err = d.add(&e)
	}
	if err != nil {
		return 0, err
	}
	return size, nil
}

func (e *element) parse(data []byte) (size int, err error) {
	for {
		r, err := cutRecord(data[size:])
		switch {
		case err != nil:
			return 0, err
		case size == 0:
		case r.kind == gds.EndEl:
			return size + r.size(), nil
		case beginsElement(r.kind) || r.kind == gds.EndStr:
			e.unended = true
			return size, nil
		default:
			if err := e.set(r); err != nil {
				return 0, err
			}
		}
		size += r.size()
	}
}

// leastData is how many bytes of data a record must have.
var leastData = [256]int{
	gds.Layer: 2, gds.Datatype: 2, gds.TextType: 2, gds.BoxType: 2, gds.PathType: 2, gds.STrans: 2,
	gds.Width: 4, gds.BgnExtn: 4, gds.EndExtn: 4, gds.ColRow: 4, gds.Mag: 8, gds.Angle: 8,
}

func (e *element) set(r record) error {
	if r.kind < gds.Layer || r.kind > gds.LastType {
		return decode.Damagef("a record of %v stands within %v", typeName(r.kind), e.kind)
	}
	if len(r.data) < leastData[r.kind] || r.kind == gds.XY && len(r.data)%8 != 0 {
		return decode.Damagef("%v has %d bytes of data in %v", e.kind, len(r.data), r.kind)
	}
	e.has |= 1 << r.kind
	switch be := binary.BigEndian; r.kind {
	case gds.Layer:
		e.layer.Number = uint32(be.Uint16(r.data))
	case gds.Datatype, gds.TextType, gds.BoxType:
		e.layer.Datatype = uint32(be.Uint16(r.data))
	case gds.XY:
		for data := r.data; len(data) >= 8; data = data[8:] {
			e.points = append(e.points, point(be.Uint64(data)))
		}
	case gds.SName, gds.String:
		e.name = r.data
	case gds.PathType:
		e.ends = be.Uint16(r.data)
	case gds.Width:
		e.width = int32(be.Uint32(r.data))
	case gds.BgnExtn:
		e.begin = int32(be.Uint32(r.data))
	case gds.EndExtn:
		e.end = int32(be.Uint32(r.data))
	case gds.STrans:
		e.flags = be.Uint16(r.data)
	case gds.Mag:
		e.mag = gds.Float(be.Uint64(r.data))
	case gds.Angle:
		e.angle = gds.Float(be.Uint64(r.data))
	case gds.ColRow:
		e.columns, e.rows = be.Uint16(r.data), be.Uint16(r.data[2:])
	case gds.Presentation, gds.PropAttr, gds.PropValue:
		if e.annotate {
			e.setAnnotation(r)
		}
	}
	return nil
}

// setAnnotation never fails: these records hold no geometry, so a short one is no reason to refuse a file.
func (e *element) setAnnotation(r record) {
	var word [2]byte
	copy(word[:], r.data)
	switch r.kind {
	case gds.Presentation:
		e.presentation = binary.BigEndian.Uint16(word[:])
	case gds.PropAttr:
		e.attribute = binary.BigEndian.Uint16(word[:])
	default:
		var digits [5]byte
		name := strconv.AppendUint(digits[:0], uint64(e.attribute), 10)
		e.properties = e.properties.AppendName(name).AppendText(bytes.TrimRight(r.data, "\x00"))
	}
}

// annotationOf returns an element's annotation, in scratch memory.
func (d *decoder) annotationOf(e *element) model.Annotation {
	if e.kind != gds.Text || !d.annotate {
		return e.properties
	}
	style := model.LabelStyle{
		Mirror: e.flags&gds.Mirror != 0, Degrees: e.angle, Presentation: e.presentation, Aligned: e.met(gds.Presentation),
	}
	if e.met(gds.Mag) {
		style.Size = e.mag
	}
	d.annotation = append(d.annotation[:0].AppendStyle(style), e.properties...)
	return d.annotation
}

func typeName(t gds.Type) string {
	if t > gds.LastType {
		return t.String()
	}
	return "type " + t.String()
}

func point(xy uint64) geom.Point { return geom.Point{X: int32(xy >> 32), Y: int32(xy)} }

func (e *element) met(t gds.Type) bool { return e.has&(1<<t) != 0 }

func (e *element) needs(types ...gds.Type) error {
	for _, t := range types {
		if !e.met(t) {
			return decode.Damagef("%v has no %v record", e.kind, t)
		}
	}
	return nil
}

func (d *decoder) add(e *element) error {
	if e.unended {
		d.warn("an element has no ENDEL record, and ends where the next thing begins")
	}
	switch e.kind {
	case gds.Node, gds.TextNode: // electrical notes, with no geometry
		return nil
	case gds.SRef, gds.ARef:
		return d.addPlacement(e)
	}
	if err := e.needs(gds.Layer, gds.XY); err != nil {
		return err
	}
	if len(e.points) == 0 || e.kind == gds.Boundary && !encloses(e.points) {
		d.warn("an element has too few points, and is left out")
		return nil
	}
	on := d.draft.On(e.layer)
	if on == nil {
		return nil
	}
	mark := on.Mark()
	switch {
	case e.kind == gds.Boundary:
		on.Polygon(e.points)
	case e.kind == gds.Box:
		on.Box(geom.Polygon(e.points).Bounds())
	case e.kind == gds.Text:
		on.Label(text(e.name), e.points[0])
	case !on.Path(d.path(e)):
		return errkind.Newf(errkind.ErrOutOfRange, "a path's outline leaves the range of 32-bit coordinates; move it, or use a coarser unit")
	}
	on.Annotate(mark, d.annotationOf(e))
	return nil
}

// encloses reports whether there are three points, apart from a repeat of the first.
func encloses(points []geom.Point) bool {
	return len(points) > 3 || len(points) == 3 && points[0] != points[2]
}

func (d *decoder) path(e *element) geom.Path {
	p := geom.Path{Spine: e.points, Width: e.width, Round: e.ends == gds.RoundEnds}
	switch e.ends {
	case gds.FlushEnds, gds.CustomEnds:
	case gds.RoundEnds, gds.SquareEnds:
		p.Begin = gds.Overhang(e.width)
		p.End = p.Begin
	default:
		d.warn("a path has an unknown PATHTYPE, and gets flush ends")
	}
	if e.met(gds.BgnExtn) {
		p.Begin = e.begin
	}
	if e.met(gds.EndExtn) {
		p.End = e.end
	}
	return p
}

func (d *decoder) addPlacement(e *element) error {
	if err := e.needs(gds.SName, gds.XY); err != nil {
		return err
	}
	if len(e.points) == 0 || e.kind == gds.ARef && len(e.points) < 3 {
		return decode.Damagef("%v has %d points", e.kind, len(e.points))
	}
	if e.mag <= 0 {
		return fmt.Errorf("cell %.200q is placed at magnification %g; make that positive", text(e.name), e.mag)
	}
	if e.flags&gds.Absolute != 0 {
		d.warn("a placement's angle or magnification is marked absolute, and counts as relative")
	}
	form := model.Form{Transform: geom.NewTransform(e.flags&gds.Mirror != 0, e.angle, e.mag, geom.Point{}), Array: model.Single()}
	if e.kind == gds.ARef {
		if err := e.needs(gds.ColRow); err != nil {
			return err
		}
		if e.columns == 0 || e.rows == 0 {
			d.warn("an array has 0 columns or rows, which counts as 1")
		}
		a := &form.Array
		a.Columns, a.Column = axis(e.columns, e.points[0], e.points[1])
		a.Rows, a.Row = axis(e.rows, e.points[0], e.points[2])
	}
	d.draft.PlaceForm(d.named(e.name).ref, form, e.points[0])
	d.draft.AnnotatePlacement(e.properties)
	return nil
}

// axis returns the count and step of an array that reaches far after
// count steps. Copies that would coincide count once.
func axis(count uint16, origin, far geom.Point) (uint32, model.Step) {
	if count <= 1 || far == origin {
		return 1, model.Step{}
	}
	dx, dy := geom.Edge{A: origin, B: far}.Delta()
	return uint32(count), model.Step{X: float64(dx) / float64(count), Y: float64(dy) / float64(count)}
}
