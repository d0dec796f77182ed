package layout

import (
	"context"
	"maps"
	"slices"

	"github.com/layq/layq/geom"
)

// A flood spreads over a net from some pieces. Only the wiring's latest flood may grow.
type flood struct {
	*wiring
	before   int32 // the steps of the earlier floods
	steps    []step
	bounds   geom.Rect          // of all that it has reached
	crossing map[pieceKey]int32 // the steps to those pieces that are in several tiles
	// meet, unless nil, is told of each two steps whose pieces are connected, but for the one that led to the other.
	meet func(a, b int)
}

// A step is a piece that a flood has reached.
type step struct {
	pieceRef
	previous int32 // the step that led there, or -1
	covered  bool  // by a piece that has been grown from, so it can lead nowhere new
}

func (w *wiring) newFlood() *flood {
	return &flood{wiring: w, before: w.reached, bounds: geom.Nowhere(), crossing: map[pieceKey]int32{}}
}

// stepTo returns the step that reached p, or -1.
func (f *flood) stepTo(p pieceRef) int {
	if p.step <= f.before && p.crosses() {
		p.step = max(p.step, f.crossing[p.key()])
	}
	return max(int(p.step-f.before-1), -1)
}

// start adds a piece to those that the flood starts from.
func (f *flood) start(p pieceRef) {
	if f.stepTo(p) < 0 {
		f.reach(p, -1)
	}
}

func (f *flood) reach(p pieceRef, previous int) {
	f.reached, f.bounds = f.reached+1, f.bounds.Union(p.bounds)
	p.step, f.steps = f.reached, append(f.steps, step{pieceRef: p, previous: int32(previous)})
	if p.crosses() {
		f.crossing[p.key()] = p.step
	}
}

// grow adds a step to each new piece that is connected to that of a step.
func (f *flood) grow(ctx context.Context, from int) error {
	const stepsPerCheck = 1 << 10
	if from%stepsPerCheck == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	if f.steps[from].covered {
		return nil
	}
	p := f.steps[from].pieceRef
	within := p.tile
	if p.crosses() {
		within = &f.root
	}
	return f.near(ctx, within, p.bounds, f.groups[p.group].joins, func(q pieceRef) {
		isKnown := q.step > f.before
		if q.piece == p.piece || isKnown && f.meet == nil && q.group != p.group || f.partedByPlate(p, q) {
			return
		}
		covered := p.covers(q)
		if !covered && (isKnown && f.meet == nil || !p.touches(q)) {
			return
		}
		to := f.stepTo(q)
		if to < 0 {
			to = len(f.steps)
			f.reach(q, from)
		} else if f.meet != nil {
			f.meet(from, to)
		}
		f.steps[to].covered = f.steps[to].covered || covered
	})
}

// partedByPlate reports whether one piece lands on a plate that lies over the other.
func (w *wiring) partedByPlate(p, q pieceRef) bool {
	return p.onPlate && w.groups[p.group].below == int(q.group) || q.onPlate && w.groups[q.group].below == int(p.group)
}

// textsReached returns, sorted, the texts of those labels that stand on pieces which the flood has reached.
func (f *flood) textsReached(ctx context.Context, labels []Label) ([]string, error) {
	texts := map[string]bool{}
	for _, label := range labels {
		if !f.bounds.ContainsPoint(label.At) || texts[label.Text] {
			continue
		}
		pieces, err := f.under(ctx, label)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(pieces, func(p pieceRef) bool { return f.stepTo(p) >= 0 }) {
			texts[label.Text] = true
		}
	}
	return slices.Sorted(maps.Keys(texts)), nil
}
