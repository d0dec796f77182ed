package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/format/lyp"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// A source is a layout, opened as the shared flags ask.
type source struct {
	path    string
	layout  *layout.Layout
	whole   *layout.Layout // the same with all its layers and properties, if it had to be read again for those
	top     *layout.Cell   // nil from [call.read]
	library []*layout.Cell // the top cells, if the call is about several
	// layers are those of --layer less those of --exclude-layer, or nil for all.
	// Like picked and excluded, which are each flag's own, they may hold one that the layout lacks.
	layers, picked, excluded []layout.Layer

	process    *process.Process // that the file's layers point to, or nil
	properties lyp.Properties   // of --lyp
	deckNames  lyp.Properties   // as in the call
	deck       *drc.Deck        // that it is checked by, or nil
	scale      text.Scale       // of coordinates, in and out
	unit       string           // "um" or "dbu"
	warnings   []string         // those printed so far
}

// open reads a layout and picks its top cell. It follows those of --top, --layer, --exclude-layer,
// --lyp, --index and --dbu that the command has, shows progress, and prints warnings. The options override the flags.
func (c *call) open(path string, options ...layq.Option) (*source, error) {
	s, err := c.read(path, options...)
	if err != nil {
		return nil, err
	}
	return s, c.pickTop(s, c.String("top"))
}

// read is open without a top cell.
func (c *call) read(path string, options ...layq.Option) (s *source, err error) {
	s = &source{path: path, deckNames: c.deckNames, scale: text.DatabaseUnits(), unit: "dbu"}
	if c.String("lyp") != "" {
		s.properties, err = lyp.Read(c.String("lyp"))
		if err != nil {
			return nil, err
		}
	}
	choice, err := c.layerChoice()
	if err != nil {
		return nil, err
	}
	// A guess at what names mean spares reading most layers. A file can be read again if it was wrong.
	filter := choice.filter(s.properties, isFile(path))
	s.layout, err = c.load(path, append([]layq.Option{layq.Layers(filter)}, options...)...)
	if err != nil {
		return nil, err
	}
	for _, warning := range s.layout.Warnings() {
		s.warnf("%s", warning)
	}
	if err := c.spareSources(s); err != nil {
		return nil, err
	}
	if !c.Bool("dbu") {
		s.scale, s.unit = text.Micrometres(s.layout.Unit()), "um"
	}
	s.process = process.Of(model.Unwrap(s.layout).UsedLayers())
	s.properties = s.properties.Bind(func(name string) lyp.Properties { return s.layersNamed(name, nil) })
	if err := c.chooseLayers(s, choice); err != nil {
		return nil, s.blame(err)
	}
	unread := func(layer layout.Layer) bool { return !filter(layer) && slices.Contains(s.fileLayers(), layer) }
	if filter != nil && options == nil && slices.ContainsFunc(s.layers, unread) {
		s.layout, err = c.load(path)
		if err != nil {
			return nil, err
		}
	}
	model.Unwrap(s.layout).NewIndex = rivalIndexes[c.String("index")]
	return s, nil
}

// spareSources refuses an output that would replace a file from which s, a saved index, was made.
func (c *call) spareSources(s *source) error {
	sources := model.Unwrap(s.layout).Sources
	for _, output := range append(c.StringSlice("report"), c.String("output")) {
		if slices.ContainsFunc(sources, func(source string) bool { return isSameFile(source, output) }) {
			return fmt.Errorf("cannot write %s: it is the source of %s; choose another name", output, s.path)
		}
	}
	return nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isSameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func (c *call) load(path string, options ...layq.Option) (*layout.Layout, error) {
	bar := newProgress("reading " + path)
	defer bar.clear()
	if !c.command.copiesLayout && !c.needsProperties && c.String("format") != "jsonl" {
		options = append(options, layq.GeometryOnly())
	}
	ctx := c.ctx
	if !c.command.copiesLayout {
		ctx = decode.WithoutSpines(ctx)
	}
	return layq.Read(ctx, path, append(options, layq.Progress(bar.set))...)
}

// cell returns the cell of that name, or for "" the only top cell.
func (s *source) cell(name string) (*layout.Cell, error) {
	top, err := s.layout.Top(name)
	if errors.Is(err, layout.ErrSeveralTops) {
		err = fmt.Errorf("%w; pick one with --top", err)
	}
	return top, s.blame(err)
}

// blame puts the file's name before an error. Nil stays nil.
func (s *source) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", s.path, err)
}

// window parses X1 Y1 X2 Y2. No coordinates mean everywhere.
func (s *source) window(coordinates []string) (geom.Rect, error) {
	switch len(coordinates) {
	case 0:
		return geom.Everywhere(), nil
	case 4:
		return s.scale.Window([4]string(coordinates))
	}
	return geom.Nowhere(), fmt.Errorf("a window is four numbers, X1,Y1,X2,Y2, not %d", len(coordinates))
}

// describe returns a rectangle as a user would type it, with its unit.
func (s *source) describe(r geom.Rect) string {
	if r.Empty() {
		return "empty"
	}
	return string(s.scale.AppendRect(nil, r, ' ')) + " " + s.unit
}

// explainEmpty says why there are no things in a window, and gives the layout's extent.
func (c *call) explainEmpty(s *source, things string, window geom.Rect) {
	extent := c.wholeExtent(s)
	var why string
	switch chosen := s.extent(); {
	case extent.Empty():
		notef("no %s: cell %q is empty", things, s.top.Name())
		return
	case !window.Touches(extent):
		why = "that is off the layout" + s.unitHint(window, extent)
	case chosen.Empty():
		why = fmt.Sprintf("cell %q has nothing on the chosen layers", s.top.Name())
	case s.layers != nil:
		why = "none there on the chosen layers, which span " + s.describe(chosen)
	case window.Contains(extent):
		why = fmt.Sprintf("cell %q has none", s.top.Name())
	default:
		why = "none there" + s.unitHint(window, extent)
	}
	notef("no %s: %s; the layout's extent is %s", things, why, s.describe(extent))
}

// extent returns the extent of the chosen layers.
func (s *source) extent() geom.Rect {
	extent := geom.Nowhere()
	for _, summary := range s.summaries(s.top) {
		extent = extent.Union(summary.Extent)
	}
	return extent
}

// wholeExtent returns the top cell's extent on all layers, for which it may have to read those that were passed over.
func (c *call) wholeExtent(s *source) geom.Rect {
	inner := model.Unwrap(s.layout)
	if isFile(s.path) && len(inner.FileLayers) > len(inner.Layers) {
		if whole, err := c.load(s.path); err == nil {
			if top, err := whole.Top(s.top.Name()); err == nil {
				return top.Extent()
			}
		}
	}
	return s.top.Extent()
}

// unitHint tells of a window that looks as if it was given in the other unit.
func (s *source) unitHint(window, extent geom.Rect) string {
	unit := s.layout.Unit()
	if s.unit == "dbu" {
		if !window.Empty() && (geom.Rect{}).Grow(int64(1/unit)).Contains(window) {
			return " (with --dbu, coordinates are not micrometres)"
		}
		return ""
	}
	meant, _ := geom.NewTransform(false, 0, unit, geom.Point{}).Bounds(window)
	if window.Empty() || !window.Touches(extent) && meant.Touches(extent) &&
		!extent.Grow(10*max(extent.Width(), extent.Height())).Touches(window) {
		return " (coordinates are micrometres; for database units, such as nanometres, add --dbu)"
	}
	return ""
}
