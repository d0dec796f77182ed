package cut

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/keyhole"
)

// curve returns points that run clockwise around the origin.
func curve(points int, turns float64, radius func(angle float64) float64) (p geom.Polygon) {
	for i := range points {
		angle := 2 * math.Pi * turns * float64(i) / float64(points)
		r := radius(angle)
		p = append(p, geom.Point{X: int32(r * math.Cos(angle)), Y: int32(-r * math.Sin(angle))})
	}
	return p
}

func TestSplitMovesNoEdge(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	spiral, _ := geom.Path{Spine: curve(1500, 12, func(angle float64) float64 { return 20000 + 300*angle }), Width: 500}.AppendOutline(nil)
	comb := geom.Polygon{{X: 4000, Y: -5}, {Y: -5}}
	var holes [][]geom.Point
	for i := range int32(400) {
		comb = append(comb, geom.Point{X: 10 * i, Y: 50}, geom.Point{X: 10*i + 5, Y: 50}, geom.Point{X: 10*i + 5}, geom.Point{X: 10*i + 10})
		x, y := 10+i%20*20, 10+i/20*20
		holes = append(holes, []geom.Point{{X: x, Y: y}, {X: x + 9, Y: y}, {X: x + 9, Y: y + 9}, {X: x, Y: y + 9}})
	}
	for name, p := range map[string]geom.Polygon{
		"disc":   curve(2000, 1, func(float64) float64 { return 1e6 }),
		"star":   curve(2000, 1, func(float64) float64 { return 1e6 + 2e5*r.Float64() }),
		"spiral": spiral,
		"comb":   comb,
		"sieve":  keyhole.Join(geom.Polygon{{}, {Y: 420}, {X: 420, Y: 420}, {X: 420}}, holes),
	} {
		pieces, area := Split(p, 500), 0.0
		for _, piece := range pieces {
			area += piece.Area()
			if len(piece) > 500 || p.Rectilinear() && !piece.Rectilinear() {
				t.Errorf("%s: a piece has %d points, or is slanted", name, len(piece))
			}
		}
		if area != p.Area() {
			t.Errorf("%s: the pieces have an area of %.1f, not %.1f", name, area, p.Area())
		}
		for range 2000 {
			corner := p[r.IntN(len(p))]
			at := geom.Point{X: corner.X + r.Int32N(21) - 10, Y: corner.Y + r.Int32N(21) - 10}
			probe, covered := geom.Rect{MinX: at.X, MinY: at.Y, MaxX: at.X + 1, MaxY: at.Y + 1}, false
			for _, piece := range pieces {
				covered = covered || piece.Overlaps(probe)
			}
			if covered != p.Overlaps(probe) {
				t.Fatalf("%s: the pieces differ at %v", name, at)
			}
		}
	}
}

func TestSplitReturnsATangleAsItIs(t *testing.T) {
	var p geom.Polygon
	for i := range int32(100) {
		p = append(p, geom.Point{X: i % 2})
	}
	if pieces := Split(p, 10); len(pieces) != 1 || len(pieces[0]) != 100 {
		t.Errorf("got %v", pieces)
	}
}
