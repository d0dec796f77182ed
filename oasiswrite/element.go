package oasiswrite

import (
	"bytes"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
)

// An element is a shape, label or placement without its position. Equal ones can share a record.
type element struct {
	record        byte
	orientation   byte // a placement's low info bits
	layer         model.Layer
	width, height int64            // of a rectangle; the width of a path is half of it
	body          fields           // the point list, or the number of the text or of the placed cell
	extra         fields           // the ends of a path, or the magnification and angle of a free placement
	annotation    model.Annotation // without a label's style
}

// place makes e the element that places a cell as t does, but for the position.
func (e *element) place(cell uint64, t geom.Transform, a model.Annotation) {
	e.record, e.orientation, e.body, e.extra, e.annotation = placementRecord, 0, e.body[:0].unsigned(cell), e.extra[:0], a
	if t.Mirrored() {
		e.orientation = 1
	}
	if o, onGrid := t.Orientation(); onGrid {
		e.orientation |= byte(o%geom.MirrorR0) << 1
		return
	}
	const givesMagnification, givesAngle = 4, 2
	e.record, e.orientation = freePlacementRecord, e.orientation|givesMagnification|givesAngle
	e.extra = e.extra.real(gds.Tidy(t.Magnification())).real(math.Mod(gds.Tidy(t.Degrees()), 360))
}

// A recorder appends records. It leaves out each field that is as in the record before, as OASIS allows.
// A new one relies on no record before it, so the parts of a cell can be recorded apart.
type recorder struct {
	fields
	hasLongString bool // then the records must not be compressed
	mode          byte // absoluteRecord or relativeRecord, whichever came last
	// The last element and position of each group of records that share modal variables.
	placement, label, shape, path element
	placementAt, labelAt, shapeAt place
	lastRepetition, lastProperty  fields
	lastName                      string
}

// A place is a position, once it is known.
type place struct {
	vector
	known bool
}

func newRecorder(room fields) recorder {
	none := element{width: -1, height: -1}
	return recorder{fields: room, shape: none, path: none}
}

// element appends e's record, and those of its properties.
func (r *recorder) element(e *element, at vector, copies repetition) {
	var info byte
	var infoAt int
	switch e.record {
	case placementRecord, freePlacementRecord:
		const givesCellByNumber = 0xc0
		infoAt = r.begin(e, &r.placementAt, at)
		info = e.orientation | r.changed(&r.placement.body, e.body, givesCellByNumber)
		r.fields = append(r.fields, e.extra...)
		info |= r.position(&r.placementAt, at, copies) << 3
	case textRecord:
		const givesTextByNumber = 0x60
		infoAt = r.begin(e, &r.labelAt, at)
		info = r.changed(&r.label.body, e.body, givesTextByNumber) | r.layer(&r.label, e) | r.position(&r.labelAt, at, copies)<<2
	default:
		infoAt = r.begin(e, &r.shapeAt, at)
		info = r.layer(&r.shape, e) | r.geometry(e) | r.position(&r.shapeAt, at, copies)<<2
	}
	r.fields[infoAt] = info
	r.properties(e.annotation)
}

// begin appends the type of a record, and returns where its info byte is. Its position
// will be relative to the last, unless that is unknown or too far away.
func (r *recorder) begin(e *element, last *place, at vector) (infoAt int) {
	mode := byte(relativeRecord)
	if !last.known || !at.minus(last.vector).short() {
		mode = absoluteRecord
	}
	if mode != r.mode {
		r.fields, r.mode = r.byte(mode), mode
	}
	r.fields = append(r.fields, e.record, 0)
	return len(r.fields) - 1
}

// note notes the length of a string. KLayout cannot read one of 32 KiB or more in a compressed block.
func (r *recorder) note(length int) { r.hasLongString = r.hasLongString || length >= 1<<15 }

// name appends a record that begins with a name.
func (r *recorder) name(record byte, name string) {
	r.note(len(name))
	r.fields, r.lastName = r.byte(record).string(name), "" // it makes readers forget the last property
}

// changed appends an encoded field and returns its info bits, unless it is as before.
func (r *recorder) changed(last *fields, value fields, bits byte) byte {
	if bytes.Equal(*last, value) {
		return 0
	}
	*last, r.fields = append((*last)[:0], value...), append(r.fields, value...)
	return bits
}

// layer returns the info bits DL.
func (r *recorder) layer(last, e *element) (info byte) {
	first := last.record == 0
	if first || last.layer.Number != e.layer.Number {
		info, r.fields = info|1, r.unsigned(uint64(e.layer.Number))
	}
	if first || last.layer.Datatype != e.layer.Datatype {
		info, r.fields = info|2, r.unsigned(uint64(e.layer.Datatype))
	}
	last.record, last.layer = e.record, e.layer
	return info
}

// geometry returns the top three info bits.
func (r *recorder) geometry(e *element) (info byte) {
	const givesEnds, givesHalfWidth, givesPoints = 0x80, 0x40, 0x20
	const square, givesWidth, givesHeight = 0x80, 0x40, 0x20
	switch e.record {
	case polygonRecord:
		return r.changed(&r.shape.body, e.body, givesPoints)
	case pathRecord:
		if e.width != r.path.width { // ends that were given as half the width keep their length, so they are given again
			info, r.fields, r.path.width, r.path.extra = givesHalfWidth, r.unsigned(uint64(e.width)), e.width, r.path.extra[:0]
		}
		return info | r.changed(&r.path.extra, e.extra, givesEnds) | r.changed(&r.path.body, e.body, givesPoints)
	}
	if e.width != r.shape.width {
		info, r.fields = givesWidth, r.unsigned(uint64(e.width))
	}
	if e.width == e.height {
		info |= square
	} else if e.height != r.shape.height {
		info, r.fields = info|givesHeight, r.unsigned(uint64(e.height))
	}
	r.shape.width, r.shape.height = e.width, e.height
	return info
}

// position returns the info bits XYR, as the lowest three.
func (r *recorder) position(last *place, at vector, copies repetition) (info byte) {
	given := at
	if r.mode == relativeRecord {
		given = at.minus(last.vector)
	}
	if !last.known || at.x != last.x {
		info, r.fields = info|4, r.signed(given.x)
	}
	if !last.known || at.y != last.y {
		info, r.fields = info|2, r.signed(given.y)
	}
	*last = place{at, true}
	if len(copies) == 0 {
		return info
	}
	if r.changed(&r.lastRepetition, copies, 1) == 0 {
		r.fields = r.byte(0)
	}
	return info | 1
}
