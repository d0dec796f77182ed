package oasiswrite

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/klauspost/compress/flate"

	"github.com/layq/layq/geom"
)

// The types of the records that are written.
const (
	startRecord          = 1
	endRecord            = 2
	cellNameRecord       = 3
	layerNameRecord      = 11
	textLayerNameRecord  = 12
	cellRecord           = 13
	relativeRecord       = 16
	placementRecord      = 17
	freePlacementRecord  = 18
	textRecord           = 19
	rectangleRecord      = 20
	polygonRecord        = 21
	pathRecord           = 22
	propertyRecord       = 28
	repeatPropertyRecord = 29
	blockRecord          = 34
)

// A vector is a position or a step. A step between two positions may not fit in 32 bits.
type vector struct{ x, y int64 }

func vectorOf(p geom.Point) vector { return vector{int64(p.X), int64(p.Y)} }

func (v vector) minus(w vector) vector { return vector{v.x - w.x, v.y - w.y} }

// fields are the bytes of records. Each method appends one field.
type fields []byte

func (f fields) byte(b byte) fields       { return append(f, b) }
func (f fields) unsigned(v uint64) fields { return binary.AppendUvarint(f, v) }
func (f fields) string(s string) fields   { return append(f.unsigned(uint64(len(s))), s...) }
func (f fields) signed(v int64) fields    { return f.unsigned(withSign(v)) }

// withSign returns v's magnitude, with its sign in the lowest bit.
func withSign(v int64) uint64 { return magnitude(v)<<1 | uint64(v)>>63 }

func magnitude(v int64) uint64 { return uint64(max(v, -v)) }

func (f fields) real(v float64) fields {
	const whole, double = 0, 7
	if v >= 0 && v < 1<<53 && v == math.Trunc(v) {
		return f.byte(whole).unsigned(uint64(v))
	}
	return binary.LittleEndian.AppendUint64(f.byte(double), math.Float64bits(v))
}

// delta appends a g-delta: one number for a step along an axis or a diagonal, and two for any other.
func (f fields) delta(v vector) fields {
	if v.x != 0 && v.y != 0 && magnitude(v.x) != magnitude(v.y) {
		return f.unsigned(withSign(v.x)<<1 | 1).signed(v.y)
	}
	const east, north, west, south, northeast, northwest, southwest, southeast = 0, 1, 2, 3, 4, 5, 6, 7
	compass := [3][3]uint64{{southwest, south, southeast}, {west, east, east}, {northwest, north, northeast}}
	side := func(v int64) int64 { return 1 + min(max(v, -1), 1) }
	return f.unsigned(max(magnitude(v.x), magnitude(v.y))<<4 | compass[side(v.y)][side(v.x)]<<1)
}

// points appends the list of steps from each point to the next.
func (f fields) points(points []geom.Point) fields {
	const anyAngle = 4
	f = f.byte(anyAngle).unsigned(uint64(len(points) - 1))
	for i := 1; i < len(points); i++ {
		f = f.delta(vectorOf(points[i]).minus(vectorOf(points[i-1])))
	}
	return f
}

// outline is points for a polygon. If its edges are horizontal and vertical
// by turns, only their lengths are given, and the last two are implied.
func (f fields) outline(p geom.Polygon) fields {
	vertical := 0 // 1 if the first edge is
	if p[0].X == p[1].X {
		vertical = 1
	}
	for i := range p {
		dx, dy := p.Edge(i).Delta()
		if upright := (i+vertical)%2 == 1; (dx == 0) != upright || (dy == 0) == upright || len(p)%2 == 1 {
			return f.points(p)
		}
	}
	f = f.byte(byte(vertical)).unsigned(uint64(len(p) - 2))
	for i := range len(p) - 2 {
		dx, dy := p.Edge(i).Delta()
		f = f.signed(dx + dy)
	}
	return f
}

// A packer compresses records. It keeps its memory from one block to the next.
type packer struct {
	deflater *flate.Writer
	deflated bytes.Buffer
}

// pack adds whole records to a file: as a compressed block, unless that would be longer.
func (p *packer) pack(file *bytes.Buffer, records fields) {
	const deflate, level, leastWorthTrying = 0, 7, 48
	if len(records) >= leastWorthTrying {
		if p.deflater == nil {
			p.deflater, _ = flate.NewWriter(nil, level) // fails only for a wrong level
		}
		p.deflated.Reset()
		p.deflater.Reset(&p.deflated)
		_, _ = p.deflater.Write(records) // writing to memory cannot fail
		_ = p.deflater.Close()
		head := fields{blockRecord, deflate}.unsigned(uint64(len(records))).unsigned(uint64(p.deflated.Len()))
		if len(head)+p.deflated.Len() < len(records) {
			file.Write(head)
			records = p.deflated.Bytes()
		}
	}
	file.Write(records)
}
