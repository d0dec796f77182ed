package source

import (
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Repeat is a place where a layout repeats itself: an array of small cells, or one of the copies of a large cell.
type Repeat struct {
	Bounds geom.Rect
	Pitch  [2]int64 // of an array, in x and y; 0 along an axis in which nothing repeats
	Weight uint64
}

const mostRepeats = 1024

// AppendRepeats appends the repeats that have at least some weight. A cell is large if it has that weight, and sides of some length.
func (s *Source) AppendRepeats(repeats []Repeat, weight uint64, side int64) []Repeat {
	f := repeatFinder{s, weight, side, repeats}
	f.enter(s.Top, s.Transform)
	return f.found
}

type repeatFinder struct {
	*Source
	weight uint64
	side   int64
	found  []Repeat
}

func (f *repeatFinder) isLarge(c *model.Cell) bool {
	return f.cells[c.ID].weight >= f.weight && min(c.Extent.Width(), c.Extent.Height()) >= f.side
}

// enter finds the repeats in a placed cell, and returns their weight.
func (f *repeatFinder) enter(c *model.Cell, t geom.Transform) (weight uint64) {
	if _, onGrid := t.Orientation(); !onGrid || !f.isLarge(c) || len(f.found) >= mostRepeats {
		return 0
	}
	first, whole := len(f.found), &f.cells[c.ID]
	if array, is := f.arrayIn(c, t); is {
		f.found = append(f.found, array)
		return array.Weight
	}
	for i := uint32(0); whole.heaviestChild >= f.weight && int(i) < c.Placements().Len(); i++ {
		child, placed, array := c.Placement(i)
		if array == nil {
			array = new(model.Single())
		}
		for k := uint64(0); f.isLarge(child) && k < min(array.Size(), mostRepeats); k++ {
			weight += f.enter(child, t.After(placed.Moved(array.Offset(uint32(k%uint64(array.Columns)), uint32(k/uint64(array.Columns))))))
		}
	}
	weight += f.rowsIn(c, t)
	if whole.copies > 1 && weight < whole.weight/2 {
		bounds, _ := t.Bounds(c.Extent)
		f.found, weight = append(f.found[:first], Repeat{Bounds: bounds, Weight: whole.weight}), whole.weight
	}
	return weight
}

// rowsIn finds the rows of a cell that is too narrow to be large, such as a filler between pads, and returns their weight.
func (f *repeatFinder) rowsIn(c *model.Cell, t geom.Transform) (weight uint64) {
	type line struct {
		cell        *model.Cell
		orientation geom.Orientation
		axis        int
		across      int32
	}
	var lines []line // in a fixed order
	members := map[line][]geom.Rect{}
	for i := range uint32(c.Placements().Len()) {
		child, placed, array := c.Placement(i)
		orientation, onGrid := placed.Orientation()
		if !onGrid || f.isLarge(child) || max(child.Extent.Width(), child.Extent.Height()) < 2*f.side || 32*f.cells[child.ID].weight < f.weight {
			continue
		}
		if array == nil {
			array = new(model.Single())
		}
		for k := range min(array.Size(), mostRepeats) {
			bounds, _ := t.After(placed.Moved(array.Offset(uint32(k%uint64(array.Columns)), uint32(k/uint64(array.Columns))))).Bounds(child.Extent)
			l := line{child, orientation, 0, bounds.MinY}
			if bounds.Width() > bounds.Height() {
				l.axis, l.across = 1, bounds.MinX
			}
			if members[l] == nil {
				lines = append(lines, l)
			}
			members[l] = append(members[l], bounds)
		}
	}
	for _, l := range lines {
		for _, row := range runsOf(members[l], l.axis) {
			row.Weight *= f.cells[l.cell.ID].weight
			if row.Weight >= f.weight && len(f.found) < mostRepeats {
				f.found, weight = append(f.found, row), weight+row.Weight
			}
		}
	}
	return weight
}

// runsOf returns the runs of equal rectangles that follow each other along an axis, at one pitch and with no gap. Their weights
// are their counts.
func runsOf(rects []geom.Rect, axis int) (runs []Repeat) {
	slices.SortFunc(rects, func(a, b geom.Rect) int { return a.Min().Compare(b.Min()) })
	for i, r := range rects {
		var step int64
		if i > 0 && r.Touches(rects[i-1]) {
			step = int64(r.MinX-rects[i-1].MinX) + int64(r.MinY-rects[i-1].MinY)
		}
		if last := len(runs) - 1; step > 0 && (runs[last].Weight == 1 || runs[last].Pitch[axis] == step) {
			runs[last].Bounds, runs[last].Pitch[axis], runs[last].Weight = runs[last].Bounds.Union(r), step, runs[last].Weight+1
		} else {
			runs = append(runs, Repeat{Bounds: r, Weight: 1})
		}
	}
	return runs
}

// arrayIn returns the lattice on which a cell places its main child, if that is small and fills most of it.
// Memory compilers often write an array as single placements, with every other one mirrored.
func (f *repeatFinder) arrayIn(c *model.Cell, t geom.Transform) (found Repeat, is bool) {
	whole := &f.cells[c.ID]
	if whole.mainChild == nil || f.isLarge(whole.mainChild) {
		return found, false
	}
	var first geom.Transform
	count := 0.0
	found.Bounds = geom.Nowhere()
	step := func(from, to geom.Point) {
		between := geom.RectOf(from, to)
		found.Pitch = [2]int64{region.GCD(found.Pitch[0], between.Width()), region.GCD(found.Pitch[1], between.Height())}
	}
	for i := range uint32(c.Placements().Len()) {
		child, placed, array := c.Placement(i)
		if child != whole.mainChild {
			continue
		}
		if count == 0 {
			first = placed
		}
		if !turnAlike(first, placed) {
			continue
		}
		if array == nil {
			array = new(model.Single())
		}
		for _, element := range [...][2]uint32{{0, 0}, {min(1, array.Columns-1), 0}, {0, min(1, array.Rows-1)}} {
			step(t.After(first).Point(geom.Point{}), t.After(placed.Moved(array.Offset(element[0], element[1]))).Point(geom.Point{}))
		}
		bounds, _ := t.Bounds(c.PlacementBounds()[i])
		found.Bounds, count = found.Bounds.Union(bounds), count+float64(array.Size())
	}
	places := 1.0
	for axis, length := range [...]int64{found.Bounds.Width(), found.Bounds.Height()} {
		if found.Pitch[axis] > 0 {
			places *= float64(length / found.Pitch[axis])
		}
	}
	found.Weight = whole.weight
	return found, count >= 8 && 2*count > places && 2*area(found.Bounds) > area(c.Extent)
}

func turnAlike(a, b geom.Transform) bool {
	ofA, _ := a.Orientation()
	ofB, onGrid := b.Orientation()
	return onGrid && ofA == ofB
}

func area(r geom.Rect) float64 { return float64(r.Width()) * float64(r.Height()) }
