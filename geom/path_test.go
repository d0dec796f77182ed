package geom_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
)

func TestPathOutlines(t *testing.T) {
	for name, c := range map[string]struct {
		path geom.Path
		want string
	}{
		"width 5 spans 6":  {geom.Path{Spine: polygon(0, 0, 10, 0), Width: 5}, "(0,-3;10,-3;10,3;0,3)"},
		"a negative width": {geom.Path{Spine: polygon(0, 0, 10, 0), Width: -4, Begin: 1, End: 2}, "(-1,-2;12,-2;12,2;-1,2)"},
		"repeated points":  {geom.Path{Spine: polygon(0, 0, 0, 0, 5, 0, 10, 0), Width: 4}, "(0,-2;10,-2;10,2;0,2)"},
		"one point":        {geom.Path{Spine: polygon(0, 0), Width: 4, Begin: 2, End: 2}, "(-2,-2;2,-2;2,2;-2,2)"},
		"no points":        {geom.Path{Width: 4}, "()"},
		"a mitre":          {geom.Path{Spine: polygon(0, 0, 10, 0, 10, 10), Width: 4}, "(0,-2;12,-2;12,10;8,10;8,2;0,2)"},
		"45 degrees":       {geom.Path{Spine: polygon(0, 0, 100, 100), Width: 10}, "(4,-4;104,96;96,104;-4,4)"},
	} {
		if got, fits := c.path.AppendOutline(nil); got.String() != c.want || !fits {
			t.Errorf("%s: got %v, %v; want %s", name, got, fits, c.want)
		}
	}
	if round, _ := (geom.Path{
		Spine: polygon(0, 0, 5000, 0), Width: 1000, Begin: 500, End: 500, Round: true,
	}).AppendOutline(nil); len(round) != 32 {
		t.Errorf("two round ends have %d vertices", len(round))
	}
	if _, fits := (geom.Path{Spine: polygon(0, 0, math.MaxInt32, 0), Width: 2, End: 1}).AppendOutline(nil); fits {
		t.Error("a path past the end of the range fits")
	}
}

// A path covers all that is beside its spine, and reaches no farther than a square corner does.
func TestPathsFollowTheirSpines(t *testing.T) {
	const half = 20
	rng := rand.New(rand.NewPCG(5, 0))
	for range 500 {
		spine := geom.Polygon{{}}
		for range 1 + rng.IntN(4) {
			sin, cos := math.Sincos(float64(rng.IntN(24)) * math.Pi / 12)
			last := spine[len(spine)-1]
			spine = append(spine, geom.Point{X: last.X + int32(math.Round(500*cos)), Y: last.Y + int32(math.Round(500*sin))})
		}
		outline, _ := geom.Path{Spine: spine, Width: 2 * half, Begin: half, End: half}.AppendOutline(nil)
		for range 40 {
			e, along, aside := spine.Edge(rng.IntN(len(spine)-1)), rng.Int32N(11), pointWithin(rng, 2*half)
			p := geom.Point{X: e.A.X + (e.B.X-e.A.X)*along/10 + aside.X, Y: e.A.Y + (e.B.Y-e.A.Y)*along/10 + aside.Y}
			distance := math.Inf(1)
			for i := range len(spine) - 1 {
				distance = min(distance, spine.Edge(i).Distance(p))
			}
			if covered := outline.Distance(p) == 0; covered && distance > half*math.Sqrt2+2 || !covered && distance < half-2 {
				t.Fatalf("along %v, %v is %g from the spine, and covered is %v", spine, p, distance, covered)
			}
		}
	}
}
