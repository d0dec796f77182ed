package text

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
)

func TestParse(t *testing.T) {
	nm := Micrometres(0.0009999999999999999)
	for text, want := range map[string]int64{
		"0.145": 145, "1.45e-1": 145, "-.5": -500, "+2.": 2000, "−1": -1000, "0.0005": 1, "-0.0005": -1, "0e999": 0,
		"0.00049999999999999999999999": 0, "1E3": 1e6, "1e400": far, "1e-400": 0, "007": 7000, "0.14499999999999999": 145,
	} {
		if got, err := nm.Parse(text); got != want || err != nil {
			t.Errorf("Parse(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-", ".", "1e", "e1", "1.2.3", "1,5", "0x10", "NaN", "inf", "1_000", "--1", "1um"} {
		if got, err := nm.Parse(text); err == nil {
			t.Errorf("Parse(%q) = %d, want an error", text, got)
		}
	}
}

func TestAgainstRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, unit := range []string{"0.001", "0.00025", "0.005", "1", "25.4", "1000", "0.0009765625", "0.000333333333"} {
		exact, _ := new(big.Rat).SetString(unit)
		approximate, _ := exact.Float64()
		s := Micrometres(approximate)
		for range 2000 {
			n := int64(int32(rng.Uint32()) >> rng.IntN(32))
			printed, ok := new(big.Rat).SetString(s.Format(n))
			if back, _ := s.Parse(s.Format(n)); !ok || back != n || printed.Cmp(new(big.Rat).Mul(exact, big.NewRat(n, 1))) != 0 {
				t.Fatalf("%d units of %s print as %s and parse as %d", n, unit, s.Format(n), back)
			}
			text := fmt.Sprintf("%d.%de%d", rng.IntN(200)-100, rng.Int64()>>rng.IntN(64), rng.IntN(9)-5)
			value, _ := new(big.Rat).SetString(text)
			want, _ := new(big.Int).SetString(value.Quo(value, exact).FloatString(0), 10)
			if got, _ := s.Parse(text); got != want.Int64() {
				t.Fatalf("%s in units of %s is %d, want %d", text, unit, got, want)
			}
		}
	}
}

func TestWindowsAreCutToTheRange(t *testing.T) {
	for corners, want := range map[[4]string]geom.Rect{
		{"3", "4", "1", "-2"}:              {MinX: 1, MinY: -2, MaxX: 3, MaxY: 4},
		{"-1e99", "1e10", "1e10", "-1e10"}: geom.Everywhere(),
		{"3e9", "0", "4e9", "1"}:           geom.Nowhere(),
	} {
		if got, err := DatabaseUnits().Window(corners); got != want || err != nil {
			t.Errorf("Window(%v) = %v, %v", corners, got, err)
		}
	}
	if _, err := DatabaseUnits().Point("3e9", "0"); err == nil {
		t.Error("a point out of range was accepted")
	}
}

func TestAppendDistance(t *testing.T) {
	if got := string(Micrometres(0.001).AppendDistance(nil, 141.42135)); got != "0.141421" {
		t.Error(got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("-1.45e-1")
	f.Fuzz(func(t *testing.T, text string) {
		s := Micrometres(0.00025)
		if n, err := s.Parse(text); err == nil && n == int64(int32(n)) {
			if back, err := s.Parse(s.Format(n)); back != n || err != nil {
				t.Errorf("%q is %d, which comes back as %d, %v", text, n, back, err)
			}
		}
	})
}
