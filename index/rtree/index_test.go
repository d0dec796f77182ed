package rtree

import (
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/indextest"
)

var configurations = map[string][]Option{
	"default": nil,
	"least":   {MinEntries(-1), MaxEntries(0)},
	"odd":     {MinEntries(99), MaxEntries(7)},
}

func TestAgainstBruteForce(t *testing.T) {
	for name, options := range configurations {
		t.Run(name, func(t *testing.T) {
			indextest.Searcher(t, func(r []geom.Rect) index.Searcher { return Build(r, options...) })
			indextest.Editor(t, func() index.Editor { return New(options...) })
			indextest.BuiltEditor(t, func(r []geom.Rect) index.Editor { return Build(r, options...) })
		})
	}
}

// checkShape tests Guttman's properties: fill between m and M, tight covers, and no node lost.
func checkShape(t *testing.T, x *Index) {
	t.Helper()
	nodes, held := 0, 0
	x.descend(func(geom.Rect) bool { return true }, func(n uint32, level int) {
		nodes++
		covers, children := x.node(n)
		least := x.minEntries
		if n == x.root {
			least = min(level+1, 2)
		}
		if len(covers) < least || len(covers) > x.maxEntries {
			t.Fatalf("node %d has %d entries, not %d to %d", n, len(covers), least, x.maxEntries)
		}
		for i, child := range children {
			if level == 0 {
				held++
			} else if want := x.entryFor(child).rect; covers[i] != want {
				t.Fatalf("node %d is covered by %v, want %v", child, covers[i], want)
			}
		}
	})
	if stats := x.Stats(); stats.Nodes != nodes || stats.Rects != held {
		t.Fatalf("%+v, but the tree has %d nodes and %d rectangles", stats, nodes, held)
	}
}

func TestShapeSurvivesEdits(t *testing.T) {
	for _, options := range configurations {
		for n := range 300 {
			checkShape(t, Build(make([]geom.Rect, n), options...))
		}
		for _, d := range indextest.Distributions() {
			rects := d.Rects(400)
			x := Build(rects[:200], options...)
			for i := range rects {
				if i < 200 {
					x.Insert(rects[200+i], uint32(200+i))
				}
				if i%2 == 0 || i > 200 {
					x.Delete(rects[i], uint32(i))
				}
				checkShape(t, x)
			}
		}
	}
}

func TestAppendEqual(t *testing.T) {
	for _, d := range indextest.Distributions() {
		rects := d.Rects(500)
		x := Build(rects)
		for _, r := range append(indextest.Windows(rects, 50), rects[:50]...) {
			var want []uint32
			for i := range rects {
				if rects[i] == r && !r.Empty() {
					want = append(want, uint32(i))
				}
			}
			got := x.AppendEqual(nil, r)
			slices.Sort(got)
			if !slices.Equal(got, want) {
				t.Fatalf("%s: %v is %v, want %v", d.Name, r, got, want)
			}
		}
	}
}

func TestCost(t *testing.T) {
	var row []geom.Rect
	for x := range int32(16) {
		row = append(row, geom.Rect{MinX: x, MaxX: x})
	}
	x := Build(row, MaxEntries(4))
	if got := x.EqualCost(row[3]); got != 2 {
		t.Errorf("an exact search visits %d nodes, want the root and a leaf", got)
	}
}

func TestZeroIndex(t *testing.T) {
	indextest.Editor(t, func() index.Editor { return new(Index) })
}
