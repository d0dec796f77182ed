package main

import (
	"cmp"
	"context"
	"io"
	"iter"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/cmd/layq/internal/windowlist"
	"github.com/layq/layq/geom"
)

// A countFunc returns the number of shapes in a window, and whether a limit cut it short.
type countFunc func(ctx context.Context, window geom.Rect) (shapes uint64, cut bool, err error)

// countBatch writes a count for each window, in their order. Counts take little
// memory, so it answers all the windows that have arrived before it writes any.
func countBatch(ctx context.Context, out io.Writer, windows iter.Seq2[windowlist.Window, error], count countFunc) (batchSummary, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	queue, sum := readAhead(ctx, windows), batchSummary{span: geom.Nowhere()}
	for {
		first, arrived, err := queue.take(ctx, func(waiting int) int { return waiting })
		if len(arrived) == 0 {
			return sum, err
		}
		var text []byte
		for i, c := range countAll(ctx, arrived, count) {
			err = c.err
			if err != nil {
				break
			}
			text = append(strconv.AppendUint(text, c.shapes, 10), '\n')
			sum.note(first+i, arrived[i].Rect, c.shapes, c.cut)
		}
		if _, written := out.Write(text); err != nil || written != nil {
			return sum, cmp.Or(err, written)
		}
	}
}

type windowCount struct {
	shapes uint64
	cut    bool
	err    error
}

// countAll counts on all cores, taking neighbours together so that they find their cells in the cache.
func countAll(ctx context.Context, windows []windowlist.Window, count countFunc) []windowCount {
	type place struct {
		key    uint64
		window int
	}
	order := make([]place, len(windows))
	for i, window := range windows {
		order[i] = place{zOrder(window.Min()), i}
	}
	slices.SortFunc(order, func(a, b place) int { return cmp.Compare(a.key, b.key) })

	counts, workers := make([]windowCount, len(windows)), min(runtime.GOMAXPROCS(0), len(windows))
	share := max(len(windows)/(16*workers), 1)
	var taken, failed atomic.Int64 // windows after one that has failed are not needed
	failed.Store(int64(len(windows)))
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			for end := int(taken.Add(int64(share))); end-share < len(order); end = int(taken.Add(int64(share))) {
				for _, p := range order[end-share : min(end, len(order))] {
					if c := &counts[p.window]; int64(p.window) < failed.Load() {
						c.shapes, c.cut, c.err = count(ctx, windows[p.window].Rect)
						if c.err != nil {
							failed.Store(int64(p.window))
						}
					}
				}
			}
		})
	}
	running.Wait()
	return counts
}

// zOrder interleaves the bits of a point's coordinates.
func zOrder(p geom.Point) (key uint64) {
	for bit := range 32 {
		key |= uint64(p.X>>bit&1)<<(2*bit) | uint64(p.Y>>bit&1)<<(2*bit+1)
	}
	return key
}
