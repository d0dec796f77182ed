package oasiswrite

import (
	"cmp"
	"math"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
)

// An element is a shape, label or placement without its position. Equal ones can share a record.
type element struct {
	record        byte
	orientation   byte // a placement's low info bits
	layer         model.Layer
	width, height int64  // of a rectangle
	body          string // encoded: the point list, the text, or the number of the placed cell
	turn          string // encoded: the magnification and angle of a free placement
	annotation    string // the model's, without a label's style
}

// compare puts elements beside those with which they share the most modal variables.
func (e *element) compare(f *element) int {
	if c := cmp.Or(cmp.Compare(e.record, f.record), e.layer.Compare(f.layer), strings.Compare(e.annotation, f.annotation)); c != 0 {
		return c
	}
	return cmp.Or(
		cmp.Compare(min(e.width, e.height), min(f.width, f.height)), cmp.Compare(e.width, f.width), cmp.Compare(e.height, f.height),
		strings.Compare(e.body, f.body), cmp.Compare(e.orientation, f.orientation), strings.Compare(e.turn, f.turn))
}

// placementOf returns the element that places a cell as t does, but for the position.
func placementOf(c *model.Cell, t geom.Transform) element {
	e := element{record: placementRecord, body: string(fields{}.unsigned(uint64(c.ID)))}
	if t.Mirrored() {
		e.orientation = 1
	}
	if o, onGrid := t.Orientation(); onGrid {
		e.orientation |= byte(o%geom.MirrorR0) << 1
		return e
	}
	const givesMagnification, givesAngle = 4, 2
	e.record, e.orientation = freePlacementRecord, e.orientation|givesMagnification|givesAngle
	e.turn = string(fields{}.real(gds.Tidy(t.Magnification())).real(math.Mod(gds.Tidy(t.Degrees()), 360)))
	return e
}

// A recorder appends one cell's records. It leaves out each field that is as in the record before, as OASIS allows.
type recorder struct {
	fields
	// The last element and position of each group of records that share modal variables.
	placement, label, shape       element
	placementAt, labelAt, shapeAt vector
	lastPolygon                   string
	lastRepetition                repetition
	lastProperty, lastName        string
}

func newRecorder() recorder {
	none := element{width: -1, height: -1}
	return recorder{fields: fields{relativeRecord}, placement: none, label: none, shape: none}
}

// element appends e's record, and those of its properties.
func (r *recorder) element(e *element, at vector, copies repetition) {
	r.fields = append(r.fields, e.record, 0)
	infoAt := len(r.fields) - 1
	var info byte
	switch e.record {
	case placementRecord, freePlacementRecord:
		const givesCellByNumber = 0xc0
		info = e.orientation | r.changed(&r.placement.body, e.body, givesCellByNumber)
		r.fields = append(r.fields, e.turn...)
		info |= r.position(&r.placementAt, at, copies) << 3
	case textRecord:
		const givesText = 0x40
		info = r.changed(&r.label.body, e.body, givesText) | r.layer(&r.label, e) | r.position(&r.labelAt, at, copies)<<2
	default:
		info = r.layer(&r.shape, e) | r.geometry(e) | r.position(&r.shapeAt, at, copies)<<2
	}
	r.fields[infoAt] = info
	if e.annotation != "" {
		for _, p := range model.Annotation(e.annotation).Properties() {
			r.property(p)
		}
	}
}

// changed appends an encoded field and returns its info bits, unless it is as before.
func (r *recorder) changed(last *string, value string, bits byte) byte {
	if *last == value {
		return 0
	}
	*last, r.fields = value, append(r.fields, value...)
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
	const givesPoints, givesHalfWidthAndEnds, flushEnds = 0x20, 0xc0, 0b0101
	const square, givesWidth, givesHeight = 0x80, 0x40, 0x20
	switch e.record {
	case polygonRecord:
		return r.changed(&r.lastPolygon, e.body, givesPoints)
	case pathRecord:
		r.fields = append(r.unsigned(0).byte(flushEnds), e.body...)
		return givesHalfWidthAndEnds | givesPoints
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
func (r *recorder) position(last *vector, at vector, copies repetition) (info byte) {
	if at.x != last.x {
		info, r.fields = info|4, r.signed(at.x-last.x)
	}
	if at.y != last.y {
		info, r.fields = info|2, r.signed(at.y-last.y)
	}
	*last = at
	switch copies {
	case "":
		return info
	case r.lastRepetition:
		r.fields = r.byte(0)
	default:
		r.fields, r.lastRepetition = append(r.fields, copies...), copies
	}
	return info | 1
}

// property appends a property. One that GDSII can hold takes the standard form for those.
func (r *recorder) property(p model.Property) {
	const standard, givesName, countFollows = 0x01, 0x04, 15
	var info byte
	if attribute, numbered := gds.Attribute(p.Name); numbered && len(p.Values) == 1 {
		if text, isText := p.Values[0].(string); isText {
			info, p = standard, model.Property{Name: "S_GDS_PROPERTY", Values: []any{uint64(attribute), []byte(text)}}
		}
	}
	var values fields
	info |= byte(min(len(p.Values), countFollows)) << 4
	if len(p.Values) >= countFollows {
		values = values.unsigned(uint64(len(p.Values)))
	}
	for _, v := range p.Values {
		values = values.value(v)
	}
	name := string(fields{}.string(p.Name))
	whole := string(append(append(fields{info}, name...), values...))
	if whole == r.lastProperty {
		r.fields = r.byte(repeatPropertyRecord)
		return
	}
	r.fields, r.lastProperty = append(r.fields, propertyRecord, info), whole
	infoAt := len(r.fields) - 1
	info |= r.changed(&r.lastName, name, givesName)
	r.fields = append(r.fields, values...)
	r.fields[infoAt] = info
}

// value appends a property's value, led by its type.
func (f fields) value(v any) fields {
	const unsigned, signed, printable, binary = 8, 9, 10, 11
	switch v := v.(type) {
	case uint64:
		return f.byte(unsigned).unsigned(v)
	case int64:
		return f.byte(signed).signed(v)
	case float64:
		return f.real(v)
	case []byte:
		return f.byte(binary).string(string(v))
	}
	text, _ := v.(string)
	if strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' }) {
		return f.value([]byte(text))
	}
	return f.byte(printable).string(text)
}
