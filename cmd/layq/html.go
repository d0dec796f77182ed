package main

import (
	"io"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/render/htmlreport"
)

func writeHTML(c *call, w io.Writer, o *drc.Outcome, checked *source, verdict []string) error {
	options := htmlreport.Options{Verdict: verdict}
	if checked != nil {
		options.Top, options.Styles, options.Layers = checked.top, checked.styles(nil), checked.layersOfRule
	}
	return htmlreport.Write(c.ctx, w, o, options)
}
