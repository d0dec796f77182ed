package region

import (
	"slices"

	"github.com/layq/layq/geom"
)

// A fragment is an edge that runs upward, with the winding numbers on its left and right.
type fragment struct {
	geom.Edge
	before, after int32
}

// wind sweeps upward through noded edges, whose ends are given row by row. Each edge takes its
// winding number from its left neighbour. Vertical ones are cut wherever that changes.
func (n *noder) wind(ends []end) []fragment {
	fragments, line, starting := n.fragments[:0], n.line[:0], n.starting
	// cut ends a fragment at y, and leaves it the rest of its edge.
	cut := func(f *fragment, y int32) {
		lower := *f
		lower.B.Y, f.A.Y = y, y
		fragments = append(fragments, lower)
	}
	at, flow := 0, int32(0) // the place in line, and how much more the winding number is above the row than below
	for i := 0; i < len(ends); {
		p := ends[i].Point
		if i > 0 && ends[i-1].Y != p.Y {
			at = 0
		}
		from := at + leftOfPoint(line[at:], p)
		for ; flow != 0 && at < from; at++ { // a horizontal edge crosses these
			cut(&line[at], p.Y)
			line[at].before, line[at].after = line[at].before+flow, line[at].after+flow
		}
		to := from
		for starting = starting[:0]; to < len(line) && cross(line[to].Edge, p) == 0; to++ {
			if f := &line[to]; f.B == p {
				fragments = append(fragments, *f)
			} else {
				cut(f, p.Y)
				starting = append(starting, slant{f.Edge, f.after - f.before})
			}
			flow -= line[to].after - line[to].before
		}
		for ; i < len(ends) && ends[i].Point == p; i++ {
			if e := n.edge(ends[i].edge()); e.A == p {
				starting = append(starting, e)
			}
		}
		if len(starting) > 1 {
			slices.SortFunc(starting, func(e, f slant) int { return e.Turn(f.Edge) })
		}
		if more := len(starting) - (to - from); more != 0 {
			rest := line[to:]
			line = slices.Grow(line, max(more, 0))[:len(line)+more]
			copy(line[to+more:], rest)
		}
		winding := int32(0)
		if at = from; at > 0 {
			winding = line[at-1].after
		}
		for _, e := range starting {
			line[at] = fragment{e.Edge, winding, winding + e.weight}
			at, winding, flow = at+1, winding+e.weight, flow+e.weight
		}
		checkCrossings(len(fragments), len(ends))
	}
	n.fragments, n.line, n.starting = fragments, line, starting
	return fragments
}

// leftOfPoint returns how many of the edges on the sweep line pass to the left of p.
func leftOfPoint(line []fragment, p geom.Point) (count int) {
	if len(line) == 0 || cross(line[0].Edge, p) >= 0 {
		return 0
	}
	for n := len(line); n > 0; n /= 2 {
		count += (n - n/2) & int(cross(line[count+n/2].Edge, p)>>63)
	}
	return count
}

// leftOf orders upward edges that share some range of y and do not cross.
func leftOf(e, f geom.Edge) bool {
	if e.A.Y < f.A.Y {
		if side := cross(e, f.A); side != 0 {
			return side < 0
		}
		return cross(e, f.B) < 0
	}
	if side := cross(f, e.A); side != 0 {
		return side > 0
	}
	return cross(f, e.B) > 0
}
