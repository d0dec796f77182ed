package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "nearest", args: "FILE X Y", summary: "list the shapes nearest to a point",
		details: "Each row is as a window's, and then gives the true distance to the shape's\n" +
			"outline, which is 0 for a shape under the point. The nearest comes first.",
		examples: []string{"layq nearest chip.gds 12.5 40", "layq nearest chip.gds 12.5 40 -k 5 --layer 68/44"},
		flags: withLayoutFlags(
			&cli.Int64Flag{Name: "k", Usage: "list `N` shapes", Value: 1},
			formatFlag(rowFormats()...), indexFlag(),
		),
		run: mapping(runNearest),
	})
}

func runNearest(c *call) error {
	wanted := c.Int64("k")
	if wanted < 1 {
		return fmt.Errorf("-k must be at least 1, not %d", wanted)
	}
	s, p, err := c.openAtPoint()
	if err != nil {
		return err
	}
	if err := checkNearestCount(s, uint64(wanted)); err != nil {
		return err
	}
	nearest := func(yield func(layout.Neighbor, error) bool) {
		for neighbor, err := range s.top.Nearest(c.ctx, p, s.layers...) {
			wanted--
			if !yield(neighbor, err) || wanted == 0 {
				return
			}
		}
	}
	rows, err := printRows(c, s, shapeColumns+",distance", nearest, func(w *rowWriter, n *layout.Neighbor) {
		w.shape(1, &n.Shape)
		w.field("distance", string(s.scale.AppendDistance(nil, n.Distance)))
	})
	// A point in the wrong unit has a nearest shape too, so only a hint can show the slip.
	switch hint := s.unitHint(geom.RectOf(p, p), s.top.Extent()); {
	case err == nil && rows == 0:
		c.explainEmpty(s, "shapes", geom.Everywhere())
	case err == nil && hint != "" && !c.Bool("dbu"):
		notef("warning: the point is far off the layout%s", hint)
	}
	return err
}

// mostNearest bounds -k, since a small array can hold more shapes than could be listed in a day.
const mostNearest = 10_000_000

// checkNearestCount refuses a -k that would list too many shapes. On a small layout, a huge -k just means all.
func checkNearestCount(s *source, wanted uint64) error {
	var shapes uint64
	for _, summary := range s.summaries(s.top) {
		shapes = model.AddCopies(shapes, summary.Shapes, 1)
	}
	most := uint64(mostNearest)
	if model.Unwrap(s.top).Vast() {
		most = mostListedWhenVast
	}
	if min(wanted, shapes) > most {
		return s.blame(fmt.Errorf("-k %d is too many shapes to list; ask for at most %d, or count those in a window with layq window --count",
			wanted, most))
	}
	return nil
}
