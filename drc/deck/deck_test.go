package deck

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

const prelude = "a = layer(1, 0, name = \"a\")\nb = layer(2, 5)\n"

func parse(t *testing.T, source string, expressions ...string) *drc.Deck {
	t.Helper()
	deck, err := Parse(t.Context(), "my.star", []byte(source), Options{Expressions: expressions})
	if err != nil {
		t.Fatal(err)
	}
	return deck
}

func TestEachExpressionIsItsOperation(t *testing.T) {
	a, b, inf := drc.Layer(1, 0), drc.Layer(2, 5), math.Inf(1)
	nets, narrow := drc.Netter{}.Connect(a, b), drc.NewTerm("width", drc.Args{"<": 1})
	cases := map[string]drc.Result{
		`layer(3, 4, without_cells = ["x*", "y"])`: drc.Layer(3, 4, "x*", "y"),

		"a & b": a.And(b), "a | b": a.Or(b), "a + b": a.Join(b), "a - b": a.Not(b), "a ^ b": a.Xor(b),
		"a.merged()": a.Merged(), "a.sized(-1)": a.Sized(-1), "a.sized(2 * 0.25)": a.Sized(0.5),
		"a.snapped(0.005)": a.Snapped(0.005), "a.holes()": a.Holes(),

		"a.interacting(b)": a.Interacting(b), "a.not_interacting(b)": a.NotInteracting(b),
		"a.inside(b)": a.Inside(b), "a.not_inside(b)": a.NotInside(b),
		"a.outside(b)": a.Outside(b), "a.not_outside(b)": a.NotOutside(b),
		"a.with_area(max = 0.5)": a.WithArea(-inf, 0.5), "a.with_area(2)": a.WithArea(2, inf),
		"a.with_area(None, 3)": a.WithArea(-inf, 3),
		"a.with_holes()":       a.WithHoles(), "a.without_holes()": a.WithoutHoles(),
		"a.rectangles()": a.Rectangles(), "a.non_rectangles()": a.NonRectangles(),
		"a.squares()": a.Squares(), "a.non_squares()": a.NonSquares(),

		"a.width(1)":                            a.Width(1),
		"a.space(0.1, metric = PROJECTION)":     a.Space(0.1, drc.Projection),
		"a.notch(0.1, SQUARE)":                  a.Notch(0.1, drc.Square),
		"a.isolated(0.1, shielded = False)":     a.Isolated(0.1, drc.Unshielded),
		"a.separation(b, 0.1, shielded = True)": a.Separation(b, 0.1).Using(drc.Args{"shielded": true}),
		"a.overlap(b, 0.1, EUCLIDEAN)":          a.Overlap(b, 0.1).Using(drc.Args{"metric": "euclidean"}),
		"a.enclosed(b, 0.1, SQUARE, False)":     a.Enclosed(b, 0.1, drc.Square, drc.Unshielded),
		"a.enclosing(b, 0.1)":                   a.Enclosing(b, 0.1),
		"a.ongrid(0.005)":                       a.OnGrid(0.005),
		"a.with_angle(0, 45)":                   a.WithAngle(0, 45),
		"a.with_angle(min = 181)":               a.WithAngle(181, inf),

		"a.edges().merged()": a.Edges().Merged(), "a.edges() & b": a.Edges().And(b), "a.edges() - b": a.Edges().Not(b),
		"a.edges().inside_part(b)":              a.Edges().InsidePart(b),
		"a.edges().with_length(2)":              a.Edges().OfLength(2),
		"a.edges().with_length(2, None)":        a.Edges().WithLength(2, inf),
		"a.edges().with_length(2, max = 3)":     a.Edges().WithLength(2, 3),
		"a.edges().without_length(2)":           a.Edges().NotOfLength(2),
		"a.edges().without_length(None, 2)":     a.Edges().WithoutLength(-inf, 2),
		"a.edges().corners()":                   a.Edges().Corners(),
		"a.edges().width(1)":                    a.Edges().Width(1),
		"a.edges().space(1, PROJECTION)":        a.Edges().Space(1, drc.Projection),
		"a.edges().separation(b.edges(), 1)":    a.Edges().Separation(b.Edges(), 1),
		"a.separation(b, 1).first_edges()":      a.Separation(b, 1).FirstEdges(),
		"a.separation(b, 1).second_edges()":     a.Separation(b, 1).SecondEdges(),
		"a.separation(b, 1).polygons() - b":     a.Separation(b, 1).Polygons().Not(b),
		"([a] * 2 + [b])[1:][len('%d' % 10)-1]": b,

		`labels(3, 4).texts("V*")`: drc.LabelLayer(3, 4).Texts("V*"),
		`layer(3, 4, only_cells = ["y"], without_cells = ["x"], properties = True)`: drc.Layer(3, 4,
			"x").Using(drc.Args{"only_cells": []string{"y"}, "properties": true}),

		"a.raw().edges()":                      a.Raw().Edges(),
		"a.edges() & b.edges()":                a.Edges().AndEdges(b.Edges()),
		"a.split_inside(b)[1]":                 a.NotInside(b),
		"a.with_bbox_min(2)":                   drc.Apply[drc.Polygons](a, "with_bbox_min", drc.Args{"length": 2}),
		"a.corners(form = 'as_dots')":          drc.Apply[drc.Edges](a, "corners", drc.Args{"form": "as_dots"}),
		"a.edges().extended(0, 0, 1, in_ = 2)": a.Edges().Extended(0, 0, 1, 2),
		"a.sep(b, 1, whole_edges = True, projection_limits = (2, None))": a.Separation(b, 1).Using(drc.Args{
			"whole_edges": true, "projection_limits": []float64{2, inf},
		}),
		"a.with_density(0, 0.3, tile_size = (5, 6), tile_boundary = extent())": a.WithDensity(0, 0.3).Using(drc.Args{
			"tile_size": [2]int{5, 6}, "tile_boundary": drc.Extent(),
		}),
		"a.transformed(dict(mirror = True, dx = 2))": drc.Apply[drc.Polygons](a, "transformed",
			drc.Args{"transform": drc.Args{"mirror": true, "dx": 2}}),

		"[connect(a, b), a.nets()][1]":                            a.Nets(nets),
		"[connect(a, b), antenna_check(a, b, 9, [a, (b, 2)])][1]": nets.AntennaCheck(a, b, 9).Using(drc.Args{"diodes": []any{a, []any{b, 2}}}),

		"a.drc(primary.width() < 1)":    drc.Apply[drc.EdgePairs](a, "drc", drc.Args{"expression": narrow}),
		"a.drc(1 > primary.width())":    drc.Apply[drc.EdgePairs](a, "drc", drc.Args{"expression": narrow}),
		"a.drc(primary.width(max = 1))": drc.Apply[drc.EdgePairs](a, "drc", drc.Args{"expression": narrow}),
		"a.drc(~((b - primary).area() >= 2))": drc.Apply[drc.Polygons](a, "drc", drc.Args{"expression": drc.NewTerm("!", nil,
			drc.NewTerm("area", drc.Args{">=": 2}, drc.NewTerm("-", nil, drc.NewTerm("secondary", drc.Args{"layer": b}),
				drc.NewTerm("primary", nil))))}),
	}
	for text, want := range cases {
		rule := forgetPlaces(parse(t, prelude, text, "a")).Rules[0]
		if !reflect.DeepEqual(rule, drc.Rule{ID: "e1", Description: text, Results: []drc.Result{want}}) {
			t.Errorf("%s makes another operation", text)
		}
	}
}

const sample = prelude + `# Distances in µm.
def spaces(shapes, *limits, **named):
    """One rule a limit."""
    for limit in limits:
        rule("space.%s" % limit, "closer than {} µm".format(limit), shapes.space(limit), shapes & b, **named)

limits = [1]
alias = limits
limits += [2]
spaces(a, group = "beol", *alias)
unchecked("antenna", "needs nets")
`

func TestRulesGroupsAndNames(t *testing.T) {
	a, b := drc.Layer(1, 0), drc.Layer(2, 5)
	want := &drc.Deck{
		Name: "my.star",
		Rules: []drc.Rule{
			{ID: "space.1", Description: "closer than 1 µm", Group: "beol", Source: "my.star:12", Results: []drc.Result{a.Space(1), a.And(b)}},
			{ID: "space.2", Description: "closer than 2 µm", Group: "beol", Source: "my.star:12", Results: []drc.Result{a.Space(2), a.And(b)}},
		},
		Unchecked:  []drc.Unchecked{{ID: "antenna", Reason: "needs nets"}},
		LayerNames: map[layout.Layer]string{{Number: 1}: "a"},
	}
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, bom).NewEncoder().String(strings.ReplaceAll(sample, "\n", "\r\n"))
		return text
	}
	for form, source := range map[string]string{
		"plain":            sample,
		"byte-order mark":  "\ufeff" + sample,
		"CRLF":             strings.ReplaceAll(sample, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(sample, "\n", "\r"),
		"no last newline":  strings.TrimSpace(sample),
		"a Latin-1 remark": sample + "# \xb5m\n",
		"UTF-16LE":         utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         utf16(unicode.BigEndian, unicode.UseBOM),
	} {
		if got := forgetPlaces(parse(t, source)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", form, got)
		}
	}
}

var faults = map[string]string{
	"x = a.spcae(1)":                            `3:6: polygons have no method "spcae"; did you mean "space"?`,
	"x = a.space(1).sized(1)":                   `edge pairs have no method "sized"; call .polygons() first`,
	"x = a.with_length(1)":                      "call .edges() first",
	"a.space(1).output('x')":                    "report them with rule(",
	"x = a.holes.with_area(1)":                  "holes needs its parentheses: holes().with_area",
	"x = layr(1, 0)":                            `3:5: "layr" is not defined; did you mean "layer"?`,
	"x = input(1, 0)":                           `did you mean "layer"?`,
	"x = a.width(1, projection)":                `did you mean "PROJECTION"?`,
	"metal1 = a\nx = metl1":                     `4:5: "metl1" is not defined; did you mean "metal1"?`,
	"x = a.width(1, metrc = SQUARE)":            `width: there is no argument "metrc"; did you mean "metric"?`,
	"x = a.width(1, metric = 'round')":          `metric must be EUCLIDEAN, PROJECTION or SQUARE, not "round"`,
	"x = a.width(1, shielded = 0)":              "shielded must be True or False, not 0",
	"x = a.width(1, distance = 2)":              "distance is given twice",
	"x = a.width()":                             "the argument distance is missing",
	"x = a.holes(1)":                            "got 1 arguments, but takes at most 0",
	"x = a.width(-0.1)":                         "distance must be 0 or more, not -0.1",
	"x = a.width(float('nan'))":                 "must be a finite number, not nan",
	"x = a.sized(float('inf'))":                 "must be a finite number",
	"x = a.width('0.1')":                        `must be a finite number, not "0.1"`,
	"x = a.ongrid(0)":                           "grid must be more than 0",
	"x = a.with_area(2, 1)":                     "max must exceed min",
	"x = a.with_angle(45)":                      "give a range of degrees",
	"x = a.separation(0.1, b)":                  "the other layer must be polygons, not 0.1",
	"x = a.edges().separation(b, 1)":            "the other layer must be edges, not polygons",
	"x = a & b.edges()":                         "& cannot join polygons and edges",
	"x = 1 - a":                                 "- cannot join 1 and polygons",
	"x = a and b":                               "use & and |",
	"x = a.holes == a.holes":                    "functions cannot be compared",
	"a.space(1)":                                "3:1: this result is never used",
	"x = layer(-1, 0)":                          "layer must be a whole number",
	"x = layer(1, 0.5)":                         "datatype must be a whole number",
	"x = layer(1, 0, without_cells = 'x')":      "must be a list of cell names",
	"rule('r', 'text')":                         `"r" has no result`,
	"rule('r', a.space(1))":                     "description must be a string, not edge pairs",
	"rule('', 'text', a)":                       "an id must be one line",
	"rule('r', 'text', a.holes)":                "call it, as holes()",
	"rule('r', 'text', a, 'beol')":              `not "beol"`,
	"rule('r', '', a)\nunchecked('r', '')":      `4:10: unchecked: the id "r" is already used at line 3`,
	"def f(d):\n  return a.width(d)\nx = f(-1)": "4:17: width: distance must be 0 or more, not -1 (in f, called from line 5)",
	"load('other.star', 'x')":                   "cannot load another",
	"x = open('other.star')":                    `"open" is not defined`,
	"x = (":                                     "my.star:3:6: got end of file",
	"def f():\n  f()\nf()":                      "called recursively",
	"fail('two\\nlines')":                       "two lines",

	"x = a.nets()":                           "there are no nets yet",
	"connect(a, b.edges())":                  "only polygons and labels can be connected",
	"x = a.edges(mode = 'convx')":            `mode must be "all"`,
	"x = a.with_area(1, area = 2)":           "give area, or min and max, but not both",
	"x = layer(1, 0, only_cells = [])":       "nothing would be read",
	"x = a.drc(primary.width())":             "a condition is missing",
	"x = (primary.area() < 1) < 2":           "has a limit on that side already",
	"x = primary < 2":                        "has no measure to compare",
	"x = primary.holes().width()":            "only the primary can be checked",
	"x = not (primary.area() < 1)":           "negate it with ~",
	"if a.is_empty:\n  pass":                 "is_empty needs its parentheses",
	"x = a.count == 0":                       "count needs its parentheses",
	"x = a.count()":                          "3:12: this question needs a layout",
	"x = a.transformed(dict(rotation = 90))": "transform must be a dict with any of",

	"while True:\n  pass":                           "steps",
	"s = 'x'\nfor i in range(99):\n  s += s":        "steps",
	"s = [0]\nfor i in range(99):\n  s = s + s":     "steps",
	"s = [0]\nfor i in range(99):\n  s.extend(s)":   "steps",
	"s = 3\nfor i in range(99):\n  s *= s":          "steps",
	"s = [0] * 1000000000":                          "steps",
	"s = 1000000000 * 'x'":                          "steps",
	"s = list(range(1 << 40))":                      "steps",
	"for i in range(1000000):\n  a = a.sized(0.01)": "steps",
}

func TestFaultsAreNamedAtTheirLine(t *testing.T) {
	for source, want := range faults {
		_, err := Parse(t.Context(), "my.star", []byte(prelude+source), Options{})
		if err == nil || !strings.HasPrefix(err.Error(), "my.star:") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", source, err, want)
		}
	}
}

func TestFaultsOfExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"layer(1, 0).spac(1)": `expression 2:1:12: polygons have no method "spac"`,
		"m1.space(1)":         `expression 2:1:1: "m1" is not defined`,
		"3":                   "expression 2: a result must be polygons, edges, edge pairs or labels, not 3",
		"":                    "expression 2:1:1: got end of file",
	} {
		_, err := Parse(t.Context(), "", nil, Options{Expressions: []string{"layer(1, 0)", text}})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestLoadRefuses(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{"empty.star": "", "chip.gds": "\x00\x06\x00\x02\x02\x58"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(dir)
	for name, want := range map[string]string{
		"empty.star": "has no rules", "chip.gds": "not text", "sky13": `did you mean "sky130"?`,
		"lost.star": "cannot read the deck", ".": "cannot read the deck",
	} {
		if _, err := Load(t.Context(), name, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestPrintAndCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var printed string
	_, err := Parse(ctx, "my.star", []byte("print(layer(1, 0), 2)\nwhile True:\n  pass"), Options{
		Print: func(line string) { printed = line; cancel() },
	})
	if !errors.Is(err, context.Canceled) || printed != "polygons 2" {
		t.Errorf("printed %q and returned %v", printed, err)
	}
}

func TestQuestionsChooseTheRules(t *testing.T) {
	var b layout.Builder
	b.Cell("top").Box(layout.Layer{Number: 1}, geom.Rect{MaxX: 200, MaxY: 415})
	b.Cell("top").Box(layout.Layer{Number: 1}, geom.Rect{MinX: 100, MaxX: 200, MaxY: 415})
	const source = prelude + `
print(a.count(), a.merged().count(), a.area(), a.perimeter(), a.edges().length(), a.bbox(), b.bbox())
for name, shapes in dict(a = a, b = b).items():
    if not shapes.is_empty():
        rule(name, "", shapes)`
	if _, err := Parse(t.Context(), "my.star", []byte(source), Options{}); !errors.Is(err, ErrNeedsTop) {
		t.Errorf("with no cell: %v", err)
	}
	var printed string
	d, err := Parse(t.Context(), "my.star", []byte(source), Options{Top: layouttest.Build(t, &b, "top"), Print: func(line string) {
		printed = line
	}})
	if err != nil || len(d.Rules) != 1 || d.Rules[0].ID != "a" || printed != "2 1 0.083 1.23 1.23 (0.0, 0.0, 0.2, 0.415) None" {
		t.Errorf("printed %q, and gave %+v, %v", printed, d, err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	for source, want := range faults {
		if want != "steps" {
			f.Add([]byte(prelude + source))
		}
	}
	f.Fuzz(func(t *testing.T, source []byte) {
		deck, err := Parse(t.Context(), "my.star", source, Options{})
		if err != nil && !strings.HasPrefix(err.Error(), "my.star") {
			t.Errorf("the error does not name the deck: %v", err)
		}
		if err == nil && len(deck.Rules) == 0 {
			t.Error("a deck without rules was accepted")
		}
	})
}

func forgetPlaces(d *drc.Deck) *drc.Deck {
	for _, rule := range d.Rules {
		for _, result := range rule.Results {
			e, _ := reflect.ValueOf(result).Convert(reflect.TypeFor[op.Handle]()).Interface().(op.Handle).Expr()
			op.Walk([]*op.Expr{e}, true, func(e *op.Expr) { e.Place = "" })
		}
	}
	return d
}
