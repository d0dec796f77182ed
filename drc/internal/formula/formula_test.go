package formula

import (
	"fmt"
	"strings"
	"testing"
)

type square float64

func (s square) Call(name string, args []any) (any, error) {
	if name == "area" {
		return float64(s * s), nil
	}
	return fmt.Sprint(name, args), nil
}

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

// values are KLayout's. Its join and rfind contradict its manual, which these follow.
var values = map[string]string{
	"true || false && false": "false",
	"[0.1 + 0.2 == 0.3, 400.00000000000006 > 400, 1 == 1 + 2e-13, 1e-20 == 0]":    "(true,false,false,false)",
	"[to_i(7) / to_i(2), to_i(7) / 2, limit / 0x2, len('abc') / 2, -limit / 0x2]": "(3,3.5,3,1.5,-3)",
	"[5.5 % 2, -7 % 3, 2 * 6 & 3, 6 | 1 & 2, 6 ^ 3, ~5, 1 << 2 + 1, 256 >> 2]":    "(1,-1,4,2,5,-6,8,64)",
	"['1' == 1, 2 < '1', nil == 0, nil < 0, true < 2, [1, 2] < [1, 3]]":           "(false,true,false,true,true,true)",
	"[nil + 1, true * 2, 1 + 'a', '3' * 2, 2 * 'ab', '3' - 1, -'3', [1] + 2]":     "(1,2,1a,33,abab,2,-3,3)",
	"[[1, 2][1], [1][5], [1, 2].size, item([4], 0), (1; 2)]":                      "(2,nil,2,4,2)",
	"var x = 1; var y = x = 5; true && (x = x + y); x":                            "10",
	"'foo' ~ 'f(*)' && 'foo' !~ 'b*' ? ('foo' ~ 'f(*)'; $1 + $2) : 0":             "oonil",
	`'a\tb\101\q'`: "a\tbAq",
	"[round(2.5), round(-2.5), 1 / 3, 1e20, 0 * -1, min(nil, 1), max(1, 'a'), max()]":     "(3,-2,0.333333333333333,1e+20,0,1,a,nil)",
	"[substr('abcdef', -2), substr('abcdef', 2, 2), find('ab', 'x'), rfind('abcb', 'b')]": "(ef,cd,nil,3)",
	"join(split(gsub(sub('a,a,a', 'a', 'x'), 'a', upcase('y')), ','), '-')":               "x-Y-Y",
	"sprintf('%5.2f|%d|%s|%x|%g|%05d|%-2s|%%', 1.234, 3.7, 1.5, 255, 1234567.8, 42, 'a')": " 1.23|3|1.5|ff|1.23457e+06|00042|a |%",
	"[basename('/a/b.c.d'), extension('/a/b.c.d'), is_numeric('1'), is_string(1)]":        "(b,c.d,true,false)",
	"var x = 1; copy(x == 1, x = 2, layers = [x])":                                        "copy[true {x 2} {layers [1]}]",
	"[shape.sized(1, mode=2), shape & 1, -shape, shape == nil]":                           "(sized[1 {mode 2}],&[1],-@[],false)",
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
	"net - 2":                    `"vdd" is not a number`,
	"net.volume":                 "no method volume",
	"7 % 0.5":                    "division by zero",
	"to_i('12.5')":               "no whole number",
	"sqrt(1, 2)":                 "sqrt cannot take 2",
	"error('boo')":               "boo",
	"'ab' * 1e9":                 "too long",
	"{1 => 2}":                   "a dictionary",
	strings.Repeat("-", 100_000): "less nesting",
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
