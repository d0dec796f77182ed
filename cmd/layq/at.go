package main

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "at", args: "FILE X Y", summary: "list what lies under a point, by layer",
		details:  "Each row is as a window's, and then gives the cells from the top down.",
		examples: []string{"layq at chip.gds 12.5 40", "layq at chip.gds 12.5 40 --lyp sky130.lyp --layer met1,met2"},
		flags:    withLayoutFlags(formatFlag(rowFormats()...), indexFlag()),
		run:      runAt,
	})
}

func runAt(c *call) error {
	s, p, err := c.openAtPoint()
	if err != nil {
		return err
	}
	rows, err := printRows(c, s, shapeColumns+",path", s.top.At(c.ctx, p, s.layers...), func(w *rowWriter, hit *layout.Hit) {
		w.shape(1, &hit.Shape)
		w.path(hit.Cells)
	})
	if err == nil && rows == 0 {
		c.explainEmpty(s, "shapes", geom.RectOf(p, p))
	}
	return err
}
