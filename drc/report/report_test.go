package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
)

func points(v ...int32) (p []geom.Point) {
	for i := 0; i < len(v); i += 2 {
		p = append(p, geom.Point{X: v[i], Y: v[i+1]})
	}
	return p
}

func box(v ...int32) geom.Rect { return geom.Polygon(points(v...)).Bounds() }

// sample is the outcome that testdata/v1.json and testdata/v1.lyrdb hold.
func sample() *drc.Outcome {
	gap := func(x int32) drc.Marker {
		return drc.Marker{
			Kind: drc.EdgePairMarker, Points: points(x, 500, x, 0, x+120, 0, x+120, 500),
			Quantity: drc.Distance, Measured: 0.12, Required: 0.14, Cell: "bit", InCell: box(145, 0, 265, 500),
		}
	}
	ring := drc.Marker{
		Kind: drc.PolygonMarker, Points: points(-300, -300, -300, 0, 0, 0, 0, -300),
		Holes:    [][]geom.Point{points(-200, -200, -100, -200, -100, -100, -200, -100)},
		Quantity: drc.Area, Measured: 0.08, Required: 0.083, Cell: "chip", InCell: box(-300, -300, 0, 0),
	}
	edge := drc.Marker{
		Kind: drc.EdgeMarker, Points: points(5, 5, 5, 165), Quantity: drc.Length, Measured: 0.16, Cell: "pad", InCell: box(0, 0, 0, 160),
	}
	return &drc.Outcome{
		Top: "chip", Unit: 0.001, Extent: box(-300, -300, 9000, 500), Deck: "my.star",
		Rules: []drc.RuleOutcome{
			{ID: "m1.1", Description: "m1 too narrow", Group: "beol"},
			{ID: "m1.2", Description: "m1 space < 0.14", Group: "beol", Count: 2, Waived: 1, Markers: []drc.Marker{gap(145), gap(2145)}},
			{ID: "m1.6", Description: "m1 too small", Group: "beol", Count: 1, Markers: []drc.Marker{ring}},
			{ID: "ct's", Description: "cut of the wrong size", Count: 1, Markers: []drc.Marker{edge}},
			{ID: "m5.1", Description: "m5 too narrow", Group: "beol", NoInput: true},
		},
		Unchecked: []drc.Unchecked{{ID: "antenna", Reason: "needs nets"}},
		Warnings:  []string{"0.1405 um is not a whole number of units"},
	}
}

func written(t rapid.TB, write func(io.Writer, *drc.Outcome) error, o *drc.Outcome) string {
	var text strings.Builder
	if err := write(&text, o); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func table(w io.Writer, o *drc.Outcome) error { return WriteTable(w, o, TableOptions{}) }

// geometry returns all that a report database holds of markers.
func geometry(o *drc.Outcome) map[string][]drc.Marker {
	all := map[string][]drc.Marker{}
	for _, rule := range o.Rules {
		all[rule.ID] = nil
		for _, m := range rule.Markers {
			all[rule.ID] = append(all[rule.ID], drc.Marker{Kind: m.Kind, Points: m.Points, Holes: m.Holes, Text: m.Text})
		}
	}
	return all
}

var (
	anyName  = rapid.StringOfN(rapid.RuneFrom([]rune(`ab1./\'"<>&]é µ`)), 1, 8, -1)
	anyPoint = rapid.Custom(func(t *rapid.T) geom.Point {
		return geom.Point{X: rapid.Int32().Draw(t, "x"), Y: rapid.Int32().Draw(t, "y")}
	})
	anyMarker = rapid.Custom(func(t *rapid.T) drc.Marker {
		m := drc.Marker{Kind: drc.MarkerKind(rapid.IntRange(0, 3).Draw(t, "kind")), Quantity: drc.Area, Cell: rapid.String().Draw(t, "cell")}
		n := [...]int{drc.EdgePairMarker: 4, drc.PolygonMarker: 5, drc.EdgeMarker: 2, drc.LabelMarker: 1}[m.Kind]
		m.Orientation = geom.Orientation(rapid.IntRange(0, 7).Draw(t, "orientation"))
		if m.Kind == drc.LabelMarker {
			m.Text = rapid.String().Draw(t, "text")
		}
		m.Points, m.Measured = rapid.SliceOfN(anyPoint, n, n).Draw(t, "points"), rapid.Float64Range(0, 1e12).Draw(t, "measured")
		m.InCell = m.Bounds()
		if m.Kind == drc.PolygonMarker {
			m.Holes = append(m.Holes, rapid.SliceOfN(rapid.SliceOfN(anyPoint, 3, 4), 0, 2).Draw(t, "holes")...)
		}
		return m
	})
)

func TestWhatIsWrittenReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o := &drc.Outcome{
			Top: anyName.Draw(t, "top"), Unit: rapid.SampledFrom([]float64{0.001, 0.005, 0.00025, 1.0 / 3000, 1}).Draw(t, "unit"),
			Extent: geom.Nowhere(), Skipped: 3, Window: new(box(0, 0, 7, 7)), Shard: drc.Shard{Index: 2, Count: 5}, Job: "abc",
		}
		for _, id := range rapid.SliceOfNDistinct(anyName, 1, 3, rapid.ID).Draw(t, "ids") {
			markers := append([]drc.Marker(nil), rapid.SliceOfN(anyMarker, 0, 3).Draw(t, "markers")...)
			o.Rules = append(o.Rules, drc.RuleOutcome{ID: id, Description: rapid.String().Draw(t, "description"), Count: 3, Markers: markers})
		}
		if got, err := read(strings.NewReader(written(t, WriteJSON, o)), 0); err != nil || !reflect.DeepEqual(got, o) {
			t.Fatalf("JSON gave %+v, %v", got, err)
		}
		got, err := read(strings.NewReader(written(t, WriteLyrdb, o)), o.Unit)
		if err != nil || got.Top != o.Top || !reflect.DeepEqual(geometry(got), geometry(o)) {
			t.Fatalf("the database gave %+v, %v", got, err)
		}
		for i, m := range o.Rules[0].Markers {
			if g := got.Rules[0].Markers[i]; m.Cell != "" && m.Cell != o.Top &&
				(g.Cell != m.Cell || g.InCell != m.InCell || g.Orientation != m.Orientation) {
				t.Fatalf("the database gave %+v for %+v", g, m)
			}
		}
		if err := xml.Unmarshal([]byte(written(t, WriteJUnit, o)), new(struct{})); err != nil {
			t.Fatal(err)
		}
	})
}

func TestFlowsCanCountItemsAsText(t *testing.T) {
	o := sample()
	o.Rules[0].Description, o.Top = "<item>", "<item>\x1b"
	text := written(t, WriteLyrdb, o)
	if n := strings.Count(text, "<item>"); n != 4 || strings.Contains(text, "\x1b") {
		t.Errorf("%d items in:\n%s", n, text)
	}
	for _, want := range []string{
		"<report-database>", "<name>m1.1</name>", "<category>'m1.2'</category>", "edge-pair: (0.145,0.5;0.145,0)/(0.265,0;0.265,0.5)",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in:\n%s", want, text)
		}
	}
}

func TestJUnitHasACaseForEachRule(t *testing.T) {
	var got struct {
		Suite struct {
			Tests    int     `xml:"tests,attr"`
			Failures int     `xml:"failures,attr"`
			Skipped  int     `xml:"skipped,attr"`
			Time     float64 `xml:"time,attr"`
			Cases    []struct {
				Time    float64 `xml:"time,attr"`
				Failure string  `xml:"failure"`
			} `xml:"testcase"`
		} `xml:"testsuite"`
	}
	o := sample()
	o.Elapsed = 2 * time.Second
	if err := xml.Unmarshal([]byte(written(t, WriteJUnit, o)), &got); err != nil {
		t.Fatal(err)
	}
	const failure = "2 in bit (1 distinct), worst at 0.145,0.5, which is (0.145,0;0.265,0.5) in that cell: 0.12 um (limit 0.14)\n"
	if s := got.Suite; s.Tests != 6 || len(s.Cases) != 6 || s.Failures != 3 || s.Skipped != 2 || s.Cases[1].Failure != failure ||
		s.Time != 2 || s.Cases[0].Time != 0.5 || s.Cases[4].Time != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestTableAddsUpWhenCellsAreManyAndMarkersLost(t *testing.T) {
	o := sample()
	o.Rules = o.Rules[1:2]
	rule := &o.Rules[0]
	for _, cell := range []string{"a", "b", "c\n", "d", "e", "f"} {
		m := rule.Markers[0]
		m.Cell = cell
		rule.Markers = append(rule.Markers, m)
	}
	rule.Count = 5008
	rule.Markers[2].Cell, rule.Markers[3].Kind, rule.Markers[3].Text = "chip", drc.LabelMarker, "vdd\x1b"
	const want = `rule  count  distinct  cell                worst at   in that cell         measured              description
m1.2  2      1         bit                 0.145,0.5  (0.145,0;0.265,0.5)  0.12 um (limit 0.14)  m1 space < 0.14
m1.2  1      1         chip                0.145,0.5                       0.12 um (limit 0.14)
m1.2  1      1         b                   0.145,0.5  (0.145,0;0.265,0.5)  "vdd\x1b"
m1.2  1      1         c\x0a               0.145,0.5  (0.145,0;0.265,0.5)  0.12 um (limit 0.14)
m1.2  1      1         d                   0.145,0.5  (0.145,0;0.265,0.5)  0.12 um (limit 0.14)
m1.2  2                (in 2 more cells)
m1.2  5,000            (markers not kept)

`
	if got := written(t, table, o); got != want {
		t.Errorf("got:\n%s", got)
	}
	if got := Verdict(o); !strings.HasPrefix(got[0], "Failed: 5,008 violations of 1 rule") ||
		!strings.HasPrefix(got[len(got)-1], "Markers not kept: 5,000") {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAWholeRunIsCalledClean(t *testing.T) {
	for want, narrow := range map[string]func(*drc.Outcome){
		"Clean: no violations in chip.": func(*drc.Outcome) {},
		"Waived: 7 violations.":         func(o *drc.Outcome) { o.Rules[0].Waived = 7 },
		"2 rules not selected":          func(o *drc.Outcome) { o.Skipped = 2 },
		"only the window 0,0,1,0.5 um":  func(o *drc.Outcome) { o.Window = new(box(0, 0, 1000, 500)) },
		"only shard 1 of 8":             func(o *drc.Outcome) { o.Shard = drc.Shard{Index: 1, Count: 8} },
	} {
		o := sample()
		o.Rules = o.Rules[:1]
		narrow(o)
		got := strings.Join(Verdict(o), "\n")
		if !strings.Contains(got, want) || strings.HasPrefix(got, "Clean:") != strings.HasPrefix(want, "Clean:") {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}

func TestEveryFormatHoldsTheWarningsAndTheUncheckedRules(t *testing.T) {
	for _, write := range []func(io.Writer, *drc.Outcome) error{WriteJSON, WriteLyrdb, WriteJUnit} {
		if got := written(t, write, sample()); !strings.Contains(got, sample().Warnings[0]) || !strings.Contains(got, "needs nets") {
			t.Errorf("got:\n%s", got)
		}
	}
}

func crowded() *drc.Outcome {
	o := sample()
	for rule := &o.Rules[1]; rule.Count < 50_000; rule.Count *= 2 {
		rule.Markers = append(rule.Markers, rule.Markers...)
	}
	return o
}

var streamed = map[string]func(io.Writer, *drc.Outcome) error{"json": WriteJSON, "lyrdb": WriteLyrdb}

type fullDisk struct{ writes, bytes int }

func (d *fullDisk) Write(p []byte) (int, error) {
	d.writes, d.bytes = d.writes+1, d.bytes+len(p)
	return 0, io.ErrShortWrite
}

func TestWritersStreamAndStopAtTheFirstError(t *testing.T) {
	for name, write := range streamed {
		var disk fullDisk
		if err := write(&disk, crowded()); !errors.Is(err, io.ErrShortWrite) || disk.writes != 1 || disk.bytes > 1<<19 {
			t.Errorf("%s: %v after %+v", name, err, disk)
		}
	}
}

func BenchmarkReports(b *testing.B) {
	o := crowded()
	for name, write := range streamed {
		text := []byte(written(b, write, o))
		b.Run("write/"+name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				_ = write(io.Discard, o)
			}
		})
		b.Run("read/"+name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				_, _ = read(bytes.NewReader(text), o.Unit)
			}
		})
	}
}
