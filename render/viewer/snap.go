package viewer

import (
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/internal/raster"
)

// mostSnapped is how many shapes may lie within reach. Where there are more, no edge can be told apart on the screen.
const mostSnapped = 500

// A position may lie between grid points.
type position [2]float64

func positionOf(p geom.Point) position { return position{float64(p.X), float64(p.Y)} }

func (p position) distance(q position) float64 { return math.Hypot(p[0]-q[0], p[1]-q[1]) }

// nearestOn returns the point of an edge that is nearest to p.
func nearestOn(e geom.Edge, p position) position {
	a, b := positionOf(e.A), positionOf(e.B)
	dx, dy := b[0]-a[0], b[1]-a[1]
	part := min(max(((p[0]-a[0])*dx+(p[1]-a[1])*dy)/max(dx*dx+dy*dy, 1), 0), 1)
	return position{a[0] + part*dx, a[1] + part*dy}
}

type snapped struct {
	At   position `json:"at"`
	Edge *box     `json:"edge"` // null if there is none within reach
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
	var layers []layout.Layer
	for _, i := range shown {
		layers = append(layers, q.Styles[i].Layer)
	}
	if q.err != nil || layers == nil {
		return snapped{At: at}, q.err
	}
	e, found, err := q.nearestEdge(public(q.cell), layers, at, reach)
	if !found {
		return snapped{At: at}, err
	}
	a, b := positionOf(e.A), positionOf(e.B)
	choices := []position{a, b}
	if b.distance(at) < a.distance(at) {
		choices = []position{b, a}
	}
	if from != nil && nearestOn(e, *from).distance(*from) > 0 {
		choices = append([]position{nearestOn(e, *from)}, choices...)
	}
	result := snapped{nearestOn(e, at), new(edgeOf(e))}
	for _, choice := range choices {
		if choice.distance(at) <= reach {
			result.At = choice
			break
		}
	}
	return result, nil
}

func (q *query) nearestEdge(in *layout.Cell, layers []layout.Layer, at position, reach float64) (nearest geom.Edge, found bool, err error) {
	window, shapes := raster.Rect(at[0]-reach, at[1]-reach, at[0]+reach, at[1]+reach), 0
	var outline geom.Polygon
	for s, err := range in.Search(q.ctx, layout.Query{Window: window, Layers: layers}) {
		shapes++
		if err != nil || shapes > mostSnapped {
			return nearest, false, err
		}
		outline = s.AppendOutline(outline[:0])
		for i := range outline {
			if distance := nearestOn(outline.Edge(i), at).distance(at); distance <= reach {
				nearest, found, reach = outline.Edge(i), true, distance
			}
		}
	}
	return nearest, found, nil
}
