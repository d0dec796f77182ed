package dynbucket

import (
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/kernel"
	"github.com/layq/layq/internal/hugepage"
)

// BuildFlat returns an index of rects as bytes that [ViewFlat] can search where
// they lie, as in a mapped file. Ids are positions in rects, and the same
// rectangles always give the same bytes.
//
// The bytes are a cache, not a file format: another release, or a processor of
// another byte order, may refuse them. Keep the rectangles to build them again.
func BuildFlat(rects []geom.Rect) []byte { return Build(rects).flatten() }

var (
	errVersion = errors.New("the index is laid out for another release or byte order")
	errDamaged = errors.New("the index is damaged")
)

// The flat form is a row of arrays as they lie in memory, each led by its
// length in one word and aligned for its elements:
//
//	[flatVersion], [the bounds of each grid]
//	for each grid:     [ends]
//	  for each strip:  [ends], [buckets], [list0], [lines]
//
// Slots and starts are worked out again, which is as quick as checking them.
// Any change to bucket or to the kernel's blocks needs a new flatVersion.
const flatVersion uint32 = 0x64620002

func (ix *Index) flatten() []byte {
	bounds := make([]geom.Rect, len(ix.grids))
	for i, g := range ix.grids {
		bounds[i] = g.bounds
	}
	data := hugepage.Make[byte](0, ix.Stats().Bytes)
	data = appendArray(appendArray(data, []uint32{flatVersion}), bounds)
	for _, g := range ix.grids {
		data = appendArray(data, g.ends)
		for k := range g.strips {
			s := &g.strips[k]
			data = appendArray(appendArray(data, s.ends), s.buckets)
			data = appendArray(appendArray(data, s.list0), s.lines)
		}
	}
	return data
}

// A word is a length in the flat form.
type word = uint32

const wordSize = int(unsafe.Sizeof(word(0)))

// padding returns how many bytes to skip at offset before an array of T.
func padding[T any](offset int) int {
	if _, isLine := any((*T)(nil)).(*kernel.Line); isLine {
		return -offset & (sizeOf[kernel.Line]() - 1)
	}
	return 0
}

func bytesOf[T any](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*sizeOf[T]())
}

func appendArray[T any](data []byte, s []T) []byte {
	data = append(data, bytesOf([]word{word(len(s))})...)
	data = append(data, make([]byte, padding[T](len(data)))...)
	return append(data, bytesOf(s)...)
}

// A flatReader hands out the arrays of the flat form. Once it has run off the
// end they are all empty.
type flatReader struct {
	data   []byte
	offset int // past len(data) after running off the end
}

func readArray[T any](r *flatReader) []T {
	if start := r.offset + wordSize + padding[T](r.offset+wordSize); start <= len(r.data) {
		n := *(*word)(unsafe.Pointer(&r.data[r.offset]))
		if uint64(n) <= uint64((len(r.data)-start)/sizeOf[T]()) {
			r.offset = start + int(n)*sizeOf[T]()
			if n == 0 {
				return nil
			}
			return unsafe.Slice((*T)(unsafe.Pointer(&r.data[start])), n)
		}
	}
	r.offset = len(r.data) + 1
	return nil
}

// A flatView hides the methods that would write to its caller's bytes.
type flatView struct{ ix Index }

func (v *flatView) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	return v.ix.AppendSearch(dst, window)
}

// ViewFlat searches in place what [BuildFlat] made of count rectangles. Data
// must not change afterwards, and is searched fastest at a multiple of 64 in memory.
//
// Whatever data holds, a search stays within it and gives only ids below count.
// To know that they are the right ids, the caller needs a checksum of its own.
func ViewFlat(data []byte, count int) (index.Searcher, error) {
	if uintptr(unsafe.Pointer(unsafe.SliceData(data)))%uintptr(wordSize) != 0 {
		aligned := bytesOf(make([]word, len(data)/wordSize+1))
		data = aligned[:copy(aligned, data)]
	}
	r := &flatReader{data: data}
	switch version := readArray[uint32](r); {
	case len(version) != 1:
		return nil, errDamaged
	case version[0] != flatVersion:
		return nil, errVersion
	}
	var v flatView
	for _, bounds := range readArray[geom.Rect](r) {
		g := &grid{bounds: bounds}
		if !r.readGrid(g, count) {
			return nil, errDamaged
		}
		v.ix.grids = append(v.ix.grids, g)
	}
	if r.offset != len(data) {
		return nil, errDamaged
	}
	return &v, nil
}

func (r *flatReader) readGrid(g *grid, count int) bool {
	if !r.readDirectory(&g.directory) {
		return false
	}
	for range g.ends {
		var s strip
		if !r.readDirectory(&s.directory) {
			return false
		}
		s.buckets, s.list0, s.lines = readArray[bucket](r), readArray[uint32](r), readArray[kernel.Line](r)
		if !s.locateBuckets(count) {
			return false
		}
		g.strips = append(g.strips, s)
	}
	return true
}

func (r *flatReader) readDirectory(d *directory) bool {
	ends := readArray[int32](r)
	if len(ends) == 0 || ends[len(ends)-1] != math.MaxInt32 {
		return false
	}
	for i := range ends[1:] {
		if ends[i] >= ends[i+1] {
			return false
		}
	}
	*d = newDirectory(ends)
	return true
}

// locateBuckets sets s.starts, and reports whether every search of s stays
// within its arrays and gives only ids below count.
func (s *strip) locateBuckets(count int) bool {
	if len(s.buckets) != len(s.ends) || len(s.list0) > 0 && int64(slices.Max(s.list0)) >= int64(count) {
		return false
	}
	s.starts = make([]uint32, len(s.buckets))
	var line, list0 uint64
	for i := range s.buckets {
		b := &s.buckets[i]
		if uint64(b.list0) < list0 || uint64(b.Count) > uint64(len(s.lines))*kernel.Lanes {
			return false
		}
		s.starts[i] = uint32(line) // packed buckets lie end to end
		line, list0 = line+uint64(kernel.LinesFor(int(b.Count), b.Bounds)), uint64(b.list0)
		if line > uint64(len(s.lines)) || list0 > uint64(len(s.list0)) {
			return false
		}
		if b.Count > 0 && int64(b.GreatestID(s.linesOf(i))) >= int64(count) {
			return false
		}
	}
	return true
}
