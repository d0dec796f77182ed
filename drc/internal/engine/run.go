package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/geom"
)

// A Job says which part of a plan's work to do, and how.
type Job struct {
	// Within narrows the run to markers that touch these windows, or, if there
	// are several, may touch the space between them. Nil is everywhere.
	Within        []geom.Rect
	Shard, Shards int     // do part Shard, from 0, of Shards, which is at least 1
	Tile          float64 // the side of a tile in micrometres; 0 to choose by density
	Threads       int     // 0 for all cores

	Progress func(done, total int64) // may be nil; called from one goroutine at a time
	// Report takes some of the markers of a result, in any order, from any goroutine. A marker may come twice in one call.
	Report func(result int, markers []Marker) error
}

// Run finds the markers of every result.
func (p *Plan) Run(ctx context.Context, job Job) error {
	if len(p.results) == 0 {
		return cmp.Or(p.damage(), ctx.Err())
	}
	overreach := p.overreach()
	p.leastHalos = p.halos(p.results, func(*layer) int64 { return 0 })
	if p.grid.universe = p.Extent.Grow(overreach + guard); !workable.Contains(p.grid.universe.Grow(overreach)) {
		return errOutOfRange
	}
	for _, s := range p.sources {
		s.takeCensus()
	}
	tiles, err := p.tile(&job)
	if err != nil {
		return err
	}

	var next atomic.Int64
	var progress sync.Mutex
	done, total := int64(0), int64(tiles.end-tiles.first)
	if job.Threads <= 0 {
		job.Threads = runtime.GOMAXPROCS(0)
	}
	group, ctx := errgroup.WithContext(ctx)
	for range min(int64(job.Threads), total) {
		group.Go(func() (err error) {
			defer recoverAbort(&err)
			v := &visit{scope: newWorker(ctx, p).newScope(), tiles: tiles}
			for v.number = tiles.first + int(next.Add(1)-1); v.number < tiles.end; v.number = tiles.first + int(next.Add(1)-1) {
				if err := v.run(job.Report); err != nil {
					return err
				}
				if job.Progress != nil {
					progress.Lock()
					done++
					job.Progress(done, total)
					progress.Unlock()
				}
			}
			return nil
		})
	}
	err = group.Wait()
	return cmp.Or(p.damage(), err) // damage reads as emptiness, which may have led to the other error
}

func (p *Plan) damage() error {
	for _, s := range p.sources {
		if err := s.top.Layout.Err(); err != nil {
			return err
		}
	}
	return nil
}

// recoverAbort turns a worker's panic into its error. A fault in the engine must never pass for a clean run.
func recoverAbort(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abort:
		if !errors.Is(cause.error, errAbandoned) {
			*err = cause.error
		}
	default:
		*err = fmt.Errorf("internal error: %v; please report this, with the layout if you can", cause)
	}
}

// run reports the markers of the tile.
func (v *visit) run(report func(int, []Marker) error) error {
	v.Recycle()
	v.turnTo(v.tiles.tiles[v.number].Rect, v.plan.results)
	for number, n := range v.plan.results {
		if markers := v.markers(n); len(markers) > 0 {
			if err := report(number, markers); err != nil {
				return err
			}
		}
	}
	return v.ctx.Err()
}
