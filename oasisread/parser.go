package oasisread

import (
	"fmt"
	"math"

	"github.com/layq/layq/internal/model"
)

// A kind is a record's type.
type kind uint64

// Each name record is followed by a second kind, which also gives the name's number.
const (
	padRecord kind = iota
	startRecord
	endRecord
	cellNameRecord
	_
	textStringRecord
	_
	propNameRecord
	_
	propStringRecord
	_
	layerNameRecord
	textLayerNameRecord
	numberedCellRecord
	namedCellRecord
	absoluteRecord
	relativeRecord
	placementRecord
	freePlacementRecord
	textRecord
	rectangleRecord
	polygonRecord
	pathRecord
	trapezoidRecord
	trapezoidARecord
	trapezoidBRecord
	compactTrapezoidRecord
	circleRecord
	propertyRecord
	repeatPropertyRecord
	xNameRecord
	_
	xElementRecord
	xGeometryRecord
	blockRecord
)

func (k kind) isName() bool {
	return cellNameRecord <= k && k <= textLayerNameRecord || k == xNameRecord || k == xNameRecord+1
}
func (k kind) namesProperty() bool { return propNameRecord <= k && k < layerNameRecord }
func (k kind) isCell() bool        { return k == numberedCellRecord || k == namedCellRecord }
func (k kind) isPlacement() bool   { return k == placementRecord || k == freePlacementRecord }
func (k kind) isElement() bool     { return placementRecord <= k && k <= circleRecord }

// A name is a string, or a number in a table.
type name struct {
	text     []byte
	number   uint64
	numbered bool
}

// A variable is a set of modal variables: values that a record leaves out when they are as before.
type variable uint32

const (
	varRepetition variable = 1 << iota
	varCell
	varText
	varTextLayer
	varTextType
	varLayer
	varDatatype
	varWidth
	varHeight
	varPolygon
	varSpine
	varHalfWidth
	varBegin
	varEnd
	varForm
	varRadius
	varValues
	varPropertyName
)

var variableNames = [...]string{
	"repetition", "placed cell", "text", "text layer", "text type", "layer", "datatype", "width", "height",
	"polygon", "path", "half width", "start extension", "end extension", "trapezoid type", "radius", "property values", "property name",
}

// A parser reads one record at a time into the modal variables. How long a
// record is never depends on them, so it can start at any record.
type parser struct {
	cursor

	set                          variable
	relative                     bool
	placementAt, textAt, shapeAt vector
	cell, text                   name
	cellResolved, textResolved   bool // the decoder has looked them up
	layer, textLayer             model.Layer
	width, height                int64
	halfWidth, begin, end        int64
	radius                       int64
	form                         uint64   // of a compact trapezoid
	polygon, spine               []vector // from 0,0
	repetition                   repetition
	property                     property

	// Of the last record only.
	needs          variable
	repeated       bool
	name           name
	layers         [2]interval // numbers and datatypes
	mirror         bool
	angle, scale   float64
	vertical       bool
	slantA, slantB int64
}

// An interval includes both ends.
type interval struct{ least, most uint64 }

func (p *parser) resetModal() {
	p.set, p.relative = 0, false
	p.placementAt, p.textAt, p.shapeAt = vector{}, vector{}, vector{}
}

// record reads a record. Of START, END and CBLOCK it reads only the kind.
func (p *parser) record() kind {
	k := kind(p.unsigned())
	p.needs, p.repeated = 0, false
	switch {
	case k >= rectangleRecord && k <= circleRecord || k == xGeometryRecord:
		p.geometry(k, p.byte())
	case k.isPlacement():
		p.placement(k, p.byte())
	case k == textRecord:
		p.textFields(p.byte())
	case k == propertyRecord:
		p.propertyFields(p.byte())
	case k == absoluteRecord || k == relativeRecord:
		p.relative = k == relativeRecord
	case k.isCell():
		p.resetModal()
		p.name = p.reference(k == numberedCellRecord)
	case k.isName():
		p.resetModal()
		p.nameRecord(k)
	case k == xElementRecord:
		p.unsigned()
		p.string()
	case k > blockRecord:
		p.damaged("a record has unknown type %d", k)
	}
	return k
}

// gives notes that the record uses v, and reports whether it holds a new value, by a bit of its info byte.
func (p *parser) gives(v variable, bit byte) bool {
	p.needs |= v
	if bit != 0 {
		p.set |= v
	}
	return bit != 0
}

func (p *parser) reference(numbered bool) name {
	if numbered {
		return name{number: p.unsigned(), numbered: true}
	}
	return name{text: p.string()}
}

func (p *parser) nameRecord(k kind) {
	numbered := k%2 == 0
	if k >= xNameRecord {
		p.unsigned()
		numbered = k != xNameRecord
	}
	p.name = name{text: p.string()}
	if k == layerNameRecord || k == textLayerNameRecord {
		p.layers = [2]interval{p.interval(), p.interval()}
	} else if numbered {
		p.name.number, p.name.numbered = p.unsigned(), true
	}
}

func (p *parser) interval() interval {
	span := interval{0, math.MaxUint64}
	switch form := p.unsigned(); form {
	case 0:
	case 1:
		span.most = p.unsigned()
	case 2:
		span.least = p.unsigned()
	case 3:
		span.least = p.unsigned()
		span.most = span.least
	case 4:
		span = interval{p.unsigned(), p.unsigned()}
	default:
		p.damaged("an interval has unknown type %d", form)
	}
	return span
}

// position reads the fields that end every element, by the info bits XYR, shifted to the lowest three.
func (p *parser) position(at *vector, bits byte) {
	var from vector
	if p.relative {
		from = *at
	}
	if bits&4 != 0 {
		at.x = from.x + p.signed()
	}
	if bits&2 != 0 {
		at.y = from.y + p.signed()
	}
	p.repeated = bits&1 != 0
	if p.repeated {
		if form := p.unsigned(); p.gives(varRepetition, byte(min(form, 1))) {
			p.repetition.read(&p.cursor, form)
		}
	}
}

// placement reads info CNXYRAAF, or CNXYRMAF if the placement is free.
func (p *parser) placement(k kind, info byte) {
	if p.gives(varCell, info&0x80) {
		p.cell, p.cellResolved = p.reference(info&0x40 != 0), false
	}
	p.mirror, p.angle, p.scale = info&1 != 0, 0, 1
	if k == placementRecord {
		p.angle = 90 * float64(info>>1&3)
	} else {
		if info&4 != 0 {
			p.scale = p.real()
		}
		if info&2 != 0 {
			p.angle = p.real()
		}
	}
	p.position(&p.placementAt, info>>3)
}

// textFields reads info 0CNXYRTL.
func (p *parser) textFields(info byte) {
	if p.gives(varText, info&0x40) {
		p.text, p.textResolved = p.reference(info&0x20 != 0), false
	}
	if p.gives(varTextLayer, info&1) {
		p.textLayer.Number = p.layerNumber()
	}
	if p.gives(varTextType, info&2) {
		p.textLayer.Datatype = p.layerNumber()
	}
	p.position(&p.textAt, info>>2)
}

// geometry reads info ???XYRDL, whose top bits depend on the kind.
func (p *parser) geometry(k kind, info byte) {
	if k == xGeometryRecord {
		p.unsigned()
	}
	if p.gives(varLayer, info&1) {
		p.layer.Number = p.layerNumber()
	}
	if p.gives(varDatatype, info&2) {
		p.layer.Datatype = p.layerNumber()
	}
	switch k {
	case rectangleRecord:
		p.size(info)
		if info&0x80 != 0 {
			p.imply(varHeight, &p.height, p.width)
		}
	case polygonRecord:
		if p.gives(varPolygon, info&0x20) {
			p.polygon = p.points(p.polygon[:0], true)
		}
	case pathRecord:
		p.path(info)
	case compactTrapezoidRecord:
		p.compactTrapezoid(info)
	case circleRecord:
		if p.gives(varRadius, info&0x20) {
			p.radius = p.length()
		}
	case xGeometryRecord:
		p.string()
	default:
		p.trapezoid(k, info)
	}
	p.position(&p.shapeAt, info>>2)
}

func (p *parser) size(info byte) {
	if p.gives(varWidth, info&0x40) {
		p.width = p.length()
	}
	if p.gives(varHeight, info&0x20) {
		p.height = p.length()
	}
}

// imply sets a variable that follows from another.
func (p *parser) imply(v variable, field *int64, value int64) {
	p.set, *field = p.set|v, min(value, farthest)
}

func (p *parser) path(info byte) {
	if p.gives(varHalfWidth, info&0x40) {
		p.halfWidth = p.length()
	}
	var scheme byte
	if info&0x80 != 0 {
		scheme = byte(p.unsigned())
	}
	p.extension(varBegin, &p.begin, scheme>>2&3)
	p.extension(varEnd, &p.end, scheme&3)
	if p.gives(varSpine, info&0x20) {
		p.spine = p.points(p.spine[:0], false)
	}
}

func (p *parser) extension(v variable, field *int64, scheme byte) {
	p.gives(v, scheme)
	switch scheme {
	case 1:
		*field = 0
	case 2:
		*field = p.halfWidth
	case 3:
		*field = p.signed()
	}
}

// maxPoints is the most points in one polygon or path.
const maxPoints = 1 << 22

// points reads a point list.
func (p *parser) points(dst []vector, closed bool) []vector {
	form, count := p.unsigned(), uint64(p.count())
	if form > 5 {
		p.damaged("a point list has unknown type %d", form)
	}
	if count > maxPoints {
		p.fail(fmt.Errorf("a polygon or path has %d points, and the limit is %d; split it", count, maxPoints))
	}
	var at, step vector
	dst = append(dst, at)
	for i := uint64(0); i < count && p.err == nil; i++ {
		switch form {
		case 0, 1: // horizontal and vertical by turns
			step = compass[(form+i)&1].times(p.signed())
		case 2, 3:
			step = p.heading(p.unsigned(), uint(form))
		case 4:
			step = p.delta()
		case 5:
			step = step.plus(p.delta())
		}
		at = p.near(at.plus(step))
		dst = append(dst, at)
	}
	if closed && form < 2 { // the last corner is implied
		if (form+count)&1 == 0 {
			return append(dst, vector{0, at.y})
		}
		return append(dst, vector{at.x, 0})
	}
	return dst
}
