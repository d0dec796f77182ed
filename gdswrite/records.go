package gdswrite

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
)

const (
	maxData   = 65534 - gds.HeadSize
	flushSize = 256 << 10
)

// records encodes records. After the first error, nothing more reaches the sink.
type records struct {
	ctx    context.Context
	sink   io.Writer
	buffer []byte
	err    error
}

func (r *records) failf(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

func (r *records) flush() {
	if r.err == nil {
		r.err = r.ctx.Err()
	}
	if r.err == nil {
		_, r.err = r.sink.Write(r.buffer)
	}
	r.buffer = r.buffer[:0]
}

func (r *records) head(t gds.Type, dataType byte, size int) {
	if len(r.buffer) >= flushSize {
		r.flush()
	}
	r.buffer = append(binary.BigEndian.AppendUint16(r.buffer, uint16(gds.HeadSize+size)), byte(t), dataType)
}

func (r *records) empty(t gds.Type) { r.head(t, gds.NoData, 0) }

func (r *records) int16s(t gds.Type, values ...uint16) {
	r.head(t, gds.Int16, 2*len(values))
	for _, v := range values {
		r.buffer = binary.BigEndian.AppendUint16(r.buffer, v)
	}
}

func (r *records) int32(t gds.Type, v int32) {
	r.head(t, gds.Int32, 4)
	r.buffer = binary.BigEndian.AppendUint32(r.buffer, uint32(v))
}

func (r *records) bits(t gds.Type, flags uint16) {
	r.head(t, gds.Bits, 2)
	r.buffer = binary.BigEndian.AppendUint16(r.buffer, flags)
}

func (r *records) reals(t gds.Type, values ...float64) {
	r.head(t, gds.Real64, 8*len(values))
	for _, v := range values {
		bits, fits := gds.Real(v)
		if !fits {
			r.failf("%v cannot be %g in GDSII", t, v)
		}
		r.buffer = binary.BigEndian.AppendUint64(r.buffer, bits)
	}
}

func (r *records) text(t gds.Type, s string) {
	if len(s) > maxData {
		r.failf("a name, property or label of %d bytes is over GDSII's limit of %d; shorten it", len(s), maxData)
		return
	}
	if len(s)%2 != 0 {
		s += "\x00"
	}
	r.head(t, gds.ASCII, len(s))
	r.buffer = append(r.buffer, s...)
}

func (r *records) points(points ...geom.Point) {
	for some := range slices.Chunk(points, maxData/8) {
		r.head(gds.XY, gds.Int32, 8*len(some))
		for _, p := range some {
			r.buffer = binary.BigEndian.AppendUint64(r.buffer, uint64(uint32(p.X))<<32|uint64(uint32(p.Y)))
		}
	}
}
