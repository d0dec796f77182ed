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
	fragments, starting := n.fragments[:0], n.starting
	// cut ends a fragment at y, and leaves it the rest of its edge.
	cut := func(f *fragment, y int32) {
		lower := *f
		lower.B.Y, f.A.Y = y, y
		fragments = append(fragments, lower)
	}
	// The sweep line is line[:left] and line[right:], with a gap at the last point.
	line := sized(&n.line, len(ends)/2)
	left, right := 0, len(line)
	flow := int32(0) // how much more the winding number is above the row than below
	for i := 0; i < len(ends); {
		p := ends[i].Point
		if left > 0 && cross(line[left-1].Edge, p) >= 0 {
			stay := leftOfPoint(line[:left], p)
			right -= copy(line[right-(left-stay):], line[stay:left])
			left = stay
		} else {
			passed := line[right:][:leftOfPoint(line[right:], p)]
			for k := 0; flow != 0 && k < len(passed); k++ { // a horizontal edge crosses these
				cut(&passed[k], p.Y)
				passed[k].before, passed[k].after = passed[k].before+flow, passed[k].after+flow
			}
			left, right = left+copy(line[left:], passed), right+len(passed)
		}
		for starting = starting[:0]; right < len(line) && cross(line[right].Edge, p) == 0; right++ {
			f := &line[right]
			flow -= f.after - f.before
			if f.B == p {
				fragments = append(fragments, *f)
			} else {
				cut(f, p.Y)
				starting = append(starting, slant{f.Edge, f.after - f.before})
			}
		}
		for ; i < len(ends) && ends[i].Point == p; i++ {
			if e := n.edge(ends[i].edge()); e.A == p {
				starting = append(starting, e)
			}
		}
		if len(starting) > 1 {
			slices.SortFunc(starting, func(e, f slant) int { return e.Turn(f.Edge) })
		}
		for _, e := range starting {
			winding := int32(0)
			if left > 0 {
				winding = line[left-1].after
			}
			line[left] = fragment{e.Edge, winding, winding + e.weight}
			left, flow = left+1, flow+e.weight
		}
		checkCrossings(len(fragments), len(ends))
	}
	n.fragments, n.starting = fragments, starting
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
