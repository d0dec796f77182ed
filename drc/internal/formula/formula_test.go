package formula

import (
	"fmt"
	"strings"
	"testing"
)

type square float64

func (s square) Member(name string) (any, bool) { return float64(s * s), name == "area" }

func host(name string, args []any) (any, error) {
	if name == "shape" {
		return square(3), nil
	}
	return fmt.Sprint(name, args), nil
}

func evaluate(source string) string {
	program, err := Parse(source, map[string]any{"limit": int64(7), "net": "vdd"})
	var value any
	if err == nil {
		value, err = program.Runner(host).Run()
	}
	if err != nil {
		return err.Error()
	}
	return toString(value)
}

var values = map[string]string{
	"1 + 2 * 3 - 4 / 8":                       "6.5",
	"(1 + 2) * -3 % 5":                        "-4",
	"10 - 3 - 2":                              "5",
	"1e3 >= 1000 && .5 < 1 ? 'a' : \"b\"":     "a",
	"0 ? 1 : 2":                               "1",
	"nil || false || limit":                   "7",
	"!nil && !(limit != 7)":                   "true",
	"var x = 3; x = x + 1; var y; x * 2;":     "8",
	"net + '_' + to_s(1.5) == 'vdd_1.5'":      "true",
	"to_f('2.5') + to_i(-1.9) + max(1, 9, 4)": "10.5",
	"shape.area / 2 # a comment":              "4.5",
	"put('a', sqrt(shape.area()))":            "put[a 3]",
	"false && 1 / 0":                          "false",
	"limit < 8)":                              "true",
}

var faults = map[string]string{
	"1 +":                        "expected a value",
	"1 2":                        `expected the end at "2"`,
	"f(1":                        `expected ","`,
	"1 ? 2":                      `expected ":"`,
	"var 3":                      "expected a name",
	"'open":                      "expected a value",
	"1 / (limit - 7)":            "division by zero",
	"net * 2":                    `"vdd" is not a number`,
	"shape.volume":               "no method volume",
	strings.Repeat("(", 100_000): "less nesting",
}

func TestValues(t *testing.T) {
	for source, want := range values {
		if got := evaluate(source); got != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for source, want := range faults {
		if got := evaluate(source); !strings.Contains(got, want) {
			t.Errorf("%.20s gives %s, want %s", source, got, want)
		}
	}
}

func TestAProgramNamesWhatItsHostMustGive(t *testing.T) {
	p, err := Parse("var a = abs(area(metal)); put('r', a / shape.width + limit)", map[string]any{"limit": 1.0})
	if got := fmt.Sprint(p.Calls(), p.Names(), p.Members(), err); got != "[area put] [metal shape] [width] <nil>" {
		t.Error(got)
	}
}

func FuzzFormula(f *testing.F) {
	for source := range values {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		if first, second := evaluate(source), evaluate(source); first != second {
			t.Errorf("it gives %q, and then %q", first, second)
		}
	})
}
