package region

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

const side = 120

var everything = geom.Rect{MaxX: side, MaxY: side}.Grow(3 * side)

func pt(x, y int32) geom.Point { return geom.Point{X: x, Y: y} }

func randomPoint(rng *rand.Rand) geom.Point { return pt(rng.Int32N(side), rng.Int32N(side)) }

// scatter returns clockwise triangles and boxes.
func scatter(rng *rand.Rand, n int) (shapes []geom.Polygon) {
	for len(shapes) < n {
		p := randomPoint(rng)
		near := func() geom.Point { return pt(p.X+rng.Int32N(61)-30, p.Y+rng.Int32N(61)-30) }
		shape := geom.Polygon{p, near(), near()}
		if corners := geom.RectOf(p, near()).Corners(); rng.IntN(2) == 0 {
			shape = corners[:]
		}
		if shape.Area() > 0 {
			slices.Reverse(shape)
		}
		if shape.Area() != 0 {
			shapes = append(shapes, shape)
		}
	}
	return shapes
}

func (w *Workspace) merged(frame geom.Rect, shapes ...geom.Polygon) *Region {
	sweep := w.NewSweep(frame)
	for _, shape := range shapes {
		sweep.AddPolygon(shape, 1)
	}
	return w.Merge(sweep, Positive)
}

func (r *Region) edges() (edges []geom.Edge) {
	for i := range int32(r.Len()) {
		edges = append(edges, r.Edge(i))
	}
	return edges
}

func edgesOf(shapes []geom.Polygon) (edges []geom.Edge) {
	for _, shape := range shapes {
		for i := range shape {
			edges = append(edges, shape.Edge(i))
		}
	}
	return edges
}

// probe returns the winding number of edges at p, and how far the nearest is.
func probe(edges []geom.Edge, p geom.Point) (winding int, clearance float64) {
	clearance = math.Inf(1)
	for _, e := range edges {
		if up := upward(e, 1); up.A.Y <= p.Y && p.Y < up.B.Y && up.Side(p) < 0 {
			winding += int(up.weight)
		}
		clearance = min(clearance, e.Distance(p))
	}
	return winding, clearance
}

// checkBoundary fails unless r's edges form rings that meet only at their ends.
func checkBoundary(t *testing.T, r *Region) {
	t.Helper()
	edges := r.edges()
	for i, e := range edges {
		if e.A == e.B || edges[r.next[i]].A != e.B {
			t.Fatalf("edge %v leads to %v", e, edges[r.next[i]])
		}
		for _, f := range edges[:i] {
			if e.Meets(f) && e.A != f.A && e.A != f.B && e.B != f.A && e.B != f.B {
				t.Fatalf("edges %v and %v cross", e, f)
			}
		}
	}
}

// checkCover fails unless r holds just the points that want accepts, among those that it is sure of.
func checkCover(t *testing.T, rng *rand.Rand, r *Region, want func(geom.Point) (inside, sure bool)) {
	t.Helper()
	checkBoundary(t, r)
	edges := r.edges()
	for range 400 {
		p := randomPoint(rng)
		if inside, sure := want(p); sure {
			if winding, _ := probe(edges, p); winding != 0 != inside || winding < 0 || winding > 1 {
				t.Fatalf("at %v the winding number is %d, and inside should be %v", p, winding, inside)
			}
		}
	}
}

func eachSeed(t *testing.T, seeds uint64, test func(*testing.T, *rand.Rand, *Workspace)) {
	for seed := range seeds {
		test(t, rand.New(rand.NewPCG(seed, 0)), new(Workspace))
		if t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

func TestBooleansAtAnyAngle(t *testing.T) {
	rules := map[Rule]func(a, b bool) bool{
		Positive: func(a, b bool) bool { return a || b }, And: func(a, b bool) bool { return a && b },
		Not: func(a, b bool) bool { return a && !b }, Xor: func(a, b bool) bool { return a != b },
	}
	eachSeed(t, 12, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		a, b := scatter(rng, 16), scatter(rng, 16)
		edgesA, edgesB := edgesOf(a), edgesOf(b)
		for rule, want := range rules {
			sweep := w.NewSweep(everything)
			sweep.AddRegion(w.merged(everything, a...), 1)
			sweep.AddRegion(w.merged(everything, b...), 2)
			checkCover(t, rand.New(rand.NewPCG(1, 1)), w.Merge(sweep, rule), func(p geom.Point) (bool, bool) {
				inA, clearA := probe(edgesA, p)
				inB, clearB := probe(edgesB, p)
				return want(inA > 0, inB > 0), min(clearA, clearB) > 1.5 // two roundings
			})
		}
	})
}

func TestMergingABoundaryChangesNothing(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		r, sweep := w.merged(everything, scatter(rng, 30)...), w.NewSweep(everything)
		sweep.AddRegion(r, 1)
		if again := w.Merge(sweep, Positive); !reflect.DeepEqual(again.edges(), r.edges()) {
			t.Errorf("got %v, want %v", again.edges(), r.edges())
		}
	})
}

func TestACrossingRoundsHalvesDown(t *testing.T) {
	for _, c := range []struct {
		e, f geom.Edge
		want geom.Point
	}{
		{geom.Edge{A: pt(0, 0), B: pt(3, 3)}, geom.Edge{A: pt(0, 3), B: pt(3, 0)}, pt(1, 1)},
		{geom.Edge{A: pt(0, 0), B: pt(-3, -3)}, geom.Edge{A: pt(0, -3), B: pt(-3, 0)}, pt(-2, -2)},
		{geom.Edge{A: pt(0, 0), B: pt(3, 2)}, geom.Edge{A: pt(1, -5), B: pt(1, 5)}, pt(1, 1)},
	} {
		for _, e := range []geom.Edge{c.e, c.e.Reversed()} {
			if got, exact := crossing(e, c.f); got != c.want || exact {
				t.Errorf("%v crosses %v at %v, exact %v; want %v", e, c.f, got, exact, c.want)
			}
		}
	}
}

func TestSizingAtAnyAngle(t *testing.T) {
	eachSeed(t, 24, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		r := w.merged(everything, scatter(rng, 30)...)
		edges := r.edges()
		for _, d := range []int32{6, -5} {
			sweep := w.NewSweep(everything)
			w.AddSized(sweep, r, Even(d))
			reach := math.Abs(float64(d))
			checkCover(t, rng, w.Merge(sweep, Positive), func(p geom.Point) (bool, bool) {
				winding, clearance := probe(edges, p)
				if clearance < reach-1.5 {
					return d > 0, true
				}
				return winding > 0, winding > 0 == (d > 0) && clearance > 1 || clearance > reach*math.Sqrt2+1.5 // a corner runs on
			})
		}
	})
}

func TestPolygonsAtAnyAngle(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		pieces := w.Polygons(w.merged(everything, scatter(rng, 40)...))
		outlines := make([][]geom.Polygon, len(pieces.List))
		for label := range outlines {
			marked := make([]bool, len(outlines))
			marked[label] = true
			outlines[label] = slices.Collect(pieces.AppendShapes(nil, marked, new(shape.Arena))[0].Rings)
		}
		var tiled []shape.Facts
		for _, tile := range []geom.Rect{
			{MinX: -side, MinY: -side, MaxX: 50, MaxY: 2 * side}, {MinX: 50, MinY: -side, MaxX: 2 * side, MaxY: 2 * side},
		} {
			shares := pieces.Shares(tile)
			for label := range int32(len(outlines)) {
				tiled = append(tiled, shares.Of(pieces, label).Moved(7, -3).Moved(-7, 3).Facts)
			}
		}
		for label, rings := range outlines {
			area := -rings[0].Area()
			for _, hole := range rings[1:] {
				area -= hole.Area()
				if hole.Area() <= 0 || rings[0].Distance(hole[0]) > 0 {
					t.Errorf("%v is no hole of %v", hole, rings[0])
				}
			}
			left, right := tiled[label], tiled[len(outlines)+label]
			if got := pieces.List[label]; got != (Piece{int64(2 * area), rings[0].Bounds()}) || left.TwiceArea+right.TwiceArea != got.TwiceArea {
				t.Errorf("%v is summed up as %v, and shared as %v and %v", rings, got, left, right)
			}
			if holes := int(1 - left.Turns - right.Turns); holes != len(rings)-1 {
				t.Errorf("%v is said to have %d holes", rings, holes)
			}
		}
	})
}

// distanceIn measures p in the metric of a zone to the left of e. It is infinite where the zone cannot reach.
func distanceIn(metric Metric, e geom.Edge, x, y float64) float64 {
	dx, dy := e.Delta()
	x, y = x-float64(e.A.X), y-float64(e.A.Y)
	along, depth := (x*float64(dx)+y*float64(dy))/e.Length(), (y*float64(dx)-x*float64(dy))/e.Length()
	past := max(-along, along-e.Length(), 0)
	switch {
	case depth < 0 || metric == Projection && past > 0:
		return math.Inf(1)
	case metric == Square:
		return max(depth, past)
	}
	return math.Hypot(depth, past)
}

// sampleZone returns the ends of the part of f that is closer than d to e, by trying points along it.
func sampleZone(metric Metric, e, f geom.Edge, d float64) (part geom.Edge, length float64) {
	const steps = 500
	dx, dy := f.Delta()
	for i := range steps + 1 {
		t := float64(i) / steps
		if distanceIn(metric, e, float64(f.A.X)+t*float64(dx), float64(f.A.Y)+t*float64(dy)) < d {
			part.B = pointAlong(f, t)
			if length == 0 {
				part.A = part.B
			}
			length += f.Length() / steps
		}
	}
	return part, length
}

func TestPairsAtAnyAngleAgreeWithSampling(t *testing.T) {
	const d = 9
	eachSeed(t, 6, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		a, b := w.merged(everything, scatter(rng, 10)...), w.merged(everything, scatter(rng, 10)...)
		for _, metric := range []Metric{Euclidean, Projection, Square} {
			found := map[[2]int32]Pair{}
			w.Pairs(Check{Clearance{Distance: d, Metric: metric}, Side{Region: a}, Side{Region: b}}, func(pair *Pair) {
				found[[2]int32{pair.I, pair.J}] = *pair
			})
			for i, e := range a.edges() {
				for j, f := range b.edges() {
					pair, violates := found[[2]int32{int32(i), int32(j)}]
					if e.Along(f) >= 0 || !e.Bounds().Grow(2*d).Touches(f.Bounds()) {
						if violates {
							t.Errorf("metric %d: %v and %v cannot violate", metric, e, f)
						}
						continue
					}
					first, firstLength := sampleZone(metric, f, e, d)
					second, secondLength := sampleZone(metric, e, f, d)
					apart := func(p, q geom.Edge) float64 {
						return max(geom.Edge{A: p.A, B: q.A}.Length(), geom.Edge{A: p.B, B: q.B}.Length())
					}
					switch plain := min(firstLength, secondLength) > 0.3 && e.Turn(f) != 0; {
					case plain && (!violates || apart(pair.First, first) > 1.5 || apart(pair.Second, second) > 1.5):
						t.Errorf("metric %d: %v and %v give %v, want %v %v", metric, e, f, pair, first, second)
					case violates && (firstLength == 0 && pair.First.Length() > 1.5 || secondLength == 0 && pair.Second.Length() > 1.5):
						t.Errorf("metric %d: %v and %v give %v, want nothing", metric, e, f, pair)
					}
				}
			}
		}
	})
}

func TestNearMissesNoPair(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		a := Side{Region: w.merged(everything, scatter(rng, 30)...), Inward: rng.IntN(2) == 0}
		for _, b := range []Side{a, {Region: w.merged(everything, scatter(rng, 30)...), Inward: rng.IntN(2) == 0}} {
			check := Check{Clearance{Distance: 1 + rng.Int32N(20), Metric: Metric(rng.IntN(3)), AngleLimit: float64(45 * rng.IntN(5))}, a, b}
			want := 0
			for i := range int32(a.Len()) {
				for j := range int32(b.Len()) {
					if _, violates := check.Pair(a.Edge(i), b.Edge(j), i, j); violates && (a != b || i < j) {
						want++
					}
				}
			}
			got := 0
			w.Pairs(check, func(*Pair) { got++ })
			if got != want {
				t.Errorf("distance %d, metric %d: %d pairs, want %d", check.Distance, check.Metric, got, want)
			}
		}
	})
}

func TestCutEdgesAtAnyAngle(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		a, b := w.merged(everything, scatter(rng, 10)...), w.merged(everything, scatter(rng, 25)...)
		edges, length := b.edges(), 0.0
		for _, place := range []Place{Outside, OnOutline, Inside} {
			for _, e := range w.CutEdges(a, b, place).edges() {
				winding, clearance := probe(edges, pointAlong(e, 0.5))
				if _, off := probe(a.edges(), e.A); off > 1 || clearance > 1.5 && place != [...]Place{Outside, Inside}[winding] {
					t.Errorf("%v is not in place %d", e, place)
				}
			}
		}
		for _, e := range a.edges() {
			// One at a time, since the two sides of a sliver may round to one line and cancel.
			for _, place := range []Place{Outside, OnOutline, Inside} {
				for _, part := range w.CutEdges(EdgeSet([]geom.Edge{e}), b, place).edges() {
					length += part.Length()
				}
			}
			length -= e.Length()
		}
		if math.Abs(length) > 8 {
			t.Errorf("the stretches are %g longer than the edges", length)
		}
	})
}

func TestAnglesAndGrid(t *testing.T) {
	notched := new(Workspace).merged(everything, geom.Polygon{pt(0, 0), pt(0, 40), pt(10, 40), pt(12, 10), pt(14, 40), pt(40, 0)})
	var sharp []geom.Point
	for _, corner := range notched.AppendTurns(nil, func(turn float64) bool { return turn < -90 }, everything) {
		sharp = append(sharp, corner.In.B)
	}
	off := notched.AppendOffGrid(nil, geom.Point{X: 5, Y: 5}, everything)
	slices.SortFunc(sharp, geom.Point.Compare)
	slices.SortFunc(off, geom.Point.Compare)
	if want := []geom.Point{pt(14, 40), pt(40, 0)}; !slices.Equal(sharp, want) {
		t.Errorf("sharp corners: got %v, want %v", sharp, want)
	}
	if want := []geom.Point{pt(12, 10), pt(14, 40)}; !slices.Equal(off, want) {
		t.Errorf("off the grid: got %v, want %v", off, want)
	}
}

func TestACutLeavesNothingBeyondItsFrame(t *testing.T) {
	var w Workspace
	var wires []geom.Polygon
	for x := int32(0); x < 100; x += 20 { // the left side of each leaves the frame at a slant, and the right side upright
		wires = append(wires, geom.Polygon{pt(x, 0), pt(x, 40), pt(x+7, 63), pt(x+10, 63), pt(x+10, 0)})
	}
	frame := geom.Rect{MinX: -10, MinY: -10, MaxX: 110, MaxY: 50}
	pieces := w.Polygons(w.Cut(w.merged(everything, wires...), frame, frame.Grow(-20)))
	if len(pieces.List) != len(wires) || slices.ContainsFunc(pieces.List, func(p Piece) bool { return !frame.Contains(p.Bounds) }) {
		t.Errorf("%d wires are cut into %+v", len(wires), pieces.List)
	}
}
