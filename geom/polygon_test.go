package geom_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
)

func polygon(coordinates ...int32) (p geom.Polygon) {
	for xy := range slices.Chunk(coordinates, 2) {
		p = append(p, geom.Point{X: xy[0], Y: xy[1]})
	}
	return p
}

func pointWithin(rng *rand.Rand, reach int32) geom.Point {
	return geom.Point{X: rng.Int32N(2*reach+1) - reach, Y: rng.Int32N(2*reach+1) - reach}
}

func TestSideAndAlongAreExactOverTheWholeRange(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	coordinate := func() int32 {
		return []int32{math.MinInt32 + rng.Int32N(3), math.MaxInt32 - rng.Int32N(3), rng.Int32N(3) - 1, int32(rng.Uint32())}[rng.IntN(4)]
	}
	point := func() geom.Point { return geom.Point{X: coordinate(), Y: coordinate()} }
	times := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
	for range 20_000 {
		e, p := geom.Edge{A: point(), B: point()}, point()
		f := geom.Edge{A: e.A, B: p}
		ex, ey := e.Delta()
		fx, fy := f.Delta()
		if e.Side(p) != times(ex, fy).Cmp(times(ey, fx)) || e.Along(f) != times(ex, fx).Cmp(times(-ey, fy)) {
			t.Fatalf("%v and %v: side %d, along %d", e, p, e.Side(p), e.Along(f))
		}
	}
}

// octilinear returns a closed walk along axes and diagonals, which may cross and retrace itself.
// All its crossings with itself and with the grid lie at multiples of a half.
func octilinear(rng *rand.Rand) geom.Polygon {
	p := geom.Polygon{pointWithin(rng, 3)}
	for range 1 + rng.IntN(6) {
		last, heading, length := p[len(p)-1], pointWithin(rng, 1), 1+rng.Int32N(4)
		p = append(p, geom.Point{X: last.X + heading.X*length, Y: last.Y + heading.Y*length})
	}
	return append(p, geom.Point{X: p[0].X, Y: p[len(p)-1].Y})
}

// winds sums the angles that the edges subtend at a point that is on none.
func winds(p geom.Polygon, x, y float64) bool {
	sum := 0.0
	for i := range p {
		e := p.Edge(i)
		ax, ay, bx, by := float64(e.A.X)-x, float64(e.A.Y)-y, float64(e.B.X)-x, float64(e.B.Y)-y
		sum += math.Atan2(ax*by-ay*bx, ax*bx+ay*by)
	}
	return math.Abs(sum) > math.Pi
}

// traced returns the points of an octilinear outline at steps of a half, doubled.
func traced(p geom.Polygon) (points []geom.Point) {
	for i := range p {
		e := p.Edge(i)
		dx, dy := e.B.X-e.A.X, e.B.Y-e.A.Y
		steps := max(dx, -dx, dy, -dy, 1)
		for k := range 2*steps + 1 {
			points = append(points, geom.Point{X: 2*e.A.X + k*dx/steps, Y: 2*e.A.Y + k*dy/steps})
		}
	}
	return points
}

func TestPolygonsAgreeWithSampling(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 3000 {
		p, r := octilinear(rng), geom.RectOf(pointWithin(rng, 4), pointWithin(rng, 4))
		overlaps := false
		for x := float64(r.MinX); x < float64(r.MaxX); x++ {
			for y := float64(r.MinY); y < float64(r.MaxY); y++ { // the diagonals cut a square into four
				overlaps = overlaps || winds(p, x+.5, y+.25) || winds(p, x+.5, y+.75) || winds(p, x+.25, y+.5) || winds(p, x+.75, y+.5)
			}
		}
		doubled := geom.Rect{MinX: 2 * r.MinX, MinY: 2 * r.MinY, MaxX: 2 * r.MaxX, MaxY: 2 * r.MaxY}
		touches := slices.ContainsFunc(traced(p), doubled.ContainsPoint) || winds(p, float64(r.MinX), float64(r.MinY))
		if p.Touches(r) != touches || p.Overlaps(r) != overlaps {
			t.Fatalf("%v and %v: touches %v, overlaps %v; want %v, %v", p, r, p.Touches(r), p.Overlaps(r), touches, overlaps)
		}

		distance := math.Inf(1)
		for _, q := range traced(p) {
			distance = min(distance, geom.Edge{A: q, B: doubled.Min()}.Length()/2)
		}
		if distance > 0 && winds(p, float64(r.MinX), float64(r.MinY)) {
			distance = 0
		}
		if got := p.Distance(r.Min()); math.Abs(got-distance) > 1e-9 {
			t.Fatalf("%v is %g from %v, want %g", p, got, r.Min(), distance)
		}

		e, f := p.Edge(0), octilinear(rng).Edge(0)
		onF := traced(geom.Polygon{f.A, f.B})
		if want := slices.ContainsFunc(traced(p[:2]), func(q geom.Point) bool { return slices.Contains(onF, q) }); e.Meets(f) != want {
			t.Fatalf("%v meets %v: want %v", e, f, want)
		}
	}
}

func TestAreaHasTheOutlinesDirection(t *testing.T) {
	if a, b := polygon(0, 0, 4, 0, 0, 3).Area(), polygon(0, 0, 0, 3, 4, 0).Area(); a != 6 || b != -6 {
		t.Errorf("got %g and %g", a, b)
	}
}

func TestRectsAtTheEndsOfTheRange(t *testing.T) {
	all, none, unit := geom.Everywhere(), geom.Nowhere(), geom.Rect{MaxX: 1, MaxY: 1}
	for claim, holds := range map[string]bool{
		"growing stops at the ends":  unit.Grow(1<<40) == all,
		"nothing grows from nowhere": none.Grow(1 << 40).Empty(),
		"shrinking can empty":        unit.Grow(-1).Empty(),
		"nowhere touches nothing":    !none.Touches(all),
		"nowhere adds nothing":       none.Union(unit) == unit,
		"the width has 32 bits":      all.Width() == math.MaxUint32,
		"a corner touches":           unit.Touches(geom.Rect{MinX: 1, MinY: 1, MaxX: 2, MaxY: 2}),
		"a side does not overlap":    !unit.Overlaps(geom.Rect{MinX: 1, MaxX: 2, MaxY: 1}),
	} {
		if !holds {
			t.Error(claim)
		}
	}
}
