package gdsread

import (
	"bytes"
	"encoding/binary"
	"errors"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
)

// An event is a record outside elements, a run of elements, or a fault.
type event struct {
	offset int64

	record record

	elements bool
	draft    *model.Draft  // holds the elements, unless they are all of a cell
	content  model.Content // holds them if they are
	warnings decode.Warnings

	err error
}

type record struct {
	kind gds.Type
	data []byte
}

func (r record) size() int { return gds.HeadSize + len(r.data) }

// errMore says that the data ends within a record or an element.
var errMore = errors.New("more data is needed")

// cutRecord returns the record that data begins with.
func cutRecord(data []byte) (record, error) {
	if len(data) < gds.HeadSize {
		return record{}, errMore
	}
	size := int(binary.BigEndian.Uint16(data))
	if size < gds.HeadSize || size%2 != 0 {
		return record{}, decode.Damagef("a record cannot be %d bytes long", size)
	}
	if size > len(data) {
		return record{}, errMore
	}
	return record{gds.Type(data[2]), data[gds.HeadSize:size]}, nil
}

func beginsElement(t gds.Type) bool {
	return gds.Boundary <= t && t <= gds.Text || t == gds.Box || t == gds.Node || t == gds.TextNode
}

// A decoder turns chunks into events, without knowing what came before them.
type decoder struct {
	*shared
	refs   map[string]namedRef
	recent [recentNames]namedRef
	points []geom.Point

	properties, annotation model.Annotation // scratch memory

	draft    model.Draft
	warnings decode.Warnings
	offset   int64 // of the current element
}

func newDecoder(s *shared) *decoder {
	return &decoder{shared: s, refs: map[string]namedRef{}, draft: model.Draft{Keep: s.keep, NoSpines: s.noSpines}}
}

func (d *decoder) decode(c *chunk) {
	for c.used < len(c.data) {
		data, offset := c.data[c.used:], c.offset+int64(c.used)
		r, err := cutRecord(data)
		switch {
		case err != nil:
		case beginsElement(r.kind):
			err = d.addElements(c)
		default:
			c.events = append(c.events, event{offset: offset, record: r})
			c.used += r.size()
			if r.kind == gds.EndLib {
				return
			}
		}
		if err != nil {
			if !errors.Is(err, errMore) {
				c.events = append(c.events, event{offset: c.offset + int64(c.used), err: err})
			}
			return
		}
	}
}

// addElements decodes a run of elements into one event.
func (d *decoder) addElements(c *chunk) (err error) {
	d.draft.Reset()
	d.warnings = nil
	first := c.used
	for err == nil {
		if d.fastPath {
			c.used += d.fastElements(c.data[c.used:])
		}
		data := c.data[c.used:]
		if len(data) < gds.HeadSize || !beginsElement(gds.Type(data[2])) {
			break
		}
		var size int
		d.offset = c.offset + int64(c.used)
		size, err = d.element(data)
		c.used += size
	}
	if c.used == first {
		return err
	}
	run := event{offset: c.offset + int64(first), elements: true, warnings: d.warnings}
	next, _ := cutRecord(c.data[c.used:])
	if n := len(c.events); n > 0 && c.events[n-1].record.kind == gds.StrName && next.kind == gds.EndStr {
		run.content = d.builder.Pack(&d.draft)
	} else {
		run.draft = d.builder.Flush(&d.draft)
	}
	c.events = append(c.events, run)
	return err
}

func (d *decoder) warn(text string) { d.warnings.Add(decode.Place{Offset: d.offset}, text) }

type namedRef struct {
	name string // as the file has it, with padding
	ref  model.Ref
}

// named returns the cell that an SNAME record's data names.
func (d *decoder) named(name []byte) namedRef {
	cell, known := d.refs[string(name)]
	if !known {
		cell = namedRef{string(name), d.builder.Ref(string(text(name)))}
		d.refs[cell.name] = cell
	}
	return cell
}

// text returns a record's string, without padding.
func text(data []byte) []byte {
	data, _, _ = bytes.Cut(data, []byte{0})
	return decode.Text(data)
}
