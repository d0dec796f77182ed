package main

import (
	"github.com/urfave/cli/v2"

	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "labels", args: "FILE [X1 Y1 X2 Y2]", summary: "list text labels, everywhere or in a window",
		details:  "Each row gives the layer, the text, its position in the top cell, and its cell.",
		examples: []string{"layq labels chip.gds --match 'clk*'", "layq labels chip.gds 0 0 50 50 --format csv"},
		flags: withLayoutFlags(
			&cli.StringFlag{Name: "match", Usage: "only texts that fit `GLOB`, with *, ? and [classes]"},
			formatFlag(rowFormats()...), indexFlag(),
		),
		run: runLabels,
	})
}

func runLabels(c *call) error {
	path, coordinates, err := c.fileAndCoordinates(0, 4)
	if err != nil {
		return err
	}
	s, window, err := c.openAtWindow(path, coordinates)
	if err != nil {
		return err
	}
	pattern, matching, passedOver := c.String("match"), c.IsSet("match"), 0
	matcher := text.Matcher(pattern)
	labels := func(yield func(layout.Label, error) bool) {
		for label, err := range s.top.Labels(c.ctx, window, s.layers...) {
			if err == nil && matching && !matcher.MatchString(label.Text) {
				passedOver++
			} else if !yield(label, err) {
				return
			}
		}
	}
	rows, err := printRows(c, s, labelColumns, labels, (*rowWriter).label)
	switch {
	case err != nil || rows > 0:
	case passedOver > 0:
		notef("no labels: none of the %d there matches %q as a whole (* stands for any part); the layout's extent is %s",
			passedOver, pattern, s.describe(c.wholeExtent(s)))
	default:
		c.explainEmpty(s, "labels", window)
	}
	return err
}
