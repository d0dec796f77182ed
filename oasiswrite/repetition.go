package oasiswrite

import (
	"cmp"
	"iter"
	"slices"
)

const (
	// leastLattice is the fewest copies that get a record of their own. Fewer take less room in a compressed list.
	leastLattice = 48
	// longestList keeps a record small enough for any reader to hold.
	longestList = 1 << 16
)

// A repetition is encoded, and empty for a single copy.
type repetition string

// A lattice is copies along two steps.
type lattice struct {
	columns, rows uint64
	column, row   vector
}

func (l lattice) repetition() repetition {
	if l.columns == 1 || l.column == (vector{}) {
		l = lattice{columns: l.rows, column: l.row, rows: 1}
	}
	rightward, upward := l.column.y == 0 && l.column.x > 0, l.row.x == 0 && l.row.y > 0
	var f fields
	switch line := l.rows == 1 || l.row == (vector{}); {
	case l.columns == 1 || l.column == (vector{}):
	case line && rightward:
		f = f.byte(2).unsigned(l.columns - 2).unsigned(uint64(l.column.x))
	case line:
		f = f.byte(9).unsigned(l.columns - 2).delta(l.column)
	case rightward && upward:
		f = f.byte(1).unsigned(l.columns - 2).unsigned(l.rows - 2).unsigned(uint64(l.column.x)).unsigned(uint64(l.row.y))
	default:
		f = f.byte(8).unsigned(l.columns - 2).unsigned(l.rows - 2).delta(l.column).delta(l.row)
	}
	return repetition(f)
}

func byRows(a, b vector) int    { return cmp.Or(cmp.Compare(a.y, b.y), cmp.Compare(a.x, b.x)) }
func byColumns(a, b vector) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.y, b.y)) }

// repetitions yields first positions and repetitions that together give each
// of the positions, as often as it occurs. It reorders them.
func repetitions(positions []vector) iter.Seq2[vector, repetition] {
	return func(yield func(vector, repetition) bool) {
		// Readers take copies that coincide in one repetition for one, so those are repeated apart.
		for _, distinct := range rounds(positions) {
			for _, order := range []func(a, b vector) int{byRows, byColumns} {
				if len(distinct) < leastLattice {
					break
				}
				slices.SortFunc(distinct, order)
				var blocks []block
				blocks, distinct = findLattices(distinct)
				for _, b := range blocks {
					if !yield(b.first, b.repetition()) {
						return
					}
				}
			}
			slices.SortFunc(distinct, byRows)
			for part := range slices.Chunk(distinct, longestList) {
				if !yield(shortestList(part)) {
					return
				}
			}
		}
	}
}

// rounds deals positions into lists, none of which holds a position twice.
func rounds(positions []vector) [][]vector {
	slices.SortFunc(positions, byRows)
	lists, round := [][]vector{positions[:0]}, 0
	var last vector
	for i, p := range positions {
		round++
		if i == 0 || p != last {
			round = 0
		}
		if round == len(lists) {
			lists = append(lists, nil)
		}
		lists[round], last = append(lists[round], p), p
	}
	return lists
}

// A block is a lattice in its place.
type block struct {
	first vector
	lattice
}

// findLattices cuts sorted positions into evenly spaced runs, and stacks
// equal runs that are evenly spaced in turn. It returns the large lattices, and the positions left over.
func findLattices(sorted []vector) (large []block, left []vector) {
	var runs []block
	for len(sorted) > 0 {
		n, step := evenRun(len(sorted), func(i int) vector { return sorted[i] })
		if n < 3 { // any two positions are evenly spaced, and the second may begin a true run
			n, left = 1, append(left, sorted[0])
		} else {
			runs = append(runs, block{sorted[0], lattice{columns: uint64(n), rows: 1, column: step}})
		}
		sorted = sorted[n:]
	}
	byForm := func(a, b block) int { return cmp.Or(cmp.Compare(a.columns, b.columns), byRows(a.column, b.column)) }
	slices.SortFunc(runs, func(a, b block) int {
		if a.column.y == 0 {
			return cmp.Or(byForm(a, b), byColumns(a.first, b.first))
		}
		return cmp.Or(byForm(a, b), byRows(a.first, b.first))
	})
	for len(runs) > 0 {
		alike, _ := slices.BinarySearchFunc(runs, runs[0], func(a, b block) int { return cmp.Or(byForm(a, b), -1) })
		n, step := evenRun(alike, func(i int) vector { return runs[i].first })
		b := runs[0]
		b.rows, b.row, runs = uint64(n), step, runs[n:]
		if b.columns*b.rows >= leastLattice {
			large = append(large, b)
			continue
		}
		for row := range int64(b.rows) {
			for column := range int64(b.columns) {
				left = append(left, vector{b.first.x + column*b.column.x + row*b.row.x, b.first.y + column*b.column.y + row*b.row.y})
			}
		}
	}
	return large, left
}

// evenRun returns how many of count positions, from the first, are one step apart along an axis.
func evenRun(count int, position func(int) vector) (n int, step vector) {
	if count > 1 {
		step = position(1).minus(position(0))
	}
	if (step.x == 0) == (step.y == 0) {
		return 1, vector{}
	}
	for n = 2; n < count && position(n).minus(position(n-1)) == step; {
		n++
	}
	return n, step
}

// shortestList lists positions that are sorted by rows: in that order, or by columns if that is shorter.
func shortestList(positions []vector) (first vector, r repetition) {
	first, r = positions[0], list(positions)
	if len(positions) > 2 {
		slices.SortFunc(positions, byColumns)
		if other := list(positions); len(other) < len(r) {
			return positions[0], other
		}
	}
	return first, r
}

// list returns the steps from each position to the next, in units of the coarsest grid that holds them.
func list(positions []vector) repetition {
	if len(positions) == 1 {
		return ""
	}
	var grid uint64
	for _, p := range positions {
		step := p.minus(positions[0])
		grid = gcd(gcd(grid, magnitude(step.x)), magnitude(step.y))
	}
	const anyWay, anyWayOnGrid = 10, 11
	f := fields{anyWayOnGrid}.unsigned(uint64(len(positions) - 2)).unsigned(grid)
	if grid == 1 || len(positions) == 2 {
		f, grid = fields{anyWay}.unsigned(uint64(len(positions)-2)), 1
	}
	for i := 1; i < len(positions); i++ {
		step := positions[i].minus(positions[i-1])
		f = f.delta(vector{step.x / int64(grid), step.y / int64(grid)})
	}
	return repetition(f)
}

func gcd(a, b uint64) uint64 {
	for a != 0 {
		a, b = b%a, a
	}
	return b
}
