// Package saved writes and opens saved indexes: files that hold a whole layout
// as it lies in memory, so that a query reads and checks only the sections
// that it uses. The format is written down in docs/saved-index.md.
package saved

import (
	"encoding/binary"
	"errors"

	"github.com/layq/layq/internal/model"
)

const (
	magic = "\x89LQX\r\n\x1a\n"
	// version is that of the geometry. Every release must open all earlier ones.
	version = 3
	// indexVersion is that of the index table. The indexes of any other are passed over.
	indexVersion = 1

	headerSize = 16
	extentSize = 20
	footerSize = 2*extentSize + 8 + 8 // the last are the magic
	alignment  = 8
	// indexAlignment puts the blocks of an index on cache lines, if the file is held whole.
	indexAlignment = 64
)

// The flags of a cell, of one of its layers, and of a source.
const (
	inlineFlag     = 1
	topFlag        = 2
	offGridFlag    = 4
	undefinedFlag  = 8
	propertiesFlag = 16

	slantedFlag = 1

	summedFlag = 1
)

var errByteOrder = errors.New("saved indexes need a little-endian processor; use the GDSII or OASIS file")

var le = binary.LittleEndian

// An extent is a range of the file, with the checksum of its bytes.
type extent struct {
	offset, size uint64
	checksum     uint32
}

func checksum(data []byte) uint32 { return model.Section{data}.Checksum() }

func flag(set bool, bit uint32) uint32 {
	if set {
		return bit
	}
	return 0
}

// An encoder appends the format's fields.
type encoder []byte

func (e *encoder) u32(v uint32) { *e = le.AppendUint32(*e, v) }
func (e *encoder) u64(v uint64) { *e = le.AppendUint64(*e, v) }
func (e *encoder) count(n int)  { e.u32(uint32(n)) }

func (e *encoder) text(s string) {
	e.count(len(s))
	*e = append(*e, s...)
}

func (e *encoder) texts(all []string) {
	e.count(len(all))
	for _, s := range all {
		e.text(s)
	}
}

func (e *encoder) layer(l model.Layer) {
	e.u32(l.Number)
	e.u32(l.Datatype)
}

func (e *encoder) extent(x extent) {
	e.u64(x.offset)
	e.u64(x.size)
	e.u32(x.checksum)
}

// A decoder reads the format's fields. Once it has run off the end, they are all zero.
type decoder struct {
	data    []byte
	at      int
	overrun bool
}

func (d *decoder) left() int { return len(d.data) - d.at }

func (d *decoder) take(n int) []byte {
	d.overrun = d.overrun || n > d.left()
	if d.overrun {
		return make([]byte, n)
	}
	d.at += n
	return d.data[d.at-n : d.at]
}

func (d *decoder) u32() uint32 { return le.Uint32(d.take(4)) }
func (d *decoder) u64() uint64 { return le.Uint64(d.take(8)) }

// count reads how many things follow, each of at least that size.
func (d *decoder) count(size int) int {
	n := d.u32()
	d.overrun = d.overrun || uint64(n) > uint64(d.left()/size)
	if d.overrun {
		return 0
	}
	return int(n)
}

func (d *decoder) text() string       { return string(d.take(d.count(1))) }
func (d *decoder) texts() []string    { return list(d, textSize, d.text) }
func (d *decoder) layer() model.Layer { return model.Layer{Number: d.u32(), Datatype: d.u32()} }
func (d *decoder) extent() extent     { return extent{d.u64(), d.u64(), d.u32()} }
func (d *decoder) done() bool         { return !d.overrun && d.left() == 0 }
