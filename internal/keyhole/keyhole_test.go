package keyhole

import (
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
)

// winding counts the edges that pass left of a point just off the grid.
func winding(ring geom.Polygon, x, y float64) (n int) {
	for i := range ring {
		e := ring.Edge(i)
		ax, ay, bx, by := float64(e.A.X), float64(e.A.Y), float64(e.B.X), float64(e.B.Y)
		if (ay < y) != (by < y) && ax+(bx-ax)*(y-ay)/(by-ay) < x {
			n++
			if ay > by {
				n -= 2
			}
		}
	}
	return n
}

func TestJoinCoversTheOutlineLessItsHoles(t *testing.T) {
	for seed := range uint64(40) {
		rng, slanted := rand.New(rand.NewPCG(seed, 1)), seed%2 == 1
		outline := geom.Polygon{{X: -900, Y: 0}, {X: -900, Y: 60}, {X: 60, Y: 60}, {X: 60, Y: 0}}
		if slanted {
			outline[1].X = -7
		}
		var holes [][]geom.Point
		for _, cell := range rng.Perm(25)[:1+rng.IntN(24)] {
			x, y := 3+10*int32(cell%5)+rng.Int32N(4), 3+10*int32(cell/5)+rng.Int32N(4)
			corners := geom.Rect{MinX: x, MinY: y, MaxX: x + 1 + rng.Int32N(5), MaxY: y + 1 + rng.Int32N(5)}.Corners()
			holes = append(holes, corners[:])
			if slanted {
				holes[len(holes)-1] = []geom.Point{corners[1], corners[3], corners[0]}
			}
		}
		joined := Join(outline, holes)
		if !slanted && !joined.Rectilinear() {
			t.Fatalf("seed %d: slanted cuts in %v", seed, joined)
		}
		for x := -10.4871; x < 62; x++ {
			for y := -1.3137; y < 62; y++ {
				want := winding(outline, x, y)
				for _, hole := range holes {
					want += winding(hole, x, y)
				}
				if got := winding(joined, x, y); got != want {
					t.Fatalf("seed %d: winding %d at %v,%v in %v, want %d", seed, got, x, y, joined, want)
				}
			}
		}
	}
}

func TestCutsEndAtTheNearestEdge(t *testing.T) {
	a, b := geom.Rect{MinX: 2, MinY: 2, MaxX: 4, MaxY: 8}.Corners(), geom.Rect{MinX: 6, MinY: 4, MaxX: 8, MaxY: 6}.Corners()
	got := Join(geom.Polygon{{X: 0, Y: 0}, {X: 0, Y: 9}, {X: 9, Y: 9}, {X: 9, Y: 0}}, [][]geom.Point{b[:], a[:]})
	if want := "(0,0;0,2;2,2;4,2;4,4;6,4;8,4;8,6;6,6;6,4;4,4;4,8;2,8;2,2;0,2;0,9;9,9;9,0)"; got.String() != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
