package oasiswrite

import (
	"bytes"

	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/format/oasis"
	"github.com/layq/layq/internal/model"
)

// properties appends the properties of whatever was appended last.
func (r *recorder) properties(a model.Annotation) {
	if len(a) == 0 {
		return
	}
	for _, p := range a.Properties() {
		r.property(p)
	}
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
	info |= byte(min(len(p.Values), countFollows)) << 4
	start := len(r.fields)
	r.fields = append(r.fields, propertyRecord, info)
	if name := oasis.Name(p.Name); name != r.lastName {
		r.fields[start+1] |= givesName
		r.fields, r.lastName, r.lastProperty = r.string(name), name, r.lastProperty[:0]
	}
	values := len(r.fields)
	if len(p.Values) >= countFollows {
		r.fields = r.unsigned(uint64(len(p.Values)))
	}
	for _, v := range p.Values {
		r.fields = r.value(v)
	}
	r.note(len(r.fields) - start)
	if last := r.lastProperty; len(last) > 0 && last[0] == info && bytes.Equal(last[1:], r.fields[values:]) {
		r.fields = r.fields[:start].byte(repeatPropertyRecord)
		return
	}
	r.lastProperty = append(r.lastProperty[:0].byte(info), r.fields[values:]...)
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
	if !oasis.IsText(text) {
		return f.byte(binary).string(text)
	}
	return f.byte(printable).string(text)
}
