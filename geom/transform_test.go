package geom_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
)

// randomChain returns some transforms composed, and the same in complex numbers.
func randomChain(rng *rand.Rand) (chain geom.Transform, exact func(complex128) complex128) {
	exact = func(z complex128) complex128 { return z }
	for range 1 + rng.IntN(4) {
		mirror, degrees, magnification, at := rng.IntN(2) == 0, 90*float64(rng.IntN(12)-4), 1.0, pointWithin(rng, 1000)
		if rng.IntN(4) == 0 {
			degrees = 360 * rng.Float64()
		}
		if rng.IntN(4) == 0 {
			magnification = 0.1 + 3*rng.Float64()
		}
		outer := exact
		chain, exact = chain.After(geom.NewTransform(mirror, degrees, magnification, at)), func(z complex128) complex128 {
			if mirror {
				z = cmplx.Conj(z)
			}
			return outer(z*cmplx.Rect(magnification, degrees*math.Pi/180) + complex(float64(at.X), float64(at.Y)))
		}
	}
	return chain, exact
}

func TestAChainRoundsOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 5000 {
		chain, exact := randomChain(rng)
		p := pointWithin(rng, 1000)
		got, want := chain.Point(p), exact(complex(float64(p.X), float64(p.Y)))
		if math.Abs(float64(got.X)-real(want)) > 0.50001 || math.Abs(float64(got.Y)-imag(want)) > 0.50001 {
			t.Fatalf("%v takes %v to %v, want %v", chain, p, got, want)
		}
	}
}

func TestBoundsAndPreimageLoseNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	for range 5000 {
		chain, _ := randomChain(rng)
		r := geom.RectOf(pointWithin(rng, 1000), pointWithin(rng, 1000))
		bounds, fits := chain.Bounds(r)
		for _, corner := range r.Corners() {
			image := chain.Point(corner)
			if !fits || !bounds.ContainsPoint(image) || !chain.Preimage(geom.RectOf(image, image)).ContainsPoint(corner) {
				t.Fatalf("%v loses %v", chain, corner)
			}
		}
		if _, onGrid := chain.Orientation(); onGrid && chain.Preimage(bounds) != r {
			t.Fatalf("%v takes %v there and back to %v", chain, r, chain.Preimage(bounds))
		}
	}
}

func TestTransformsAtTheirLimits(t *testing.T) {
	if o, onGrid := geom.NewTransform(true, 450.00000000001, 1+1e-12, geom.Point{}).Orientation(); o != geom.MirrorR90 || !onGrid {
		t.Errorf("a hair off a right angle gives %v, %v", o, onGrid)
	}
	if got := geom.NewTransform(false, 0, 0.5, geom.Point{}).Point(geom.Point{X: 3, Y: -3}); got != (geom.Point{X: 2, Y: -2}) {
		t.Errorf("halves round to %v", got)
	}
	for _, far := range []geom.Transform{geom.Place(geom.R180, geom.Point{}), geom.NewTransform(false, 0, 1e300, geom.Point{})} {
		if _, fits := far.Bounds(geom.Everywhere()); fits {
			t.Errorf("%v keeps everything in range", far)
		}
	}
}
