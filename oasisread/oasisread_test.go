package oasisread

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

var elements = []struct {
	name    string
	records []byte
	want    string
}{
	{"rectangle", rectangle(4, 3, -1, 2), "1/0 box (-1,2;3,5)"},
	{"square", spell(rectangleRecord, info(0xc3), 70000, 5, 4), "70000/5 box (0,0;4,4)"},
	{"modal variables", spell(rectangle(4, 3, 1, 2), rectangleRecord, info(0x10), signed(10)), "1/0 box (1,2;5,5) 1/0 box (10,2;14,5)"},
	{"relative positions", spell(relativeRecord, rectangle(1, 1, 5, 5), rectangle(1, 1, 5, -1), absoluteRecord, rectangle(1, 1, 0, 0)),
		"1/0 box (5,5;6,6) 1/0 box (10,4;11,5) 1/0 box (0,0;1,1)"},
	{
		"a number padded with zeros", spell(rectangleRecord, info(0xc3), 1, 0, []byte("\x84\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x00")),
		"1/0 box (0,0;4,4)",
	},
	{"horizontal first", polygon(0, 4, signed(4), signed(1), signed(-2), signed(2)), "1/0 polygon [0,0 4,0 4,1 2,1 2,3 0,3]"},
	{"vertical first", polygon(1, 2, signed(3), signed(4)), "1/0 box (0,0;4,3)"},
	{"along the axes", polygon(2, 3, 4<<2, 3<<2|1, 4<<2|2), "1/0 box (0,0;4,3)"},
	{"along the diagonals", polygon(3, 2, 2<<3|4, 2<<3|7), "1/0 polygon [0,0 2,2 4,0]"},
	{"any way", polygon(4, 2, delta{5, -1}, 3<<4|1<<1), "1/0 polygon [0,0 5,-1 5,2]"},
	{"changes of step", polygon(5, 2, delta{5, 0}, delta{-4, 2}), "1/0 polygon [0,0 5,0 6,2]"},
	{"path", spell(pathRecord, info(0xe3), 1, 0, 2, 2<<2|3, signed(7), 0, 1, signed(10)), "1/0 path (-2,-2;17,2)"},
	{
		"modal path", spell(pathRecord, info(0xe3), 1, 0, 2, 1<<2|1, 1, 1, signed(10), pathRecord, info(0x40), 3),
		"1/0 path (-2,0;2,10) 1/0 path (-3,0;3,10)",
	},
	{"trapezoid", spell(trapezoidRecord, info(0x63), 1, 0, 10, 3, signed(2), signed(-1)), "1/0 polygon [0,0 10,0 9,3 2,3]"},
	{"upright trapezoid", spell(trapezoidARecord, info(0xe3), 1, 0, 3, 10, signed(2)), "1/0 polygon [0,2 3,0 3,10 0,10]"},
	{"compact trapezoid", spell(compactTrapezoidRecord, info(0xe3), 1, 0, 4, 10, 3), "1/0 polygon [0,0 10,0 7,3 3,3]"},
	{"triangle", spell(compactTrapezoidRecord, info(0xa3), 1, 0, 20, 3), "1/0 polygon [0,0 6,0 3,3]"},
	{
		"label", spell(textRecord, info(0x5b), "5\xb5m", 1, 5, signed(3), signed(4), textRecord, info(0x08), signed(9)),
		`1/5 label "5µm" 3,4 1/5 label "5µm" 3,9`,
	},
	{"placement", spell(placementRecord, info(0xb7), "leaf", signed(3), signed(4)), "place leaf mirror *1 r270 3,4"},
	{"free placement", spell(freePlacementRecord, info(0x86), "leaf", 4, 5, 2, 30.0), "place leaf *2.5 r30 0,0"},
	{"array", spell(placementRecord, info(0x88), "leaf", 8, 1, 2, delta{10, 2}, delta{-1, 20}), "place leaf *1 r0 0,0 3x{10 2} 4x{-1 20}"},
	{"properties and extensions", spell(rectangle(1, 1, 0, 0), padRecord, propertyRecord, info(0x44), "p", 1.5, 9,
		signed(-1), 10, "text", 8, 7,
		repeatPropertyRecord, xElementRecord, 1, "data", repeatPropertyRecord), "1/0 box (0,0;1,1) p=[1.5 -1 text 7] p=[1.5 -1 text 7]"},
	{"a property of the cell", spell(propertyRecord, info(0x14), "p", 8, 1, rectangle(1, 1, 0, 0)), "1/0 box (0,0;1,1)"},
	{
		"a GDSII property", spell(placementRecord, info(0x80), "leaf", propertyRecord, info(0x25), gdsProperty, 8, 61, 11, "u12\x00"),
		"place leaf *1 r0 0,0 61=[u12]",
	},
	{"a property in the next block", spell(block(rectangle(1, 1, 0, 0, 2, 0, 5)),
		block(propertyRecord, info(0x04), "flag", textRecord, info(0x43), "a", 1, 0), repeatPropertyRecord),
		`1/0 box (0,0;1,1) flag=[] 1/0 box (5,0;6,1) flag=[] 1/0 label "a" 0,0 flag=[]`},
	{
		"modal variables across blocks", spell(block(rectangle(4, 3, 1, 2)), block(rectangleRecord, info(0x10), signed(10))),
		"1/0 box (1,2;5,5) 1/0 box (10,2;14,5)",
	},
}

func mustRead(t *testing.T, data []byte, name string) *layout.Cell {
	t.Helper()
	l, err := readEveryWay(t, data)
	if err != nil {
		t.Fatal(err)
	}
	c, err := l.Top(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestElements(t *testing.T) {
	for _, c := range elements {
		top := mustRead(t, inTop(c.records), "top")
		if got := strings.Join(strings.Fields(layouttest.DumpCell(top)), " "); got != c.want || len(top.Layout().Warnings()) > 0 {
			t.Errorf("%s: got %s, with warnings %q\nwant %s", c.name, got, top.Layout().Warnings(), c.want)
		}
	}
}

func TestCircle(t *testing.T) {
	top := mustRead(t, inTop(circleRecord, info(0x3b), 1, 0, 1000, signed(5), signed(7)), "top")
	_, points := model.Unwrap(top).Layers[0].Own().Outline(0)
	for _, p := range points {
		if d := geom.RectOf(p, p).Distance(geom.Point{X: 5, Y: 7}); d < 999 || d > 1006 {
			t.Errorf("%v is %g from the centre", p, d)
		}
	}
	if len(points) != 32 {
		t.Errorf("the circle has %d points", len(points))
	}
}

// corners returns the lower left corner of each shape once it is placed, sorted.
func corners(c *layout.Cell) (points []string) {
	for shape := range c.Window(geom.Everywhere()) {
		points = append(points, shape.Bounds.Min().String())
	}
	slices.Sort(points)
	return points
}

var repetitions = map[string][]any{
	"0,0 0,7 5,0 5,7":  {1, 0, 0, 5, 7},
	"0,0 4,0 8,0":      {2, 1, 4},
	"0,0 0,4 0,8":      {3, 1, 4},
	"0,0 2,0 5,0":      {4, 1, 2, 3},
	"0,0 20,0 50,0":    {5, 1, 10, 2, 3},
	"0,0 0,2 0,5":      {6, 1, 2, 3},
	"0,0 0,20 0,50":    {7, 1, 10, 2, 3},
	"-1,7 0,0 4,8 5,1": {8, 0, 0, delta{5, 1}, delta{-1, 7}},
	"0,0 2,-1 4,-2":    {9, 1, delta{2, -1}},
	"0,0 2,-900 2,1":   {10, 1, delta{2, -900}, 901<<4 | 1<<1},
	"0,0 0,6":          {1, 5, 0, 0, 6},
	"0,0 3,0":          {4, 2, 0, 3, 0},
	"0,0 20,-10 30,0":  {11, 1, 10, delta{2, -1}, delta{1, 1}},
}

func TestRepetitions(t *testing.T) {
	for want, repetition := range repetitions {
		for _, records := range [][]byte{rectangle(1, 1, 0, 0, repetition...), spell(placementRecord, info(0x88), "leaf", spell(repetition...))} {
			if got := strings.Join(corners(mustRead(t, inTop(records), "top")), " "); got != want {
				t.Errorf("%v: got %s, want %s", repetition, got, want)
			}
		}
	}
}

// Whether a repetition is expanded, becomes an inline cell or shares one must not show.
func TestRepetitionsOfAnySize(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var records []byte
	var want []string
	for range 30 {
		count := 2 + rng.IntN(1<<rng.IntN(12))
		repetition, offsets := spell(10, count-2), []geom.Point{{}}
		isLattice := rng.IntN(2) == 0
		for at := (geom.Point{}); len(offsets) < count; offsets = append(offsets, at) {
			step := delta{2*rng.IntN(200) - 199, rng.IntN(400) - 200}
			repetition = append(repetition, spell(step)...)
			if isLattice {
				repetition, step = spell(2, count-2, 3), delta{3, 0}
			}
			at.X, at.Y = at.X+int32(step[0]), at.Y+int32(step[1])
		}
		for use := range 1 + rng.IntN(2*usesExpanded) {
			records, repetition = append(records, rectangle(1, 1, use, 0, repetition)...), spell(0)
			for _, p := range offsets {
				want = append(want, geom.Point{X: p.X + int32(use), Y: p.Y}.String())
			}
		}
	}
	top := mustRead(t, inTop(block(records)), "top")
	slices.Sort(want)
	if !slices.Equal(corners(top), want) {
		t.Error("the shapes are not where the repetitions put them")
	}
	if inner := model.Unwrap(top.Layout()); len(inner.Cells) == len(inner.Named()) {
		t.Error("all repetitions were expanded")
	}
}

func TestVastRepetitionStaysUnexpanded(t *testing.T) {
	const billion = 1_000_000_000
	top := mustRead(t, inTop(rectangle(1, 1, 0, 0, 1, billion-2, billion-2, 2, 2)), "top")
	found, err := top.Count(t.Context(), layout.Query{Window: geom.Rect{MinX: billion, MinY: billion, MaxX: billion + 19, MaxY: billion + 19}})
	if all := top.Summaries()[0].Shapes; all != 1e18 || found != 100 || err != nil {
		t.Errorf("%d shapes of %d, error %v", found, all, err)
	}
}

func TestNames(t *testing.T) {
	cells := spell(numberedCellRecord, 0, placementRecord, info(0xc0), 1, textRecord, info(0x63), 0, 7, 3, numberedCellRecord,
		1, rectangle(1, 1, 0, 0))
	layers := spell(layerNameRecord, "met1", 3, 1, 3, 0, textLayerNameRecord, "pins", 4, 5, 9, 0)
	counted := spell(cellNameRecord, "top", cellNameRecord, "leaf", textStringRecord, "vdd", layers)
	numbered := spell(cellNameRecord+1, "leaf", 1, cellNameRecord+1, "top", 0, textStringRecord+1, "vdd", 0, layers)
	for _, data := range [][]byte{whole(counted, cells), whole(cells, counted), whole(block(cells), block(numbered))} {
		l := mustRead(t, data, "").Layout()
		got := fmt.Sprintln(layouttest.Dump(l), l.LayerName(layout.Layer{Number: 1}), l.LayerName(layout.Layer{Number: 7, Datatype: 3}), l.Unit())
		if want := "cell leaf\n1/0 box (0,0;1,1)\ncell top\n7/3 label \"vdd\" 0,0\nplace leaf *1 r0 0,0\n met1 pins 0.001\n"; got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestALayerHasAllItsNames(t *testing.T) {
	names := spell(layerNameRecord, "all", 0, 0, layerNameRecord, "metal", 3, 1, 3, 0, textLayerNameRecord, "metal",
		3, 1, 3, 0, layerNameRecord, "wiring", 3, 1, 3, 0)
	l := mustRead(t, whole(names, namedCellRecord, "top", rectangle(1, 1, 0, 0)), "").Layout()
	if got := fmt.Sprint(model.Unwrap(l).LayerNames); got != "map[1/0:[metal wiring all]]" {
		t.Errorf("got %s", got)
	}
}

func TestEveryCopyHasTheProperties(t *testing.T) {
	const copies = 9000 // too many for one batch
	list := spell(4, copies-2, bytes.Repeat([]byte{3}, copies-1))
	records := spell(rectangle(1, 1, 0, 0, 2, copies-2, 3), propertyRecord, info(0x16), 0, 14, 0)
	for y := range usesExpanded + 1 {
		records, list = spell(records, rectangle(1, 1, 0, 2+y, list), repeatPropertyRecord), spell(0)
	}
	top, count := mustRead(t, inTop(records, propNameRecord, "net", propStringRecord, "clk"), "top"), 0
	for shape := range top.Window(geom.Everywhere()) {
		if p := shape.Properties(); len(p) != 1 || p[0].Name != "net" || !slices.Equal(p[0].Values, []any{"clk"}) {
			t.Fatalf("%v has %v", shape.Bounds, p)
		}
		count++
	}
	if count != copies*(usesExpanded+2) {
		t.Errorf("got %d shapes", count)
	}
}

func TestWarnings(t *testing.T) {
	signedFile := append(unended(namedCellRecord, "top"), spell(endRecord, string(make([]byte, 248)), 1)...)
	for want, data := range map[string][]byte{
		"":                        binary.LittleEndian.AppendUint32(slices.Clip(signedFile), crc32.ChecksumIEEE(signedFile)),
		"checksum does not match": append(slices.Clip(signedFile), 1, 2, 3, 4),
		"data follows the END":    append(inTop(), "junk"...),
		"too few points":          inTop(polygon(4, 1, delta{1, 1})),
		"the file never gives":    inTop(rectangle(1, 1, 0, 0), propertyRecord, info(0x14), "p", 13, 5),
		"values clash":            whole(propNameRecord+1, "a", 0, propNameRecord+1, "b", 0, namedCellRecord, "top"),
		"XGEOMETRY":               inTop(xGeometryRecord, info(0x03), 9, 1, 0, "data"),
	} {
		if got := strings.Join(mustRead(t, data, "top").Layout().Warnings(), "\n"); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for want, data := range map[string][]byte{
		"magic bytes": bytes.Replace(inTop(), []byte("\r\n"), []byte("\n"), 1),
		`byte 39, cell "top": an element leaves out its width`: inTop(rectangleRecord, info(0x03), 1, 0),
		"an element stands outside any cell":                   whole(rectangle(1, 1, 0, 0)),
		"no CELLNAME record has number 4":                      whole(numberedCellRecord, 4),
		"some CELLNAME records give their numbers":             whole(cellNameRecord, "a", cellNameRecord+1, "b", 1),
		`cell "leaf" is defined twice`:                         inTop(namedCellRecord, "leaf"),
		"cells form a cycle":                                   inTop(placementRecord, info(0x80), "top"),
		"at magnification 0":                                   inTop(freePlacementRecord, info(0x84), "leaf", 0.0),
		"unknown type 99":                                      inTop(kind(99)),
		"a repetition has unknown type 12":                     inTop(rectangle(1, 1, 0, 0, 12)),
		"a number has over 64 bits":                            inTop(rectangleRecord, info(0x01), bytes.Repeat([]byte{0xff}, 11)),
		"a coordinate leaves the range":                        inTop(rectangle(1<<30, 1, 1<<30, 0)),
		"leaves the range of 32 bits":                          inTop(rectangle(1, 1, 0, 0, 5, 0, 1<<30, 1<<30)),
		"leaves the range of 32-bit coordinates":               inTop(rectangle(1, 1, 0, 0, 2, 1<<30, 4)),
		"the data ends before the END record":                  inTop(polygon(4, 1<<30)),
		"the limit is 4194304":                                 inTop(block(polygon(2, maxPoints+1, make([]byte, maxPoints+1)))),
		"cannot inflate to 1073741824":                         inTop(blockRecord, 0, 1<<30, "tiny"),
		"does not inflate to the 9 bytes":                      inTop(blockRecord, 0, 9, "tiny"),
		"a record runs past the end of its block":              inTop(block(rectangleRecord)),
		"a block holds a START, END or CBLOCK":                 inTop(block(block())),
		"the blocks inflate to over":                           inTop(blockRecord, 0, 1000<<20, string(make([]byte, 1<<20))),
		"an END record stands before the end":                  inTop(endRecord, "", 0),
	} {
		if _, err := readEveryWay(t, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func samples() (files [][]byte) {
	for _, e := range elements {
		files = append(files, inTop(e.records))
	}
	for _, repetition := range repetitions {
		files = append(files, inTop(rectangle(1, 1, 0, 0, repetition...), placementRecord, info(0x88), "leaf", 0))
	}
	return append(files, whole(cellNameRecord, "a", textStringRecord, "b", layerNameRecord, "c", 3, 1, 0, numberedCellRecord, 0,
		circleRecord, info(0x27), 1, 0, 50, 1, 40, 40, 9, 9, textRecord, info(0x67), 0, 7, 3, 4, 60, make([]byte, 61)))
}

func TestEveryCutIsRefusedAndEveryChangeSurvived(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, data := range samples() {
		for at := range data {
			if at > len(data)-250 && at < len(data)-2 { // the END record's padding
				continue
			}
			if _, err := Read(t.Context(), bytes.NewReader(data[:at]), Options{}); err == nil {
				t.Fatalf("%q was read when cut at %d", data, at)
			}
			changed := slices.Clone(data)
			changed[at] ^= 1 << rng.IntN(8)
			survive(t, changed)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, bytes.NewReader(inTop()), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// readEveryWay also checks that neither the cores, the choice of layers nor properties change a cell or a placement.
func readEveryWay(t *testing.T, data []byte) (*layout.Layout, error) {
	t.Helper()
	l, err := Read(t.Context(), bytes.NewReader(data), Options{Threads: 1})
	if err != nil {
		return nil, err
	}
	bare, err := Read(t.Context(), bytes.NewReader(data), Options{Layers: func(layout.Layer) bool { return false }, GeometryOnly: true})
	if err != nil {
		t.Fatalf("with no layers: %v", err)
	}
	if !slices.EqualFunc(model.Unwrap(l).Cells, model.Unwrap(bare).Cells, func(a, b *model.Cell) bool {
		return a.Name == b.Name && b.Shapes == 0 && a.Placements().Section().Checksum() == b.Placements().Section().Checksum()
	}) {
		t.Fatal("with no layers, the cells differ")
	}
	return l, nil
}

func survive(t *testing.T, data []byte) {
	if l, err := readEveryWay(t, data); err == nil {
		layouttest.Probe(l)
	} else if strings.Contains(err.Error(), "\n") {
		t.Errorf("the error is not one line: %q", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range samples() {
		f.Add(data)
	}
	f.Fuzz(survive)
}
