package gdsread

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// chunkSize lets a chunk and what it decodes to stay in a core's own cache.
const chunkSize = 256 << 10

// A chunk is a stretch of the file, and what was found in it.
//
// Walking the records to find where one begins would take half as long as
// decoding them, on one core. So a chunk ends at a guess: after the last bytes
// that look like an ENDEL record. Coordinates can look like that too. Then the
// chunk does not decode to its end, and its rest is joined to the next chunk,
// which is decoded again. So decoding a chunk must change nothing but the chunk.
type chunk struct {
	offset  int64
	data    []byte
	last    bool
	readErr error // why the last chunk is the last, unless the file ended

	events []event
	used   int // how much of data the events stand for
}

var endElement = []byte{0x00, 0x04, 0x11, 0x00}

// A cutter reads a file chunk by chunk.
type cutter struct {
	*shared
	source io.Reader
	offset int64
	rest   []byte // read, but beyond the last cut
	ended  bool
}

func (c *cutter) next() (*chunk, bool) {
	if c.ended {
		return nil, false
	}
	next := c.chunks.Get()
	data := append(slices.Grow(next.data[:0], max(c.chunkSize, 2*len(c.rest))), c.rest...)
	data, err := fill(data, max(c.chunkSize, 2*len(c.rest)), c.source)
	c.ended = err != nil
	if errors.Is(err, io.EOF) {
		err = nil
	}
	cut := len(data)
	if at := bytes.LastIndex(data, endElement); at >= 0 && !c.ended {
		cut = at + len(endElement)
	}
	*next = chunk{offset: c.offset, data: data[:cut], last: c.ended, readErr: err, events: next.events[:0]}
	c.rest = append(c.rest[:0], data[cut:]...)
	c.offset += int64(cut)
	return next, true
}

// fill reads until data has that size. Unlike [io.ReadFull], it keeps the end of the file apart from a source's own errors.
func fill(data []byte, size int, source io.Reader) ([]byte, error) {
	for len(data) < size {
		n, err := source.Read(data[len(data):size])
		data = data[:len(data)+n]
		if err != nil {
			return data, err
		}
	}
	return data, nil
}
