package lattice_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/drc/internal/lattice"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

func point(rng *rand.Rand, least, most int32) geom.Point {
	return geom.Point{X: least + rng.Int32N(most-least+1), Y: least + rng.Int32N(most-least+1)}
}

func randomLattice(rng *rand.Rand) lattice.Lattice {
	for {
		l := lattice.Lattice{Origin: point(rng, -1000, 1000), Column: point(rng, -4, 7), Row: point(rng, -4, 7)}
		if rng.IntN(3) == 0 {
			l.Column.Y, l.Row.X = 0, 0
		}
		if l.Check() == nil {
			return l
		}
	}
}

func isSite(l lattice.Lattice, p geom.Point) bool {
	x, y := int64(p.X)-int64(l.Origin.X), int64(p.Y)-int64(l.Origin.Y)
	return (x*int64(l.Row.Y)-y*int64(l.Row.X))%l.Area() == 0 && (y*int64(l.Column.X)-x*int64(l.Column.Y))%l.Area() == 0
}

// side returns whether a rectangle lies wholly inside a boundary, and whether wholly outside. It asks each edge in turn.
func side(boundary *region.Region, r geom.Rect) (inside, outside bool) {
	x, y := int64(r.MinX)+int64(r.MaxX), int64(r.MinY)+int64(r.MaxY) // twice the centre
	for i := range int32(boundary.Len()) {
		e := boundary.Edge(i)
		leftOf := func(x, y int64) int64 {
			return int64(e.B.X-e.A.X)*(y-2*int64(e.A.Y)) - int64(e.B.Y-e.A.Y)*(x-2*int64(e.A.X))
		}
		var left, right bool
		for _, c := range r.Corners() {
			turn := leftOf(2*int64(c.X), 2*int64(c.Y))
			left, right = left || turn > 0, right || turn < 0
		}
		if b := e.Bounds(); left && right && b.MinX < r.MaxX && r.MinX < b.MaxX && b.MinY < r.MaxY && r.MinY < b.MaxY {
			return false, false
		}
		if (2*int64(e.A.Y) > y) != (2*int64(e.B.Y) > y) && (leftOf(x, y) > 0) == (e.B.Y > e.A.Y) {
			inside = !inside
		}
	}
	return inside, !inside
}

func TestSitesAgreeWithTestingEachFootprint(t *testing.T) {
	free := 0
	for seed := range uint64(400) {
		rng, w := rand.New(rand.NewPCG(seed, 0)), new(region.Workspace)
		l, far := randomLattice(rng), int32(seed%3)*500_000_000-500_000_000
		near := func() geom.Point { return geom.Place(geom.R0, geom.Point{X: far, Y: -far}).Point(point(rng, -30, 30)) }
		window, size := geom.RectOf(near(), near()), point(rng, 1, 6)
		footprint := geom.Rect{MinX: -rng.Int32N(3), MinY: -rng.Int32N(3), MaxX: size.X, MaxY: size.Y}
		var boundaries [2]*region.Region
		sites := l.In(window)
		for i := range boundaries {
			var polygons []shape.Shape
			for range 6 - 4*i {
				polygons = append(polygons, shape.Box(geom.RectOf(near(), near())), shape.Of(geom.Polygon{near(), near(), near()}))
			}
			boundaries[i] = w.Link(w.Boundary(polygons...))
			sites.Keep(boundaries[i], footprint, i == 0)
		}
		var want []geom.Point
		for x := window.MinX; x <= window.MaxX; x++ {
			for y := window.MinY; y <= window.MaxY; y++ {
				at := geom.Point{X: x, Y: y}
				placed, _ := geom.Place(geom.R0, at).Bounds(footprint)
				inside, _ := side(boundaries[0], placed)
				_, outside := side(boundaries[1], placed)
				if isSite(l, at) && inside && outside {
					want = append(want, at)
				}
			}
		}
		slices.SortFunc(want, geom.Point.Compare)
		if got := slices.SortedFunc(sites.Points, geom.Point.Compare); !slices.Equal(got, want) || sites.Free() != len(want) {
			t.Fatalf("seed %d, %v: %d free sites %v, want %v", seed, l, sites.Free(), got, want)
		}
		free += len(want)
	}
	if free < 1000 {
		t.Errorf("only %d sites were free", free)
	}
}

func TestArraysHoldEachSiteOnceHoweverItIsGiven(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		given := randomLattice(rng)
		l, _ := given.Through(given.Origin)
		want := map[geom.Point]int{}
		var runs, singles []lattice.Run
		for range 40 {
			first := rng.Int64N(12) - 6
			run := lattice.Run{Row: rng.Int64N(14) - 7, First: first, Last: first + rng.Int64N(6)}
			runs = append(runs, run)
			for i := run.First; i <= run.Last; i++ {
				same, single := given.Through(l.At(i, run.Row))
				if same != l {
					t.Fatalf("seed %d: two sites give the lattices %v and %v", seed, same, l)
				}
				want[l.At(i, run.Row)], singles = 1, append(singles, single)
			}
		}
		arrays, got := l.Arrays(runs), map[geom.Point]int{}
		for _, a := range arrays {
			for k := range int64(a.Columns * a.Rows) {
				got[lattice.Lattice{Origin: a.At, Column: l.Column, Row: l.Row}.At(k%int64(a.Columns), k/int64(a.Columns))]++
			}
		}
		if !maps.Equal(got, want) || !slices.Equal(arrays, l.Arrays(singles)) {
			t.Fatalf("seed %d: the arrays %v hold %v, want %v", seed, arrays, got, want)
		}
	}
}

func TestAFullRectangleIsOneArrayAsFarAsGDSIIAllows(t *testing.T) {
	l := lattice.Lattice{Column: geom.Point{X: 2}, Row: geom.Point{Y: 3}}
	got := l.Arrays(slices.Collect(l.In(geom.Rect{MaxX: 2 * 32769, MaxY: 9}).Runs))
	if want := []lattice.Array{{Columns: 32767, Rows: 4}, {At: geom.Point{X: 65534}, Columns: 3, Rows: 4}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
