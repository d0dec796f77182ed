package oasiswrite

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
)

const (
	// leastLattice is the fewest copies that get a record of their own. Fewer take less room in a compressed list.
	leastLattice = 48
	// longestList keeps a record small enough for any reader to hold.
	longestList = 1 << 16
)

// A repetition is encoded, and empty for a single copy.
type repetition = fields

// A lattice is copies along two steps.
type lattice struct {
	columns, rows uint64
	column, row   vector
}

func (f fields) lattice(l lattice) repetition {
	if l.columns == 1 || l.column == (vector{}) {
		l = lattice{columns: l.rows, column: l.row, rows: 1}
	}
	rightward, upward := l.column.y == 0 && l.column.x > 0, l.row.x == 0 && l.row.y > 0
	switch line := l.rows == 1 || l.row == (vector{}); {
	case l.columns == 1 || l.column == (vector{}):
		return f
	case line && rightward:
		return f.byte(2).unsigned(l.columns - 2).unsigned(uint64(l.column.x))
	case line:
		return f.byte(9).unsigned(l.columns - 2).delta(l.column)
	case rightward && upward:
		return f.byte(1).unsigned(l.columns - 2).unsigned(l.rows - 2).unsigned(uint64(l.column.x)).unsigned(uint64(l.row.y))
	}
	return f.byte(8).unsigned(l.columns - 2).unsigned(l.rows - 2).delta(l.column).delta(l.row)
}

// A spot is a position as one number, which is quick to sort: the line that it lies on in the upper
// half, and its place along the line in the lower. Both count from the corner of its group, and are under 2^31.
type spot = uint64

// A frame tells what position a spot stands for.
type frame struct {
	corner  vector
	upright bool // the lines are columns, and else rows
}

func (f frame) offset(s spot) vector {
	if f.upright {
		return vector{int64(s >> 32), int64(uint32(s))}
	}
	return vector{int64(uint32(s)), int64(s >> 32)}
}

func (f frame) position(s spot) vector { return f.corner.plus(f.offset(s)) }

// A repeater finds the repetitions among positions. It keeps its memory from one call to the next.
type repeater struct {
	rows, columns, spare []spot
	runs                 []run
	encoded, other       fields
}

// A yielder takes a first position and a repetition, which is valid only during the call. It returns false to stop.
type yielder = func(vector, repetition) bool

// repetitions yields repetitions that together give each of the positions, as often as it occurs.
func (r *repeater) repetitions(positions []vector) iter.Seq2[vector, repetition] {
	return func(yield yielder) { r.divide(positions, yield) }
}

// divide halves the positions until no step between two is too long.
func (r *repeater) divide(positions []vector, yield yielder) bool {
	if len(positions) == 1 {
		return yield(positions[0], nil)
	}
	low, high := positions[0], positions[0]
	for _, p := range positions {
		low, high = vector{min(low.x, p.x), min(low.y, p.y)}, vector{max(high.x, p.x), max(high.y, p.y)}
	}
	if span := high.minus(low); !span.short() {
		var near, far []vector
		for _, p := range positions {
			if d := p.minus(low); span.x >= span.y && d.x <= span.x/2 || span.x < span.y && d.y <= span.y/2 {
				near = append(near, p)
			} else {
				far = append(far, p)
			}
		}
		return r.divide(near, yield) && r.divide(far, yield)
	}
	r.rows = slices.Grow(r.rows[:0], len(positions))
	for _, p := range positions {
		r.rows = append(r.rows, spot(p.y-low.y)<<32|spot(p.x-low.x))
	}
	r.sort(r.rows)
	// Readers take copies that coincide in one repetition for one, so those are repeated apart.
	for _, distinct := range rounds(r.rows) {
		if !r.distinct(low, distinct, yield) {
			return false
		}
	}
	return true
}

// rounds deals sorted spots into lists, none of which holds a spot twice.
func rounds(sorted []spot) [][]spot {
	lists, round, last := [][]spot{sorted[:1]}, 0, sorted[0]
	for _, s := range sorted[1:] {
		round++
		if s != last {
			round = 0
		}
		if round == len(lists) {
			lists = append(lists, nil)
		}
		lists[round], last = append(lists[round], s), s
	}
	return lists
}

// distinct yields the lattices among spots that are sorted by rows, and lists the rest: by rows, or by columns if that is shorter.
func (r *repeater) distinct(corner vector, rows []spot, yield yielder) bool {
	byRows, byColumns := frame{corner, false}, frame{corner, true}
	rows, more := r.lattices(byRows, rows, yield)
	if !more {
		return false
	}
	r.columns = r.transposed(r.columns, rows)
	columns, more := r.lattices(byColumns, r.columns, yield)
	if len(columns) < len(rows) {
		rows = r.transposed(rows, columns)
	}
	for more && len(rows) > 0 {
		part := rows[:min(len(rows), longestList)]
		if len(part) < len(columns) {
			r.columns = r.transposed(r.columns, part)
		}
		grid := gridOf(part)
		r.encoded, r.other = r.encoded[:0].list(byRows, part, grid), r.other[:0].list(byColumns, r.columns[:len(part)], grid)
		if len(r.other) < len(r.encoded) {
			more = yield(byColumns.position(r.columns[0]), r.other)
		} else {
			more = yield(byRows.position(part[0]), r.encoded)
		}
		rows = rows[len(part):]
	}
	return more
}

// transposed returns the spots sorted along the other axis, in the memory of room.
func (r *repeater) transposed(room, spots []spot) []spot {
	room = slices.Grow(room[:0], len(spots))
	for _, s := range spots {
		room = append(room, bits.RotateLeft64(s, 32))
	}
	r.sortFrom(room, 32) // they are in order of what is now their lower half
	return room
}

func (r *repeater) sort(spots []spot) { r.sortFrom(spots, 0) }

// sortFrom sorts spots that are in order already as far as the bits below the lowest go. It sorts many of them a byte at a time.
func (r *repeater) sortFrom(spots []spot, lowest int) {
	const few = 96
	if len(spots) < few || slices.IsSorted(spots) {
		slices.Sort(spots)
		return
	}
	var differing spot
	for _, s := range spots {
		differing |= s ^ spots[0]
	}
	r.spare = slices.Grow(r.spare[:0], len(spots))
	from, to := spots, r.spare[:len(spots)]
	for differing = differing >> lowest << lowest; differing != 0; from, to = to, from {
		shift := bits.TrailingZeros64(differing) & 63
		differing &^= 0xff << shift
		var starts [256]int
		for _, s := range from {
			starts[byte(s>>shift)]++
		}
		sum := 0
		for digit, count := range starts {
			starts[digit], sum = sum, sum+count
		}
		for _, s := range from {
			to[starts[byte(s>>shift)]] = s
			starts[byte(s>>shift)]++
		}
	}
	copy(spots, from)
}

// A run is evenly spaced spots on one line.
type run struct {
	first, step  spot
	index, count int // among all spots
}

// lattices yields the large lattices among sorted spots, and returns the other spots, still sorted.
// A lattice is a stack of equal runs that are evenly spaced in turn.
func (r *repeater) lattices(in frame, sorted []spot, yield yielder) (left []spot, more bool) {
	if len(sorted) < leastLattice {
		return sorted, true
	}
	const taken = ^spot(0)
	for runs := r.runsOf(sorted); len(runs) > 0; {
		first := runs[0]
		n, step := stackOf(runs)
		if n*first.count >= leastLattice {
			l := lattice{uint64(first.count), uint64(n), in.offset(first.step), in.offset(step)}
			if in.upright {
				l = lattice{l.rows, l.columns, l.row, l.column}
			}
			r.encoded = r.encoded[:0].lattice(l)
			if !yield(in.position(first.first), r.encoded) {
				return nil, false
			}
			for _, stacked := range runs[:n] {
				for i := range stacked.count {
					sorted[stacked.index+i] = taken
				}
			}
		}
		runs = runs[n:]
	}
	return slices.DeleteFunc(sorted, func(s spot) bool { return s == taken }), true
}

// runsOf returns the runs among sorted spots, in an order that puts those together that could be stacked.
func (r *repeater) runsOf(sorted []spot) []run {
	const shortest = 3 // any two spots are evenly spaced, and the second may begin a true run
	r.runs = r.runs[:0]
	for i := 0; i+shortest <= len(sorted); {
		step, n := sorted[i+1]-sorted[i], 2
		for i+n < len(sorted) && sorted[i+n]-sorted[i+n-1] == step {
			n++
		}
		if n < shortest || step >= 1<<31 { // so long a step leads to another line
			i++
			continue
		}
		r.runs, i = append(r.runs, run{sorted[i], step, i, n}), i+n
	}
	slices.SortFunc(r.runs, func(a, b run) int {
		switch {
		case a.count != b.count:
			return a.count - b.count
		case a.step != b.step:
			return cmp.Compare(a.step, b.step)
		}
		return cmp.Compare(bits.RotateLeft64(a.first, 32), bits.RotateLeft64(b.first, 32))
	})
	return r.runs
}

// stackOf returns how many runs, from the first, are equal and lie side by side, one step apart.
func stackOf(runs []run) (n int, step spot) {
	first := runs[0]
	for n = 1; n < len(runs); n++ {
		next := runs[n]
		if next.count != first.count || next.step != first.step || uint32(next.first) != uint32(first.first) ||
			n > 1 && next.first-runs[n-1].first != step {
			break
		}
		step = next.first - runs[n-1].first
	}
	return n, step
}

// gridOf returns the coarsest grid that holds the steps between spots.
func gridOf(spots []spot) uint32 {
	if len(spots) <= 2 {
		return 1 // to name a grid would take more room than it saves
	}
	var grid uint32
	for i := 1; i < len(spots) && grid != 1; i++ {
		step := frame{}.offset(spots[i]).minus(frame{}.offset(spots[i-1]))
		grid = gcd(gcd(grid, uint32(magnitude(step.x))), uint32(magnitude(step.y)))
	}
	return grid
}

// list appends the steps from each spot to the next, in units of the grid.
func (f fields) list(in frame, spots []spot, grid uint32) repetition {
	const anyWay, anyWayOnGrid = 10, 11
	switch {
	case len(spots) == 1:
		return f
	case grid == 1:
		f = f.byte(anyWay).unsigned(uint64(len(spots) - 2))
	default:
		f = f.byte(anyWayOnGrid).unsigned(uint64(len(spots) - 2)).unsigned(uint64(grid))
	}
	for i := 1; i < len(spots); i++ {
		step := in.offset(spots[i]).minus(in.offset(spots[i-1]))
		f = f.delta(vector{int64(int32(step.x) / int32(grid)), int64(int32(step.y) / int32(grid))})
	}
	return f
}

func gcd(a, b uint32) uint32 {
	for a != 0 {
		a, b = b%a, a
	}
	return b
}
