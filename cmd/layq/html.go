package main

import (
	"io"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/htmlreport"
)

func writeHTML(c *call, w io.Writer, o *drc.Outcome, checked *source, verdict []string) error {
	options := htmlreport.Options{Verdict: verdict}
	if checked != nil {
		options.Top, options.Styles = checked.top, checked.styles(nil)
		options.Layers = func(id string) []layout.Layer {
			return o.Rules[slices.IndexFunc(o.Rules, func(r drc.RuleOutcome) bool { return r.ID == id })].Layers
		}
	}
	return htmlreport.Write(c.ctx, w, o, options)
}
