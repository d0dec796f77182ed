package op_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

var (
	moreSeeds = flag.Uint64("seeds", 0, "how many more random scripts to try")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first")
)

const rulesPerSeed, questions = 9, 5

// A way is how a script is run. None of it may change a result.
type way struct {
	op.Settings
	shards    int
	within    []geom.Rect
	questions uint64 // the seed of the questions that are asked between the rules; 0 for none
}

func (w way) String() string {
	var off []string
	for id, entry := range shortcut.Table {
		if w.Off.Has(shortcut.ID(id)) {
			off = append(off, entry.Name)
		}
	}
	return fmt.Sprintf("tile %g, %d threads, %d shards, memory %d, questions %d, cached %v, within %v, off %q",
		w.Tile, w.Threads, w.shards, w.Memory, w.questions, w.Folder != nil, w.within, off)
}

func randomWay(rng *rand.Rand, plain way) way {
	w := plain
	w.Off = oneOf(rng, 0, 0, shortcut.Set(rng.Uint64()&rng.Uint64()), shortcut.Set(rng.Uint64()))
	w.Tile, w.Threads, w.Memory = oneOf(rng, 0, 3.3, 5, 10, 7.1, 13), oneOf(rng, 1, 2, 3, 8, 16), oneOf(rng, 0, 0, 0, 1<<20)
	w.shards, w.questions, w.Audit = oneOf(rng, 1, 1, 1, 2), oneOf(rng, 0, rng.Uint64()%1000), 16
	return w
}

// An outcome has, for each rule, its shapes and then the answers about it, as text.
type outcome [][]string

// run builds the rules one by one, and may ask about each part of them before the next is built.
func (w way) run(t *testing.T, rules []*op.Expr, taken *atomic.Uint64) (found outcome) {
	found = make(outcome, len(rules))
	for shard := range w.shards {
		s, asks := op.NewSession(w.Settings), rand.New(rand.NewPCG(w.questions, 0))
		op.Walk(rules, true, func(e *op.Expr) {
			if w.questions != 0 && asks.IntN(4) == 0 {
				answer(t, s, e, asks.IntN(questions))
			}
		})
		w.collect(t, s, rules, shard, found)
		for i := 0; i < len(rules) && shard == 0; i++ {
			found[i] = append(found[i], answer(t, s, rules[i], int(rules[i].Kind+shape.Kind(len(rules[i].Op.Name)))%questions))
		}
		taken.Or(uint64(s.Taken()))
		s.Close()
	}
	for _, texts := range found {
		slices.Sort(texts)
	}
	return found
}

func (w way) collect(t *testing.T, s *op.Session, rules []*op.Expr, shard int, found outcome) {
	var nodes []*engine.Node
	for _, e := range rules {
		result, err := s.Result(e)
		if err != nil {
			t.Fatalf("%v: %s: %v", w, spell(e), err)
		}
		nodes = append(nodes, result.Node)
	}
	var mu sync.Mutex
	job := engine.Job{Shard: shard, Shards: w.shards, Within: w.within}
	job.Report = func(rule int, shapes []shape.Shape) error {
		mu.Lock()
		defer mu.Unlock()
		for _, one := range shapes {
			found[rule] = append(found[rule], fmt.Sprint(one.Points, one.Holes, one.Text))
		}
		return nil
	}
	err := s.Run(t.Context(), nodes, job)
	if err != nil {
		found[0] = append(found[0], err.Error())
		t.Errorf("%v: %v", w, err)
	}
}

func answer(t *testing.T, s *op.Session, e *op.Expr, question int) string {
	var value any
	var err error
	switch question {
	case 0:
		value, err = s.Count(t.Context(), e)
	case 1:
		value, err = s.IsEmpty(t.Context(), e)
	case 2:
		value, err = s.Bounds(t.Context(), e)
	case 3:
		value, err = s.IsMerged(t.Context(), e)
	default:
		value, err = quadrilaterals(t, s, e)
	}
	if err != nil {
		t.Errorf("%s: %v", spell(e), err)
	}
	return fmt.Sprint("answer ", value)
}

// quadrilaterals counts e's members of four points, as a script's select would.
func quadrilaterals(t *testing.T, s *op.Session, e *op.Expr) (uint64, error) {
	others := func(one shape.Shape) bool { return len(one.Points) != 4 }
	if s.Off.Has(shortcut.LikePolygons) || e.Kind != shape.Polygons {
		all, err := s.Shapes(t.Context(), e, true)
		return uint64(len(slices.DeleteFunc(all, others))), err
	}
	likenesses, err := s.Likenesses(t.Context(), e)
	if err != nil {
		return 0, err
	}
	return s.Count(t.Context(), op.Like(e, slices.DeleteFunc(likenesses, others)))
}

// compare fails for each rule that differs, and names the first part of it that differs when it is run alone.
func compare(t *testing.T, plain, w way, rules []*op.Expr, want, got outcome) {
	for i, rule := range rules {
		if slices.Equal(want[i], got[i]) {
			continue
		}
		culprit, missing, extra := rule, want[i], got[i]
		op.Walk([]*op.Expr{rule}, true, func(e *op.Expr) {
			alone, unused := []*op.Expr{e}, new(atomic.Uint64)
			if a, b := plain.run(t, alone, unused)[0], w.run(t, alone, unused)[0]; culprit == rule && !slices.Equal(a, b) {
				culprit, missing, extra = e, a, b
			}
		})
		t.Errorf("%v\n%s\n%d wanted, %d found\nmissing %.400s\nextra %.400s",
			w, spell(culprit), len(missing), len(extra), surplus(missing, extra), surplus(extra, missing))
	}
}

// surplus lists the first few of some sorted texts that others lack.
func surplus(texts, others []string) string {
	var left []string
	for _, text := range texts {
		if i, found := slices.BinarySearch(others, text); found {
			others = others[i+1:]
		} else if len(left) < 3 {
			left = append(left, text)
		}
	}
	return fmt.Sprint(left)
}

func tryScript(t *testing.T, seed uint64, taken *atomic.Uint64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	angles := oneOf(rng, rectilinear, rectilinear, diagonal, anyAngle)
	plain := way{Settings: op.Settings{Top: chip(t, seed, angles, 2), Dialect: oneOf(rng, op.Scripts, op.Scripts, op.Dialect{})}, shards: 1}
	plain.Off, plain.Tile, plain.Threads, plain.Growing = shortcut.All, 1000, 1, true

	judge := op.NewSession(plain.Settings)
	defer judge.Close()
	rules := newWriter(rng, func(e *op.Expr) bool {
		empty, err := judge.IsEmpty(t.Context(), e)
		return err == nil && (!empty || rng.IntN(8) == 0) // most random layers are empty, and would test little
	}).rules(int(seed)*rulesPerSeed, rulesPerSeed)
	var takenWhenOff atomic.Uint64
	want := plain.run(t, rules, &takenWhenOff)
	if takenWhenOff.Load() != 0 {
		t.Errorf("the plain path took the shortcuts %b", takenWhenOff.Load())
	}

	onPitch := plain
	onPitch.Off, onPitch.Tile = 0, pitch/1000
	for _, w := range []way{onPitch, randomWay(rng, plain)} {
		compare(t, plain, w, rules, want, w.run(t, rules, taken))
	}

	narrow, corner := plain, geom.Point{X: rng.Int32N(3 * pitch), Y: rng.Int32N(2 * pitch)}
	narrow.within = []geom.Rect{geom.RectOf(corner, corner).Grow(1500)}
	inWindow := randomWay(rng, narrow)
	inWindow.Tile = 3.3
	compare(t, narrow, inWindow, rules, narrow.run(t, rules, &takenWhenOff), inWindow.run(t, rules, taken))

	w, path := randomWay(rng, plain), t.TempDir()
	for edits := 1; edits <= 2; edits++ {
		folder, err := diskcache.Open(path, 1<<30)
		if err != nil {
			t.Fatal(err)
		}
		w.Top, w.Folder = chip(t, seed, angles, edits), folder
		got := w.run(t, rules, taken)
		if edits == 2 {
			compare(t, plain, w, rules, want, got)
		}
		if err := folder.Close(); err != nil {
			t.Fatal(err)
		}
	}
}

// The usual seeds end a rule in each entry of the table, twice.
func TestEveryWayGivesWhatThePlainPathDoes(t *testing.T) {
	var taken atomic.Uint64
	usual := uint64(2 * len(op.All()) / rulesPerSeed)
	if testing.Short() {
		usual = 2
	}
	t.Run("seed", func(t *testing.T) {
		for seed := *firstSeed; seed < *firstSeed+usual+*moreSeeds; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				tryScript(t, seed, &taken)
			})
		}
	})
	for id, entry := range shortcut.Table {
		if !shortcut.Set(taken.Load()).Has(shortcut.ID(id)) && !testing.Short() && *firstSeed == 0 {
			t.Errorf("no script takes the shortcut %q; add an idiom that does", entry.Name)
		}
	}
}
