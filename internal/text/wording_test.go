package text

import "testing"

func TestCount(t *testing.T) {
	for n, want := range map[int]string{0: "0 rules", 1: "1 rule", 999: "999 rules", 1000: "1,000 rules", 123456789: "123,456,789 rules"} {
		if got := Count(n, "rule"); got != want {
			t.Errorf("Count(%d) = %q, want %q", n, got, want)
		}
	}
}

func TestDigits(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 0.13999999: "0.14", 1.23456e-7: "0.000000123", 98765: "98800"} {
		if got := Digits(v, 3); got != want {
			t.Errorf("Digits(%v, 3) = %q, want %q", v, got, want)
		}
	}
}
