package layout_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/kdtree"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// eachSample runs check on hierarchies of every flavour, some with cells large enough to be indexed.
func eachSample(t *testing.T, seeds uint64, check func(*testing.T, *layouttest.Sample, *rand.Rand)) {
	for seed := range seeds {
		o := layouttest.Options{Cells: 4, Slanted: seed&1 != 0, OffGrid: seed&2 != 0, Degenerate: seed&4 != 0}
		if seed%5 == 0 {
			o.Cells, o.TopShapes, o.Placements = 2, 500, 120
		}
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { check(t, layouttest.Random(t, seed, o), rand.New(rand.NewPCG(seed, 1))) })
	}
}

func someLayers(rng *rand.Rand) []layout.Layer {
	return [][]layout.Layer{nil, nil, {{Number: 2}}, {{Number: 3}, {Number: 1}}, {{Number: 9}}}[rng.IntN(5)]
}

func wanted(layers []layout.Layer, layer layout.Layer) bool {
	return layers == nil || slices.Contains(layers, layer)
}

func collect[T any](t *testing.T, results iter.Seq2[T, error]) (all []T) {
	t.Helper()
	for result, err := range results {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, result)
	}
	return all
}

func lastError[T any](results iter.Seq2[T, error]) (err error) {
	for _, err = range results {
		continue
	}
	return err
}

// spell gives equal text for equal shapes, whichever corner a rectangle starts from.
func spell(layer layout.Layer, cell string, outline geom.Polygon) string {
	points := slices.Compact(slices.SortedFunc(slices.Values(outline), geom.Point.Compare))
	return fmt.Sprint(layer, cell, points)
}

func spellShape(s layout.Shape) string { return spell(s.Layer, s.Cell.Name(), s.AppendOutline(nil)) }

func spellFlat(s layouttest.Shape) string { return spell(s.Layer, s.Cells[len(s.Cells)-1], s.Outline) }

func sameSet(t *testing.T, what any, got, want []string) {
	t.Helper()
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Fatalf("%+v: got %d: %.400s\nwant %d: %.400s", what, len(got), fmt.Sprint(got), len(want), fmt.Sprint(want))
	}
}

func picks(q layout.Query, s layouttest.Shape) bool {
	outline := s.Outline
	if corners := outline.Bounds().Corners(); q.ByBounds {
		outline = corners[:]
	}
	switch {
	case !wanted(q.Layers, s.Layer):
		return false
	case q.Mode == layout.Inside:
		return q.Window.Contains(outline.Bounds())
	case q.Mode == layout.Overlap:
		return outline.Overlaps(q.Window)
	}
	return outline.Touches(q.Window)
}

func randomQuery(s *layouttest.Sample, rng *rand.Rand) layout.Query {
	return layout.Query{Window: s.Window(rng), Layers: someLayers(rng), Mode: layout.Mode(rng.IntN(3)), ByBounds: rng.IntN(3) == 0}
}

func TestSearchAndCountAgreeWithTheFlatLayout(t *testing.T) {
	eachSample(t, 40, func(t *testing.T, s *layouttest.Sample, rng *rand.Rand) {
		for i := range 40 {
			q := randomQuery(s, rng)
			if i == 0 {
				q.Window = geom.Everywhere()
			}
			var got, want []string
			for _, shape := range s.Shapes {
				if picks(q, shape) {
					want = append(want, spellFlat(shape))
				}
			}
			for _, shape := range collect(t, s.Top.Search(t.Context(), q)) {
				got = append(got, spellShape(shape))
			}
			sameSet(t, q, got, want)
			for _, cell := range []*layout.Cell{s.Top, s.Flat} {
				if n, err := cell.Count(t.Context(), q); n != uint64(len(want)) || err != nil {
					t.Fatalf("%+v: counted %d, %v; want %d", q, n, err, len(want))
				}
			}
		}
	})
}

func TestOrderDependsOnNeitherIndexNorGoroutines(t *testing.T) {
	o := layouttest.Options{Cells: 2, TopShapes: 600, Placements: 150}
	plain, rival := layouttest.Random(t, 1, o), layouttest.Random(t, 1, o)
	model.Unwrap(rival.Top.Layout()).NewIndex = func(rects []geom.Rect) index.Searcher { return kdtree.Build(rects) }
	var group sync.WaitGroup
	for seed := range uint64(4) {
		group.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 0))
			for range 60 {
				window := plain.Window(rng)
				if !slices.EqualFunc(slices.Collect(plain.Top.Window(window)), slices.Collect(rival.Top.Window(window)),
					func(a, b layout.Shape) bool { return a.Layer == b.Layer && a.Bounds == b.Bounds }) {
					t.Errorf("the orders differ in %v", window)
				}
			}
		})
	}
	group.Wait()
}

func TestAtAgreesWithTheFlatLayout(t *testing.T) {
	eachSample(t, 16, func(t *testing.T, s *layouttest.Sample, rng *rand.Rand) {
		for range 40 {
			p, layers := s.Window(rng).Min(), someLayers(rng)
			var got, want []string
			for _, shape := range s.Shapes {
				if wanted(layers, shape.Layer) && shape.Outline.Touches(geom.RectOf(p, p)) {
					want = append(want, fmt.Sprint(spellFlat(shape), shape.Cells))
				}
			}
			hits := collect(t, s.Top.At(t.Context(), p, layers...))
			for _, hit := range hits {
				var names []string
				for _, c := range hit.Cells {
					names = append(names, c.Name())
				}
				got = append(got, fmt.Sprint(spellShape(hit.Shape), names))
			}
			sameSet(t, p, got, want)
			if !slices.IsSortedFunc(hits, func(a, b layout.Hit) int { return a.Layer.Compare(b.Layer) }) {
				t.Fatalf("the hits at %v are not by layer", p)
			}
		}
	})
}

func TestLabelsAgreeWithTheFlatLayout(t *testing.T) {
	eachSample(t, 16, func(t *testing.T, s *layouttest.Sample, rng *rand.Rand) {
		for range 30 {
			window, layers := s.Window(rng), someLayers(rng)
			var got, want []string
			for _, l := range s.Labels {
				if wanted(layers, l.Layer) && window.ContainsPoint(l.At) {
					want = append(want, fmt.Sprint(l))
				}
			}
			for _, l := range collect(t, s.Top.Labels(t.Context(), window, layers...)) {
				got = append(got, fmt.Sprint(layouttest.Label{Layer: l.Layer, Text: l.Text, At: l.At, Cell: l.Cell.Name()}))
			}
			sameSet(t, window, got, want)
		}
	})
}

func TestNearestAgreesWithTheFlatLayout(t *testing.T) {
	eachSample(t, 16, func(t *testing.T, s *layouttest.Sample, rng *rand.Rand) {
		for _, p := range []geom.Point{s.Window(rng).Min(), s.Window(rng).Max(), geom.Everywhere().Min()} {
			layers := someLayers(rng)
			var got, want []string
			for _, shape := range s.Shapes {
				if wanted(layers, shape.Layer) {
					want = append(want, fmt.Sprintf("%s %.3f", spellFlat(shape), shape.Outline.Distance(p)))
				}
			}
			last := 0.0
			for _, n := range collect(t, s.Top.Nearest(t.Context(), p, layers...)) {
				if n.Distance < last-1e-5 {
					t.Fatalf("from %v, %g comes after %g", p, n.Distance, last)
				}
				got, last = append(got, fmt.Sprintf("%s %.3f", spellShape(n.Shape), n.Distance)), n.Distance
			}
			sameSet(t, p, got, want)
		}
	})
}

// vast returns 10^18 boxes of side 1, in one array.
func vast(t *testing.T, column, row geom.Point) *layout.Cell {
	var b layout.Builder
	b.Cell("dot").Box(layout.Layer{}, geom.Rect{MaxX: 1, MaxY: 1})
	b.Cell("top").PlaceArray(b.Cell("dot"), geom.Transform{}, layout.Array{Columns: 1e9, Rows: 1e9, Column: column, Row: row})
	return layouttest.Build(t, &b, "top")
}

func TestAVastArrayIsNotVisited(t *testing.T) {
	top := vast(t, geom.Point{X: 2}, geom.Point{Y: 2})
	half := geom.Rect{MinX: 1, MinY: 1, MaxX: 1e9, MaxY: 1e9}
	for mode, side := range map[layout.Mode]uint64{layout.Touch: 5e8 + 1, layout.Overlap: 5e8 - 1, layout.Inside: 5e8 - 1} {
		if n, err := top.Count(t.Context(), layout.Query{Window: half, Mode: mode}); n != side*side || err != nil {
			t.Errorf("mode %d: counted %d, %v; want %d", mode, n, err, side*side)
		}
	}
	middle := half.Max()
	if n := len(slices.Collect(top.Window(geom.RectOf(middle, middle).Grow(2)))); n != 9 {
		t.Errorf("a small window holds %d shapes, want 9", n)
	}
	for _, c := range []*layout.Cell{top, vast(t, geom.Point{}, geom.Point{})} {
		for n, err := range c.Nearest(t.Context(), geom.Point{X: -3, Y: -4}) {
			if n.Distance != 5 || err != nil {
				t.Errorf("the nearest is at %g, %v; want 5", n.Distance, err)
			}
			break
		}
	}
}

func TestAQueryThatCannotEndSaysSo(t *testing.T) {
	top := vast(t, geom.Point{X: 1, Y: 1}, geom.Point{X: -1, Y: 1})
	if _, err := top.Count(t.Context(), layout.Query{Window: geom.Rect{MaxX: 1e9, MaxY: 1e9}}); !errors.Is(err, layout.ErrTooMany) {
		t.Errorf("got %v", err)
	}
}

func TestQueriesStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	skewed, stacked := vast(t, geom.Point{X: 1, Y: 1}, geom.Point{X: -1, Y: 1}), vast(t, geom.Point{}, geom.Point{})
	q := layout.Query{Window: geom.Rect{MaxX: 1e9, MaxY: 1e9}}
	_, count := skewed.Count(ctx, q)
	_, clip := skewed.Clip(ctx, q.Window)
	for name, err := range map[string]error{
		"count": count, "clip": clip, "search": lastError(skewed.Search(ctx, q)),
		"at": lastError(stacked.At(ctx, geom.Point{})), "nearest": lastError(skewed.Nearest(ctx, geom.Point{})),
	} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestKinds(t *testing.T) {
	var b layout.Builder
	cell, square := b.Cell("cell"), geom.Rect{MaxX: 10, MaxY: 10}.Corners()
	cell.Polygon(layout.Layer{Number: 1}, square[:])
	cell.Polygon(layout.Layer{Number: 2}, square[:3])
	cell.Path(layout.Layer{Number: 3}, geom.Path{Spine: square[:2], Width: 2})
	b.Cell("top").Place(cell, geom.NewTransform(false, 90, 2, geom.Point{}))
	b.Cell("top").Place(cell, geom.NewTransform(false, 45, 1, geom.Point{}))
	var kinds []layout.Kind
	for shape := range layouttest.Build(t, &b, "top").Window(geom.Everywhere()) {
		kinds = append(kinds, shape.Kind)
	}
	if got, want := fmt.Sprintf("%v", kinds), "[box polygon path polygon polygon path]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
