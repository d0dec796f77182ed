package main

import (
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/geom"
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
		run: mapping(runLabels),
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
	labels := s.top.Labels(c.ctx, window, s.layers...)
	if c.IsSet("match") {
		labels = s.top.FindLabels(c.ctx, window, text.Matcher(c.String("match")).MatchString, s.layers...)
	}
	rows, err := printRows(c, s, labelColumns, labels, (*rowWriter).label)
	if err != nil || rows > 0 {
		return err
	}
	passedOver, err := countLabels(c, s, window)
	switch {
	case err != nil:
		return s.blame(err)
	case passedOver > 0:
		notef("no labels: none of the %d there matches %q as a whole (* stands for any part); the layout's extent is %s",
			passedOver, c.String("match"), s.describe(c.wholeExtent(s)))
	default:
		c.explainEmpty(s, "labels", window)
	}
	return nil
}

// countLabels returns how many labels lie in a window. It visits only those of the layers that reach out of it.
func countLabels(c *call, s *source, window geom.Rect) (count uint64, err error) {
	var cut []layout.Layer
	for _, summary := range s.top.Summaries() {
		switch {
		case summary.Labels == 0 || len(s.layers) > 0 && !slices.Contains(s.layers, summary.Layer):
		case window.Contains(summary.Extent):
			count += min(summary.Labels, math.MaxUint64-count)
		default:
			cut = append(cut, summary.Layer)
		}
	}
	if cut == nil {
		return count, nil
	}
	for _, err := range s.top.Labels(c.ctx, window, cut...) {
		if err != nil {
			return 0, err
		}
		count += min(1, math.MaxUint64-count)
	}
	return count, nil
}
