package gdsread

import (
	"encoding/binary"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
)

// Nearly all of a chip is rectangles, straight wires and plain placements, which
// tools write as the same few sequences of records. This file matches those sequences
// whole. Any other element is left to the general parser in element.go.

// The heads of records, as big-endian words.
const (
	headBoundary = 4<<16 | uint32(gds.Boundary)<<8
	headPath     = 4<<16 | uint32(gds.Path)<<8
	headSRef     = 4<<16 | uint32(gds.SRef)<<8
	headARef     = 4<<16 | uint32(gds.ARef)<<8
	headEndEl    = 4<<16 | uint32(gds.EndEl)<<8
	headLayer    = 6<<16 | uint32(gds.Layer)<<8 | gds.Int16
	headDatatype = 6<<16 | uint32(gds.Datatype)<<8 | gds.Int16
	headPathType = 6<<16 | uint32(gds.PathType)<<8 | gds.Int16
	headWidth    = 8<<16 | uint32(gds.Width)<<8 | gds.Int32
	headBgnExtn  = 8<<16 | uint32(gds.BgnExtn)<<8 | gds.Int32
	headEndExtn  = 8<<16 | uint32(gds.EndExtn)<<8 | gds.Int32
	headSTrans   = 6<<16 | uint32(gds.STrans)<<8 | gds.Bits
	headMag      = 12<<16 | uint32(gds.Mag)<<8 | gds.Real64
	headAngle    = 12<<16 | uint32(gds.Angle)<<8 | gds.Real64
	headColRow   = 8<<16 | uint32(gds.ColRow)<<8 | gds.Int16
	headPropAttr = 6<<16 | uint32(gds.PropAttr)<<8 | gds.Int16
	headOneXY    = 12<<16 | uint32(gds.XY)<<8 | gds.Int32
	headTwoXY    = 20<<16 | uint32(gds.XY)<<8 | gds.Int32
	headThreeXY  = 28<<16 | uint32(gds.XY)<<8 | gds.Int32
	headFiveXY   = 44<<16 | uint32(gds.XY)<<8 | gds.Int32
)

// A view is the next bytes of the file. No match is longer, so the compiler drops the bounds checks.
type view [512]byte

func (v *view) u16(at int) uint16 { return binary.BigEndian.Uint16(v[at:]) }
func (v *view) u32(at int) uint32 { return binary.BigEndian.Uint32(v[at:]) }
func (v *view) u64(at int) uint64 { return binary.BigEndian.Uint64(v[at:]) }

// layer matches LAYER and DATATYPE after an element's first record.
func (v *view) layer() (model.Layer, bool) {
	return model.Layer{Number: uint32(v.u16(8)), Datatype: uint32(v.u16(14))}, v.u32(4) == headLayer && v.u32(10) == headDatatype
}

// end matches ENDEL, and returns where that ends, or 0. Routers name each placement
// or net in a property, so it also passes over one property, unless those are kept.
func (d *decoder) end(v *view, at int) int {
	if v.u32(at) == headEndEl {
		return at + 4
	}
	return d.propertyEnd(v, at)
}

func (d *decoder) propertyEnd(v *view, at int) int {
	size := int(v.u16(at + 6))
	last := at + 6 + size
	if d.annotate || v.u32(at) != headPropAttr || v[at+8] != byte(gds.PropValue) || size < gds.HeadSize || size%2 != 0 || last+4 > len(v) ||
		v.u32(last) != headEndEl {
		return 0
	}
	return last + 4
}

// fastElements adds the elements that data begins with for as long as they match, and returns their size.
func (d *decoder) fastElements(data []byte) int {
	rest := data
	for len(rest) >= len(view{}) {
		v, size := (*view)(rest), 0
		switch v.u32(0) {
		case headBoundary:
			size = d.rectangle(v)
		case headPath:
			size = d.wire(v)
		case headSRef, headARef:
			size = d.placement(v)
		}
		if size == 0 {
			break
		}
		rest = rest[size:]
	}
	return len(data) - len(rest)
}

// rectangle matches BOUNDARY LAYER DATATYPE XY ENDEL. Like the others, it returns the size, or 0.
func (d *decoder) rectangle(v *view) int {
	layer, ok := v.layer()
	size := d.end(v, 60)
	if !ok || v.u32(16) != headFiveXY || size == 0 {
		return 0
	}
	const x, y = 0xffffffff << 32, 0xffffffff
	a, b, c, e := v.u64(20), v.u64(28), v.u64(36), v.u64(44)
	beside, above := c&x|a&y, a&x|c&y
	if v.u64(52) != a || e == a || min((b^beside)|(e^above), (b^above)|(e^beside)) != 0 {
		return 0
	}
	if on := d.draft.On(layer); on != nil {
		on.Box(geom.RectOf(point(a), point(c)))
	}
	return size
}

// wire matches PATH LAYER DATATYPE [PATHTYPE] WIDTH [BGNEXTN ENDEXTN] XY ENDEL, with two points.
func (d *decoder) wire(v *view) int {
	layer, ok := v.layer()
	at, ends := 16, uint16(gds.FlushEnds)
	if v.u32(at) == headPathType {
		ends = v.u16(at + 4)
		at += 6
	}
	p := geom.Path{Width: int32(v.u32(at + 4))}
	if !ok || v.u32(at) != headWidth || p.Width < 0 {
		return 0
	}
	at += 8
	switch {
	case ends == gds.FlushEnds:
	case ends == gds.SquareEnds:
		p.Begin, p.End = p.Width/2, p.Width/2
	case ends == gds.CustomEnds && v.u32(at) == headBgnExtn && v.u32(at+8) == headEndExtn:
		p.Begin, p.End = int32(v.u32(at+4)), int32(v.u32(at+12))
		at += 16
	default:
		return 0
	}
	size := d.end(v, at+20)
	if v.u32(at) != headTwoXY || size == 0 {
		return 0
	}
	if on := d.draft.On(layer); on != nil {
		p.Spine = []geom.Point{point(v.u64(at + 4)), point(v.u64(at + 12))}
		if !on.Path(p) {
			return 0 // the general parser reports the error
		}
	}
	return size
}

// The bits of common GDSII reals.
const (
	real1   = 0x4110 << 48
	real90  = 0x425a << 48
	real180 = 0x42b4 << 48
	real270 = 0x4310e0 << 40
)

// placement matches SREF or AREF, SNAME, [STRANS [MAG] [ANGLE]] and the rest, unmagnified and at a right angle.
func (d *decoder) placement(v *view) int {
	const longestName = 400
	nameEnd := 4 + int(v.u16(4))
	if v.u16(6) != uint16(gds.SName)<<8|gds.ASCII || nameEnd < 10 || nameEnd > longestName || nameEnd%2 != 0 {
		return 0
	}
	at, o := nameEnd, geom.R0
	if v.u32(at) == headSTrans {
		flags := v.u16(at + 4)
		if flags&gds.Absolute != 0 {
			return 0
		}
		o = geom.MirrorR0 * geom.Orientation(flags/gds.Mirror)
		at += 6
		if v.u32(at) == headMag && v.u64(at+4) == real1 {
			at += 12
		}
		if v.u32(at) == headAngle {
			switch v.u64(at + 4) {
			case 0:
			case real90:
				o += geom.R90
			case real180:
				o += geom.R180
			case real270:
				o += geom.R270
			default:
				return 0
			}
			at += 12
		}
	}
	if v.u32(0) == headARef {
		return d.array(v, nameEnd, at, o)
	}
	size := d.end(v, at+12)
	if v.u32(at) != headOneXY || size == 0 {
		return 0
	}
	d.draft.Place(d.recentRef(v, nameEnd), o, point(v.u64(at+4)))
	return size
}

// array matches the COLROW XY ENDEL of an AREF.
func (d *decoder) array(v *view, nameEnd, at int, o geom.Orientation) int {
	columns, rows, origin := v.u16(at+4), v.u16(at+6), point(v.u64(at+12))
	size := d.end(v, at+36)
	if v.u32(at) != headColRow || v.u32(at+8) != headThreeXY || size == 0 || columns == 0 || rows == 0 {
		return 0
	}
	form := model.Form{Transform: geom.Place(o, geom.Point{})}
	form.Array.Columns, form.Array.Column = axis(columns, origin, point(v.u64(at+20)))
	form.Array.Rows, form.Array.Row = axis(rows, origin, point(v.u64(at+28)))
	d.draft.PlaceForm(d.recentRef(v, nameEnd), form, origin)
	return size
}

const (
	recentBits  = 10
	recentNames = 1 << recentBits
)

// recentRef puts a small cache before [decoder.named], keyed by a name's last bytes.
func (d *decoder) recentRef(v *view, nameEnd int) model.Ref {
	name := v[8:nameEnd]
	key := v.u64(nameEnd-8) + 31*v.u64(max(nameEnd-16, 2))
	slot := &d.recent[key*0x9e3779b97f4a7c15>>(64-recentBits)]
	if slot.name != string(name) {
		*slot = d.named(name)
	}
	return slot.ref
}
