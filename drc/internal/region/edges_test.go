package region

import (
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
)

// steps are the directions that edges run along each unit step of some lines.
type steps map[geom.Edge]int32

func stepsOf(edges []geom.Edge) steps {
	all := steps{}
	for _, e := range edges {
		way := int32(1)
		if e.B.Compare(e.A) < 0 {
			e, way = e.Reversed(), -1
		}
		dx, dy := e.Delta()
		count := GCD(abs(dx), abs(dy))
		for p := e.A; p != e.B; {
			next := geom.Point{X: p.X + int32(dx/count), Y: p.Y + int32(dy/count)}
			all[geom.Edge{A: p, B: next}], p = all[geom.Edge{A: p, B: next}]+way, next
		}
	}
	return all
}

func TestEdgesMergeAndCombineAlongTheirLines(t *testing.T) {
	eachSeed(t, 20, func(t *testing.T, rng *rand.Rand, _ *Workspace) {
		var drawn [2]steps
		var sets [2]*Region
		for i := range sets {
			var edges []geom.Edge
			for range 150 {
				heading := [...]geom.Point{{X: 1}, {Y: 1}, {X: 1, Y: -1}, {X: 2, Y: 1}}[rng.IntN(4)]
				from, length := geom.Point{X: rng.Int32N(8), Y: rng.Int32N(8)}, rng.Int32N(9)-4
				edges = append(edges, geom.Edge{A: from, B: geom.Point{X: from.X + length*heading.X, Y: from.Y + length*heading.Y}})
			}
			drawn[i], sets[i] = stepsOf(edges), EdgeSet(edges)
		}
		for rule, direction := range map[Rule]func(a, b int32) int32{
			Positive: func(a, b int32) int32 { return sign(a + b) },
			And:      func(a, b int32) int32 { return a * b * b },
			Not:      func(a, b int32) int32 { return a * (1 - b*b) },
			Xor:      func(a, b int32) int32 { return (a + b) * (1 - a*a*b*b) },
		} {
			result := CombineEdges(sets[0], sets[1], rule)
			got := stepsOf(result.edges())
			for _, some := range [...]steps{drawn[0], drawn[1], got} {
				for step := range some {
					if want := direction(sign(drawn[0][step]), sign(drawn[1][step])); got[step] != want {
						t.Fatalf("rule %b: %v runs %d, want %d", rule, step, got[step], want)
					}
				}
			}
			for _, e := range result.edges() {
				for _, f := range result.edges() {
					if e.B == f.A && e.Turn(f) == 0 && e.Along(f) > 0 {
						t.Fatalf("rule %b: %v and %v are not joined", rule, e, f)
					}
				}
			}
		}
	})
}

func TestShapesThatLieManyDeepMergeInFewSteps(t *testing.T) {
	const count, side = 1000, 5000
	for _, slanted := range []bool{false, true} {
		w := new(Workspace)
		s := w.NewSweep(geom.Rect{}.Grow(2 * side))
		for i := range int32(count) {
			s.AddBox(geom.Rect{MinX: i, MinY: i, MaxX: side + i, MaxY: side + i}, 1)
		}
		want := int64(2 * (side*side + (count-1)*(2*side-1)))
		if slanted {
			s.AddPolygon(geom.Polygon{{X: 0, Y: 0}, {X: -10, Y: 10}, {X: 0, Y: 10}}, 1)
			want += 100
		}
		r := w.Merge(s, Positive)
		checkBoundary(t, r)
		if got := w.Polygons(r).List; len(got) != 1 || got[0].TwiceArea != want || len(w.steps) > 100*count {
			t.Errorf("got %v after %d steps, want twice the area %d", got, len(w.steps), want)
		}
	}
}
