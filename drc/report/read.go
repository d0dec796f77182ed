package report

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/input"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// Read reads a .json report, or a report database of layq's or KLayout's, with
// its markers rounded to a database unit of that many micrometres. A unit of 0
// keeps the report's own, which only .json has. The file may be compressed.
//
// A .json report holds a whole outcome. A report database holds the top cell's
// name, the rules and the markers' geometry. Its markers in lower cells are placed
// as it says, which is often in only one copy; see [ReadOver]. Errors begin with the path.
func Read(ctx context.Context, path string, unit float64) (*drc.Outcome, error) {
	d, err := readFile(ctx, path, unit)
	if err != nil {
		return nil, err
	}
	return d.placed(path, d.placeByReferences())
}

// ReadOver is [Read] for a report on l. A marker that the report lists once for
// a lower cell is repeated in every placement of that cell under top. An empty
// top means the report's top cell, or else l's. If l has several, each marker's Top says which it lies in.
// The markers that a report database tags as waived are among a rule's Markers, and among its WaivedMarkers too.
func ReadOver(ctx context.Context, path string, l *layout.Layout, top string) (*drc.Outcome, error) {
	d, err := readFile(ctx, path, l.Unit())
	if err != nil {
		return nil, err
	}
	if len(d.waived) > 0 {
		tagged := *d
		tagged.Rules = slices.Clone(d.Rules)
		tagged.keepTagged()
		if err := tagged.placeOver(ctx, l, top); err != nil {
			return d.placed(path, err)
		}
		for i := range d.Rules {
			d.Rules[i].WaivedMarkers = tagged.Rules[i].Markers
		}
	}
	return d.placed(path, d.placeOver(ctx, l, top))
}

func (d *document) placeOver(ctx context.Context, l *layout.Layout, top string) (err error) {
	if _, err := l.Top(d.Top); top == "" && err == nil {
		top = d.Top
	}
	if cell, noTop := l.Top(top); noTop == nil {
		err = d.placeInLayout(ctx, model.Unwrap(cell))
	} else if top == "" && d.Top == "" {
		err = d.placeInLibrary(ctx, model.Unwrap(l))
	}
	if err != nil {
		return err
	}
	return d.placeByReferences()
}

// A document is a report as it was read. The markers that it lists for a lower
// cell are still in that cell's coordinates, and have EveryCopy set.
type document struct {
	drc.Outcome
	grid       grid
	cells      map[string]*xmlCell // by "name" or "name:variant"
	unoriented bool                // its markers name their cells, but not how those stand
	waived     Waivers             // the markers that are tagged so; nil if the report knows no such tag
	copies     int                 // of markers and placements, made so far
	kept       int                 // of those copies
}

// placed returns the outcome, unless placing its markers failed.
func (d *document) placed(path string, err error) (*drc.Outcome, error) {
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &d.Outcome, nil
}

func readFile(ctx context.Context, path string, unit float64) (d *document, err error) {
	file, err := input.OpenAny(ctx, path)
	if err == nil {
		defer file.Close()
		d, err = parse(file, unit)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return d, nil
}

var (
	errNoReport = errors.New("this is not a report of markers; give a .json or .lyrdb file that --report wrote")
	errSeveral  = errors.New("more follows the report; give each report as a file of its own")
)

func parse(r io.Reader, unit float64) (*document, error) {
	source := bufio.NewReaderSize(text.NewReader(r), 1<<16)
	head, err := source.Peek(1 << 10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	d := &document{grid: grid{unit: unit}}
	head = bytes.TrimSpace(head)
	switch {
	case bytes.HasPrefix(head, []byte("{")), commentLength(head) > 0:
		return d, d.readJSON(source)
	case bytes.HasPrefix(head, []byte("<")):
		return d, d.readLyrdb(source)
	}
	return nil, errNoReport
}

// A grid takes a report's micrometres to database units.
type grid struct {
	unit    float64
	step    float64 // the unit to the digits that coordinates were written with
	foreign bool    // the report has another unit, or points between those of the grid
	err     error   // set by a point out of range
}

// adopt notes the unit that a report states.
func (g *grid) adopt(unit float64) {
	if g.unit == 0 {
		g.unit = unit
	}
	g.foreign = text.Micrometres(unit) != text.Micrometres(g.unit)
}

func (g *grid) coordinate(micrometres float64) int32 {
	if g.step == 0 {
		g.step, _ = strconv.ParseFloat(text.Micrometres(g.unit).Format(1), 64)
	}
	exact := micrometres / g.step
	n := math.Round(exact)
	if !(n >= math.MinInt32 && n <= math.MaxInt32) {
		g.err = fmt.Errorf("%v um lies outside the range of 32-bit coordinates", micrometres)
		return 0
	}
	g.foreign = g.foreign || math.Abs(exact-n) > 0.01
	return int32(n)
}

func (g *grid) point(x, y float64) geom.Point {
	return geom.Point{X: g.coordinate(x), Y: g.coordinate(y)}
}

// kinds names each drc.MarkerKind, as both formats do.
var kinds = []string{drc.EdgePairMarker: "edge-pair", drc.PolygonMarker: "polygon", drc.EdgeMarker: "edge", drc.LabelMarker: "label"}

// orientations names each geom.Orientation, as KLayout does: by the angle of a rotation, or of a mirror's axis.
var orientations = []string{"r0", "r90", "r180", "r270", "m0", "m45", "m90", "m135"}

// checkForm reports a marker that lacks the points of its kind.
func checkForm(m *drc.Marker) error {
	n, want := len(m.Points), [...]int{drc.EdgePairMarker: 4, drc.EdgeMarker: 2, drc.LabelMarker: 1}
	if m.Kind == drc.PolygonMarker && n > 0 || m.Kind != drc.PolygonMarker && n == want[m.Kind] && len(m.Holes) == 0 {
		return nil
	}
	return fmt.Errorf("a marker of the kind %s cannot have %d points and %d holes", kinds[m.Kind], n, len(m.Holes))
}
