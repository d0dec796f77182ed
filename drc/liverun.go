package drc

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A liveRun is a run whose graph stays, and is told of edits.
type liveRun struct {
	*run
	deck    *Deck
	watch   *engine.Watch
	waivers *waivers
	ctx     context.Context // of the refresh that is under way

	asked     op.Asked
	sightings []map[int]bool // by question of emptiness: the tiles that have some shape

	mu     sync.Mutex
	found  findings
	staged findings // what a refresh has found, until it is committed
	count  int64    // of the markers that were found
}

// findings are markers, by the result and the tile that they were found in.
type findings map[finding][]markerList

type finding struct{ result, tile int }

// A markerList is some markers of one rule.
type markerList struct {
	rule    int
	markers []Marker
	waived  int
	listed  []Marker // those of the waived ones that a list waives
}

func newLiveRun(ctx context.Context, top *layout.Cell, load DeckLoader, options Options) (_ *liveRun, err error) {
	r := &liveRun{found: findings{}}
	r.deck, err = load(r.asked.Recording(ctx), top)
	if err != nil {
		return nil, err
	}
	options.live = true
	r.run, err = planDeck(top, r.deck, options)
	if err != nil {
		return nil, err
	}
	r.waivers = r.newWaivers()
	if err := r.begin(ctx); err != nil {
		r.close()
		return nil, err
	}
	r.commit(r.tops[0])
	return r, nil
}

func (r *liveRun) begin(ctx context.Context) (err error) {
	for _, rule := range r.rules {
		for _, result := range rule.Results {
			if script := result.handle().Session(); script != nil && script.Top != r.tops[0] {
				return errors.New("the script was run on another cell; have the loader run it on the one that it is given")
			}
		}
	}
	var probes []engine.Probe
	for i, n := range r.results {
		probes = append(probes, engine.Probe{Node: n, Look: func(t engine.Tile) error { return r.look(t, i) }})
	}
	if r.Window != nil && r.asked.Empty != nil { // the probes see only the window
		r.asked.Anything, r.asked.Empty = true, nil
	}
	for _, e := range r.asked.Empty {
		n, err := r.session.Node(e)
		if err != nil {
			return err
		}
		tiles := map[int]bool{}
		r.sightings, probes = append(r.sightings, tiles), append(probes, engine.Probe{Node: n, Look: func(t engine.Tile) error {
			some := t.HasAny(n)
			r.mu.Lock()
			defer r.mu.Unlock()
			delete(tiles, t.Number())
			if some {
				tiles[t.Number()] = true
			}
			return nil
		}})
	}
	r.watch, err = r.session.Watch(probes, r.job.Within)
	if err != nil {
		return err
	}
	return r.refresh(ctx, r.Progress)
}

// look stages the markers of a result in a tile.
func (r *liveRun) look(t engine.Tile, result int) error {
	at, lists := finding{result, t.Number()}, []markerList(nil)
	if shapes := t.Own(r.results[result]); len(shapes) > 0 {
		err := r.report(result, shapes, func(rule int, markers []Marker) error {
			left, listed, err := r.waivers.remove(r.ctx, rule, markers)
			lists = append(lists, markerList{rule, left, len(markers) - len(left), listed})
			return err
		})
		if err != nil {
			return err
		}
	}
	if lists != nil || r.found[at] != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.staged[at] = lists
	}
	return nil
}

func (r *liveRun) refresh(ctx context.Context, progress func(done, total int64)) error {
	r.ctx, r.staged = ctx, findings{}
	return r.watch.Refresh(ctx, progress)
}

// advance stages the markers of another state of the cell. It reports whether it could. If not, only the run's markers are still of use.
func (r *liveRun) advance(ctx context.Context, top *model.Cell) (advanced bool, err error) {
	was := r.tops[0]
	changes, known := top.Layout.ChangesFrom(was.Layout)
	if !known || top.ID != was.ID || slices.ContainsFunc(changes, r.upsets) {
		return false, nil
	}
	if r.asked.Tops && !slices.EqualFunc(was.Layout.Tops(), top.Layout.Tops(), func(a, b *model.Cell) bool { return a.Name == b.Name }) {
		return false, nil
	}
	answers := r.answers()
	advanced, err = r.watch.Advance(ctx, was.Layout, top.Layout, changes)
	if !advanced || err != nil {
		return false, err
	}
	err = r.refresh(ctx, nil)
	return slices.Equal(answers, r.answers()), err
}

// upsets reports whether a change may call for another plan.
func (r *liveRun) upsets(c model.Change) bool {
	return c.ZeroArea || r.asked.Anything || slices.Contains(r.asked.Layers, c.Layer) || r.waivers.restOn(c)
}

// answers returns whether each layer that the deck asked about is empty.
func (r *liveRun) answers() []bool {
	empty := make([]bool, len(r.sightings))
	for i, tiles := range r.sightings {
		empty[i] = len(tiles) == 0
	}
	return empty
}

// replaced returns the markers whose place the staged ones take.
func (r *liveRun) replaced() findings {
	old := findings{}
	for at := range r.staged {
		old[at] = r.found[at]
	}
	return old
}

// commit takes the staged markers as those of a cell.
func (r *liveRun) commit(top *model.Cell) {
	r.count += r.staged.count() - r.replaced().count()
	maps.Copy(r.found, r.staged)
	for at, lists := range r.staged {
		if lists == nil {
			delete(r.found, at)
		}
	}
	r.tops[0], r.staged = top, nil
}

func (f findings) count() (markers int64) {
	for _, lists := range f {
		for _, list := range lists {
			markers += int64(len(list.markers))
		}
	}
	return markers
}
