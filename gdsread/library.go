package gdsread

import (
	"encoding/binary"
	"slices"

	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/pipeline"
)

// A stage is how far the file has got.
type stage int

const (
	atStart stage = iota
	betweenCells
	beforeName
	inCell
	ended
	endedWithJunk
)

// A library takes the chunks in order, checks the file's structure, and defines the cells.
type library struct {
	*shared
	decoder  *decoder
	deferred pipeline.Deferred
	header   model.Header
	warnings decode.Warnings

	stage   stage
	cell    string
	parts   []*model.Draft
	content model.Content // if the cell came packed
	loose   element       // gathers a property outside elements

	undecoded chunk // what followed a wrong cut
	retryAt   int   // its size at which to try again; doubling keeps that linear
}

func (l *library) add(c *chunk) error {
	defer l.chunks.Put(c)
	if l.stage < ended {
		if err := l.addRecords(c); err != nil {
			return err
		}
	} else {
		l.checkPadding(c.data, c.offset)
	}
	end := l.place(c.offset + int64(len(c.data)))
	switch {
	case c.readErr != nil:
		return end.Wrap(c.readErr)
	case c.last && l.stage < ended:
		return end.Wrap(errkind.Newf(errkind.ErrDamaged, "the file ends before its ENDLIB record; %s", decode.Cut))
	}
	return nil
}

func (l *library) addRecords(c *chunk) error {
	if rest := &l.undecoded; len(rest.data) > 0 {
		rest.data = append(rest.data, c.data...)
		if len(rest.data) < l.retryAt && !c.last {
			return nil
		}
		c = &chunk{offset: rest.offset, data: rest.data}
		l.decoder.decode(c)
	}
	for i := range c.events {
		e := &c.events[i]
		if err := l.addEvent(e); err != nil {
			return l.place(e.offset).Wrap(err)
		}
	}
	rest, offset := c.data[c.used:], c.offset+int64(c.used)
	if l.stage == ended {
		l.checkPadding(rest, offset)
		return nil
	}
	l.undecoded = chunk{offset: offset, data: append(l.undecoded.data[:0], rest...)}
	l.retryAt = 2 * len(rest)
	return nil
}

func (l *library) place(offset int64) decode.Place { return decode.Place{Offset: offset, Cell: l.cell} }

// checkPadding looks at bytes after ENDLIB, where tape blocks were filled with zeros.
func (l *library) checkPadding(data []byte, offset int64) {
	if at := slices.IndexFunc(data, func(b byte) bool { return b != 0 }); at >= 0 && l.stage == ended {
		l.warnings.Add(l.place(offset+int64(at)), "data follows the end of the library, and is ignored")
		l.stage = endedWithJunk
	}
}

func (l *library) addEvent(e *event) error {
	switch {
	case l.stage == atStart && (e.err != nil || e.elements || e.record.kind != gds.Header):
		return errkind.Newf(errkind.ErrUnknownFormat, "this is not GDSII, which begins with a HEADER record")
	case e.err != nil:
		return e.err
	case !e.elements:
		return l.addRecord(e.record)
	case l.stage != inCell:
		return decode.Damagef("an element stands outside any named cell")
	case e.draft != nil:
		l.parts = append(l.parts, e.draft)
	default:
		l.content = e.content
	}
	for _, warning := range e.warnings {
		warning.Cell = l.cell
		l.warnings.Merge(warning)
	}
	return nil
}

func (l *library) addRecord(r record) error {
	switch {
	case l.stage == atStart:
		l.stage = betweenCells
	case r.kind == gds.PropAttr || r.kind == gds.PropValue:
		l.addProperty(r)
	case optional(r.kind):
	case l.stage == betweenCells:
		return l.addLibraryRecord(r)
	case l.stage == beforeName && r.kind == gds.StrName:
		l.stage, l.cell = inCell, string(text(r.data))
	case l.stage == inCell && r.kind == gds.EndStr:
		return l.endCell()
	default:
		return misplaced(r)
	}
	return nil
}

// addProperty keeps a property that stands outside elements, where KLayout puts those of a cell or of the file.
func (l *library) addProperty(r record) {
	if !l.annotate {
		return
	}
	l.loose.properties = l.loose.properties[:0]
	l.loose.setAnnotation(r)
	switch l.stage {
	case inCell:
		l.builder.AddProperties(l.builder.Ref(l.cell), l.loose.properties)
	case betweenCells:
		l.header.Properties = append(l.header.Properties, l.loose.properties...)
	}
}

// optional reports whether a record outside elements says nothing about geometry.
func optional(t gds.Type) bool {
	switch t {
	case gds.PathType, gds.Box, gds.BoxType, gds.BgnExtn, gds.EndExtn:
		return false
	}
	return t > gds.Angle && t <= gds.LastType
}

func misplaced(r record) error {
	return decode.Damagef("a record of %v cannot stand here", typeName(r.kind))
}

func (l *library) addLibraryRecord(r record) error {
	switch r.kind {
	case gds.BgnLib:
	case gds.LibName:
		l.header.Library = string(text(r.data))
	case gds.Units:
		return l.setUnit(r.data)
	case gds.BgnStr, gds.EndLib:
		if l.header.Unit == 0 {
			return decode.Damagef("the library has no UNITS record")
		}
		l.stage = beforeName
		if r.kind == gds.EndLib {
			l.stage = ended
		}
	default:
		return misplaced(r)
	}
	return nil
}

// setUnit takes the second real, metres in a database unit. The first only says how editors show lengths.
func (l *library) setUnit(data []byte) (err error) {
	if len(data) < 16 {
		return decode.Damagef("UNITS has %d bytes of data", len(data))
	}
	l.header.Unit, err = decode.Unit(gds.Float(binary.BigEndian.Uint64(data[8:])) * 1e6)
	return err
}

func (l *library) endCell() error {
	cell, parts := l.builder.Ref(l.cell), l.parts
	if err := l.builder.Claim(cell); err != nil {
		return err
	}
	if len(parts) == 0 {
		l.builder.Fill(cell, l.content)
	} else { // a large cell, whose packing would hold up the chunks after it
		l.deferred.Add(func() { l.builder.Fill(cell, l.builder.Pack(parts...)) })
	}
	l.stage, l.cell, l.parts, l.content = betweenCells, "", nil, model.Content{}
	return nil
}
