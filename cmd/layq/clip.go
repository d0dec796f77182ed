package main

import (
	"cmp"
	"errors"
	"slices"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/output"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "clip", args: "FILE [X1 Y1 X2 Y2] -o OUT", summary: "write a window, a cell or a whole file, as GDSII or OASIS",
		details: "A window keeps its coordinates and has one top cell. Cells wholly inside stay\n" +
			"cells; those that the border cuts are flattened. With no window, all of --top is\n" +
			"written, or without --top the whole file. Paths, properties and KLayout's metadata\n" +
			"are kept, and a warning names whatever the format cannot hold.",
		examples: []string{
			"layq clip chip.gds 100 100 150 150 -o corner.gds",
			"layq clip chip.oas 0 0 50 50 --layer 68,69 -o metal.gds.gz",
			"layq clip chip.gds -o chip.oas",
		},
		flags:        withLayoutFlags(outputFlag("write `OUT`: .gds, .oas or .lqx, and then perhaps .gz, .zst or .xz"), indexFlag()),
		copiesLayout: true,
		run:          runClip,
	})
}

func runClip(c *call) error {
	path, coordinates, err := c.fileAndCoordinates(0, 4)
	if err != nil {
		return err
	}
	out, inputs := c.String("output"), []string{path, c.String("lyp")}
	if !c.IsSet("output") {
		return errors.New("clip needs a file to write; add -o OUT.gds")
	}
	if err := checkLayoutOutput(out, inputs...); err != nil {
		return err
	}
	wholeFile := len(coordinates) == 0 && c.String("top") == ""
	c.eachTop = wholeFile
	s, window, err := c.openAtWindow(path, coordinates)
	if err != nil {
		return err
	}
	clip, err := c.clipOf(s, window, wholeFile)
	if err != nil {
		return s.blame(err)
	}
	if err := c.writeLayout(s, out, clip); err != nil {
		return err
	}
	if !slices.ContainsFunc(clip.Tops(), func(top *layout.Cell) bool { return !top.Extent().Empty() }) {
		c.explainEmpty(s, "shapes in the clip", window)
	}
	return nil
}

// clipOf returns the layout to write.
func (c *call) clipOf(s *source, window geom.Rect, wholeFile bool) (*layout.Layout, error) {
	switch {
	case wholeFile && s.layers == nil:
		return s.layout, nil
	case wholeFile:
		return s.layout.Extract(c.ctx, s.layers...)
	}
	top, err := s.top.Clip(c.ctx, window, s.layers...)
	if err != nil {
		return nil, err
	}
	return top.Layout(), nil
}

// writeLayout writes a layout that was made from s, and warns of what the format cannot hold.
func (c *call) writeLayout(s *source, path string, l *layout.Layout) error {
	if err := layq.Write(c.ctx, path, l); err != nil {
		return cmp.Or(s.blame(s.layout.Err()), err)
	}
	for _, loss := range output.Losses(path, l) {
		notef("%s: warning: %s", path, loss)
	}
	return nil
}

// checkLayoutOutput reports why a layout should not be written to path, before the work begins.
func checkLayoutOutput(path string, inputs ...string) error {
	return cmp.Or(output.Check(path), atomicfile.Check(path, inputs...))
}
