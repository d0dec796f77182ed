package oasisread

import (
	"encoding/binary"
	"math"

	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/format/decode"
)

var (
	errEnd   = errkind.Newf(errkind.ErrDamaged, "the data ends before the END record; %s", decode.Cut)
	errRange = errkind.Newf(errkind.ErrOutOfRange, "a coordinate leaves the range of 32 bits; move the layout, or use a coarser unit")
)

// farthest bounds any one distance: beyond all that fits, and safe to add up.
const farthest = 1 << 33

// A vector is a position or a distance that has not been checked for range.
type vector struct{ x, y int64 }

func (v vector) plus(w vector) vector { return vector{v.x + w.x, v.y + w.y} }
func (v vector) times(n int64) vector { return vector{v.x * n, v.y * n} }

// A cursor reads the format's numbers and strings. After the first error it is at the end, and yields zeros.
type cursor struct {
	data []byte
	at   int
	err  error
}

func (c *cursor) fail(err error) {
	if c.err == nil {
		c.err = err
	}
	c.at = len(c.data)
}

func (c *cursor) damaged(format string, args ...any) { c.fail(decode.Damagef(format, args...)) }

func (c *cursor) more() bool { return c.at < len(c.data) }

func (c *cursor) byte() byte {
	if !c.more() {
		c.fail(errEnd)
		return 0
	}
	c.at++
	return c.data[c.at-1]
}

// unsigned reads seven bits a byte, the lowest first. Writers may pad with any number of zero groups.
func (c *cursor) unsigned() (v uint64) {
	for at, shift := c.at, uint(0); at < len(c.data); shift += 7 {
		b := c.data[at]
		at++
		group := uint64(b & 0x7f)
		if shift > 56 && group<<shift>>shift != group {
			c.damaged("a number has over 64 bits")
			return 0
		}
		v |= group << (shift & 63)
		if b < 0x80 {
			c.at = at
			return v
		}
	}
	c.fail(errEnd)
	return 0
}

// count reads how many things follow, each of at least one byte.
func (c *cursor) count() int {
	n := c.unsigned()
	if n > uint64(len(c.data)-c.at) {
		c.fail(errEnd)
		return 0
	}
	return int(n)
}

func (c *cursor) take(n int) []byte {
	if n > len(c.data)-c.at {
		c.fail(errEnd)
		return make([]byte, n)
	}
	c.at += n
	return c.data[c.at-n : c.at]
}

func (c *cursor) string() []byte { return c.take(c.count()) }

func (c *cursor) layerNumber() uint32 {
	n := c.unsigned()
	if n > math.MaxUint32 {
		c.damaged("layer or datatype %d has over 32 bits", n)
	}
	return uint32(n)
}

func (c *cursor) bounded(magnitude uint64) int64 {
	if magnitude > farthest {
		c.fail(errRange)
		return 0
	}
	return int64(magnitude)
}

func (c *cursor) length() int64 { return c.bounded(c.unsigned()) }

func (c *cursor) signed() int64 { return c.withSign(c.unsigned()) }

func (c *cursor) withSign(v uint64) int64 {
	negative := -int64(v & 1)
	return c.bounded(v>>1) ^ negative - negative
}

// compass holds the directions of deltas: along the axes, and then the diagonals.
var compass = [8]vector{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}

// heading splits a number into a direction, in its low bits, and a distance.
func (c *cursor) heading(v uint64, bits uint) vector {
	return compass[v&(1<<bits-1)].times(c.bounded(v >> bits))
}

// delta reads a g-delta: a compass heading, or any x and y.
func (c *cursor) delta() vector {
	v := c.unsigned()
	if v&1 == 0 {
		return c.heading(v>>1, 3)
	}
	return vector{c.withSign(v >> 1), c.signed()}
}

// skipSteps passes over count numbers, or g-deltas, which are two numbers if their lowest bit is set.
func (c *cursor) skipSteps(count int, areDeltas bool) {
	var pairBit byte
	if areDeltas {
		pairBit = 1
	}
	// There is no branch on a byte, as the numbers' lengths cannot be predicted.
	due := 0 // numbers still to end in this step
	for i, b := range c.data[c.at:] {
		begins := int(uint8(due-1) >> 7)
		due += begins + begins&int(b&pairBit) - int(^b>>7)
		count -= begins
		if count|due == 0 {
			c.at += i + 1
			return
		}
	}
	c.fail(errEnd)
}

func (c *cursor) real() float64 { return c.realOfType(c.unsigned()) }

func (c *cursor) realOfType(kind uint64) float64 {
	var v float64
	switch kind {
	case 0, 1:
		v = float64(c.unsigned())
	case 2, 3:
		v = 1 / float64(c.unsigned())
	case 4, 5:
		v = float64(c.unsigned())
		v /= float64(c.unsigned())
	case 6:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(c.take(4))))
	case 7:
		return math.Float64frombits(binary.LittleEndian.Uint64(c.take(8)))
	default:
		c.damaged("a real number has unknown type %d", kind)
	}
	if kind&1 != 0 {
		return -v
	}
	return v
}

// near checks a running sum, so that it cannot overflow.
func (c *cursor) near(v vector) vector {
	c.bounded(uint64(max(v.x, -v.x, v.y, -v.y)))
	return v
}
