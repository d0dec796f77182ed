package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/render"
)

func init() {
	register(command{
		name:    "render",
		args:    "FILE [X1 Y1 X2 Y2] -o OUT.png|.svg",
		summary: "draw a window, or the whole chip, as PNG or SVG",
		details: "In a process that it knows, it leaves out implants, pins and marker layers;\n--layer '*' draws all.",
		examples: []string{
			"layq render chip.gds -o chip.png",
			"layq render cells.gds --top nand2 -o nand2.svg",
			"layq render chip.gds 0 0 20 10 --lyp sky130.lyp --markers drc.lyrdb -o corner.svg",
		},
		flags: withLayoutFlags(
			outputFlag("write the picture to `FILE`, a .png or an .svg"),
			&cli.IntFlag{Name: "size", Usage: "make the window's longer side `N` pixels", Value: render.DefaultSize},
			markersFlag(),
		),
		run: runRender,
	})
}

func markersFlag() cli.Flag {
	return &cli.StringFlag{Name: "markers", Usage: "show the markers of `REPORT`, a .json or .lyrdb file", TakesFile: true}
}

var pictureFormats = map[string]func(*render.Renderer, context.Context, io.Writer, render.Options) error{
	".png": (*render.Renderer).WritePNG,
	".svg": (*render.Renderer).WriteSVG,
}

func runRender(c *call) error {
	path, coordinates, err := c.fileAndCoordinates(0, 4)
	if err != nil {
		return err
	}
	output, options := c.String("output"), render.Options{Size: c.Int("size")}
	inputs := []string{path, c.String("lyp"), c.String("markers")}
	write := pictureFormats[strings.ToLower(filepath.Ext(output))]
	switch {
	case output == "":
		return errors.New("name the picture to write, as -o chip.png or -o chip.svg")
	case write == nil:
		return fmt.Errorf("cannot write %s: a picture's name must end in .png or .svg", output)
	case options.Size < render.MinSize || options.Size > render.MaxSize:
		return fmt.Errorf("--size must be from %d to %d pixels, not %d", render.MinSize, render.MaxSize, options.Size)
	}
	if err := atomicfile.Check(output, inputs...); err != nil {
		return err
	}

	s, outcome, err := c.openMarked(path)
	if err != nil {
		return err
	}
	options.Styles = s.styles(outcome)
	s.noteHidden(options.Styles)
	if outcome != nil {
		for _, rule := range outcome.Rules {
			rule.Markers = slices.DeleteFunc(rule.Markers, func(m drc.Marker) bool { return m.Top != "" && m.Top != s.top.Name() })
			options.Markers = append(options.Markers, render.MarkersOf(rule)...)
		}
	}
	if len(coordinates) > 0 {
		window, err := s.window(coordinates)
		if err != nil {
			return err
		}
		options.Window = &window
		if !window.Touches(s.extent()) {
			c.explainEmpty(s, "shapes", window)
		}
	}
	return atomicfile.Write(c.ctx, output, func(w io.Writer) error {
		return s.blame(write(render.New(s.top), c.ctx, w, options))
	}, inputs...)
}

// noteHidden says so if the picture lacks layers that the user did not choose to leave out.
func (s *source) noteHidden(styles []render.Style) {
	hidden := slices.DeleteFunc(slices.Clone(styles), func(style render.Style) bool {
		return !style.Hidden || slices.Contains(s.excluded, style.Layer)
	})
	if len(hidden) > 0 && s.picked == nil {
		notef("left out %s, such as %s; --layer '*' draws all", text.Count(len(hidden), "layer"),
			cmp.Or(hidden[0].Name, hidden[0].Layer.String()))
	}
}

// openMarked is [call.open] with the outcome that --markers holds, or nil.
// Markers mean nothing in another cell, so without --top theirs is the one shown.
func (c *call) openMarked(path string) (s *source, outcome *drc.Outcome, err error) {
	s, err = c.read(path)
	if err != nil {
		return nil, nil, err
	}
	top, markers := c.String("top"), c.String("markers")
	if markers == "" {
		return s, nil, c.pickTop(s, top)
	}
	outcome, err = report.ReadOver(c.ctx, markers, s.layout, top)
	if err != nil {
		return nil, nil, err
	}
	for _, warning := range outcome.Warnings {
		notef("%s: warning: %s", markers, warning)
	}
	if _, err := s.layout.Top(outcome.Top); top == "" && err == nil {
		top = outcome.Top
	}
	if err := c.pickTop(s, top); err != nil {
		return nil, nil, err
	}
	if outcome.Tops != nil {
		if s.library == nil && !slices.Contains(outcome.Tops, s.top.Name()) {
			notef("%s: warning: these markers are of %s, and %q is not among them", markers, outcome.Top, s.top.Name())
		}
	} else if outcome.Top != "" && outcome.Top != s.top.Name() {
		notef("%s: warning: these markers are of cell %q, but are drawn on %q", markers, outcome.Top, s.top.Name())
	}
	return s, outcome, nil
}
