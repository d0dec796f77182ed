package layout_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func stackOf(numbers ...uint32) (stack []layout.Level) {
	for _, n := range numbers {
		stack = append(stack, layout.Level{Layers: []layout.Layer{{Number: n}}})
	}
	return stack
}

func outlinesMeet(p, q geom.Polygon) bool {
	if !p.Bounds().Touches(q.Bounds()) {
		return false
	}
	for i := range p {
		for k := range q {
			if p.Edge(i).Meets(q.Edge(k)) {
				return true
			}
		}
	}
	return p.Touches(geom.RectOf(q[0], q[0])) || q.Touches(geom.RectOf(p[0], p[0]))
}

// bruteNet tests each flat shape against each that it has reached. Layer n is level n.
func bruteNet(shapes []layouttest.Shape, seed layout.Shape) (net []string) {
	left := slices.DeleteFunc(slices.Clone(shapes), func(s layouttest.Shape) bool {
		bounds := s.Outline.Bounds()
		return !s.Outline.Overlaps(bounds) || !bounds.Overlaps(bounds)
	})
	for reached := []layouttest.Shape{{Layer: seed.Layer, Outline: seed.AppendOutline(nil)}}; len(reached) > 0; reached = reached[1:] {
		from := reached[0]
		left = slices.DeleteFunc(left, func(s layouttest.Shape) bool {
			joined := max(s.Layer.Number, from.Layer.Number)-min(s.Layer.Number, from.Layer.Number) <= 1 && outlinesMeet(s.Outline, from.Outline)
			if joined {
				reached, net = append(reached, s), append(net, spellFlat(s))
			}
			return joined
		})
	}
	return net
}

func TestNetsMatchBruteForce(t *testing.T) {
	eachSample(t, 12, func(t *testing.T, s *layouttest.Sample, rng *rand.Rand) {
		layout.UseTilesOf(t, []uint64{50, 4096}[rng.IntN(2)])
		all := slices.Collect(s.Top.Window(geom.Everywhere()))
		for range 4 {
			seed := all[rng.IntN(len(all))]
			if !seed.Bounds.Overlaps(seed.Bounds) || !seed.AppendOutline(nil).Overlaps(seed.Bounds) {
				continue
			}
			var got []string
			for _, shape := range collect(t, s.Top.Net(t.Context(), stackOf(1, 2, 3), seed)) {
				got = append(got, spellShape(shape))
			}
			sameSet(t, seed.Bounds, distinct(got), distinct(bruteNet(s.Shapes, seed)))
		}
	})
}

// capacitor draws two vias from met4 down: one lands on a plate over met3, and the other on met3.
func capacitor(t *testing.T) *layout.Cell {
	var b layout.Builder
	draw := func(number, datatype uint32, from, to int32) {
		b.Cell("top").Box(layout.Layer{Number: number, Datatype: datatype}, geom.Rect{MinX: from, MaxX: to, MaxY: 10})
	}
	draw(70, 20, 0, 100)
	draw(89, 44, 5, 40)
	for _, x := range []int32{10, 70} {
		draw(70, 44, x, x+5)
		draw(71, 20, x, x+20)
	}
	return layouttest.Build(t, &b, "top")
}

func TestACapacitorPartsTwoNets(t *testing.T) {
	top := capacitor(t)
	for x, want := range map[int32]string{25: "71/20 70/44 89/44", 85: "71/20 70/44 70/20"} {
		seed := collect(t, top.At(t.Context(), geom.Point{X: x, Y: 5}, layout.Layer{Number: 71, Datatype: 20}))[0].Shape
		var layers []string
		for _, s := range collect(t, top.Net(t.Context(), top.Layout().Stack(), seed)) {
			layers = append(layers, s.Layer.String())
		}
		if got := strings.Join(layers, " "); got != want {
			t.Errorf("from %d: got %s, want %s", x, got, want)
		}
	}
}

func TestBadNetsAreErrors(t *testing.T) {
	farm := viaFarm()
	seed := slices.Collect(farm.Window(geom.Rect{}))[0]
	via := layout.Level{Layers: []layout.Layer{seed.Layer}}
	for want, stack := range map[string][]layout.Level{"not in the stack": stackOf(1), "twice": {via, via}} {
		if err := lastError(farm.Net(t.Context(), stack, seed)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := lastError(farm.Net(ctx, []layout.Level{via}, seed)); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: %v", err)
	}
}
