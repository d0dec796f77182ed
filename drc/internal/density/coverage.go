package density

import (
	"slices"
	"sort"
	"sync"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// A stretch is the extent of a column or row of windows.
type stretch struct{ from, to int32 }

// A coverage is the area that a layer covers in each window. Tiles add to it.
type coverage struct {
	columns, rows []stretch // each sorted
	mu            sync.Mutex
	areas         []float64 // row by row
}

func newCoverage(columns, rows []stretch) *coverage {
	return &coverage{columns: columns, rows: rows, areas: make([]float64, len(columns)*len(rows))}
}

func (c *coverage) window(i int) geom.Rect {
	x, y := c.columns[i%len(c.columns)], c.rows[i/len(c.columns)]
	return geom.Rect{MinX: x.from, MinY: y.from, MaxX: x.to, MaxY: y.to}
}

// A share is the area that one tile adds to a window.
type share struct {
	window int
	area   float64
}

func (c *coverage) add(shares []share) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, s := range shares {
		c.areas[s.window] += s.area
	}
}

// shares returns what a boundary covers within one tile.
func (c *coverage) shares(boundary *region.Region, tile geom.Rect) (shares []share) {
	firstColumn, columns, xs := within(c.columns, tile.MinX, tile.MaxX)
	firstRow, rows, ys := within(c.rows, tile.MinY, tile.MaxY)
	if len(columns) == 0 || len(rows) == 0 || boundary.Empty() {
		return nil
	}
	table := summedAreas(boundary, xs, ys)
	at := func(x, y int32) float64 { return table[int(y)*len(xs)+int(x)] }
	for j, y := range rows {
		for i, x := range columns {
			area := at(x.to, y.to) - at(x.from, y.to) - at(x.to, y.from) + at(x.from, y.from)
			shares = append(shares, share{(firstRow+j)*len(c.columns) + firstColumn + i, area})
		}
	}
	return shares
}

// within cuts stretches to a range. It returns the first that is left, and all
// those as positions in the sorted list of their ends.
func within(all []stretch, least, most int32) (first int, cut []stretch, ends []int32) {
	first = sort.Search(len(all), func(i int) bool { return all[i].to > least })
	for _, s := range all[first:] {
		if s.from >= most {
			break
		}
		cut = append(cut, stretch{max(s.from, least), min(s.to, most)})
		ends = append(ends, max(s.from, least), min(s.to, most))
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	position := func(end int32) int32 {
		i, _ := slices.BinarySearch(ends, end)
		return int32(i)
	}
	for i, s := range cut {
		cut[i] = stretch{position(s.from), position(s.to)}
	}
	return first, cut, ends
}

// summedAreas returns, row by row for each crossing of some lines, the area
// that a boundary covers to its left and above the first row.
//
// In one row, an edge of some height at x adds height × (line - x) to each line
// on its right. So the lines need only the running sums of height and of height × x.
func summedAreas(boundary *region.Region, xs, ys []int32) []float64 {
	type sums struct{ height, moment float64 }
	table, starting := make([]float64, len(xs)*len(ys)), make([]sums, (len(xs)+1)*len(ys))
	lines := make([]float64, len(xs)) // from the first, so that the products stay exact
	for i, x := range xs {
		lines[i] = float64(x) - float64(xs[0])
	}
	for i := range int32(len(boundary.V) + len(boundary.S)) {
		e, sign := boundary.Edge(i), 1.0
		if e.A.Y > e.B.Y {
			e, sign = e.Reversed(), -1
		}
		xAt := func(y int32) float64 {
			return float64(e.A.X) - float64(xs[0]) + float64(e.B.X-e.A.X)*float64(y-e.A.Y)/float64(e.B.Y-e.A.Y)
		}
		row, _ := slices.BinarySearch(ys, e.A.Y+1)
		for row = max(row, 1); row < len(ys) && ys[row-1] < e.B.Y; row++ {
			bottom, top := max(e.A.Y, ys[row-1]), min(e.B.Y, ys[row])
			left, right, height := min(xAt(bottom), xAt(top)), max(xAt(bottom), xAt(top)), sign*float64(top-bottom)
			line := sort.SearchFloat64s(lines, left)
			for ; line < len(lines) && lines[line] < right; line++ { // the line cuts a triangle off a slanted edge
				table[row*len(xs)+line] += height * (lines[line] - left) * (lines[line] - left) / (right - left) / 2
			}
			s := &starting[row*(len(xs)+1)+line]
			*s = sums{s.height + height, s.moment + float64(height*(left+right)/2)}
		}
	}
	for row := 1; row < len(ys); row++ {
		var running sums
		for i, line := range lines {
			s := starting[row*(len(xs)+1)+i]
			running = sums{running.height + s.height, running.moment + s.moment}
			table[row*len(xs)+i] += table[(row-1)*len(xs)+i] + float64(running.height*line) - running.moment
		}
	}
	return table
}
