package main

import (
	"io"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/internal/htmlreport"
	"github.com/layq/layq/layout"
)

func writeHTML(c *call, w io.Writer, o *drc.Outcome, checked *source) error {
	options := htmlreport.Options{Verdict: report.Verdict(o)}
	if checked != nil {
		options.Top, options.Styles, options.Layers = checked.top, checked.styles(), checked.layersOfRule
	}
	return htmlreport.Write(c.ctx, w, o, options)
}

// layersOfRule returns the layers that a rule reads. The rules of a diff have no deck, and are named after their layers.
func (s *source) layersOfRule(id string) []layout.Layer {
	if s.deck == nil {
		return slices.DeleteFunc(s.layout.Layers(), func(layer layout.Layer) bool { return layer.String() != id })
	}
	rules := slices.DeleteFunc(slices.Clone(s.deck.Rules), func(r drc.Rule) bool { return r.ID != id })
	return (&drc.Deck{Rules: rules}).Layers()
}
