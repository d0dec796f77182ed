package region

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
)

// randomBoxes returns a rectilinear boundary with enough distinct ys to fill several words of a column.
func randomBoxes(rng *rand.Rand, w *Workspace) *Region {
	s, reach := w.NewSweep(geom.Rect{}.Grow(1000)), 20+rng.Int32N(400)
	for range rng.IntN(200) {
		x, y := rng.Int32N(40), rng.Int32N(reach)
		s.AddBox(geom.Rect{MinX: x, MinY: y, MaxX: x + 1 + rng.Int32N(6), MaxY: y + 1 + rng.Int32N(1<<rng.IntN(9))}, 1)
	}
	r := w.Merge(s, Positive)
	if rng.IntN(2) == 0 {
		return w.Apart(r)
	}
	return r
}

func randomFrame(rng *rand.Rand) geom.Rect {
	return geom.Rect{MinX: rng.Int32N(20) - 5, MinY: rng.Int32N(20) - 5, MaxX: 20 + rng.Int32N(30), MaxY: 20 + rng.Int32N(700)}
}

func TestColumnsCombineAsAnOverlayDoes(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		a, b, frame := randomBoxes(rng, w), randomBoxes(rng, w), randomFrame(rng)
		for _, rule := range []Rule{And, Not, Xor, Positive} {
			s := w.NewSweep(frame)
			s.AddRegion(a, 1)
			s.AddRegion(b, 2)
			if got, want := w.Link(w.CombineIn(a, b, rule, frame)), w.Link(w.mergeByOverlay(s, rule, geom.Everywhere())); !slices.Equal(got.edges(),
				want.edges()) {
				t.Fatalf("rule %b: got %v, want %v", rule, got.edges(), want.edges())
			}
		}
	})
}

// squares returns the label of the polygon that covers each unit square of a frame.
func squares(p *Pieces, frame geom.Rect) map[geom.Point]int32 {
	labels := map[geom.Point]int32{}
	for x := frame.MinX; x < frame.MaxX; x++ {
		for i, s := range p.V {
			for y := max(s.Lo, frame.MinY); y < min(s.Hi, frame.MaxY) && s.At <= x; y++ {
				labels[pt(x, y)] = p.Label[i]
				if s.Sign < 0 {
					delete(labels, pt(x, y))
				}
			}
		}
	}
	return labels
}

func TestColumnsRelatePolygonsAsTheirSquaresDo(t *testing.T) {
	eachSeed(t, 25, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		a, b, frame := w.Polygons(randomBoxes(rng, w)), w.Polygons(randomBoxes(rng, w)), randomFrame(rng)
		wantRelations, wantPairs, ofB := make([]Relation, len(a.List)), map[[2]int32]bool{}, squares(b, frame)
		for square, label := range squares(a, frame) {
			if other, covered := ofB[square]; covered {
				wantRelations[label] |= Overlaps
				wantPairs[[2]int32{label, other}] = true
			} else {
				wantRelations[label] |= Uncovered
			}
		}
		if got := w.Relate(a, b.Region, frame, frame, false); !slices.Equal(got, wantRelations) {
			t.Errorf("got %v, want %v", got, wantRelations)
		}
		pairs := map[[2]int32]bool{}
		w.overlaps(a, b, frame, func(i, j int32) { pairs[[2]int32{i, j}] = true })
		if !maps.Equal(pairs, wantPairs) {
			t.Errorf("got %v, want %v", pairs, wantPairs)
		}
	})
}

func TestColumnsCutEdgesAsCuttingEachDoes(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		a, b, places := randomBoxes(rng, w), randomBoxes(rng, w), Place(1+rng.IntN(7))
		var each []geom.Edge
		index := NewIndex(b)
		for _, e := range a.edges() {
			each = index.appendCut(each, e, places)
		}
		if got, want := w.CutEdges(a, b, places).edges(), EdgeSet(each).edges(); !slices.Equal(got, want) {
			t.Errorf("places %b: got %v, want %v", places, got, want)
		}
	})
}

func TestRanksAreThoseOfASort(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		for range 3 {
			keys, spread := make([]int32, 1+rng.IntN(300)), int32(1)<<rng.IntN(30)
			for i := range keys {
				keys[i] = rng.Int32N(spread) - spread/2
			}
			w.ys.keys = slices.Clone(keys)
			w.ys.rank(slices.Min(keys), slices.Max(keys))
			values := slices.Compact(slices.Sorted(slices.Values(keys)))
			if !slices.Equal(w.ys.values, values) || !slices.EqualFunc(w.ys.keys, keys, func(rank, key int32) bool { return values[rank] == key }) {
				t.Fatalf("%v are ranked %v among %v", keys, w.ys.keys, w.ys.values)
			}
		}
	})
}
