package report

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// Read reads a .json report, or a report database of layq's or KLayout's, with
// its markers rounded to a database unit of that many micrometres. A unit of 0
// keeps the report's own, which only .json has.
//
// A .json report holds a whole outcome. A report database holds the top cell's
// name, the rules and the markers' geometry. Errors begin with the path.
func Read(ctx context.Context, path string, unit float64) (*drc.Outcome, error) {
	return readFile(ctx, path, &grid{unit: unit})
}

func readFile(ctx context.Context, path string, g *grid) (*drc.Outcome, error) {
	file, err := text.OpenFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	stop := context.AfterFunc(ctx, func() { file.Close() })
	defer stop()
	o, err := read(file, g)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return o, nil
}

var (
	errNoReport = errors.New("this is not a report of markers; give a .json or .lyrdb file that --report wrote")
	errSeveral  = errors.New("more follows the report; give each report as a file of its own")
)

func read(r io.Reader, g *grid) (*drc.Outcome, error) {
	text := bufio.NewReaderSize(text.NewReader(r), 1<<16)
	head, err := text.Peek(1 << 10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch head = bytes.TrimSpace(head); {
	case bytes.HasPrefix(head, []byte("{")):
		return readJSON(text, g)
	case bytes.HasPrefix(head, []byte("<")):
		return readLyrdb(text, g)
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
var kinds = []string{drc.EdgePairMarker: "edge-pair", drc.PolygonMarker: "polygon", drc.EdgeMarker: "edge"}

// checkForm reports a marker that lacks the points of its kind.
func checkForm(m *drc.Marker) error {
	n := len(m.Points)
	if m.Kind == drc.PolygonMarker && n > 0 || len(m.Holes) == 0 && (m.Kind == drc.EdgeMarker && n == 2 || m.Kind == drc.EdgePairMarker && n == 4) {
		return nil
	}
	return fmt.Errorf("a marker of the kind %s cannot have %d points and %d holes", kinds[m.Kind], n, len(m.Holes))
}
