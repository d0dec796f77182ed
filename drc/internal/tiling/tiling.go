// Package tiling cuts the plane into the tiles of a run, and deals them to shards.
package tiling

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

const (
	weightPerTile  = 32 << 10 // so that one layer of a tile stays in the processor's cache
	samplesPerTile = 32
	mostSamples    = 4 << 20
	mostTiles      = 4 << 20
)

// Version must rise whenever the same job would be cut or dealt differently,
// so that shards from different releases are never merged.
const Version = 4

// Plane is all that tiles cover.
var Plane = geom.Rect{}.Grow(region.MaxCoordinate)

// A Tiling covers the plane with rectangles that share only their borders. They
// are numbered so that neighbours lie close together. A tiling depends on the
// layout and the rules, never on the machine.
type Tiling struct {
	Tiles   []geom.Rect
	Side    int64  // of a typical tile
	Repeats []bool // by tile: whether others may well hold the same

	extent     geom.Rect    // of the sources
	tileWeight uint64       // that the cuts aim at
	samples    []geom.Point // spread as the work is
	weights    []int        // by tile: how many samples it has
	index      *dynbucket.Index
}

// ByWork returns tiles that each hold about the same weight of the sources, but are not cut once shorter than
// leastSide. Near that size they may hold more, since a small tile spends most of its time on its halo.
func ByWork(sources []*source.Source, leastSide int64) *Tiling {
	c := cutter{&Tiling{extent: extentOf(sources)}, leastSide}
	c.sample(sources)
	var repeats []source.Repeat
	for _, s := range sources {
		repeats = s.AppendRepeats(repeats, 2*c.tileWeight, 2*leastSide)
	}
	c.cutAround(Plane, c.samples, repeats)
	c.measure()
	return c.Tiling
}

func (t *Tiling) add(tile geom.Rect, samples []geom.Point, repeats bool) {
	t.Tiles, t.weights, t.Repeats = append(t.Tiles, tile), append(t.weights, len(samples)), append(t.Repeats, repeats)
}

// measure indexes the tiles, and sets Side to that of the tile in which the median sample lies, if they are ordered by size.
func (t *Tiling) measure() {
	var sides []int64
	for i, tile := range t.Tiles {
		if used := tile.Intersect(t.extent); !used.Empty() {
			sides = append(sides, slices.Repeat([]int64{min(used.Width(), used.Height())}, t.weights[i]+1)...)
		}
	}
	slices.Sort(sides)
	t.Side, t.index = sides[len(sides)/2], dynbucket.Build(t.Tiles)
}

// Even returns square tiles. The outer ones run on to the end of the plane.
func Even(sources []*source.Source, side int64) (*Tiling, error) {
	t, extent := &Tiling{Side: side}, extentOf(sources)
	if count := float64(extent.Width()/side+1) * float64(extent.Height()/side+1); count > mostTiles {
		return nil, fmt.Errorf("would number %.0f, and at most %d are allowed; choose larger ones", count, mostTiles)
	}
	t.sample(sources)
	t.cutEvenly(Plane, extent, t.samples)
	t.index = dynbucket.Build(t.Tiles)
	return t, nil
}

func extentOf(sources []*source.Source) geom.Rect {
	extent := geom.Nowhere()
	for _, s := range sources {
		extent = extent.Union(s.Extent())
	}
	extent = extent.Intersect(Plane)
	if extent.Empty() {
		return geom.Rect{}
	}
	return extent
}

func (t *Tiling) sample(sources []*source.Source) {
	var total uint64
	for _, s := range sources {
		total += s.Weight()
	}
	stride := max(weightPerTile/samplesPerTile, total/mostSamples) | 1
	for _, s := range sources {
		t.samples = s.AppendSamples(t.samples, stride)
	}
	t.tileWeight = stride * samplesPerTile
}

func (t *Tiling) cutByWork(r geom.Rect, samples []geom.Point, leastSide int64) {
	count, spread := (len(samples)+samplesPerTile/2)/samplesPerTile, geom.Polygon(samples).Bounds().Intersect(r)
	side := max(spread.Width(), spread.Height())
	if count < 2 || side <= leastSide || count <= 6 && side <= 3*leastSide {
		t.cutAlongBorder(r, samples, t.samples, leastSide)
		return
	}
	upright := spread.Width() > spread.Height()
	coordinates := make([]int32, len(samples))
	for i, p := range samples {
		coordinates[i] = across(p, upright)
	}
	slices.Sort(coordinates)
	middle, slack := len(samples)*(count/2)/count, samplesPerTile/8
	least, most := across(spread.Min(), upright), across(spread.Max(), upright)
	margin := int32(max(min(side/4, leastSide), 1)) // of the ends, so that a dense band does not become a sliver
	inside := func(at int32) int32 { return min(max(at, least+margin), most-margin) }
	at := roundest(inside(coordinates[middle-slack]), inside(coordinates[middle+slack]))
	low, high, below := cut(r, samples, upright, at)
	t.cutByWork(low, samples[:below], leastSide)
	t.cutByWork(high, samples[below:], leastSide)
}

// cutAlongBorder adds a tile that has little work of its own. It halves one that is so large that its halo
// would hold much work, as in the middle of a pad ring. All the samples that may lie in the halo are nearby.
func (t *Tiling) cutAlongBorder(r geom.Rect, samples, nearby []geom.Point, leastSide int64) {
	if used := r.Intersect(t.extent); max(used.Width(), used.Height()) > 16*leastSide {
		nearby = slices.DeleteFunc(slices.Clone(nearby), func(p geom.Point) bool { return !r.Grow(leastSide).ContainsPoint(p) })
		if upright := used.Width() > used.Height(); len(nearby) > len(samples)+2*samplesPerTile {
			low, high, below := cut(r, samples, upright, across(used.Min(), upright)+int32(length(used, upright)/2))
			t.cutAlongBorder(low, samples[:below], nearby, leastSide)
			t.cutAlongBorder(high, samples[below:], nearby, leastSide)
			return
		}
	}
	t.add(r, samples, false)
}

// roundest returns the number from least to most that ends in the most zero bits.
// A cut there seldom moves when the layout is edited.
func roundest(least, most int32) int32 {
	if least <= 0 && most >= 0 {
		return 0
	}
	shift := max(bits.Len32(uint32((least-1)^most))-1, 0)
	return most >> shift << shift
}

func (t *Tiling) cutEvenly(r, used geom.Rect, samples []geom.Point) {
	columns, rows := (used.Width()+t.Side-1)/t.Side, (used.Height()+t.Side-1)/t.Side
	if max(columns, rows) <= 1 {
		t.add(r, samples, true)
		return
	}
	upright := columns > rows
	low, high, below := cut(r, samples, upright, across(used.Min(), upright)+int32(max(columns, rows)/2*t.Side))
	t.cutEvenly(low, used.Intersect(low), samples[:below])
	t.cutEvenly(high, used.Intersect(high), samples[below:])
}

// across returns the coordinate of p that an upright cut, or a level one, divides.
func across(p geom.Point, upright bool) int32 {
	if upright {
		return p.X
	}
	return p.Y
}

// cut divides r and its samples at a coordinate. It moves the samples below the cut to the front.
func cut(r geom.Rect, samples []geom.Point, upright bool, at int32) (low, high geom.Rect, below int) {
	low, high = r, r
	if upright {
		low.MaxX, high.MinX = at, at
	} else {
		low.MaxY, high.MinY = at, at
	}
	for i, p := range samples {
		if across(p, upright) < at {
			samples[i], samples[below] = samples[below], p
			below++
		}
	}
	return low, high, below
}

// AppendTouching appends, in order, the numbers of the tiles that touch window.
func (t *Tiling) AppendTouching(numbers []uint32, window geom.Rect) []uint32 {
	first := len(numbers)
	numbers = t.index.AppendSearch(numbers, window)
	slices.Sort(numbers[first:])
	return numbers
}

// At returns the tile that owns p, by [region.Owns].
func (t *Tiling) At(p geom.Point) int {
	var buffer [8]uint32
	for _, number := range t.index.AppendSearch(buffer[:0], geom.RectOf(p, p)) {
		if region.Owns(t.Tiles[number], p) {
			return int(number)
		}
	}
	return 0
}

// Middle returns a point that stands for a tile, as a rectangle. In an outer tile, it lies near the inner corner.
func (t *Tiling) Middle(tile int) geom.Rect {
	middle := func(from, to int32) int32 {
		switch half := min((int64(to)-int64(from))/2, t.Side/2+1); {
		case from == Plane.MinX:
			return to - int32(half)
		case to == Plane.MaxX:
			return from + int32(half)
		}
		return from + (to-from)/2
	}
	r := t.Tiles[tile]
	p := geom.Point{X: middle(r.MinX, r.MaxX), Y: middle(r.MinY, r.MaxY)}
	return geom.RectOf(p, p)
}
