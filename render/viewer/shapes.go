package viewer

import (
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

// A power net is cut short at these, so that the page can still draw it at once.
const mostNetShapes, mostNetPoints = 20_000, 400_000

type shape struct {
	Layer  int         `json:"layer"`
	Kind   string      `json:"kind"`
	Box    box         `json:"box"`
	Points []point     `json:"points"`
	Chain  []plainText `json:"chain,omitempty"`
	Wiring bool        `json:"wiring,omitempty"` // it can be part of a net
}

// shapes returns what lies under a point, from the top of the stack down.
func (q *query) shapes() (any, error) {
	at, found := q.point(), upTo[shape](mostFound)
	lower, raised := q.layers()
	if q.err != nil {
		return nil, q.err
	}
	for _, i := range slices.Backward(append(lower, raised...)) {
		for hit, err := range public(q.cell).At(q.ctx, at, q.Styles[i].Layer) {
			if err != nil {
				return nil, err
			}
			s := shapeOf(&hit.Shape, i)
			s.Wiring = q.conducts(hit.Layer)
			for _, c := range hit.Cells {
				s.Chain = append(s.Chain, plainText(c.Name()))
			}
			if !found.add(s) {
				return found, nil
			}
		}
	}
	return found, nil
}

func shapeOf(s *layout.Shape, layer int) shape {
	found := shape{Layer: layer, Kind: s.Kind.String(), Box: boxOf(s.Bounds)}
	outline := s.AppendOutline(nil)
	if corners := s.Bounds.Corners(); len(outline) > mostEdges {
		outline = corners[:]
	}
	for _, p := range outline {
		found.Points = append(found.Points, pointOf(p))
	}
	return found
}

func (c *content) conducts(layer layout.Layer) bool {
	return slices.ContainsFunc(c.Stack, func(l layout.Level) bool {
		return slices.Contains(l.Layers, layer) || slices.Contains(l.Plates, layer)
	})
}

type tracedNet struct {
	*some[shape]
	Names []plainText `json:"names"` // of the shown cell's own labels on it
}

// net returns what is connected to a layer at a point, the nearest first. It is empty for a layer that is not in the stack.
func (q *query) net() (any, error) {
	at, start := q.point(), q.position("layer", len(q.Styles))
	if q.err != nil {
		return nil, q.err
	}
	found, layer := tracedNet{upTo[shape](mostNetShapes), []plainText{}}, q.Styles[start].Layer
	if !q.conducts(layer) {
		return found, nil
	}
	var seeds []layout.Shape
	for hit, err := range public(q.cell).At(q.ctx, at, layer) {
		if err != nil {
			return nil, err
		}
		seeds = append(seeds, hit.Shape)
	}
	points := 0
	for s, err := range public(q.cell).Net(q.ctx, q.Stack, seeds...) {
		if err != nil {
			return nil, err
		}
		found.More = points > mostNetPoints
		if found.More || !found.add(shapeOf(&s, slices.IndexFunc(q.Styles, func(style render.Style) bool { return style.Layer == s.Layer }))) {
			break
		}
		points += len(found.Found[len(found.Found)-1].Points)
		found.Names = appendNames(found.Names, q.cell, &s)
	}
	return found, nil
}

// appendNames appends the new texts among a cell's own labels that stand on a shape and have its layer number.
func appendNames(names []plainText, c *model.Cell, s *layout.Shape) []plainText {
	const most = 4
	for i := range c.Layers {
		layer := &c.Layers[i]
		if layer.Labels == 0 || c.Layout.Layers[layer.ID].Number != s.Layer.Number || layer.Own() == nil {
			continue
		}
		for _, k := range c.Layout.AppendLabels(nil, layer.Own(), s.Bounds) {
			text, at := layer.Own().Label(k)
			if len(names) < most && !slices.Contains(names, plainText(text)) && s.AppendOutline(nil).Touches(geom.RectOf(at, at)) {
				names = append(names, plainText(text))
			}
		}
	}
	return names
}
