package kernel

import (
	"math"
	"slices"
	"unsafe"

	"github.com/layq/layq/geom"
)

// Lanes is the number of entries in a block.
const Lanes = 16

// A Line is one cache line of block storage.
type Line [16]uint32

// A block holds a column for each coordinate, in the order of [geom.Rect], then the ids.
type block[C uint16 | uint32] struct {
	minX, minY, maxX, maxY [Lanes]C
	ids                    [Lanes]uint32
}

const (
	narrowLines = int(unsafe.Sizeof(block[uint16]{}) / unsafe.Sizeof(Line{}))
	wideLines   = int(unsafe.Sizeof(block[uint32]{}) / unsafe.Sizeof(Line{}))
)

// An Entry is a rectangle with its id.
type Entry struct {
	geom.Rect
	ID uint32
}

// Wide reports whether entries within bounds need 32 bits a coordinate.
// Otherwise the low 16 bits tell every coordinate within bounds from every other.
func Wide(bounds geom.Rect) bool {
	return uint32(bounds.MaxX-bounds.MinX)|uint32(bounds.MaxY-bounds.MinY) > math.MaxUint16
}

// LinesFor returns the storage that n entries within bounds take.
func LinesFor(n int, bounds geom.Rect) int {
	blocks := (n + Lanes - 1) / Lanes
	if Wide(bounds) {
		return blocks * wideLines
	}
	return blocks * narrowLines
}

// A Table describes a row of blocks, whose lines its methods are given.
// The vector kernels know this layout.
type Table struct {
	Bounds geom.Rect // holds every entry, and may change as long as [Wide] does not
	Count  uint32
}

// Add appends entries, which must lie within t's bounds and fit its storage.
func (t *Table) Add(lines []Line, entries ...Entry) {
	if Wide(t.Bounds) {
		put(blocksOf[uint32](lines), uint(t.Count), entries)
	} else {
		put(blocksOf[uint16](lines), uint(t.Count), entries)
	}
	t.Count += uint32(len(entries))
}

// AppendEntries appends t's entries to dst.
func (t *Table) AppendEntries(dst []Entry, lines []Line) []Entry {
	if Wide(t.Bounds) {
		return appendEntries(dst, blocksOf[uint32](lines), uint(t.Count), t.Bounds.Min())
	}
	return appendEntries(dst, blocksOf[uint16](lines), uint(t.Count), t.Bounds.Min())
}

// Remove moves the last entry into e's place, and reports whether e was there.
func (t *Table) Remove(lines []Line, e Entry) (found bool) {
	switch {
	case t.Count == 0 || !t.Bounds.Contains(e.Rect):
	case Wide(t.Bounds):
		found = remove(blocksOf[uint32](lines), uint(t.Count), e)
	default:
		found = remove(blocksOf[uint16](lines), uint(t.Count), e)
	}
	if found {
		t.Count--
	}
	return found
}

// GreatestID returns the greatest id in t, or 0 if there is none.
func (t *Table) GreatestID(lines []Line) uint32 {
	var greatest uint32
	step := LinesFor(1, t.Bounds)
	ids := step - 1 // a block's last line
	for n := int(t.Count); n > 0; ids, n = ids+step, n-Lanes {
		greatest = max(greatest, slices.Max(lines[ids][:min(n, Lanes)]))
	}
	return greatest
}

func blocksOf[C uint16 | uint32](lines []Line) []block[C] {
	n := uintptr(len(lines)) * unsafe.Sizeof(Line{}) / unsafe.Sizeof(block[C]{})
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*block[C])(unsafe.Pointer(&lines[0])), n)
}

func put[C uint16 | uint32](blocks []block[C], at uint, entries []Entry) {
	for i := range entries {
		e, b, k := &entries[i], &blocks[at/Lanes], at%Lanes
		b.minX[k], b.minY[k], b.maxX[k], b.maxY[k], b.ids[k] = C(e.MinX), C(e.MinY), C(e.MaxX), C(e.MaxY), e.ID
		at++
	}
}

func appendEntries[C uint16 | uint32](dst []Entry, blocks []block[C], n uint, origin geom.Point) []Entry {
	dst = append(dst, make([]Entry, n)...)
	added := dst[len(dst)-int(n):]
	x, y := origin.X, origin.Y
	for i := range n {
		e, b, k := &added[i], &blocks[i/Lanes], i%Lanes
		e.MinX, e.MinY = x+int32(b.minX[k]-C(x)), y+int32(b.minY[k]-C(y))
		e.MaxX, e.MaxY = x+int32(b.maxX[k]-C(x)), y+int32(b.maxY[k]-C(y))
		e.ID = b.ids[k]
	}
	return dst
}

func remove[C uint16 | uint32](blocks []block[C], n uint, e Entry) bool {
	// Reading the last entry first overlaps its cache misses with those of the search.
	last, l := &blocks[(n-1)/Lanes], (n-1)%Lanes
	minX, minY, maxX, maxY, lastID := last.minX[l], last.minY[l], last.maxX[l], last.maxY[l], last.ids[l]
	for first := uint(0); first < n; first += Lanes {
		b := &blocks[first/Lanes]
		for k, id := range b.ids[:min(Lanes, n-first)] {
			if id == e.ID && b.minX[k] == C(e.MinX) && b.minY[k] == C(e.MinY) && b.maxX[k] == C(e.MaxX) && b.maxY[k] == C(e.MaxY) {
				b.minX[k], b.minY[k], b.maxX[k], b.maxY[k], b.ids[k] = minX, minY, maxX, maxY, lastID
				return true
			}
		}
	}
	return false
}
