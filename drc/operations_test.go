package drc_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// unit is so coarse that the engine's margins are smaller than the shapes.
const unit = 0.125

func sample(t testing.TB, seed uint64, o layouttest.Options) *layouttest.Sample {
	o.Layers = 2
	s := layouttest.Random(t, seed, o)
	model.Unwrap(s.Top).Layout.Unit, model.Unwrap(s.Flat).Layout.Unit = unit, unit
	return s
}

func run(t testing.TB, top *layout.Cell, deck *drc.Deck, options drc.Options) *drc.Outcome {
	t.Helper()
	outcome, err := drc.Run(t.Context(), top, deck, options)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func describe(markers []drc.Marker) (texts []string) {
	for _, m := range markers {
		switch p := m.Points; m.Kind {
		case drc.PolygonMarker:
			vertices := len(p)
			for _, hole := range m.Holes {
				vertices += len(hole)
			}
			texts = append(texts, fmt.Sprint(m.Bounds(), int(m.Measured/unit/unit), vertices))
		case drc.EdgeMarker:
			texts = append(texts, geom.Edge{A: p[0], B: p[1]}.String())
		default:
			texts = append(texts, geom.Edge{A: p[0], B: p[1]}.String()+geom.Edge{A: p[2], B: p[3]}.String())
		}
	}
	return texts
}

func sameTexts(t *testing.T, what string, got, want []string) {
	t.Helper()
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		only := func(all, others []string) []string {
			lone := slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(others, s) })
			return lone[:min(len(lone), 3)]
		}
		t.Errorf("%s: %d markers, want %d; false %v, missed %v", what, len(got), len(want), only(got, want), only(want, got))
	}
}

// An operation is a result, and the markers that brute force finds for it.
type operation struct {
	name   string
	result drc.Result
	want   func() []string
}

func polygonOperations(pa, pb picture) []operation {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	boolean := func(keep func(a, b bool) bool) func() []string {
		return func() []string { return pa.combine(pb, keep).markers() }
	}
	picked := func(keep func(picture) bool) func() []string {
		return func() []string { return pa.pick(keep).markers() }
	}
	square := func(p picture) bool { return p.isRectangle() && p.bounds().Width() == p.bounds().Height() }
	return []operation{
		{"layer", a, func() []string { return pa.markers() }},
		{"and", a.And(b), boolean(func(a, b bool) bool { return a && b })},
		{"or", a.Or(b), boolean(func(a, b bool) bool { return a || b })},
		{"not", a.Not(b), boolean(func(a, b bool) bool { return a && !b })},
		{"xor", a.Xor(b), boolean(func(a, b bool) bool { return a != b })},
		{"grown", a.Sized(2 * unit), func() []string { return pa.sized(2).markers() }},
		{"wide", a.Sized(-2 * unit).Sized(2 * unit), func() []string { return pa.sized(-2).sized(2).markers() }},
		{"holes", a.Sized(unit).Holes(), func() []string { return pa.sized(1).holes().markers() }},
		{"small holes", a.Holes().WithArea(0, 6*unit*unit), func() []string {
			return pa.holes().pick(func(p picture) bool { return len(p) < 6 }).markers()
		}},
		{"interacting", a.Interacting(b), picked(func(p picture) bool { return p.shared(pb, 1) > 0 })},
		{"not interacting", a.NotInteracting(b), picked(func(p picture) bool { return p.shared(pb, 1) == 0 })},
		{"outside", a.Outside(b), picked(func(p picture) bool { return p.shared(pb, 0) == 0 })},
		{"not outside", a.NotOutside(b), picked(func(p picture) bool { return p.shared(pb, 0) > 0 })},
		{"inside", a.Inside(b.Sized(3 * unit)), func() []string {
			grown := pb.sized(3)
			return pa.pick(func(p picture) bool { return p.shared(grown, 0) == len(p) }).markers()
		}},
		{"not inside", a.NotInside(b), picked(func(p picture) bool { return p.shared(pb, 0) < len(p) })},
		{"area", a.WithArea(12*unit*unit, 90*unit*unit), picked(func(p picture) bool { return 12 <= len(p) && len(p) < 90 })},
		{"large", a.WithArea(60*unit*unit, math.Inf(1)), picked(func(p picture) bool { return len(p) >= 60 })},
		{"small and alone", a.NotInteracting(b).WithArea(0, 20*unit*unit), picked(func(p picture) bool {
			return len(p) < 20 && p.shared(pb, 1) == 0
		})},
		{"with holes", a.WithHoles(), picked(func(p picture) bool { return len(p.holes()) > 0 })},
		{"without holes", a.WithoutHoles(), picked(func(p picture) bool { return len(p.holes()) == 0 })},
		{"rectangles", a.Rectangles(), picked(picture.isRectangle)},
		{"non-rectangles", a.NonRectangles(), picked(func(p picture) bool { return !p.isRectangle() })},
		{"squares", a.Squares(), picked(square)},
		{"non-squares", a.NonSquares(), picked(func(p picture) bool { return !square(p) })},
		{"snapped", a.Snapped(3 * unit), func() []string {
			snapped := picture{}
			snap := func(v int32) int32 { return int32(math.Floor(float64(v)/3+0.5)) * 3 }
			for p := range pa {
				eachPoint(geom.Rect{MinX: snap(p.X), MinY: snap(p.Y), MaxX: snap(p.X+1) - 1, MaxY: snap(p.Y+1) - 1}, func(q geom.Point) {
					snapped[q] = true
				})
			}
			return snapped.markers()
		}},
	}
}

func edgeOperations(pa, pb picture) []operation {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	sides := pa.sides(nil)
	cut := func(keep func(in, out geom.Point) bool) func() []string {
		return func() []string { return edgeMarkers(pa.sides(keep), nil) }
	}
	long := func(keep func(float64) bool) func() []string {
		return func() []string { return edgeMarkers(sides, keep) }
	}
	paired := func(which int, check slowCheck) func() []string {
		check.distance, check.metric = 3, drc.Projection
		return func() []string {
			pairs := check.pairs()
			return cut(func(in, out geom.Point) bool {
				return slices.ContainsFunc(pairs, func(p [2]geom.Edge) bool {
					return p[which].Bounds().Contains(pixel(in).Intersect(pixel(out))) && p[which].Turn(geom.Edge{A: in, B: out}) > 0
				})
			})()
		}
	}
	apart := func(in, out geom.Point) bool { return !pb[in] && !pb[out] }
	return []operation{
		{"edges", a.Edges(), long(nil)},
		{"edges and", a.Edges().And(b), cut(func(in, out geom.Point) bool { return pb[in] || pb[out] })},
		{"edges not", a.Edges().Not(b), cut(apart)},
		{"inside part", a.Edges().InsidePart(b), cut(func(in, out geom.Point) bool { return pb[in] && pb[out] })},
		{"with length", a.Edges().WithLength(3*unit, 9*unit), long(func(l float64) bool { return 3 <= l && l < 9 })},
		{"without length", a.Edges().WithoutLength(3*unit, math.Inf(1)), long(func(l float64) bool { return l < 3 })},
		{"of length", a.Edges().OfLength(4 * unit), long(func(l float64) bool { return l == 4 })},
		{"not of length", a.Edges().NotOfLength(4 * unit), long(func(l float64) bool { return l != 4 })},
		{"edge space", a.Edges().Not(b).Space(4 * unit), slowCheck{a: pa.sides(apart), distance: 4, unshielded: true}.markers},
		{"edge width", a.Edges().Width(3 * unit), slowCheck{a: sides, aInward: true, bInward: true, distance: 3, unshielded: true}.markers},
		{
			"edge separation", a.Edges().Separation(b.Edges(), 3*unit), slowCheck{a: sides, b: pb.sides(nil), distance: 3, unshielded: true}.markers,
		},
		{"corners", a.Edges().Not(b).Corners(), func() []string {
			corners, kept := picture{}, pa.sides(apart)
			for _, e := range kept {
				if slices.ContainsFunc(kept, func(f side) bool { return f.A == e.B && e.Turn(f.Edge) < 0 }) {
					eachPoint(geom.RectOf(pt(e.B.X-1, e.B.Y-1), e.B), func(p geom.Point) { corners[p] = true })
				}
			}
			return corners.markers()
		}},
		{"off grid", a.OnGrid(2 * unit), func() (texts []string) {
			for _, e := range sides {
				if dot := (geom.Edge{A: e.A, B: e.A}).String(); (e.A.X|e.A.Y)&1 != 0 && !slices.Contains(texts, dot+dot) {
					texts = append(texts, dot+dot)
				}
			}
			return texts
		}},
		{"inner corners", a.WithAngle(180, 360), func() (texts []string) {
			near := func(corner, far geom.Point) geom.Point { // a quarter of a micrometre from the corner
				return pt(corner.X+min(max(far.X-corner.X, -2), 2), corner.Y+min(max(far.Y-corner.Y, -2), 2))
			}
			for _, e := range sides {
				for _, f := range sides {
					if f.A == e.B && e.Turn(f.Edge) > 0 {
						texts = append(texts, geom.Edge{A: near(e.B, e.A), B: e.B}.String()+geom.Edge{A: f.A, B: near(f.A, f.B)}.String())
					}
				}
			}
			return texts
		}},
		{"gaps as polygons", a.Space(4*unit, drc.Projection).Polygons(), func() []string {
			gaps := picture{}
			for _, pair := range (&slowCheck{a: sides, distance: 4, metric: drc.Projection}).pairs() {
				r := pair[0].Bounds().Union(pair[1].Bounds())
				eachPoint(geom.Rect{MinX: r.MinX, MinY: r.MinY, MaxX: r.MaxX - 1, MaxY: r.MaxY - 1}, func(p geom.Point) { gaps[p] = true })
			}
			return gaps.markers()
		}},
		{"first edges", a.Separation(b, 3*unit, drc.Projection).FirstEdges(), paired(0, slowCheck{a: sides, b: pb.sides(nil)})},
		{"second edges", b.Separation(a, 3*unit, drc.Projection).SecondEdges(), paired(1, slowCheck{a: pb.sides(nil), b: sides})},
	}
}

func checkOperations(pa, pb picture) (operations []operation) {
	a, b := drc.Layer(1, 0), drc.Layer(2, 0)
	sa, sb := pa.sides(nil), pb.sides(nil)
	const d = 4
	for _, o := range [][]drc.CheckOption{{drc.Euclidean}, {drc.Projection}, {drc.Square}, {drc.Euclidean, drc.Unshielded}} {
		add := func(name string, result drc.Result, c slowCheck) {
			c.a, c.distance, c.metric, c.unshielded = sa, d, o[0], len(o) > 1
			operations = append(operations, operation{fmt.Sprintf("%s%v", name, o), result, c.markers})
		}
		add("width", a.Width(d*unit, o...), slowCheck{aInward: true, bInward: true, same: true})
		add("space", a.Space(d*unit, o...), slowCheck{})
		add("notch", a.Notch(d*unit, o...), slowCheck{same: true})
		add("isolated", a.Isolated(d*unit, o...), slowCheck{different: true})
		add("separation", a.Separation(b, d*unit, o...), slowCheck{b: sb})
		add("overlap", a.Overlap(b, d*unit, o...), slowCheck{b: sb, aInward: true, bInward: true})
		add("enclosed", a.Enclosed(b, d*unit, o...), slowCheck{b: sb, bInward: true})
		add("enclosing", a.Enclosing(b, d*unit, o...), slowCheck{b: sb, aInward: true})
	}
	return operations
}

func allOperations(pa, pb picture) []operation {
	return slices.Concat(polygonOperations(pa, pb), edgeOperations(pa, pb), checkOperations(pa, pb))
}

func deckOf(operations []operation) *drc.Deck {
	deck := new(drc.Deck)
	for _, op := range operations {
		deck.Rules = append(deck.Rules, drc.Rule{ID: op.name, Results: []drc.Result{op.result}})
	}
	return deck
}

var crowded = layouttest.Options{Size: 4, TopShapes: 160, Placements: 6, Degenerate: true}

func TestEveryOperationAgreesWithBruteForce(t *testing.T) {
	fired := map[string]bool{}
	for seed := range seeds(3) {
		s := sample(t, seed, crowded)
		operations := allOperations(paint(s.Shapes, 1), paint(s.Shapes, 2))
		whole, tiled := run(t, s.Top, deckOf(operations), drc.Options{}), run(t, s.Top, deckOf(operations), drc.Options{Tile: 23 * unit})
		for i, op := range operations {
			want := op.want()
			sameTexts(t, fmt.Sprintf("seed %d, %s", seed, op.name), describe(whole.Rules[i].Markers), want)
			sameTexts(t, fmt.Sprintf("seed %d, %s in tiles", seed, op.name), describe(tiled.Rules[i].Markers), want)
			fired[op.name] = fired[op.name] || len(want) > 0
		}
	}
	for name, any := range fired {
		if !any {
			t.Errorf("no layout violates %s", name)
		}
	}
}
