package oasisread

import (
	"bytes"
	"strconv"

	"github.com/layq/layq/internal/model"
)

// gdsProperty names the standard property that holds a GDSII attribute number and its value.
const gdsProperty = "S_GDS_PROPERTY"

// The types of a property's value. Those below 8 are reals.
const (
	unsignedValue = 8
	signedValue   = 9
	firstString   = 10 // three kinds of string, given in place
	firstNumbered = 13 // the same three, by number
	lastValue     = 15
)

// A property is kept as the file's bytes, and decoded only for an element that is read.
type property struct {
	name   name
	values []byte
}

// propertyFields reads info UUUUVCNS.
func (p *parser) propertyFields(info byte) {
	if info&0x04 != 0 {
		p.property.name = p.reference(info&0x02 != 0)
		p.set |= varPropertyName
	}
	if !p.gives(varValues, ^info&0x08) {
		return
	}
	count := int(info >> 4)
	if count == 15 {
		count = p.count()
	}
	first := p.at
	for range count {
		switch form := p.unsigned(); {
		case form < unsignedValue || form > lastValue:
			p.realOfType(form)
		case form >= firstString && form < firstNumbered:
			p.string()
		default:
			p.unsigned()
		}
	}
	p.property.values = p.data[first:p.at]
}

// readProperties reads the properties that follow the element just parsed, into d.annotation.
// The element is added afterwards, so what the parser knows of it is put back.
func (d *decoder) readProperties() {
	needs, repeated := d.needs, d.repeated
	for d.more() {
		ahead := d.cursor
		if k := kind(ahead.unsigned()); k != padRecord && k != propertyRecord && k != repeatPropertyRecord {
			break
		}
		if d.record() != padRecord && d.err == nil && !d.unread {
			d.addProperty()
		}
	}
	d.needs, d.repeated = needs, repeated
}

func (d *decoder) addProperty() {
	const needed = varPropertyName | varValues
	name, err := d.file.names.properties.text(d.property.name)
	before, values := d.annotation, cursor{data: d.property.values}
	complete := err == nil && d.set&needed == needed
	if rest := values; string(name) == gdsProperty && rest.unsigned() == unsignedValue {
		name = strconv.AppendUint(nil, rest.unsigned(), 10)
		values = rest
	}
	d.annotation = d.annotation.AppendName(name)
	for d.charge(len(name)); complete && values.more() && d.err == nil; {
		size := len(d.annotation)
		d.annotation, complete = d.appendValue(d.annotation, &values)
		d.charge(len(d.annotation) - size)
	}
	if !complete {
		d.annotation = before
		d.section.warnings.Add(d.place, "a property uses a name or value that the file never gives, and is left out")
	}
}

// appendValue adds the next value to a, and reports whether the file gives it.
func (d *decoder) appendValue(a model.Annotation, values *cursor) (_ model.Annotation, given bool) {
	switch form := values.unsigned(); {
	case form == unsignedValue:
		return a.AppendUnsigned(values.unsigned()), true
	case form == signedValue:
		v := values.unsigned()
		return a.AppendSigned(int64(v>>1) * (1 - 2*int64(v&1))), true
	case form >= firstNumbered:
		text, given := d.file.names.values.texts[values.unsigned()]
		return a.AppendText(unpadded(text)), given
	case form >= firstString:
		return a.AppendText(unpadded(values.string())), true
	default:
		return a.AppendReal(values.realOfType(form)), true
	}
}

// unpadded drops the zero byte that a string keeps when it is converted from GDSII.
func unpadded(text []byte) []byte { return bytes.TrimSuffix(text, []byte{0}) }

// putAnnotated adds one copy of the current element, with its properties.
func (d *decoder) putAnnotated(to *model.Draft, at vector, put putFunc) {
	if d.kind.isPlacement() {
		put(to, at)
		to.AnnotatePlacement(d.annotation)
		return
	}
	on := to.On(d.elementLayer())
	mark := on.Mark()
	put(to, at)
	on.Annotate(mark, d.annotation)
}
