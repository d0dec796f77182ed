package viewer

import (
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// A position may lie between grid points.
type position [2]float64

func positionOf(p geom.Point) position { return position{float64(p.X), float64(p.Y)} }

func (p position) distance(q position) float64 { return math.Hypot(p[0]-q[0], p[1]-q[1]) }

// A segment is an edge, or a part of one.
type segment [2]position

func segmentOf(e geom.Edge) segment { return segment{positionOf(e.A), positionOf(e.B)} }

// nearest returns the point of s that is nearest to p.
func (s segment) nearest(p position) position {
	a, b := s[0], s[1]
	dx, dy := b[0]-a[0], b[1]-a[1]
	part := min(max(((p[0]-a[0])*dx+(p[1]-a[1])*dy)/max(dx*dx+dy*dy, 1e-12), 0), 1)
	return position{a[0] + part*dx, a[1] + part*dy}.tidy()
}

// tidy drops the error of floating point, so that a point on the grid is exactly there.
func (p position) tidy() position {
	return position{math.Round(p[0]*1e6) / 1e6, math.Round(p[1]*1e6) / 1e6}
}

type snapped struct {
	At    position `json:"at"`
	Edge  *segment `json:"edge"`  // its part near At; null if there is none within reach
	Layer int      `json:"layer"` // of the edge
}

// snap moves the end of a ruler to the nearest edge within reach, of the raised layers if there are any.
// On that edge it prefers the point nearest to the ruler's other end, which measures a gap exactly, and then a corner.
func (q *query) snap() (any, error) {
	at, reach := position{q.coordinate("x"), q.coordinate("y")}, q.number("reach", 0, 1<<53)
	var from *position
	if q.Has("fromX") {
		from = &position{q.coordinate("fromX"), q.coordinate("fromY")}
	}
	shown, raised := q.layers()
	if raised != nil {
		shown = raised
	}
	if q.err != nil {
		return nil, q.err
	}
	result := snapped{At: at}
	for _, i := range shown {
		found, err := nearestBorder(q.ctx, public(q.cell), q.Styles[i].Layer, at, reach)
		if err != nil {
			return nil, err
		}
		if found != nil && (result.Edge == nil || found.nearest(at).distance(at) <= result.At.distance(at)) {
			result = snapped{found.nearest(at), &found.segment, i}
		}
	}
	if result.Edge == nil {
		return result, nil
	}
	e := *result.Edge
	choices := []position{e[0], e[1]}
	if e[1].distance(at) < e[0].distance(at) {
		slices.Reverse(choices)
	}
	if from != nil && e.nearest(*from).distance(*from) > 0 {
		choices = append([]position{e.nearest(*from)}, choices...)
	}
	if i := slices.IndexFunc(choices, func(choice position) bool { return choice.distance(at) <= reach }); i >= 0 {
		result.At = choices[i]
	}
	return result, nil
}
