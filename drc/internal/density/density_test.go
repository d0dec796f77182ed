package density

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/enginetest"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

func windows(t *testing.T, tile float64, rule Rule, layers ...enginetest.Boxes) (found []geom.Rect) {
	g, nodes := enginetest.Graph(t, engine.Settings{Tile: tile}, layers...)
	if len(nodes) > 1 {
		rule.Boundary = g.Merged(nodes[1])
	}
	for _, s := range enginetest.Shapes(t, g, Windows(g, engine.KeyOf("windows"), g.Merged(nodes[0]), rule)) {
		found = append(found, s.Bounds)
	}
	return found
}

func TestDensitiesAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(4) {
		layers := enginetest.Random(seed, 2, 300)
		areaIn := func(squares map[geom.Point]bool, window geom.Rect) (area float64) {
			for p := range squares {
				if region.Owns(window, p) {
					area++
				}
			}
			return area
		}
		rule := Rule{Axes: [2]Axis{{Size: 40, Step: 25}, {Size: 31, Step: 31}}, Most: math.Inf(1)}
		all, layer, boundary := windows(t, 0, rule, layers...), layers[0].Squares(), layers[1].Squares()
		rule.Least, rule.Most, rule.WithinBoundary, rule.Inverse = 0.2, 0.9, seed%2 == 1, seed > 1
		want := slices.DeleteFunc(all, func(window geom.Rect) bool {
			whole := float64(window.Width() * window.Height())
			if rule.WithinBoundary {
				whole = areaIn(boundary, window)
			}
			density := areaIn(layer, window) / whole
			return whole == 0 || (rule.Least <= density && density <= rule.Most) == rule.Inverse
		})
		for _, tile := range enginetest.Tiles {
			if got := windows(t, tile, rule, layers...); !slices.Equal(got, want) || len(want) == 0 {
				t.Errorf("seed %d, tile %g: got %v, want %v", seed, tile, got, want)
			}
		}
	}
}

func TestWhereWindowsLie(t *testing.T) {
	layer := enginetest.Boxes{{MinX: 10, MinY: 20, MaxX: 360, MaxY: 190}}
	for want, rule := range map[string]Rule{
		"8 from (-15,5;85,105)":      {Axes: [2]Axis{{Size: 100, Step: 100}, {Size: 100, Step: 100}}},
		"15 from (-115,-95;85,105)":  {Axes: [2]Axis{{Size: 200, Step: 100}, {Size: 200, Step: 100}}},
		"14 from (85,-245;185,-145)": {Axes: [2]Axis{{Size: 100, Step: 100, Count: 2}, {Size: 100, Step: 100, Count: 7}}},
		"8 from (250,0;350,100)":     {Axes: [2]Axis{{Size: 100, Step: 100, Origin: new(250.0)}, {Size: 100, Step: 100, Origin: new(0.0)}}},
		"1 from (-65,-145;435,355)":  {Axes: [2]Axis{{Size: 500, Step: 500}, {Size: 500, Step: 500}}},
	} {
		rule.Most = 1
		if got := windows(t, 0, rule, layer); fmt.Sprint(len(got), " from ", got[0]) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	if got := windows(t, 0, Rule{Axes: [2]Axis{{Size: 500, Step: 500}, {Size: 500, Step: 500}}, Most: 1, SkipSingle: true},
		layer); got != nil {
		t.Errorf("a single window gave %v", got)
	}
}

func TestTooManyWindowsAreRefused(t *testing.T) {
	g, nodes := enginetest.Graph(t, engine.Settings{}, enginetest.Boxes{{MaxX: 9000, MaxY: 9000}})
	_, err := g.Count(t.Context(), Windows(g, engine.KeyOf("windows"), g.Merged(nodes[0]),
		Rule{Axes: [2]Axis{{Size: 1, Step: 1}, {Size: 1, Step: 1}}}))
	if err == nil || !strings.Contains(err.Error(), "81000000 windows") {
		t.Errorf("got %v", err)
	}
}

func TestWindowsCutSlantedEdgesExactly(t *testing.T) {
	triangle := new(region.Workspace).Boundary(shape.Of(geom.Polygon{{X: 0, Y: 0}, {X: 0, Y: 10}, {X: 30, Y: 0}}))
	c := newCoverage([]stretch{{0, 10}, {10, 40}}, []stretch{{-5, 5}, {5, 15}})
	c.add(c.shares(triangle, geom.Rect{MinX: -9, MinY: -9, MaxX: 7, MaxY: 50}))
	c.add(c.shares(triangle, geom.Rect{MinX: 7, MinY: -9, MaxX: 50, MaxY: 50}))
	want := []float64{50, 62.5, 100.0 / 3, 25.0 / 6}
	if !slices.EqualFunc(c.areas, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("got %v, want %v", c.areas, want)
	}
}
