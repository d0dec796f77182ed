package main

import (
	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "at", args: "FILE X Y", summary: "list what lies under a point, by layer",
		details: "Each row is as a window's, and then gives the cells from the top down, and where\n" +
			"there are any, the name of the instance and the top cell's labels on the net.",
		examples: []string{"layq at chip.gds 12.5 40", "layq at chip.gds 12.5 40 --lyp sky130.lyp --layer met1,met2"},
		flags:    withLayoutFlags(formatFlag(rowFormats()...), indexFlag()),
		run:      runAt,
	})
}

func runAt(c *call) error {
	c.needsProperties = true
	s, p, err := c.openAtPoint(layq.Layers(nil)) // the nets need their layers, whatever --layer prints
	if err != nil {
		return err
	}
	namer, err := s.top.NetNamer(s.layout.Stack())
	if err != nil {
		return err
	}
	var nets []string
	hits := func(yield func(layout.Hit, error) bool) {
		for hit, err := range s.top.At(c.ctx, p, s.layers...) {
			if err == nil {
				nets, err = namer.Names(c.ctx, geom.RectOf(p, p), hit.Layer)
			}
			if !yield(hit, err) {
				return
			}
		}
	}
	rows, err := printRows(c, s, shapeColumns+",path,instance,nets", hits, func(w *rowWriter, hit *layout.Hit) {
		w.shape(1, &hit.Shape)
		w.path(hit.Cells)
		w.instance(hit.Instance)
		w.nets(nets)
	})
	if err == nil && rows == 0 {
		c.explainEmpty(s, "shapes", geom.RectOf(p, p))
	}
	return err
}
