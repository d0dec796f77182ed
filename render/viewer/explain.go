package viewer

import (
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/internal/violation"
)

// A detail is all that the page says of one marker.
type detail struct {
	mark
	Frame    plainText        `json:"frame"` // the cell in whose coordinates the mark and the gap are
	Top      plainText        `json:"top"`   // the cell that was checked
	InTop    box              `json:"inTop"` // its middle is the place
	Cell     plainText        `json:"cell"`
	InCell   *box             `json:"inCell,omitempty"` // if the cell is not the top one
	Measured string           `json:"measured"`
	Required string           `json:"required"`
	Facts    []violation.Fact `json:"facts"`
	Labels   []label          `json:"labels"` // of its nets, on it
	Layers   []string         `json:"layers"` // that it is about
	Gap      *gap             `json:"gap,omitempty"`
}

// A gap is where a distance was measured, and how far it should reach.
type gap struct {
	From     position `json:"from"`
	To       position `json:"to"`
	Required float64  `json:"required"` // in database units; 0 if it is not known
}

// violation explains a marker. It is drawn in the cell that the page shows if it is a fault of that, and else in its top cell.
func (q *query) violation() (any, error) {
	i := q.position("rule", len(q.rules))
	if q.err != nil {
		return nil, q.err
	}
	k := q.position("index", len(q.rules[i].markers))
	if q.err != nil {
		return nil, q.err
	}
	m, unit := q.rules[i].markers[k], q.layout().Unit
	top := q.topOf(m)
	if top == nil {
		return nil, queryError("this marker is of the cell " + m.Top + ", which the layout lacks")
	}
	frame, drawn := top, m
	if inner, err := moveInto(q.ctx, new(model.Walker), top, q.cell, m); err != nil {
		return nil, err
	} else if inner != nil {
		frame, drawn = q.cell, inner
	}
	found := detail{
		mark: markOf(drawn, mostEdges), Frame: plainText(frame.Name), Top: plainText(top.Name), InTop: boxOf(violation.Anchor(m)),
		Cell: plainText(m.Cell), Facts: violation.Facts(m), Layers: []string{},
	}
	found.Rule, found.Index, found.Ticked = i, k, q.ticks.has(i, k)
	if m.Cell != "" && m.Cell != top.Name {
		found.InCell = new(boxOf(violation.AnchorInCell(m)))
	}
	found.Measured, found.Required = violation.Values(m, unit)
	if m.Kind == drc.EdgePairMarker {
		found.Gap = gapOf(drawn, unit)
	}
	labels, err := q.labelsOn(drawn, m.Nets, frame)
	if err != nil {
		return nil, err
	}
	found.Labels = labels
	layers, err := q.layersOf(m, public(top), q.rules[i].outcome.Layers)
	for _, layer := range layers {
		found.Layers = append(found.Layers, layer.String())
	}
	return found, err
}

// labelsOn returns those of a cell's own labels that stand on a marker and name one of some nets. They are the ends of a short's path.
func (q *query) labelsOn(m *drc.Marker, nets []string, cell *model.Cell) ([]label, error) {
	found := upTo[label](mostFound)
	if len(nets) == 0 {
		return found.Found, nil
	}
	names := func(text []byte) bool { return slices.Contains(nets, string(text)) }
	err := cell.FindLabels(q.ctx, 0, names, func(l model.PlacedLabel) bool {
		return !geom.Polygon(m.Points).Touches(geom.RectOf(l.At, l.At)) || found.add(labelOf(l))
	})
	return found.Found, err
}

// gapOf returns the shortest way between a pair of edges, or nil if they meet.
// Between parallel edges, it is the one in the middle.
func gapOf(m *drc.Marker, unit float64) *gap {
	pair := violation.Edges(m)
	if pair[0].Meets(pair[1]) {
		return nil
	}
	var best *gap
	first, second := segmentOf(pair[0]), segmentOf(pair[1])
	for _, p := range []position{middleOf(pair[0]), middleOf(pair[1]), first[0], first[1], second[0], second[1]} {
		to := second.nearest(first.nearest(p))
		if from := first.nearest(to); best == nil || from.distance(to) < best.From.distance(best.To)-1e-6 {
			best = &gap{From: from, To: to}
		}
	}
	if m.Quantity == drc.Distance {
		best.Required = m.Required / unit
	}
	return best
}

func middleOf(e geom.Edge) position {
	return position{(float64(e.A.X) + float64(e.B.X)) / 2, (float64(e.A.Y) + float64(e.B.Y)) / 2}
}

// layersOf returns the layers that a marker is about. Those are the layers that its rule reads, if they
// are few. But a report database names none, and a foundry's rule may read dozens. Then they are the
// ones with an edge along the marker.
func (q *query) layersOf(m *drc.Marker, top *layout.Cell, ofRule []layout.Layer) ([]layout.Layer, error) {
	const few, edgesTried = 4, 128
	var candidates, along []layout.Layer
	for _, style := range q.Styles {
		if ofRule == nil || slices.Contains(ofRule, style.Layer) {
			candidates = append(candidates, style.Layer)
		}
	}
	if ofRule != nil && len(candidates) <= few {
		return candidates, nil
	}
	edges := violation.Outline(m, mostEdges)
	for _, layer := range candidates {
		for run := range slices.Chunk(edges, 1+len(edges)/edgesTried) { // all round it, as a short's path goes from layer to layer
			e := run[0]
			found, err := nearestBorder(q.ctx, top, layer, middleOf(e), 1)
			if err != nil {
				return nil, err
			}
			if found != nil && (e.A == e.B || e.Slanted() && found.along.Slanted() || e.Turn(found.along) == 0) {
				along = append(along, layer)
				break
			}
		}
	}
	if along == nil && ofRule != nil {
		return candidates, nil
	}
	return along, nil
}
