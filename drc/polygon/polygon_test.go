package polygon

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// A sample is one random set, with the same as a deck has it and as the unit squares that it covers.
type sample struct {
	Set
	deck    drc.Polygons
	squares map[geom.Point]bool // true only if nothing is slanted
}

// A sampler draws random sets over one layout. The caller's own polygons are on layers too, for the deck to read.
type sampler struct {
	*rand.Rand
	side   int32
	top    *layout.Cell
	leaves []sample
}

func (s *sampler) box(longest int32) geom.Rect {
	x, y := s.Int32N(s.side)-s.side/2, s.Int32N(s.side)-s.side/2
	return geom.Rect{MinX: x, MinY: y, MaxX: x + s.Int32N(longest), MaxY: y + s.Int32N(longest)}
}

// ring returns an outline that may cross itself.
func (s *sampler) ring(longest int32, slanted bool) (ring geom.Polygon) {
	within := s.box(longest)
	point := func() geom.Point {
		return geom.Point{X: within.MinX + s.Int32N(int32(within.Width())+1), Y: within.MinY + s.Int32N(int32(within.Height())+1)}
	}
	if slanted {
		return geom.Polygon{point(), point(), point(), point()}[:3+s.IntN(2)]
	}
	corners := geom.Polygon{point(), point(), point(), point()}[:2+s.IntN(3)]
	for i, p := range corners {
		ring = append(ring, p, geom.Point{X: corners.Edge(i).B.X, Y: p.Y})
	}
	return ring
}

func newSampler(t *testing.T, seed uint64, side int32, slanted bool) *sampler {
	s := &sampler{Rand: rand.New(rand.NewPCG(seed, 1)), side: side}
	var b layout.Builder
	drawn := make([][]Polygon, 3)
	for layer := range drawn {
		for range s.IntN(25) {
			ring := s.ring(side/3, slanted && s.IntN(4) == 0)
			drawn[layer] = append(drawn[layer], Polygon{Hull: ring})
			b.Cell("part").Polygon(layout.Layer{Number: uint32(layer)}, ring)
		}
	}
	b.Cell("top").Place(b.Cell("part"), geom.Transform{})
	b.Cell("top").Box(layout.Layer{Number: 9}, geom.Rect{}.Grow(int64(side)))
	l, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	s.top = l.Tops()[0]
	for layer, polygons := range drawn {
		for _, set := range []Set{Of(polygons...), Layer(s.top, layout.Layer{Number: uint32(layer)})} {
			leaf := sample{Set: set, deck: drc.Layer(uint32(layer), 0)}
			if !slanted {
				leaf.squares = squaresOf(polygons)
			}
			s.leaves = append(s.leaves, leaf)
		}
	}
	return s
}

func squaresIn(r geom.Rect) (squares []geom.Point) {
	for x := r.MinX; x < r.MaxX; x++ {
		for y := r.MinY; y < r.MaxY; y++ {
			squares = append(squares, geom.Point{X: x, Y: y})
		}
	}
	return squares
}

func squaresOf(polygons []Polygon) map[geom.Point]bool {
	squares := map[geom.Point]bool{}
	for _, p := range polygons {
		for _, at := range squaresIn(p.Hull.Bounds()) {
			covers := func(ring geom.Polygon) bool {
				winding := 0
				for i := range ring {
					if e := ring.Edge(i); e.A.X <= at.X && (e.A.Y <= at.Y) != (e.B.Y <= at.Y) {
						winding += e.A.Compare(e.B)
					}
				}
				return winding != 0
			}
			if covers(p.Hull) && !slices.ContainsFunc(p.Holes, covers) {
				squares[at] = true
			}
		}
	}
	return squares
}

func (s *sampler) sample(depth int) sample {
	if depth == 0 {
		return s.leaves[s.IntN(len(s.leaves))]
	}
	a, b, by := s.sample(depth-1), s.sample(s.IntN(depth)), (s.Int32N(5)-2)*(s.side/40)
	var made sample
	var covers func(p geom.Point) bool
	switch s.IntN(6) {
	case 0:
		made, covers = sample{Set: a.And(b.Set), deck: a.deck.And(b.deck)}, func(p geom.Point) bool { return a.squares[p] && b.squares[p] }
	case 1:
		made, covers = sample{Set: a.Or(b.Set), deck: a.deck.Or(b.deck)}, func(p geom.Point) bool { return a.squares[p] || b.squares[p] }
	case 2:
		made, covers = sample{Set: a.Not(b.Set), deck: a.deck.Not(b.deck)}, func(p geom.Point) bool { return a.squares[p] && !b.squares[p] }
	case 3:
		made, covers = sample{Set: a.Xor(b.Set), deck: a.deck.Xor(b.deck)}, func(p geom.Point) bool { return a.squares[p] != b.squares[p] }
	default:
		made = sample{Set: a.Sized(by), deck: a.deck.Sized(float64(by) / 1000)}
		covers = func(p geom.Point) bool {
			near := squaresIn(geom.Rect{MinX: p.X, MinY: p.Y, MaxX: p.X + 1, MaxY: p.Y + 1}.Grow(int64(max(by, -by))))
			return slices.ContainsFunc(near, func(q geom.Point) bool { return a.squares[q] == (by > 0) }) == (by > 0)
		}
	}
	if a.squares != nil {
		made.squares = map[geom.Point]bool{}
		for _, p := range squaresIn(geom.Rect{}.Grow(int64(s.side))) {
			if covers(p) {
				made.squares[p] = true
			}
		}
	}
	return made
}

func must(t *testing.T, s Set, window geom.Rect, mostShapes int) []Polygon {
	t.Helper()
	polygons, err := s.polygons(t.Context(), window, mostShapes)
	if err != nil {
		t.Fatal(err)
	}
	return polygons
}

func TestSetsCoverWhatBruteForceDoes(t *testing.T) {
	for seed := range uint64(60) {
		s := newSampler(t, seed, 40, false)
		made := s.sample(s.IntN(4))
		for _, window := range []geom.Rect{s.box(40), s.box(10), geom.Rect{}.Grow(40)} {
			want := map[geom.Point]bool{}
			for _, p := range squaresIn(window) {
				if made.squares[p] {
					want[p] = true
				}
			}
			for _, most := range []int{0, mostInOneFrame} {
				if got := must(t, made.Set, window, most); !reflect.DeepEqual(squaresOf(got), want) {
					t.Fatalf("seed %d, window %v, at most %d shapes in a frame: got %v", seed, window, most, got)
				}
			}
		}
	}
}

func TestSetsGiveThePolygonsOfADeck(t *testing.T) {
	for seed := range uint64(300) {
		s := newSampler(t, seed, []int32{200, 4000}[seed%2], true)
		made, window := s.sample(s.IntN(4)), s.box(s.side/int32(1+seed%5)).Grow(1)
		um := func(v int32) float64 { return float64(v) / 1000 }
		cut := made.deck.And(drc.Box(um(window.MinX), um(window.MinY), um(window.MaxX), um(window.MaxY)))
		outcome, err := drc.Run(t.Context(), s.top, &drc.Deck{Rules: []drc.Rule{
			{ID: "set", Results: []drc.Result{cut}}, {ID: "some input", Results: []drc.Result{drc.Layer(9, 0)}},
		}}, drc.Options{Plain: true})
		if err != nil {
			t.Fatal(err)
		}
		var want []Polygon
		for _, marker := range outcome.Rules[0].Markers {
			p := Polygon{Hull: marker.Points}
			for _, hole := range marker.Holes {
				p.Holes = append(p.Holes, hole)
			}
			want = append(want, p)
		}
		slices.SortFunc(want, func(a, b Polygon) int { return slices.CompareFunc(a.Hull, b.Hull, geom.Point.Compare) })
		for _, most := range []int{0, mostInOneFrame} {
			if got := must(t, made.Set, window, most); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("seed %d, at most %d shapes in a frame:\ngot  %v\nwant %v", seed, most, got, want)
			}
		}
		if again := must(t, Of(want...), geom.Everywhere(), 0); fmt.Sprint(again) != fmt.Sprint(want) {
			t.Fatalf("seed %d: a result changes when it is given back:\ngot  %v\nwant %v", seed, again, want)
		}
	}
}

func TestHolesMayLieAnywhereAndCutOnlyTheirOwnPolygon(t *testing.T) {
	for seed := range uint64(100) {
		s := newSampler(t, seed, 12, false)
		polygons := make([]Polygon, 3)
		for i := range polygons {
			polygons[i] = Polygon{s.ring(30, false), []geom.Polygon{s.ring(12, false), s.ring(12, false)}}
		}
		set := Of(polygons...).And(Layer(s.top, layout.Layer{Number: 9}).Sized(50))
		for _, most := range []int{0, mostInOneFrame} {
			if got := must(t, set, geom.Everywhere(), most); !reflect.DeepEqual(squaresOf(got), squaresOf(polygons)) {
				t.Fatalf("seed %d: %v gave %v", seed, polygons, got)
			}
		}
	}
}

func TestAResultThatIsDrawnIntoALayoutReadsBack(t *testing.T) {
	for seed := range uint64(40) {
		s, layer := newSampler(t, seed, 40, false), layout.Layer{Number: 20}
		want := must(t, Boxes(s.box(80)).Xor(s.sample(1).Set), geom.Everywhere(), mostInOneFrame)
		e := layout.NewEditor(s.top.Layout())
		for _, p := range want {
			if _, err := e.AddPolygon("part", layer, p.Hull, p.Holes); err != nil {
				t.Fatalf("seed %d: %v: %v", seed, p, err)
			}
		}
		for _, most := range []int{0, mostInOneFrame} {
			if got := must(t, Layer(e.Layout().Tops()[0], layer), geom.Everywhere(), most); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d:\ngot  %v\nwant %v", seed, got, want)
			}
		}
	}
}

func TestResultsAreNotCapped(t *testing.T) {
	const columns, rows = 1500, drc.DefaultMaxMarkers/1500 + 1
	var b layout.Builder
	b.Cell("cut").Box(layout.Layer{}, geom.Rect{MaxX: 100, MaxY: 100})
	b.Cell("top").PlaceArray(b.Cell("cut"), geom.Transform{},
		layout.Array{Columns: columns, Rows: rows, Column: geom.Point{X: 400}, Row: geom.Point{Y: 400}})
	l, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if got := len(must(t, Layer(l.Tops()[0], layout.Layer{}), geom.Everywhere(), mostInOneFrame)); got != columns*rows {
		t.Errorf("got %d polygons, want %d", got, columns*rows)
	}
}

func TestEmptyIsAnAnswer(t *testing.T) {
	s, box := newSampler(t, 1, 40, false), Boxes(geom.Rect{MaxX: 10, MaxY: 10})
	absent := Layer(s.top, layout.Layer{Number: 77})
	for i, set := range []Set{{}, Of(), Boxes(geom.Rect{MaxX: 5}), absent, absent.Sized(5), box.And(Set{}), box.Xor(box), box.Sized(-5)} {
		if got := must(t, set, geom.Everywhere(), mostInOneFrame); got != nil {
			t.Errorf("set %d: got %v", i, got)
		}
	}
	for _, window := range []geom.Rect{geom.Nowhere(), {MaxX: 10}, {MinX: 10, MaxX: 20, MaxY: 10}} {
		if got := must(t, box, window, mostInOneFrame); got != nil {
			t.Errorf("window %v: got %v", window, got)
		}
	}
}

func TestMistakesAreErrors(t *testing.T) {
	line, box := geom.Polygon{{}, {X: 5, Y: 5}}, Boxes(geom.Rect{MaxX: 10, MaxY: 10})
	coarse := layout.Builder{Unit: 0.005}
	coarse.Cell("top")
	l, err := coarse.Build()
	if err != nil {
		t.Fatal(err)
	}
	for want, set := range map[string]Set{
		"polygon 0 has 2 points": Of(Polygon{Hull: line}),
		"hole 0 of polygon 0":    Of(Polygon{append(line, geom.Point{X: 9}), []geom.Polygon{line}}),
		"box 1 is empty":         Boxes(geom.Rect{}, geom.Nowhere()),
		"no cell":                Layer(nil, layout.Layer{}),
		"0.005 and 0.001 um":     Layer(l.Tops()[0], layout.Layer{}).Or(newSampler(t, 1, 40, false).leaves[1].Set),
	} {
		if _, err := box.And(set.Sized(1)).Polygons(t.Context(), geom.Everywhere()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for i, set := range []Set{Boxes(geom.Everywhere()), box.Sized(math.MaxInt32), box.Sized(math.MinInt32)} {
		if _, err := set.Polygons(t.Context(), geom.Everywhere()); !errors.Is(err, layout.ErrOutOfRange) {
			t.Errorf("set %d: got %v", i, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := box.Polygons(ctx, geom.Everywhere()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

func TestASetThatIsReadTwiceIsComputedOnce(t *testing.T) {
	set := Boxes(geom.Rect{MaxX: 10, MaxY: 10})
	for range 100 {
		set = set.Or(set.Sized(1))
	}
	if got := fmt.Sprint(must(t, set, geom.Everywhere(), 0)); got != "[{(-100,-100;-100,110;110,110;110,-100) []}]" {
		t.Errorf("got %s", got)
	}
}

func TestManyGoroutinesShareASet(t *testing.T) {
	set := newSampler(t, 3, 200, true).sample(3).Set
	want := must(t, set, geom.Everywhere(), mostInOneFrame)
	var group sync.WaitGroup
	for i := range 16 {
		group.Go(func() {
			if got, err := set.polygons(t.Context(), geom.Everywhere(), i%2*mostInOneFrame); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		})
	}
	group.Wait()
}

func BenchmarkTwoBoxes(b *testing.B) {
	for b.Loop() {
		both := Boxes(geom.Rect{MaxX: 100, MaxY: 100}).And(Boxes(geom.Rect{MinX: 50, MinY: 50, MaxX: 150, MaxY: 150}))
		if _, err := both.Polygons(b.Context(), geom.Everywhere()); err != nil {
			b.Fatal(err)
		}
	}
}
