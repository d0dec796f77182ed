// Package quickpng writes opaque pictures as PNG, on all cores.
//
// Package image/png tries five filters on each row and compresses on one core,
// which takes longer than drawing a chip does. This uses one filter, and
// compresses strips of rows side by side.
package quickpng

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"image"
	"io"
	"runtime"
	"sync"

	"github.com/klauspost/compress/flate"
	"golang.org/x/sync/errgroup"
)

const stripRows = 128

// A strip is some rows, filtered and then compressed up to a byte boundary.
type strip struct {
	packed   bytes.Buffer
	checksum uint32
	length   int // before compression
}

type packer struct {
	flate *flate.Writer
	row   []byte
}

var packers = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // fails only for an unknown level
	return &packer{flate: w}
}}

// Encode writes a picture, which must not be empty, without its alpha. Threads
// of 0 means all cores; the bytes do not depend on it.
func Encode(w io.Writer, picture *image.RGBA, threads int) error {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	r := picture.Rect
	strips := make([]strip, (r.Dy()+stripRows-1)/stripRows)
	var group errgroup.Group
	group.SetLimit(threads)
	for i := range strips {
		top := r.Min.Y + i*stripRows
		group.Go(func() error { return strips[i].pack(picture, top, min(top+stripRows, r.Max.Y)) })
	}
	if err := group.Wait(); err != nil {
		return err
	}

	const depth, trueColour = 8, 2
	const zlibHeader, lastBlock = "\x78\x01", "\x03\x00"
	size := binary.BigEndian.AppendUint64(nil, uint64(r.Dx())<<32|uint64(r.Dy()))
	file := appendChunk([]byte("\x89PNG\r\n\x1a\n"), "IHDR", append(size, depth, trueColour, 0, 0, 0))
	file = appendChunk(file, "IDAT", []byte(zlibHeader))
	checksum := adler32.Checksum(nil)
	for i := range strips {
		if _, err := w.Write(appendChunk(file, "IDAT", strips[i].packed.Bytes())); err != nil {
			return err
		}
		file, checksum = nil, joinChecksums(checksum, strips[i].checksum, strips[i].length)
	}
	file = appendChunk(file, "IDAT", binary.BigEndian.AppendUint32([]byte(lastBlock), checksum))
	_, err := w.Write(appendChunk(file, "IEND", nil))
	return err
}

func (s *strip) pack(picture *image.RGBA, top, bottom int) error {
	p := packers.Get().(*packer)
	defer packers.Put(p)
	p.flate.Reset(&s.packed)
	sum := adler32.New()
	for y := top; y < bottom; y++ {
		row := p.filter(picture.Pix[picture.PixOffset(picture.Rect.Min.X, y):][:4*picture.Rect.Dx()])
		sum.Write(row)
		if _, err := p.flate.Write(row); err != nil {
			return err
		}
		s.length += len(row)
	}
	s.checksum = sum.Sum32()
	return p.flate.Flush()
}

// filter returns a row with each channel less that of the pixel to its left.
func (p *packer) filter(pixels []byte) []byte {
	const sub, highBits = 1, 0x80808080
	length := 1 + len(pixels)/4*3
	if len(p.row) <= length {
		p.row = make([]byte, length+1)
	}
	p.row[0] = sub
	var left uint32
	for out := p.row[1:]; len(pixels) >= 4; pixels, out = pixels[4:], out[3:] {
		here := binary.LittleEndian.Uint32(pixels)
		binary.LittleEndian.PutUint32(out, ((here|highBits)-(left&^highBits))^(^(here^left)&highBits)) // no borrow between bytes
		left = here
	}
	return p.row[:length]
}

// joinChecksums returns the Adler-32 of two runs of bytes, given theirs and the length of the second.
func joinChecksums(first, second uint32, length int) uint32 {
	const modulus = 65521
	carried := uint64(first&0xffff) + modulus - 1
	low := (carried + uint64(second&0xffff)) % modulus
	high := (uint64(first>>16) + uint64(second>>16) + carried*uint64(length)) % modulus
	return uint32(high<<16 | low)
}

func appendChunk(dst []byte, kind string, data []byte) []byte {
	dst = binary.BigEndian.AppendUint32(dst, uint32(len(data)))
	start := len(dst)
	dst = append(append(dst, kind...), data...)
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start:]))
}
