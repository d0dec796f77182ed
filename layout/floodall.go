package layout

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// finish takes a flood that has not yet grown over all of its nets. It marks the pieces, but keeps no steps to them.
//
// That needs no order, so it goes in rounds. Each tile floods its own pieces, all tiles at once,
// and then those at the borders are passed on. For a power net that is several times quicker than breadth first.
func (f *flood) finish(ctx context.Context) error {
	f.reached += 2
	m := marks{f.before, f.reached - 1, f.reached}
	waiting, passed := map[*tile][]*piece{}, map[pieceKey]bool{}
	for _, s := range f.steps {
		waiting[s.tile] = append(waiting[s.tile], s.piece)
	}
	for len(waiting) > 0 {
		var workers errgroup.Group
		workers.SetLimit(runtime.GOMAXPROCS(0))
		atBorders := make([][]pieceRef, len(waiting))
		done := 0
		for t, pieces := range waiting {
			found := &atBorders[done]
			workers.Go(func() error {
				*found = f.floodTile(t, pieces, m)
				return ctx.Err()
			})
			f.bounds, done = f.bounds.Union(t.window), done+1
		}
		if err := workers.Wait(); err != nil {
			return err
		}
		clear(waiting)
		for _, p := range slices.Concat(atBorders...) {
			key := p.key()
			if passed[key] {
				continue
			}
			passed[key] = true
			err := f.near(ctx, &f.root, p.bounds, []int{int(p.group)}, func(q pieceRef) {
				if q.bounds == p.bounds && q.step <= m.before && q.key() == key {
					q.step, waiting[q.tile] = m.reached, append(waiting[q.tile], q.piece)
				}
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// marks stand in a piece for its step. Those of earlier floods are no greater than before.
type marks struct{ before, reached, covered int32 }

// floodTile marks all in a tile that is connected to some pieces, and returns those to pass on.
func (w *wiring) floodTile(t *tile, waiting []*piece, m marks) (atBorder []pieceRef) {
	var hits []uint32
	for len(waiting) > 0 {
		p := pieceRef{t, waiting[len(waiting)-1]}
		waiting = waiting[:len(waiting)-1]
		if p.step == m.covered {
			continue
		}
		if p.crosses() {
			atBorder = append(atBorder, p)
		}
		for _, group := range w.groups[p.group].joins {
			sheet := &t.sheets[group]
			hits = sheet.appendNear(hits[:0], p.bounds)
			for _, i := range hits {
				switch q := (pieceRef{t, &sheet.pieces[i]}); {
				case q.piece == p.piece:
				case p.covers(q):
					q.step = m.covered
				case q.step <= m.before && !w.partedByPlate(p, q) && p.touches(q):
					q.step, waiting = m.reached, append(waiting, q.piece)
				}
			}
		}
	}
	return atBorder
}
