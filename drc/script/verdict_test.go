package script_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/layq/layq/drc/script"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func on(number uint32) layout.Layer { return layout.Layer{Number: number} }

func rect(x, y, width, height int32) geom.Rect {
	return geom.Rect{MinX: x, MinY: y, MaxX: x + width, MaxY: y + height}
}

// ell draws an L whose bounding box holds much that it does not touch.
func ell(top *layout.Draft, at, side int32) {
	top.Polygon(on(1), geom.Polygon{
		{X: at, Y: at}, {X: at, Y: side}, {X: at + 1000, Y: side}, {X: at + 1000, Y: at + 1000}, {X: side, Y: at + 1000}, {X: side, Y: at},
	})
}

// ellAndSquares draws two squares that touch at a corner within the bounds of an L, and one on the L.
func ellAndSquares(_ *layout.Builder, top *layout.Draft) {
	ell(top, 0, 20_000)
	top.Box(on(2), rect(10_000, 10_000, 1000, 1000))
	top.Box(on(2), rect(11_000, 11_000, 1000, 1000))
	top.Box(on(3), rect(500, 15_000, 1000, 1000))
}

// A verdict is what a line of a script must print about a drawing.
type verdict struct {
	draw       func(b *layout.Builder, top *layout.Draft)
	code, want string
}

var verdicts = map[string]verdict{
	"a question loses no tile": {func(_ *layout.Builder, top *layout.Draft) {
		for row := range int32(20) {
			top.Box(on(1), rect(0, row*3000, 60_000, 200))
			top.Box(on(2), rect(row*2500, row%19*3000, 100, 100))
		}
	}, "long = input(1, 0).with_area(10.0, nil); long.is_empty?; puts long.not_interacting(input(2, 0)).count", "1"},

	"a near copy is no copy": {func(b *layout.Builder, top *layout.Draft) {
		usual, other := b.Cell("usual"), b.Cell("other")
		usual.Box(on(1), rect(0, 0, 400, 400))
		other.Box(on(1), rect(0, 0, 400, 400))
		other.Box(on(1), rect(0, 0, 100, 400))
		for i := range int32(60 * 60) {
			cell := usual
			if i%1000 == 750 {
				cell = other
			}
			top.Place(cell, geom.Place(geom.R0, geom.Point{X: i % 60 * 1000, Y: i / 60 * 1000}))
		}
	}, "puts input(1, 0).merged(2).count", "3"},

	"a tile that is covered is no empty one": {func(_ *layout.Builder, top *layout.Draft) {
		top.Box(on(1), rect(0, 0, 80_000, 80_000))
		top.Box(on(1), rect(200_000, 0, 80_000, 80_000))
	}, "puts input(1, 0).sized(1.0).sized(13.0).with_area(11_664.0).count", "2"},

	"equal boxes have their own labels": {func(_ *layout.Builder, top *layout.Draft) {
		for i := range int32(3) {
			top.Box(on(1), rect(i*600, 0, 400, 400))
		}
		top.Label(on(2), "A", geom.Point{X: 200, Y: 200})
	}, "puts input(1, 0).raw.interacting(labels(2, 0)).count", "1"},

	"a source's number does not run into a layer's": {func(b *layout.Builder, _ *layout.Draft) {
		for i, name := range strings.Split("abcdefghijkl", "") {
			b.Cell(name).Box(on(2), rect(0, 0, 1000, 1000*int32(i+1)))
			b.Cell(name).Box(on(12), rect(0, 0, 1000, 50_000))
		}
	}, `puts ("a".."l").map { c = layout($input, _1); c.input(12, 0).area; c.input(2, 0).area.round }.sum`, "78"},

	"a question changes no later layer": {func(_ *layout.Builder, top *layout.Draft) {
		top.Box(on(1), rect(0, 0, 400, 400))
		top.Box(on(1), rect(400, 0, 400, 400))
		top.Box(on(2), rect(0, 0, 100, 100))
		top.Box(on(2), rect(500, 0, 100, 100))
		top.Box(on(3), rect(200, 0, 100, 100))
	}, "none = input(2, 0) & input(3, 0); none.is_empty?; puts (input(1, 0) - none).raw.count", "1"},

	"a pair within a bounding box is not inside": {ellAndSquares, "puts input(2, 0).space(0.2).inside(input(1, 0)).count", "0"},
	"a bounding box is no neighbour":             {ellAndSquares, "puts input(2, 0).drc(if_any(secondary(input(1, 0)).count > 0)).count", "0"},
	"a bounding box is no fence": {
		ellAndSquares, "puts input(2, 0).sized(1.0, size_outside(input(1, 0)), steps(2)).area.round(3)", "14.0",
	},

	"a polygon touches and covers itself": {func(_ *layout.Builder, top *layout.Draft) {
		for i := range int32(3) {
			ell(top, 2000*i, 10_000)
		}
	}, "a = input(1, 0).merged; puts [a.interacting(a), a.not_interacting(a), a.inside(a), a.covering(a)].map(&:count).inspect",
		"[3, 0, 3, 3]"},

	"edges are cut by a layer that is empty near them": {func(_ *layout.Builder, top *layout.Draft) {
		for _, side := range []geom.Rect{
			rect(4450, 4450, 21200, 1500), rect(4450, 4450, 1500, 21200), rect(24150, 4450, 1500, 21200), rect(4450, 24150, 21200, 1500),
			rect(-850, -1000, 700, 650),
		} {
			top.Box(on(2), side)
		}
		top.Box(on(3), rect(17100, 20850, 100, 4500))
		top.Box(on(3), rect(17100, 20850, 1500, 100))
	}, "b, c = input(2, 0), input(3, 0); puts ((b - c).covering(b).pull_interacting(c.edges) & c).count", "0"},

	"a chain of sizings costs its length": {
		ellAndSquares,
		"x = input(2, 0); 40.times { y = x.sized(0.02, octagon_limit); x = y & y.sized(0.01) }; puts (input(1, 0) - x).count", "1",
	},

	"a spike is the sharpest corner": {func(_ *layout.Builder, top *layout.Draft) {
		top.Polygon(on(1), geom.Polygon{{}, {Y: 1000}, {X: 3000, Y: 1000}, {X: 1000, Y: 1000}, {X: 1000}})
	}, "puts [[0, 45], [300, 361]].map { input(1, 0).raw.with_angle(*_1).count }.inspect", "[1, 0]"},

	"equal boxes round by their own place": {func(_ *layout.Builder, top *layout.Draft) {
		top.Box(on(1), rect(-5001, -5001, 1001, 1001))
	}, "puts input(1, 0).drc(primary.edges.centers(0.1, 0)).with_angle(0).bbox", "(-4.551,-5.001;-4.451,-4)"},

	"no label has an empty name": {func(_ *layout.Builder, top *layout.Draft) {
		top.Box(on(1), rect(0, 0, 400, 400))
		top.Label(on(2), "A", geom.Point{X: 200, Y: 200})
	}, `m = input(1, 0); connect(m, labels(2, 0)); puts m.nets("").count`, "0"},

	"a net's name may have alternatives": {func(_ *layout.Builder, top *layout.Draft) {
		for i, name := range []string{"VDD", "VSS", "d[0]"} {
			top.Box(on(1), rect(int32(i)*600, 0, 400, 400))
			top.Label(on(2), name, geom.Point{X: int32(i)*600 + 200, Y: 200})
		}
	}, `m = input(1, 0); connect(m, labels(2, 0)); puts ["{VDD,VSS}", "d[0]"].map { m.nets(_1).count }.inspect`, "[2, 1]"},
}

func TestVerdictsHoldOnAnyTiles(t *testing.T) { verdictsHold(t, verdicts) }

func verdictsHold(t *testing.T, verdicts map[string]verdict) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for name, c := range verdicts {
		t.Run(name, func(t *testing.T) {
			b, path := layout.Builder{Unit: 0.001}, filepath.Join(t.TempDir(), "verdict.drc")
			b.Cell("top").Box(on(9), rect(0, 0, 1, 1))
			c.draw(&b, b.Cell("top"))
			variables := map[string]string{"input": written(t, layouttest.Build(t, &b, "top"))}
			if err := os.WriteFile(path, []byte("source($input, 'top')\n"+c.code), 0o600); err != nil {
				t.Fatal(err)
			}
			for _, tile := range []float64{0, 3.3, 4} {
				if got := strings.TrimSpace(run(t, path, script.Options{Variables: variables, Tile: tile})); got != c.want {
					t.Errorf("with tiles of %g um: got %s, want %s", tile, got, c.want)
				}
			}
		})
	}
}
