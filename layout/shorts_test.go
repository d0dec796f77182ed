package layout_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// In these tests layer n/0 is level n, n/5 holds its labels and n/13 its resistors. Layer 9/0 is a plate under level 2.
func stackWithDevices() []layout.Level {
	stack := stackOf(1, 2, 3)
	stack[0].Resistors, stack[2].Resistors = []layout.Layer{{Number: 1, Datatype: 13}}, []layout.Layer{{Number: 3, Datatype: 13}}
	stack[1].Plates = []layout.Layer{{Number: 9}}
	return stack
}

// randomWiring draws boxes, bent wires and devices in a top cell, and in one that it places in all orientations and as an array.
func randomWiring(t *testing.T, rng *rand.Rand) *layout.Cell {
	var b layout.Builder
	point := func(side int32) geom.Point { return geom.Point{X: rng.Int32N(side), Y: rng.Int32N(side)} }
	draw := func(d *layout.Draft, shapes int, side int32) {
		for range shapes {
			p, layer := point(side), layout.Layer{Number: 1 + rng.Uint32N(3)}
			w, h := 1+rng.Int32N(3), 1+rng.Int32N(3)
			switch rng.IntN(12) {
			case 0:
				layer.Datatype, w, h = 13, w+2, h+2
			case 1:
				layer.Number = 9
			case 2, 3:
				w += rng.Int32N(side / 2)
			case 4, 5:
				h += rng.Int32N(side / 2)
			case 6, 7:
				d.Path(layer, geom.Path{Width: 2, Spine: []geom.Point{p, {X: p.X + 4*w, Y: p.Y}, {X: p.X + 4*w, Y: p.Y + 4*h}}})
				continue
			}
			d.Box(layer, geom.Rect{MinX: p.X, MinY: p.Y, MaxX: p.X + w, MaxY: p.Y + h})
		}
	}
	top, gate := b.Cell("top"), b.Cell("gate")
	draw(top, 60+rng.IntN(80), 70)
	draw(gate, 6, 12)
	gate.Label(layout.Layer{Number: 1, Datatype: 5}, "pin", point(12))
	for o := range geom.Orientation(8) {
		top.Place(gate, geom.Place(o, point(70)))
	}
	top.PlaceArray(gate, geom.Place(geom.R0, point(30)), layout.Array{Columns: 3, Rows: 2, Column: geom.Point{X: 11}})
	for range 60 {
		top.Label(layout.Layer{Number: 1 + rng.Uint32N(3), Datatype: 5}, string(rune('a'+rng.IntN(20))), point(70))
	}
	return layouttest.Build(t, &b, "top")
}

// A patch is a part of a shape that conducts, as the set of its unit squares and that of their corners.
type patch struct {
	layer   uint32
	shape   string
	corners map[geom.Point]bool
}

func (p *patch) touches(q *patch) bool {
	for corner := range p.corners {
		if q.corners[corner] {
			return true
		}
	}
	return false
}

// patchesOf rasterises each flat shape, less its resistors.
func patchesOf(top *layout.Cell) (patches []*patch) {
	shapes := slices.Collect(top.Window(geom.Everywhere()))
	for _, s := range shapes {
		var parts []*patch
		for x := s.Bounds.MinX; x < s.Bounds.MaxX && s.Layer.Datatype == 0; x++ {
			for y := s.Bounds.MinY; y < s.Bounds.MaxY; y++ {
				square := geom.Rect{MinX: x, MinY: y, MaxX: x + 1, MaxY: y + 1}
				if !s.AppendOutline(nil).Overlaps(square) || slices.ContainsFunc(shapes, func(r layout.Shape) bool {
					return r.Layer == layout.Layer{Number: s.Layer.Number, Datatype: 13} && s.Layer.Number != 2 && r.Bounds.Overlaps(square)
				}) {
					continue
				}
				grown := &patch{s.Layer.Number, spellShape(s), map[geom.Point]bool{}}
				for _, corner := range square.Corners() {
					grown.corners[corner] = true
				}
				parts = append(slices.DeleteFunc(parts, func(part *patch) bool {
					joins := slices.ContainsFunc(new(square.Corners())[:], func(corner geom.Point) bool { return part.corners[corner] })
					if joins {
						maps.Copy(grown.corners, part.corners)
					}
					return joins
				}), grown)
			}
		}
		patches = append(patches, parts...)
	}
	return patches
}

// bruteDistances returns the fewest patches from each to each other, both included, or 0 if they are not connected.
func bruteDistances(patches []*patch) [][]int {
	onPlate := func(p *patch) bool {
		return slices.ContainsFunc(patches, func(plate *patch) bool { return plate.layer == 9 && p.touches(plate) })
	}
	next := make([][]int, len(patches))
	for i, p := range patches {
		for k, q := range patches {
			joined := p.layer == q.layer || p.layer == 2 && (q.layer != 1 || !p.touches(q) || !onPlate(p))
			if joined && p.touches(q) {
				next[i], next[k] = append(next[i], k), append(next[k], i)
			}
		}
	}
	distances := make([][]int, len(patches))
	for i := range patches {
		d := make([]int, len(patches))
		d[i], distances[i] = 1, d
		for queue := []int{i}; len(queue) > 0; queue = queue[1:] {
			for _, k := range next[queue[0]] {
				if d[k] == 0 {
					d[k], queue = d[queue[0]]+1, append(queue, k)
				}
			}
		}
	}
	return distances
}

// bruteWiring knows how far each patch is from each other, and the texts on each.
type bruteWiring struct {
	patches   []*patch
	distances [][]int
	texts     [][]string
}

func newBruteWiring(t *testing.T, top *layout.Cell) *bruteWiring {
	b := &bruteWiring{patches: patchesOf(top)}
	b.distances, b.texts = bruteDistances(b.patches), make([][]string, len(b.patches))
	for _, label := range collect(t, top.Labels(t.Context(), geom.Everywhere())) {
		for _, i := range b.at(label.At, label.Layer.Number) {
			if label.Cell == top {
				b.texts[i] = append(b.texts[i], label.Text)
			}
		}
	}
	return b
}

func (b *bruteWiring) at(p geom.Point, layer uint32) (found []int) {
	for i, patch := range b.patches {
		if patch.layer == layer && patch.corners[p] {
			found = append(found, i)
		}
	}
	return found
}

// net returns the shapes and the texts of a patch's net, and the fewest shapes between two different texts.
func (b *bruteWiring) net(of int) (shapes, texts []string, fewest int) {
	for i, d := range b.distances[of] {
		if d == 0 {
			continue
		}
		shapes, texts = append(shapes, b.patches[i].shape), append(texts, b.texts[i]...)
		for k, d := range b.distances[i] {
			if d > 0 && b.texts[i] != nil && b.texts[k] != nil && len(distinct(slices.Concat(b.texts[i], b.texts[k]))) > 1 {
				fewest = min(cmp.Or(fewest, d), d)
			}
		}
	}
	return distinct(shapes), distinct(texts), fewest
}

func (b *bruteWiring) findings() (lines []string) {
	nets := map[string]int{}
	for i := range b.patches {
		if slices.IndexFunc(b.distances[i], func(d int) bool { return d > 0 }) < i {
			continue
		}
		_, texts, fewest := b.net(i)
		if len(texts) > 1 {
			lines = append(lines, fmt.Sprint("short ", texts, fewest))
		}
		for _, text := range texts {
			nets[text]++
		}
	}
	for text, n := range nets {
		if n > 1 {
			lines = append(lines, fmt.Sprint("open ", text, n))
		}
	}
	return lines
}

func distinct(lines []string) []string { return slices.Compact(slices.Sorted(slices.Values(lines))) }

func eachWiring(t *testing.T, check func(*testing.T, *layout.Cell, *bruteWiring, *rand.Rand)) {
	for seed := range uint64(24) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			layout.UseTilesOf(t, []uint64{1, 4, 30, 4096}[seed%4])
			rng := rand.New(rand.NewPCG(seed, 2))
			top := randomWiring(t, rng)
			check(t, top, newBruteWiring(t, top), rng)
		})
	}
}

func TestShortsMatchBruteForce(t *testing.T) {
	longest := 0
	eachWiring(t, func(t *testing.T, top *layout.Cell, brute *bruteWiring, _ *rand.Rand) {
		check, err := top.Shorts(t.Context(), stackWithDevices())
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, short := range check.Shorts {
			got, longest = append(got, fmt.Sprint("short ", short.Texts, len(short.Path))), max(longest, len(short.Path))
			last := geom.Polygon{short.From.At}
			for _, s := range short.Path {
				if !outlinesMeet(last, s.AppendOutline(nil)) {
					t.Errorf("the path of %v breaks before %s", short.Texts, spellShape(s))
				}
				last = s.AppendOutline(nil)
			}
			if short.From.Text >= short.To.Text || !last.Touches(geom.RectOf(short.To.At, short.To.At)) {
				t.Errorf("the path of %v does not lead from %v to %v", short.Texts, short.From, short.To)
			}
		}
		for _, open := range check.Opens {
			got = append(got, fmt.Sprint("open ", open.Text, len(open.Labels)))
		}
		sameSet(t, top.Extent(), got, brute.findings())
	})
	if longest < 5 {
		t.Errorf("the longest path has only %d shapes", longest)
	}
}

func TestNetsAndTheirNamesEndAtDevices(t *testing.T) {
	eachWiring(t, func(t *testing.T, top *layout.Cell, brute *bruteWiring, rng *rand.Rand) {
		stack := stackWithDevices()
		namer, _ := top.NetNamer(stack)
		for range 40 {
			p, layer := geom.Point{X: rng.Int32N(70), Y: rng.Int32N(70)}, layout.Layer{Number: 1 + rng.Uint32N(3)}
			var seeds []layout.Shape
			for _, hit := range collect(t, top.At(t.Context(), p, layer)) {
				seeds = append(seeds, hit.Shape)
			}
			var got, shapes, texts []string
			for _, s := range collect(t, top.Net(t.Context(), stack, seeds...)) {
				got = append(got, spellShape(s))
			}
			if there := brute.at(p, layer.Number); there != nil {
				shapes, texts, _ = brute.net(there[0])
			}
			sameSet(t, geom.RectOf(p, p), distinct(got), shapes)
			names, errNames := namer.Names(t.Context(), geom.RectOf(p, p), layer)
			labels, errLabels := top.NetLabels(t.Context(), stack, seeds...)
			if err := cmp.Or(errNames, errLabels); err != nil || !slices.Equal(names, texts) || !slices.Equal(labels, texts) {
				t.Fatalf("at %v on %v: got %v and %v, %v; want %v", p, layer, names, labels, err, texts)
			}
		}
	})
}

func textsOfShorts(t *testing.T, b *layout.Builder) string {
	top := layouttest.Build(t, b, "top")
	check, err := top.Shorts(t.Context(), top.Layout().Stack())
	if err != nil || check.Nets == 0 {
		t.Fatal(check, err)
	}
	var texts []string
	for _, short := range check.Shorts {
		texts = append(texts, short.Texts...)
	}
	return strings.Join(texts, " ")
}

func TestTheResistorsOfEachProcessPartNets(t *testing.T) {
	layers := func(datatype uint32, numbers ...uint32) (all []layout.Layer) {
		for _, n := range numbers {
			all = append(all, layout.Layer{Number: n, Datatype: datatype})
		}
		return all
	}
	for name, c := range map[string]struct {
		drawn    []layout.Layer // the first is the wire's
		resistor layout.Layer
	}{
		"sky130":     {layers(20, 66, 67, 68), layout.Layer{Number: 66, Datatype: 15}},
		"gf180mcu":   {layers(0, 34, 22, 30, 33, 35, 36, 38, 42), layout.Layer{Number: 110, Datatype: 11}},
		"ihp-sg13g2": {layers(0, 5, 1, 6, 8, 19, 10, 29, 30, 49), layout.Layer{Number: 128}},
	} {
		slanted := geom.Polygon{{X: 40, Y: -5}, {X: 60, Y: 15}, {X: 70, Y: 15}, {X: 50, Y: -5}}
		for want, resistor := range map[string]geom.Polygon{"": slanted, "a b": {{X: 40, Y: -5}, {X: 50, Y: 8}, {X: 60, Y: -5}}} {
			var b layout.Builder
			top := b.Cell("top")
			for _, layer := range c.drawn[1:] {
				top.Box(layer, geom.Rect{MinY: 50, MaxX: 10, MaxY: 60})
			}
			top.Box(c.drawn[0], geom.Rect{MaxX: 100, MaxY: 10})
			top.Polygon(c.resistor, resistor)
			top.Label(c.drawn[0], "a", geom.Point{X: 5, Y: 5})
			top.Label(c.drawn[0], "b", geom.Point{X: 95, Y: 5})
			if got := textsOfShorts(t, &b); got != want {
				t.Errorf("%s, with the resistor %v: got %q, want %q", name, resistor, got, want)
			}
		}
	}
}

// A rail with 5,000 contacts is more than a namer follows, and it must still climb to the stripe.
func TestALargeNetIsNamedFromAbove(t *testing.T) {
	var b layout.Builder
	top, contact := b.Cell("top"), b.Cell("contact")
	contact.Box(layout.Layer{Number: 1}, geom.Rect{MaxX: 5, MaxY: 5})
	top.PlaceArray(contact, geom.Transform{}, layout.Array{Columns: 5000, Rows: 1, Column: geom.Point{X: 10}})
	top.Box(layout.Layer{Number: 2}, geom.Rect{MaxX: 50_000, MaxY: 5})
	top.Box(layout.Layer{Number: 3}, geom.Rect{MinX: 49_000, MaxX: 49_005, MaxY: 5})
	top.Box(layout.Layer{Number: 4}, geom.Rect{MinX: 49_000, MaxX: 49_005, MaxY: 900})
	top.Label(layout.Layer{Number: 4, Datatype: 5}, "vdd", geom.Point{X: 49_000, Y: 900})
	namer, _ := layouttest.Build(t, &b, "top").NetNamer(stackOf(1, 2, 3, 4))
	if names, err := namer.Names(t.Context(), geom.Rect{}, layout.Layer{Number: 1}); err != nil || !slices.Equal(names, []string{"vdd"}) {
		t.Errorf("got %v, %v", names, err)
	}
}
