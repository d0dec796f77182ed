package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/format/output"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "clip", args: "FILE [X1 Y1 X2 Y2] -o OUT", summary: "write a window or a whole cell, as GDSII or OASIS",
		details: "The clip keeps its coordinates and has one top cell. Cells wholly inside stay\n" +
			"cells; those that the border cuts are flattened. With no window, the whole\n" +
			"top cell is written. Properties are kept, and in GDSII so are the angle, mirror\n" +
			"and size of labels.",
		examples: []string{
			"layq clip chip.gds 100 100 150 150 -o corner.gds",
			"layq clip chip.oas 0 0 50 50 --layer 68,69 -o metal.gds.gz",
			"layq clip chip.gds -o chip.oas",
		},
		flags:        withLayoutFlags(outputFlag("write `OUT`: .gds, .gds.gz, .gds.zst or .oas"), indexFlag()),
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
	s, window, err := c.openAtWindow(path, coordinates)
	if err != nil {
		return err
	}
	clip, err := s.top.Clip(c.ctx, window, s.layers...)
	if err != nil {
		return s.blame(err)
	}
	if err := atomicfile.Write(c.ctx, out, c.layoutWriter(out, clip.Layout()), inputs...); err != nil {
		return err
	}
	if !output.IsOASIS(out) {
		warnOfLostProperties(out, clip.Layout())
	} else if model.Unwrap(clip.Layout()).HasLabelStyles() {
		notef("%s: warning: the angle, mirror and size of labels are left out, because OASIS has no place for them", out)
	}
	if clip.Extent().Empty() {
		c.explainEmpty(s, "shapes in the clip", window)
	}
	return nil
}

// warnOfLostProperties names the OASIS properties that GDSII has no number for.
func warnOfLostProperties(path string, l *layout.Layout) {
	lost := slices.DeleteFunc(model.Unwrap(l).PropertyNames(), func(name string) bool {
		_, numbered := gds.Attribute(name)
		return numbered
	})
	if len(lost) == 0 {
		return
	}
	which := fmt.Sprintf("property %.200q is", lost[0])
	if len(lost) > 1 {
		which = fmt.Sprintf("property %.200q and %d more are", lost[0], len(lost)-1)
	}
	notef("%s: warning: %s left out, because GDSII names properties only by numbers up to 65535", path, which)
}

// checkLayoutOutput reports why a layout should not be written to path, before the work begins.
func checkLayoutOutput(path string, inputs ...string) error {
	return cmp.Or(output.Check(path), atomicfile.Check(path, inputs...))
}

// layoutWriter returns what writes l in the format that its file's name asks for.
func (c *call) layoutWriter(path string, l *layout.Layout) func(io.Writer) error {
	return func(w io.Writer) error { return output.Write(c.ctx, w, path, l) }
}
