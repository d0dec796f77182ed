package model

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"unsafe"

	"github.com/layq/layq/geom"
)

// This file turns Shapes and Placements into the sections of a saved index and
// back. Arrays are used where they lie, so the memory layout of Rect, Point,
// outline, label, placement and annotatedRange is a promise: see docs/saved-index.md.

// A Section is the stored form of [Shapes] or [Placements], in pieces that lie end to end.
type Section [][]byte

// Checksum returns the CRC-32C of the bytes.
func (s Section) Checksum() (sum uint32) {
	for _, piece := range s {
		sum = crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), piece)
	}
	return sum
}

// Section returns the stored form of s, which shares its memory. S may be nil.
func (s *Shapes) Section() Section {
	if s == nil {
		return nil
	}
	counts := []uint64{uint64(len(s.Bounds)), uint64(len(s.outlines)), uint64(len(s.points)), uint64(len(s.labels)), uint64(len(s.texts))}
	return Section{bytesOf(counts), bytesOf(s.Bounds), bytesOf(s.outlines), bytesOf(s.points), bytesOf(s.labels), s.texts}
}

// view makes s use a section's bytes, and reports whether every query will stay within them.
func (s *Shapes) view(data []byte) bool {
	r := arrays{rest: data}
	counts := cut[uint64](&r, 5)
	if r.overrun {
		return false
	}
	s.Bounds, s.outlines, s.points = cut[geom.Rect](&r, counts[0]), cut[outline](&r, counts[1]), cut[geom.Point](&r, counts[2])
	s.labels, s.texts = cut[label](&r, counts[3]), cut[byte](&r, counts[4])
	var points, texts uint32
	for _, o := range s.outlines {
		if o.end < points || o.kind > Path {
			return false
		}
		points = o.end
	}
	for _, l := range s.labels {
		if l.end < texts {
			return false
		}
		texts = l.end
	}
	return r.done() && len(s.outlines) <= len(s.Bounds) && uint64(points) == counts[2] && uint64(texts) == counts[4]
}

type storedForm struct {
	transform [40]byte
	array     Array
}

// Section returns the stored form of p, which shares its memory. P may be nil.
func (p *Placements) Section() Section {
	if p == nil {
		return nil
	}
	forms := make([]storedForm, len(p.forms))
	for i, form := range p.forms {
		forms[i].array = form.Array
		_, _ = form.Transform.AppendBinary(forms[i].transform[:0])
	}
	return Section{bytesOf([]uint64{uint64(len(p.list)), uint64(len(forms))}), bytesOf(p.list), bytesOf(forms)}
}

// view makes p use a section's bytes, and reports whether every walk of owner will be sound and will end.
func (p *Placements) view(data []byte, owner *Cell) bool {
	r := arrays{rest: data}
	counts := cut[uint64](&r, 2)
	if r.overrun {
		return false
	}
	p.list = cut[placement](&r, counts[0])
	forms := cut[storedForm](&r, counts[1])
	p.forms = make([]Form, len(forms))
	for i := range forms {
		a := forms[i].array
		steps := a.Column.span(1) + a.Row.span(1)
		p.forms[i].Array = a
		if a.Size() == 0 || !(steps <= math.MaxFloat64) || p.forms[i].Transform.UnmarshalBinary(forms[i].transform[:]) != nil {
			return false
		}
	}
	cells := owner.Layout.Cells
	for _, placed := range p.list {
		if uint64(placed.cell) >= uint64(len(cells)) || cells[placed.cell].Depth >= owner.Depth ||
			uint64(placed.form) >= uint64(firstForm)+counts[1] {
			return false
		}
	}
	return r.done() && len(p.list) > 0
}

// AnnotationSection returns the stored form of the annotations of s, or nil if it has none.
func (s *Shapes) AnnotationSection() Section { return s.annotations.section() }

// SpineSection returns the stored form of the spines of s, or nil if it has none.
func (s *Shapes) SpineSection() Section { return s.spines.section() }

// AnnotationSection returns the stored form of the annotations of p, or nil if it has none.
func (p *Placements) AnnotationSection() Section { return p.annotations.section() }

func (load annotations) section() Section {
	if load == nil {
		return nil
	}
	t := load()
	return Section{bytesOf([]uint64{uint64(len(t.ranges)), uint64(len(t.data))}), bytesOf(t.ranges), t.data}
}

// view makes t use a section's bytes, and reports whether every lookup will stay within them.
func (t *annotationTable) view(data []byte) bool {
	r := arrays{rest: data}
	counts := cut[uint64](&r, 2)
	if r.overrun {
		return false
	}
	t.ranges, t.data = cut[annotatedRange](&r, counts[0]), cut[byte](&r, counts[1])
	var end uint32
	for _, annotated := range t.ranges {
		if annotated.end < end {
			return false
		}
		end = annotated.end
	}
	return r.done() && uint64(end) == counts[1]
}

// CanStore reports whether this machine's memory has the byte order of a [Section].
func CanStore() bool { return binary.NativeEndian.Uint16([]byte{1, 0}) == 1 }

func bytesOf[T any](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(s[0])))
}

// arrays is the unread rest of a section, which began at a multiple of 8 in memory.
type arrays struct {
	rest    []byte
	overrun bool
}

func (r *arrays) done() bool { return !r.overrun && len(r.rest) == 0 }

func cut[T any](r *arrays, count uint64) (array []T) {
	size := uint64(unsafe.Sizeof(array[0]))
	r.overrun = r.overrun || count > uint64(len(r.rest))/size
	if r.overrun || count == 0 {
		return nil
	}
	array = unsafe.Slice((*T)(unsafe.Pointer(&r.rest[0])), count)
	r.rest = r.rest[count*size:]
	return array
}
