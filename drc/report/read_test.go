package report

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func read(r io.Reader, unit float64) (*drc.Outcome, error) {
	d, err := parse(r, unit)
	if err != nil {
		return nil, err
	}
	return d.placed("report", d.placeByReferences())
}

func fixture(t testing.TB, name string) string {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Users keep reports as waivers, so these two files never change and must always be read.
func TestVersion1ReportsAreRead(t *testing.T) {
	if got, err := Read(t.Context(), "testdata/v1.json", 0); err != nil || !reflect.DeepEqual(got, sample()) {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, err := Read(t.Context(), "testdata/v1.lyrdb", 0.001); err != nil || !reflect.DeepEqual(geometry(got), geometry(sample())) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestReportsAreReadAsEditorsSaveThem(t *testing.T) {
	for _, name := range []string{"v1.json", "v1.lyrdb"} {
		text := fixture(t, name)
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		for _, saved := range []string{wide, "\ufeff" + text, "\n" + strings.ReplaceAll(text, "\n", "\r\n")} {
			if got, err := read(strings.NewReader(saved), 0.001); err != nil || !reflect.DeepEqual(geometry(got), geometry(sample())) {
				t.Errorf("%.20q: got %+v, %v", saved, got, err)
			}
		}
	}
}

func TestAReportCutAnywhereIsRefused(t *testing.T) {
	for name, text := range map[string]string{
		"v1.json": fixture(t, "v1.json"), "v1.lyrdb": fixture(t, "v1.lyrdb"), "today's JSON": written(t, WriteJSON, sample()),
	} {
		text = strings.TrimSpace(text)
		for n := range len(text) {
			// A report of the first release may have lost its last lines by hand, but never a count.
			if o, err := read(strings.NewReader(text[:n]), 0.001); err == nil && (name != "v1.json" || text[n-1] != '\n' || o.Violations() != 4) {
				t.Fatalf("%s was read though cut at byte %d", name, n)
			}
		}
	}
}

func kept(o *drc.Outcome) (n int) {
	for _, rule := range o.Rules {
		n += len(rule.Markers)
	}
	return n
}

func TestAnyMarkersLineCanBeDeletedOrCommentedOut(t *testing.T) {
	endsInMarkers := strings.Replace(fixture(t, "v1.json"),
		"]},\n"+`{"id":"m5.1","description":"m5 too narrow","group":"beol","no_input":true,"count":0,"waived":0,"markers":[]}`, "]}", 1)
	for _, text := range []string{fixture(t, "v1.json"), endsInMarkers, written(t, WriteJSON, sample())} {
		lines := slices.Collect(strings.Lines(text))
		for i, line := range lines {
			want := 4
			if strings.HasPrefix(line, `{"kind"`) {
				want--
			} else if !strings.Contains(line, `"markers":[]`) && !strings.Contains(line, "needs nets") && !strings.Contains(line, "whole number") {
				continue
			}
			for _, instead := range []string{"", "// " + line, "  # " + line, "/* " + line + "*/\n"} {
				edited := strings.Join(slices.Concat(lines[:i], []string{instead}, lines[i+1:]), "")
				if o, err := read(strings.NewReader(edited), 0); err != nil || kept(o) != want {
					t.Fatalf("got %+v, %v from:\n%s", o, err, edited)
				}
			}
		}
	}
}

func TestCommentsAndCommasChangeNothing(t *testing.T) {
	o := sample()
	o.Rules[0].Description = `"a,]" // # /* \`
	text := written(t, WriteJSON, o)
	for _, edited := range []string{
		"// Accepted by the foundry.\n" + text + "# The end",
		strings.ReplaceAll(text, "\n", " // it's \"fine\r\n"),
		strings.ReplaceAll(text, "\n]", ",\n]"),
		strings.ReplaceAll(text, "},\n{", "}\n{"),
	} {
		if got, err := read(strings.NewReader(edited), 0); err != nil || !reflect.DeepEqual(got, o) {
			t.Errorf("got %+v, %v from:\n%s", got, err, edited)
		}
	}
}

func TestEveryKindOfValueIsRead(t *testing.T) {
	for value, want := range map[string]string{
		"[#area] polygon: (0,0;0,2;2,0)":                      "polygon: (0,0;0,2;2,0)",
		`[#'a]: b'] box: (0,0;1,2)`:                           "polygon: (0,0;0,2;1,2;1,0)",
		"[waived] edge: (0,0;1,2) props={1=&gt;'a'}":          "edge: (0,0;1,2)",
		"path: (0,0;10,0) w=2 bx=1 ex=0 r=false":              "polygon: (-1,1;10,1;10,-1;-1,-1)",
		`label: ('it\'s, \303\251)\n',m45 1,2) s=3 ha=l`:      `label: ('it\'s, \303\251)\012',r0 1,2)`,
		"label: (vdd,r0 1,2)":                                 "label: ('vdd',r0 1,2)",
		"label: ('why',r0 1,2)</value><value>edge: (0,0;1,2)": "edge: (0,0;1,2)",
		"[#ratio] float: 3.5":                                 "", "text: 'box: (0,0;1,1)'": "", "box: ()": "",
	} {
		o, err := read(strings.NewReader("<report-database><items><item><category>r</category><cell>any</cell><values><value>"+value+
			"</value></values></item></items></report-database>"), 1)
		if err != nil {
			t.Fatalf("%s: %v", value, err)
		}
		var got []byte
		for _, m := range o.Rules[0].Markers {
			got = appendValue(got, text.DatabaseUnits(), &m)
		}
		if string(got) != want {
			t.Errorf("%s: got %s, want %s", value, got, want)
		}
	}
}

// hierarchical has what KLayout writes and layq does not: nested categories, lower cells, boxes and texts.
const hierarchical = `<report-database><top-cell>chip</top-cell>
<categories><category><name>m1</name><categories><category><name>2</name></category></categories></category></categories>
<cells><cell><name>chip</name></cell><cell><name>leaf</name><variant>1</variant><references>
<ref><parent>chip</parent><trans>r90 *1 5,0</trans></ref><ref><parent>chip</parent><trans>m0 *1 0,-1</trans></ref>
</references></cell></cells><items>
<item><category>m1.'2'</category><cell>leaf:1</cell>
<values><value>text: 'x'</value><value>edge-pair: (0,1;0,0)|(1,0;1,1)</value></values></item>
<item><category>m1</category><cell>chip</cell><values><value>box: (0,0;1,2)</value></values></item>
<item><category>m1</category><cell>stray</cell><values><value>box: (0,0;1,2)</value></values></item>
</items></report-database>`

func TestMarkersOfLowerCellsArePlaced(t *testing.T) {
	o, err := read(strings.NewReader(hierarchical), 1)
	want := map[string][]drc.Marker{
		"m1":   {{Kind: drc.PolygonMarker, Points: points(0, 0, 0, 2, 1, 2, 1, 0)}},
		"m1.2": {{Points: points(4, 0, 5, 0, 5, 1, 4, 1)}, {Points: points(0, -1, 0, -2, 1, -2, 1, -1)}},
	}
	if err != nil || !reflect.DeepEqual(geometry(o), want) || len(o.Warnings) != 1 {
		t.Errorf("got %+v, %v", o, err)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	json, lyrdb := fixture(t, "v1.json"), fixture(t, "v1.lyrdb")
	for _, c := range []struct{ text, old, changed, want string }{
		{json, `"version":1`, `"version":2`, "use a newer release"},
		{json, `layq-report`, `other`, "not a report"},
		{json, `"unit":0.001`, `"unit":0`, "lacks its version, unit or rules"},
		{json, `"count":2`, `"count":"2"`, "line 8: "},
		{json, `"count":2`, `"count":-1`, `rule "m1.2": there cannot be -1 markers`},
		{json, `"kind":"edge"`, `"kind":"edge-pair"`, "marker 1: a marker of the kind edge-pair cannot have 2 points"},
		{json, `[0.145,0.5]`, `[1e9,0.5]`, "outside the range"},
		{json, `[0.145,0.5]`, `[0.145]`, "a point has 2 numbers"},
		{"# a deck\nrule()", "", "", "not a report"},
		{json + json, "", "", "more follows the report"},
		{lyrdb + lyrdb, "", "", "more follows the report"},
		{lyrdb, "0.145,0.5", "0,145,0,5", "is not a number"},
		{lyrdb, "report-database", "testsuites", "not a report"},
		{hierarchical, "<parent>chip", "<parent>leaf:1", "form a cycle"},
		{hierarchical, "r90 *1", "r90 *1e9", "outside the range"},
	} {
		_, err := read(strings.NewReader(strings.Replace(c.text, c.old, c.changed, 1)), 0.001)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.changed, err, c.want)
		}
	}
}

func emptyCell(t *testing.T, name string, unit float64) *layout.Cell {
	b := layout.Builder{Unit: unit}
	b.Cell(name)
	l, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return l.Tops()[0]
}

func TestWaiversMustBeOfTheSameCellAndUnit(t *testing.T) {
	for _, path := range []string{"testdata/v1.json", "testdata/v1.lyrdb"} {
		if _, err := ReadWaivers(t.Context(), emptyCell(t, "other", 0.001), path); err == nil ||
			!strings.Contains(err.Error(), `of the cell "chip"`) {
			t.Errorf("%s: got %v", path, err)
		}
		if _, err := ReadWaivers(t.Context(), emptyCell(t, "chip", 0.01), path); err == nil || !strings.Contains(err.Error(), "database unit") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestUnmatchedCountsEachWaiverThatCouldHaveMatchedOnce(t *testing.T) {
	waivers, err := ReadWaivers(t.Context(), emptyCell(t, "chip", 0.001), "testdata/v1.json", "testdata/v1.lyrdb")
	if err != nil {
		t.Fatal(err)
	}
	whole, windowed, narrowed := sample(), sample(), sample()
	windowed.Window = new(box(100, 0, 3000, 10))
	narrowed.Rules, narrowed.Skipped = narrowed.Rules[1:3], 3
	for o, want := range map[*drc.Outcome]int64{whole: 3, windowed: 1, narrowed: 2} {
		if got := waivers.Unmatched(o); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

func fuzzRead(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		o, err := read(bytes.NewReader(text), 0.001)
		if err != nil {
			return
		}
		written(t, table, o)
		written(t, WriteLyrdb, o)
		if again, err := read(strings.NewReader(written(t, WriteJSON, o)), 0); err != nil || again.Violations() != o.Violations() {
			t.Errorf("written again, it gives %+v, %v", again, err)
		}
	})
}

func FuzzReadJSON(f *testing.F) {
	fuzzRead(f, fixture(f, "v1.json"), "/**/"+written(f, WriteJSON, sample())+"#")
}
func FuzzReadLyrdb(f *testing.F) { fuzzRead(f, fixture(f, "v1.lyrdb"), hierarchical) }
