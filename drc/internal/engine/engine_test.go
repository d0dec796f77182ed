package engine_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/enginetest"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// eachSetting runs a test on random layers, with each size of tile, and with memory for nearly nothing.
func eachSetting(t *testing.T, test func(t *testing.T, g *engine.Graph, nodes []*engine.Node, layers []enginetest.Boxes)) {
	for seed := range uint64(3) {
		for _, tile := range enginetest.Tiles {
			for _, memory := range []int{0, 1} {
				t.Run(fmt.Sprintf("seed %d, tile %g, memory %d", seed, tile, memory), func(t *testing.T) {
					layers := enginetest.Random(seed, 2, 220)
					g, nodes := enginetest.Graph(t, engine.Settings{Tile: tile, Memory: memory, Threads: 3, Growing: true}, layers...)
					test(t, g, nodes, layers)
				})
			}
		}
	}
}

// copyOf returns a layer that is n merged, and counts how often it is computed.
func copyOf(g *engine.Graph, name string, n *engine.Node, reach int64, calls *atomic.Int64) *engine.Node {
	k := engine.On(n, engine.KeyOf(name), n.Kind)
	k.Reach = reach
	k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
		calls.Add(1)
		return engine.Lend(s.Patch(n, frame.Grow(reach)).Region, frame)
	}
	return g.Add(k)
}

func run(t *testing.T, g *engine.Graph, n *engine.Node, job engine.Job) (shapes []shape.Shape, err error) {
	var mu sync.Mutex
	job.Report = func(_ int, found []shape.Shape) error {
		mu.Lock()
		defer mu.Unlock()
		for i := range found {
			shapes = append(shapes, found[i].Clone())
		}
		return nil
	}
	return shapes, g.Run(t.Context(), []*engine.Node{n}, job)
}

func TestPolygonsAreWholeAndComeOnce(t *testing.T) {
	eachSetting(t, func(t *testing.T, g *engine.Graph, nodes []*engine.Node, layers []enginetest.Boxes) {
		var all []shape.Shape
		for shard := range 3 {
			part, err := run(t, g, g.Merged(nodes[0]), engine.Job{Shard: shard, Shards: 3})
			if err != nil {
				t.Fatal(err)
			}
			all = append(all, part...)
		}
		enginetest.SamePolygons(t, all, layers[0].Polygons())
	})
}

func TestASelectionSeesWholePolygons(t *testing.T) {
	eachSetting(t, func(t *testing.T, g *engine.Graph, nodes []*engine.Node, layers []enginetest.Boxes) {
		const least = 60 * shape.UnitLength
		picked := g.Select(engine.Selection{
			Key: engine.KeyOf("long, and touching"), Of: g.Merged(nodes[0]), Against: g.Merged(nodes[1]), Detailed: true, Abutting: true,
			Picks: func(f *shape.Facts, relation region.Relation) (bool, bool) {
				return f.Perimeter >= least && relation&(region.Overlaps|region.Abuts) != 0, false
			},
		})
		enginetest.SamePolygons(t, enginetest.Shapes(t, g, picked), slices.DeleteFunc(layers[0].Polygons(), func(p enginetest.Boxes) bool {
			return p.Facts().Perimeter < least || !p.Touches(layers[1])
		}))
	})
}

func TestASelectionCountsEachPolygonThatItTouchesOnce(t *testing.T) {
	eachSetting(t, func(t *testing.T, g *engine.Graph, nodes []*engine.Node, layers []enginetest.Boxes) {
		for _, enough := range []int32{2, 3, 7} {
			picked := g.SelectByCount(engine.Counting{
				Key: engine.KeyOf("one less", enough), Of: g.Merged(nodes[0]), Against: g.Merged(nodes[1]), Enough: enough,
				Picks: func(count int32) bool { return count == enough-1 },
			})
			others := layers[1].Polygons()
			enginetest.SamePolygons(t, enginetest.Shapes(t, g, picked), slices.DeleteFunc(layers[0].Polygons(), func(p enginetest.Boxes) bool {
				return len(others)-len(slices.DeleteFunc(slices.Clone(others), p.Touches)) != int(enough-1)
			}))
		}
	})
}

func TestEachShapeMeetsItsNeighboursWhole(t *testing.T) {
	eachSetting(t, func(t *testing.T, g *engine.Graph, nodes []*engine.Node, layers []enginetest.Boxes) {
		const near = 3
		crowded := g.Each(engine.Each{
			Key: engine.KeyOf("crowded"), Kind: shape.Polygons, Subject: g.Merged(nodes[0]), Others: nodes[1:], Near: near, Filter: true,
			Do: func(v *engine.Visit, s *shape.Shape) {
				if len(v.Near(0)) > 2 {
					v.Emit(*s)
				}
			},
		})
		enginetest.SamePolygons(t, enginetest.Shapes(t, g, crowded), slices.DeleteFunc(layers[0].Polygons(), func(p enginetest.Boxes) bool {
			zone := p.Facts().Bounds.Grow(near)
			return len(slices.DeleteFunc(slices.Clone(layers[1]), func(r geom.Rect) bool { return !r.Touches(zone) })) <= 2
		}))
	})
}

func TestEdgesAreWhole(t *testing.T) {
	eachSetting(t, func(t *testing.T, g *engine.Graph, nodes []*engine.Node, _ []enginetest.Boxes) {
		merged := g.Merged(nodes[0])
		k := engine.On(merged, engine.KeyOf("edges"), shape.Edges)
		k.Patch = func(s *engine.Scope, frame geom.Rect) *engine.Patch {
			return engine.Lend(s.Patch(merged, frame).AsEdges(), frame)
		}
		edges := g.Add(k)
		var got, want []geom.Edge
		for _, e := range enginetest.Shapes(t, g, edges) {
			got = append(got, e.First())
		}
		for _, polygon := range enginetest.Shapes(t, g, merged) {
			want = slices.AppendSeq(want, polygon.Edges)
		}
		slices.SortFunc(want, region.CompareEdges)
		if !slices.Equal(got, want) {
			t.Errorf("%d edges are not the %d of the polygons", len(got), len(want))
		}
	})
}

func TestQuestions(t *testing.T) {
	eachSetting(t, func(t *testing.T, g *engine.Graph, nodes []*engine.Node, layers []enginetest.Boxes) {
		if got, err := g.Measure(t.Context(), g.Merged(nodes[0])); err != nil || got != layers[0].Facts() {
			t.Errorf("measured %+v, %v; want %+v", got, err, layers[0].Facts())
		}
		for n, want := range map[*engine.Node]int{nodes[0]: len(layers[0]), g.Merged(nodes[1]): len(layers[1].Polygons())} {
			if got, err := g.Count(t.Context(), n); err != nil || got != want {
				t.Errorf("counted %d, %v; want %d", got, err, want)
			}
		}
		for _, picks := range []bool{false, true} {
			n := g.Select(engine.Selection{
				Key: engine.KeyOf(fmt.Sprint(picks)), Of: g.Merged(nodes[0]), Picks: func(*shape.Facts, region.Relation) (bool, bool) {
					return picks, true
				},
			})
			if empty, err := g.IsEmpty(t.Context(), n); err != nil || empty == picks || n.Empty() {
				t.Errorf("picking all is %v, and empty is %v, %v", picks, empty, err)
			}
		}
	})
}

func growing(t *testing.T) (*engine.Graph, *engine.Node, enginetest.Boxes) {
	boxes := enginetest.Random(1, 1, 200)[0]
	g, nodes := enginetest.Graph(t, engine.Settings{Tile: 50 * enginetest.Unit, Growing: true}, boxes)
	return g, g.Merged(nodes[0]), boxes
}

func TestWhatQuestionsShareIsNotComputedAgain(t *testing.T) {
	g, layer, _ := growing(t)
	var calls, others atomic.Int64
	common := copyOf(g, "common", layer, 0, &calls)
	for i := range 5 {
		before := calls.Load()
		if _, err := g.Measure(t.Context(), copyOf(g, fmt.Sprint(i), common, 0, &others)); err != nil {
			t.Fatal(err)
		}
		if again := calls.Load() > before; again != (i == 0) {
			t.Errorf("question %d computed the common layer: %v", i, again)
		}
	}
}

func TestACountedLayerIsNotComputedAgain(t *testing.T) {
	g, layer, boxes := growing(t)
	var calls atomic.Int64
	counted := copyOf(g, "counted", layer, 0, &calls)
	if _, err := g.Count(t.Context(), counted); err != nil {
		t.Fatal(err)
	}
	before := calls.Load()
	shapes, err := run(t, g, counted, engine.Job{})
	enginetest.SamePolygons(t, shapes, boxes.Polygons())
	if err != nil || calls.Load() != before {
		t.Errorf("%d more calls, %v", calls.Load()-before, err)
	}
}

func TestALayerThatIsReadFromAfarIsStored(t *testing.T) {
	for reach, stored := range map[int64]bool{5: false, 150: true} {
		g, layer, boxes := growing(t)
		var calls atomic.Int64
		input := copyOf(g, "input", layer, 0, &calls)
		shapes, err := run(t, g, copyOf(g, "reader", input, reach, &calls), engine.Job{})
		enginetest.SamePolygons(t, shapes, boxes.Polygons())
		if err != nil || engine.IsStored(input) != stored {
			t.Errorf("at a reach of %d, stored is not %v; %v", reach, stored, err)
		}
	}
}

func TestAStageRunsOnlyOnEvidence(t *testing.T) {
	for _, found := range []bool{false, true} {
		g, layer, _ := growing(t)
		evidence := g.Select(engine.Selection{Key: engine.KeyOf("evidence"), Of: layer, Picks: func(*shape.Facts, region.Relation) (bool, bool) {
			return found, true
		}})
		ran := false
		costly := g.Add(engine.Kernel{Key: engine.KeyOf("costly"), Form: engine.Form{Kind: shape.Polygons}, Extent: layer.Extent,
			Stage: func(out *store.Layer) engine.Stage {
				ran = true
				return engine.Stage{Finish: func(engine.Tile) { out.Add(shape.Box(layer.Extent)) }}
			}})
		if shapes := enginetest.Shapes(t, g, g.IfAny(evidence, costly)); ran != found || len(shapes) == 1 != found {
			t.Errorf("with evidence %v, the stage ran: %v, and gave %v", found, ran, shapes)
		}
	}
}

func TestAWindowRunsNoStageThatItCanDoWithout(t *testing.T) {
	layers := enginetest.Random(1, 2, 400)
	g, nodes := enginetest.Graph(t, engine.Settings{Tile: 17 * enginetest.Unit}, layers...)
	var visits atomic.Int64
	touching := g.Each(engine.Each{
		Key: engine.KeyOf("touching"), Kind: shape.Polygons, Subject: nodes[0], Others: nodes[1:], Filter: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			visits.Add(1)
			if len(v.Near(0)) > 0 {
				v.Emit(*s)
			}
		},
	})
	window, want := geom.Rect{MaxX: 20, MaxY: 20}, []enginetest.Boxes(nil)
	for _, r := range layers[0] {
		if r.Touches(window) && layers[1].Touches(enginetest.Boxes{r}) {
			want = append(want, enginetest.Boxes{r})
		}
	}
	got, err := run(t, g, touching, engine.Job{Within: []geom.Rect{window}})
	enginetest.SamePolygons(t, got, want)
	if err != nil || len(want) == 0 || visits.Load() > 200 {
		t.Errorf("%d of 400 shapes were visited for %d; %v", visits.Load(), len(want), err)
	}
}

func TestAFaultInAKernelIsNeverACleanRun(t *testing.T) {
	for want, fault := range map[string]func(){
		"internal error in engine_test.go": func() { panic("oops") },
		"too much":                         func() { engine.Abort(errors.New("too much")) },
		"lost between tiles":               engine.Lost,
	} {
		g, layer, _ := growing(t)
		faulty := g.Each(engine.Each{
			Key: engine.KeyOf("faulty"), Kind: shape.Polygons, Subject: layer, Do: func(*engine.Visit, *shape.Shape) { fault() },
		})
		if _, err := run(t, g, faulty, engine.Job{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestACancelledQuestionHasNoAnswer(t *testing.T) {
	g, layer, _ := growing(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := g.IsEmpty(ctx, layer); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if empty, err := g.IsEmpty(t.Context(), layer); empty || err != nil {
		t.Errorf("afterwards the layer is taken as empty: %v, %v", empty, err)
	}
}

func TestAPatchThatIsPassedOnServesBeyondItsLayer(t *testing.T) {
	g, nodes := enginetest.Graph(t, engine.Settings{Threads: 1}, enginetest.Boxes{{MaxX: 5, MaxY: 5}})
	ctx, stop := context.WithTimeout(t.Context(), time.Minute) // its frame might grow for ever
	defer stop()
	reader := copyOf(g, "copy", g.Cohered(g.Merged(nodes[0]), true), 500, new(atomic.Int64))
	reader.Reach = 0 // so that no halo is planned
	if got, err := g.Count(ctx, reader); got != 1 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
}
