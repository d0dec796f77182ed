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
	textStringRecord     = 5
	layerNameRecord      = 11
	textLayerNameRecord  = 12
	cellRecord           = 13
	absoluteRecord       = 15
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
func (v vector) plus(w vector) vector  { return vector{v.x + w.x, v.y + w.y} }

// short reports whether a step fits in 32 bits. OASIS allows longer ones, but KLayout refuses them.
func (v vector) short() bool { return max(magnitude(v.x), magnitude(v.y)) <= math.MaxInt32 }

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

// The directions of deltas.
const east, north, west, south, northeast, northwest, southwest, southeast = 0, 1, 2, 3, 4, 5, 6, 7

var compass = [3][3]uint64{{southwest, south, southeast}, {west, east, east}, {northwest, north, northeast}}

// delta appends a g-delta: one number for a step along an axis or a diagonal, and two for any other.
func (f fields) delta(v vector) fields {
	if v.x != 0 && v.y != 0 && magnitude(v.x) != magnitude(v.y) {
		return f.unsigned(withSign(v.x)<<1 | 1).signed(v.y)
	}
	return f.unsigned(max(magnitude(v.x), magnitude(v.y))<<4 | compass[1+sign(v.y)][1+sign(v.x)]<<1)
}

// points appends the list of steps from each point to the next. Along
// a curve it is shorter to give how each step differs from the one before.
func (f fields) points(points []geom.Point) fields {
	const anyAngle, differences, fewestInCurve = 4, 5, 16
	count, start := 0, len(f)
	eachStep(points, func(vector) { count++ })
	f = f.byte(anyAngle).unsigned(uint64(count))
	eachStep(points, func(step vector) { f = f.delta(step) })
	if count < fewestInCurve {
		return f
	}
	end, last, short := len(f), vector{}, true
	f = f.byte(differences).unsigned(uint64(count))
	eachStep(points, func(step vector) {
		change := step.minus(last)
		f, last, short = f.delta(change), step, short && change.short()
	})
	if short && len(f)-end < end-start {
		return append(f[:start], f[end:]...)
	}
	return f[:end]
}

// eachStep visits the steps from each point to the next.
func eachStep(points []geom.Point, visit func(vector)) {
	for i := 1; i < len(points); i++ {
		shortened(vectorOf(points[i]).minus(vectorOf(points[i-1])), visit)
	}
}

// shortened visits a step, or its parts if it is too long and has grid points along it.
func shortened(step vector, visit func(vector)) {
	parts := int64(1)
	if !step.short() {
		parts = int64(gcd(uint32(magnitude(step.x)), uint32(magnitude(step.y))))
	}
	if parts == 1 {
		visit(step)
		return
	}
	half := vector{step.x / parts * (parts / 2), step.y / parts * (parts / 2)}
	shortened(half, visit)
	shortened(step.minus(half), visit)
}

// byTurns reports whether the first edges of p are short, and horizontal and vertical by turns.
func byTurns(p geom.Polygon, edges int) bool {
	upright := p[0].X == p[1].X
	for i := range edges {
		dx, dy := p.Edge(i).Delta()
		if (dx == 0) != upright || (dy == 0) == upright || !(vector{dx, dy}).short() {
			return false
		}
		upright = !upright
	}
	return true
}

// lengths appends a point list that gives only the lengths of the first edges of p, which run [byTurns].
func (f fields) lengths(p geom.Polygon, edges int) fields {
	var upright byte
	if p[0].X == p[1].X {
		upright = 1
	}
	f = f.byte(upright).unsigned(uint64(edges))
	for i := range edges {
		dx, dy := p.Edge(i).Delta()
		f = f.signed(dx + dy)
	}
	return f
}

// outline appends the point list of a polygon. In the short form, the last two edges are implied.
func (f fields) outline(p geom.Polygon) fields {
	if len(p)%2 == 0 && byTurns(p, len(p)) {
		return f.lengths(p, len(p)-2)
	}
	return f.points(p)
}

// spine appends the point list of a path.
func (f fields) spine(p geom.Polygon) fields {
	if byTurns(p, len(p)-1) {
		return f.lengths(p, len(p)-1)
	}
	return f.points(p)
}

// ends appends how far a path runs on past its first and last points.
func (f fields) ends(halfWidth, begin, end int64) fields {
	const flush, square, given = 1, 2, 3
	schemes := len(f)
	f = f.byte(0)
	for _, length := range [...]int64{begin, end} {
		scheme := byte(given)
		switch length {
		case 0:
			scheme = flush
		case halfWidth:
			scheme = square
		default:
			f = f.signed(length)
		}
		f[schemes] = f[schemes]<<2 | scheme
	}
	return f
}

// A packer compresses records. It keeps its memory from one block to the next.
type packer struct {
	deflater *flate.Writer
	deflated bytes.Buffer
}

// pack moves what r has recorded to a file: as a compressed block, unless that would be longer.
func (p *packer) pack(file *bytes.Buffer, r *recorder) {
	const deflate, level, leastWorthTrying = 0, 6, 48
	records := r.fields
	if len(records) >= leastWorthTrying && !r.hasLongString {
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
	r.fields, r.hasLongString = r.fields[:0], false
}
