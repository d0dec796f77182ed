package model

import (
	"encoding/binary"
	"math"

	"github.com/layq/layq/geom"
)

// An Annotation is what a file says of one shape, label, placement or cell, or of itself,
// besides geometry: a label's style, if it has one, and then any properties. Saved
// indexes hold these bytes, so their form is a promise: see docs/saved-index.md.
type Annotation []byte

// An annotation is a row of items, each led by one of these tags.
const (
	styleTag = 1 + iota
	nameTag  // begins a property, whose values follow
	textTag
	signedTag
	unsignedTag
	realTag
)

// A Property is a name with its values, each a string, int64, uint64 or
// float64. The name of a GDSII property is its attribute number, in decimal.
type Property struct {
	Name   string
	Values []any
}

// AppendName begins a new property.
func (a Annotation) AppendName(name []byte) Annotation { return a.appendBytes(nameTag, name) }

// AppendText adds a value to the last property.
func (a Annotation) AppendText(text []byte) Annotation { return a.appendBytes(textTag, text) }

// AppendSigned adds a value to the last property.
func (a Annotation) AppendSigned(v int64) Annotation { return a.appendWord(signedTag, uint64(v)) }

// AppendUnsigned adds a value to the last property.
func (a Annotation) AppendUnsigned(v uint64) Annotation { return a.appendWord(unsignedTag, v) }

// AppendReal adds a value to the last property.
func (a Annotation) AppendReal(v float64) Annotation {
	return a.appendWord(realTag, math.Float64bits(v))
}

// AppendProperty adds a whole property.
func (a Annotation) AppendProperty(p Property) Annotation {
	a = a.AppendName([]byte(p.Name))
	for _, value := range p.Values {
		switch v := value.(type) {
		case string:
			a = a.AppendText([]byte(v))
		case int64:
			a = a.AppendSigned(v)
		case uint64:
			a = a.AppendUnsigned(v)
		case float64:
			a = a.AppendReal(v)
		}
	}
	return a
}

func (a Annotation) appendBytes(tag byte, data []byte) Annotation {
	return append(binary.LittleEndian.AppendUint32(append(a, tag), uint32(len(data))), data...)
}

func (a Annotation) appendWord(tag byte, word uint64) Annotation {
	return binary.LittleEndian.AppendUint64(append(a, tag), word)
}

// Properties returns the properties, in the file's order. It stops at bytes that make no sense.
func (a Annotation) Properties() (properties []Property) {
	for _, a = a.CutStyle(); len(a) > 0; {
		tag, value, rest := a.cutItem()
		a = rest
		switch {
		case value == nil:
		case tag == nameTag:
			properties = append(properties, Property{Name: value.(string)})
		case len(properties) > 0:
			last := &properties[len(properties)-1]
			last.Values = append(last.Values, value)
		}
	}
	return properties
}

// cutItem returns the name or value that a begins with, or nil if there is none.
func (a Annotation) cutItem() (tag byte, value any, rest Annotation) {
	le := binary.LittleEndian
	tag, a = a[0], a[1:]
	switch {
	case (tag == nameTag || tag == textTag) && len(a) >= 4 && uint64(le.Uint32(a)) <= uint64(len(a)-4):
		end := 4 + int(le.Uint32(a))
		return tag, string(a[4:end]), a[end:]
	case len(a) < 8:
	case tag == signedTag:
		return tag, int64(le.Uint64(a)), a[8:]
	case tag == unsignedTag:
		return tag, le.Uint64(a), a[8:]
	case tag == realTag:
		return tag, math.Float64frombits(le.Uint64(a)), a[8:]
	}
	return tag, nil, nil
}

// A LabelStyle is how a label is drawn. The zero LabelStyle is that of a label that says nothing.
type LabelStyle struct {
	Mirror       bool    // about the x axis, before the turn
	Degrees      float64 // counterclockwise
	Size         float64 // GDSII's MAG, or 0 if none was given
	Presentation uint16  // GDSII's bits for the font and the alignment
	Aligned      bool    // Presentation was given
}

const (
	mirrorFlag  = 1
	alignedFlag = 2
	styleSize   = 20
)

// AppendStyle adds a style to an annotation that is still empty.
func (a Annotation) AppendStyle(s LabelStyle) Annotation {
	if s == (LabelStyle{}) {
		return a
	}
	var flags byte
	if s.Mirror {
		flags |= mirrorFlag
	}
	if s.Aligned {
		flags |= alignedFlag
	}
	le := binary.LittleEndian
	a = le.AppendUint16(append(a, styleTag, flags), s.Presentation)
	return le.AppendUint64(le.AppendUint64(a, math.Float64bits(s.Degrees)), math.Float64bits(s.Size))
}

// CutStyle returns the style, and the annotation without it.
func (a Annotation) CutStyle() (LabelStyle, Annotation) {
	if len(a) < styleSize || a[0] != styleTag {
		return LabelStyle{}, a
	}
	le := binary.LittleEndian
	return LabelStyle{
		Mirror: a[1]&mirrorFlag != 0, Aligned: a[1]&alignedFlag != 0, Presentation: le.Uint16(a[2:]),
		Degrees: math.Float64frombits(le.Uint64(a[4:])), Size: math.Float64frombits(le.Uint64(a[12:])),
	}, a[styleSize:]
}

// Under returns the style of a label once its cell is placed by t.
func (s LabelStyle) Under(t geom.Transform) LabelStyle {
	if t.Mirrored() {
		s.Mirror, s.Degrees = !s.Mirror, -s.Degrees
	}
	s.Degrees = math.Mod(math.Mod(s.Degrees+t.Degrees(), 360)+360, 360)
	s.Size *= t.Magnification()
	return s
}
