// Package gds holds the record types and the number format of GDSII.
//
// A file is a run of records: a 16-bit length that counts the 4-byte head, a
// record type, a data type, and the data. All numbers are big-endian.
package gds

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Type says what a record means.
type Type uint8

// The record types that carry geometry, or that surround it.
const (
	Header Type = iota
	BgnLib
	LibName
	Units
	EndLib
	BgnStr
	StrName
	EndStr
	Boundary
	Path
	SRef
	ARef
	Text
	Layer
	Datatype
	Width
	XY
	EndEl
	SName
	ColRow
	TextNode
	Node
	TextType
	Presentation
	Spacing
	String
	STrans
	Mag
	Angle

	PathType  Type = 0x21
	ElFlags   Type = 0x26
	NodeType  Type = 0x2a
	PropAttr  Type = 0x2b
	PropValue Type = 0x2c
	Box       Type = 0x2d
	BoxType   Type = 0x2e
	Plex      Type = 0x2f
	BgnExtn   Type = 0x30
	EndExtn   Type = 0x31
	LastType  Type = 0x3b
)

var names = strings.Fields(`HEADER BGNLIB LIBNAME UNITS ENDLIB BGNSTR STRNAME ENDSTR BOUNDARY PATH SREF AREF TEXT
	LAYER DATATYPE WIDTH XY ENDEL SNAME COLROW TEXTNODE NODE TEXTTYPE PRESENTATION SPACING STRING STRANS MAG ANGLE
	UINTEGER USTRING REFLIBS FONTS PATHTYPE GENERATIONS ATTRTABLE STYPTABLE STRTYPE ELFLAGS ELKEY LINKTYPE LINKKEYS
	NODETYPE PROPATTR PROPVALUE BOX BOXTYPE PLEX BGNEXTN ENDEXTN TAPENUM TAPECODE STRCLASS RESERVED FORMAT MASK
	ENDMASKS LIBDIRSIZE SRFNAME LIBSECUR`)

// String returns the type's usual name.
func (t Type) String() string {
	if t > LastType {
		return fmt.Sprintf("unknown type 0x%02x", uint8(t))
	}
	return names[t]
}

// The data types.
const (
	NoData = 0
	Bits   = 1
	Int16  = 2
	Int32  = 3
	Real64 = 5
	ASCII  = 6
)

// The bits of an STRANS record.
const (
	Mirror   = 0x8000
	Absolute = 0x0006 // magnification or angle
)

// HeadSize is the length of a record without data.
const HeadSize = 4

// Attribute returns the PROPATTR for a property's name, and whether GDSII has one for it.
func Attribute(name string) (uint16, bool) {
	number, err := strconv.ParseUint(name, 10, 16)
	return uint16(number), err == nil
}

// Float decodes a real: a sign, a power of 16 in excess 64, and a 56-bit fraction.
func Float(bits uint64) float64 {
	v := math.Ldexp(float64(bits&(1<<56-1)), 4*(int(bits>>56&0x7f)-64)-56)
	if bits>>63 != 0 {
		return -v
	}
	return v
}

// Real encodes v exactly, and reports whether it is within the format's range.
func Real(v float64) (bits uint64, fits bool) {
	if v == 0 {
		return 0, true
	}
	fraction, exponent := math.Frexp(math.Abs(v))
	power := (exponent + 3) >> 2
	if !(fraction < 1) || power < -64 || power > 63 {
		return 0, false
	}
	return math.Float64bits(v)&(1<<63) | uint64(power+64)<<56 | uint64(math.Ldexp(fraction, exponent-4*power+56)), true
}

// Tidy returns an angle or a magnification with 9 decimals, if that changes only its last few bits.
// One that has come back from a sine and cosine is that far off the round number that made it.
func Tidy(v float64) float64 {
	if short := math.Round(v*1e9) / 1e9; math.Abs(short-v) <= 1e-14*v {
		return short
	}
	return v
}
