package indexbench

import (
	"context"
	"math/rand/v2"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/quadlist"
)

// The setting of Kuo, Hwang and Hu.
const (
	space       = 32768
	objects     = 20000
	largeWindow = 16000
	windows     = 100
)

// A size is a width and a height, each give or take a spread.
type size struct{ width, widthSpread, height, heightSpread int32 }

var (
	squares       = size{250, 125, 250, 125}
	verticalWires = size{80, 20, 780, 300}
)

func (s size) turned() size { return size{s.height, s.heightSpread, s.width, s.widthSpread} }

func (s size) mean() size { return size{width: s.width, height: s.height} }

// scatter returns n rectangles of size s, anywhere within the space.
func (s size) scatter(rng *rand.Rand, n int) []geom.Rect {
	rects := make([]geom.Rect, n)
	for i := range rects {
		w := s.width - s.widthSpread + rng.Int32N(2*s.widthSpread+1)
		h := s.height - s.heightSpread + rng.Int32N(2*s.heightSpread+1)
		x, y := rng.Int32N(space-w), rng.Int32N(space-h)
		rects[i] = geom.Rect{MinX: x, MinY: y, MaxX: x + w, MaxY: y + h}
	}
	return rects
}

// A trial is objects and the windows that search them.
type trial struct{ rects, small, large []geom.Rect }

func newTrial(rng *rand.Rand, rects []geom.Rect, small size) trial {
	return trial{rects, small.scatter(rng, windows), size{width: largeWindow, height: largeWindow}.scatter(rng, windows)}
}

// sweepColumns end with the figures of a trial. Visited are directory entries or nodes.
const sweepColumns = "index objects threshold " +
	"load_factor duplicate_factor bytes_per_rect small_examined large_examined small_visited large_visited"

func (t trial) figures(load, duplicates float64, bytes int, cost func(geom.Rect) (examined, visited int)) []float64 {
	var examined, visited [2]float64
	for i, set := range [][]geom.Rect{t.small, t.large} {
		for _, window := range set {
			e, v := cost(window)
			examined[i] += ratio(e, len(set))
			visited[i] += ratio(v, len(set))
		}
	}
	return []float64{load, duplicates, ratio(bytes, len(t.rects)), examined[0], examined[1], visited[0], visited[1]}
}

func (t trial) onBuckets(options ...dynbucket.Option) func(threshold int) []float64 {
	return func(threshold int) []float64 {
		ix := dynbucket.New(append(options, dynbucket.Paper(), dynbucket.Threshold(threshold))...)
		for i, r := range t.rects {
			ix.Insert(r, uint32(i))
		}
		stats := ix.Stats()
		return t.figures(stats.LoadFactor, stats.DuplicateFactor, stats.Bytes, func(window geom.Rect) (int, int) {
			cost := ix.Cost(window)
			return cost.Examined, cost.DirectoryEntries
		})
	}
}

func (t trial) onQuadtree(threshold int) []float64 {
	ix := quadlist.New(quadlist.Paper(), quadlist.Threshold(threshold))
	for i, r := range t.rects {
		ix.Insert(r, uint32(i))
	}
	stats := ix.Stats()
	return t.figures(stats.LoadFactor, stats.DuplicateFactor, stats.Bytes, func(window geom.Rect) (int, int) {
		cost := ix.Cost(window)
		return cost.Examined, cost.Nodes
	})
}

// sweep adds a row for each threshold, and one of their means that carries the published load factor.
func sweep(ctx context.Context, t *Table, index, kind string, measure func(threshold int) []float64, published ...any) error {
	const first, step, count = 10, 10, 10
	add := func(threshold any, figures []float64, published ...any) {
		row := []any{index, kind, threshold}
		for _, figure := range figures {
			row = append(row, figure)
		}
		t.add(append(row, published...)...)
	}
	var means []float64
	for i := range count {
		if err := ctx.Err(); err != nil {
			return err
		}
		figures := measure(first + i*step)
		add(first+i*step, figures)
		if means == nil {
			means = make([]float64, len(figures))
		}
		for j, figure := range figures {
			means[j] += figure / count
		}
	}
	add("mean", means, published...)
	return nil
}

func bucketing(ctx context.Context) (*Table, error) {
	t := newTable("bucketing", "Dynamic bucketing and the quad-list quadtree, as published: 20,000 objects inserted one by one",
		sweepColumns+" published_load_factor")
	rng := seeded()
	for _, c := range []struct {
		kind              string
		size              size
		buckets, quadtree any
	}{{"squares", squares, 0.64, 0.52}, {"wires", verticalWires, nil, nil}} {
		trial := newTrial(rng, c.size.scatter(rng, objects), c.size.mean())
		if err := sweep(ctx, t, "dynbucket", c.kind, trial.onBuckets(), c.buckets); err != nil {
			return nil, err
		}
		if err := sweep(ctx, t, "quadlist", c.kind, trial.onQuadtree, c.quadtree); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// wiresApart tests what the paper only suggests.
func wiresApart(ctx context.Context) (*Table, error) {
	t := newTable("wires", "Dynamic bucketing: 10,000 wires each way, together in one structure and apart in two", sweepColumns)
	rng := seeded()
	rects := append(verticalWires.scatter(rng, objects/2), verticalWires.turned().scatter(rng, objects/2)...)
	rng.Shuffle(len(rects), func(i, j int) { rects[i], rects[j] = rects[j], rects[i] })
	trial := newTrial(rng, rects, squares.mean())
	if err := sweep(ctx, t, "dynbucket", "together", trial.onBuckets()); err != nil {
		return nil, err
	}
	return t, sweep(ctx, t, "dynbucket", "apart", trial.onBuckets(dynbucket.WiresApart()))
}
