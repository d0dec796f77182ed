package gds

import (
	"math"
	"testing"
)

func TestReals(t *testing.T) {
	for v, want := range map[float64]uint64{
		0: 0, 1: 0x4110 << 48, -2: 0xc120 << 48, 0.5: 0x4080 << 48, 270: 0x4310e0 << 40, 1e-9: 0x3944b82fa09b5a54,
	} {
		if got, fits := Real(v); !fits || got != want || Float(got) != v {
			t.Errorf("%g is %#x, which reads as %g; want %#x", v, got, Float(got), want)
		}
	}
	for _, v := range []float64{1e80, 1e-80, math.Inf(1), math.NaN()} {
		if _, fits := Real(v); fits {
			t.Errorf("%g fits", v)
		}
	}
}
