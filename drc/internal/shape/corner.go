package shape

import "github.com/layq/layq/geom"

// Corners yields each corner of a polygon, as the edge that leads in and the edge that leads out.
func (s *Shape) Corners(yield func(in, out geom.Edge) bool) {
	for ring := range s.Rings {
		for i := range ring {
			if !yield(ring.Edge(i), ring.Edge((i+1)%len(ring))) {
				return
			}
		}
	}
}

// An EdgeMode is a set of the ways that a polygon can turn at the start and at the end of an edge.
type EdgeMode uint8

// The modes.
const (
	Convex   EdgeMode = 1 << iota // to the right at both
	Concave                       // to the left at both
	StepIn                        // to the right, then to the left
	StepOut                       // to the left, then to the right
	straight                      // at one end, the polygon runs on or doubles back

	AllEdges = straight<<1 - 1
)

// EdgeModeWords are the names of the modes, for [EdgeModeOf].
var EdgeModeWords = []string{
	"all", "convex", "concave", "step", "step_in", "step_out", "not_convex", "not_concave", "not_step", "not_step_in", "not_step_out",
}

// EdgeModeOf returns the mode that one of the EdgeModeWords names.
func EdgeModeOf(word string) EdgeMode {
	for i, mode := range [...]EdgeMode{Convex, Concave, StepIn | StepOut, StepIn, StepOut} {
		switch name := EdgeModeWords[1+i]; word {
		case name:
			return mode
		case "not_" + name:
			return AllEdges &^ mode
		}
	}
	return AllEdges
}

// EdgesOf yields those edges of a polygon that have a mode.
func (s *Shape) EdgesOf(mode EdgeMode) func(yield func(geom.Edge) bool) {
	return func(yield func(geom.Edge) bool) {
		for ring := range s.Rings {
			for i := range ring {
				e, n := ring.Edge(i), len(ring)
				if mode&modeOf(ring.Edge((i+n-1)%n).Turn(e), e.Turn(ring.Edge((i+1)%n))) != 0 && !yield(e) {
					return
				}
			}
		}
	}
}

func modeOf(atStart, atEnd int) EdgeMode {
	switch {
	case atStart == 0 || atEnd == 0:
		return straight
	case atStart < 0 && atEnd < 0:
		return Convex
	case atStart > 0 && atEnd > 0:
		return Concave
	case atStart > 0:
		return StepOut
	}
	return StepIn
}

// Corner returns the mark of a corner: for pairs its two edges, and else that of [Arena.Mark].
func (a *Arena) Corner(kind Kind, in, out geom.Edge) Shape {
	if kind == Pairs {
		return a.Pair(in, out, false)
	}
	return a.Mark(kind, in.B)
}

// Mark returns the mark of a point: for edges a dot, and for polygons a square that is two units wide.
func (a *Arena) Mark(kind Kind, p geom.Point) Shape {
	if kind == Edges {
		return a.Of(p, p)
	}
	return a.Box(geom.RectOf(p, p).Grow(1))
}
