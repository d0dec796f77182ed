package layout

import (
	"context"
	"iter"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// FindLabels yields those of [Cell.Labels] whose text matches, in the same order. It tests a cell's labels once for all its
// copies, and enters only the cells that lead to a match. So its cost follows the size of the file and the number of results.
func (c *Cell) FindLabels(ctx context.Context, window geom.Rect, matches func(text string) bool, layers ...Layer) iter.Seq2[Label, error] {
	return untilError(func(yield func(Label) bool) error {
		f := newFinder(c, Query{Window: window, Layers: layers})
		defer f.release()
		s := labelSurvey{matches, f.walker.Layers, map[*model.Cell]bool{}, map[*model.Cell][]Label{}}
		f.walker.Labels, f.walker.Only = true, s.leadsToMatch
		return f.walker.Walk(ctx, f.top, window, func(in *model.Instance) model.Next {
			if !s.leadsToMatch(in.Cell) {
				return model.Skip
			}
			for _, label := range s.own[in.Cell] {
				label.At, label.Cell, label.member = in.Transform.Point(label.At), (*Cell)(in.Owner().Handle()), in.Member()
				if window.ContainsPoint(label.At) && !yield(label) {
					return model.Stop
				}
			}
			return model.Descend
		})
	})
}

// A labelSurvey learns which cells have matching labels.
type labelSurvey struct {
	matches func(text string) bool
	layers  model.LayerSet
	leads   map[*model.Cell]bool
	own     map[*model.Cell][]Label // in the cell's frame
}

// leadsToMatch reports whether c or a cell below it has a label that matches.
func (s *labelSurvey) leadsToMatch(c *model.Cell) bool {
	leads, known := s.leads[c]
	if known || c.Labels == 0 {
		return leads
	}
	for i := range c.Layers {
		layer := &c.Layers[i]
		if !s.layers.Has(layer.ID) || layer.Labels == 0 {
			continue
		}
		for own, k := range layer.Drawn().Labels() {
			if text, at := own.Label(k); s.matches(string(text)) {
				label := Label{Layer: Layer(c.Layout.Layers[layer.ID]), Text: string(text), At: at, drawnAs: drawnAs{own: own, number: k}}
				s.own[c] = append(s.own[c], label)
			}
		}
	}
	leads = s.own[c] != nil
	for i := 0; !leads && i < c.Placements().Len(); i++ {
		child, _, _ := c.Placement(uint32(i))
		leads = s.leadsToMatch(child)
	}
	s.leads[c] = leads
	return leads
}
