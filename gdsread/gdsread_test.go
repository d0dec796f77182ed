package gdsread

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

const (
	boundary = "BOUNDARY; LAYER 1; DATATYPE 0;"
	path     = "PATH; LAYER 1; DATATYPE 0;"
	sref     = "SREF; SNAME leaf;"
	aref     = "AREF; SNAME leaf;"
	property = "PROPATTR 61; PROPVALUE net7;"
)

// elements lack their last ENDEL.
var elements = []struct{ name, source, want, warning string }{
	{"rectangle", boundary + "XY 5 7 5 -2 -1 -2 -1 7 5 7", "1/0 box (-1,-2;5,7)", ""},
	{"rectangle with a property", boundary + "XY 0 0 4 0 4 3 0 3 0 0;" + property, "1/0 box (0,0;4,3) 61=[net7]", ""},
	{
		"two properties", boundary + "XY 0 0 4 0 4 3 0 3 0 0;" + property + "PROPATTR 65535; PROPVALUE odd",
		"1/0 box (0,0;4,3) 61=[net7] 65535=[odd]", "",
	},
	{"unclosed rectangle", boundary + "XY 0 0 4 0 4 3 0 3", "1/0 box (0,0;4,3)", ""},
	{"four corners that are no rectangle", boundary + "XY 0 0 4 3 4 0 0 3 0 0", "1/0 polygon [0,0 4,3 4,0 0,3]", ""},
	{"several XY records", boundary + "XY 0 0 4 0; XY 0 3 0 0", "1/0 polygon [0,0 4,0 0,3]", ""},
	{"coordinates that look like ENDEL", boundary + "XY 0 0 266496 0 266496 266496 0 266496 0 0", "1/0 box (0,0;266496,266496)", ""},
	{"records in any order", "BOUNDARY; ELFLAGS 0; PLEX 3; XY 0 0 4 0 0 3; DATATYPE 2; LAYER 1", "1/2 polygon [0,0 4,0 0,3]", ""},
	{"unsigned layers", "BOUNDARY; LAYER 65535; DATATYPE 40000; XY 0 0 4 0 4 3 0 3 0 0", "65535/40000 box (0,0;4,3)", ""},
	{"two points", boundary + "XY 0 0 4 0 0 0", "", "too few points"},
	{"no ENDEL", boundary + "XY 0 0 4 0 0 3; NODE; LAYER 1; NODETYPE 0; XY 0 0", "1/0 polygon [0,0 4,0 0,3]", "no ENDEL"},
	{"box", "BOX; LAYER 1; BOXTYPE 5; XY 0 0 4 0 4 3 0 3 0 0", "1/5 box (0,0;4,3)", ""},
	{"flush wire", path + "WIDTH 4; XY 0 0 10 0;" + property, "1/0 path (0,-2;10,2) 61=[net7]", ""},
	{"odd width", path + "PATHTYPE 2; WIDTH 5; XY 0 10 0 0", "1/0 path (-3,-2;3,12)", ""},
	{"negative width", path + "PATHTYPE 2; WIDTH -4; XY 0 0 10 0", "1/0 path (-2,-2;12,2)", ""},
	{"custom ends", path + "PATHTYPE 4; WIDTH 4; BGNEXTN 1; ENDEXTN 7; XY 10 0 0 0", "1/0 path (-7,-2;11,2)", ""},
	{"negative extension", path + "PATHTYPE 4; WIDTH 4; BGNEXTN -1; ENDEXTN 0; XY 0 0 10 0", "1/0 path (1,-2;10,2)", ""},
	{"unknown ends", path + "PATHTYPE 3; WIDTH 4; XY 0 0 10 0", "1/0 path (0,-2;10,2)", "unknown PATHTYPE"},
	{
		"label", `TEXT; LAYER 1; TEXTTYPE 5; PRESENTATION 5; STRANS 0; MAG 0.1; XY 3 4; STRING "vdd\x00\x00"`,
		`1/5 label "vdd" 3,4 *0.1 r0 aligned 5`, "",
	},
	{
		"turned label", "TEXT; LAYER 1; TEXTTYPE 5; STRANS 32768; ANGLE 90; XY 3 4; STRING a;" + property,
		`1/5 label "a" 3,4 mirror *0 r90 61=[net7]`, "",
	},
	{"Latin-1 label", `TEXT; LAYER 1; TEXTTYPE 5; XY 3 4; STRING "5\xb5m"`, `1/5 label "5µm" 3,4`, ""},
	{"placement", sref + "XY 3 4;" + property, "place leaf *1 r0 3,4 61=[net7]", ""},
	{"padded name", `SREF; SNAME "leaf\x00\x00\x00"; XY 3 4`, "place leaf *1 r0 3,4", ""},
	{"mirrored", sref + "STRANS 32768; MAG 1; ANGLE 270; XY 3 4", "place leaf mirror *1 r270 3,4", ""},
	{"beyond a full turn", sref + "STRANS 0; ANGLE -630; XY 3 4", "place leaf *1 r90 3,4", ""},
	{"a hair off a right angle", sref + "STRANS 0; ANGLE 180.0000000001; XY 3 4", "place leaf *1 r180 3,4", ""},
	{"any angle", sref + "STRANS 0; MAG 2.5; ANGLE 30; XY 3 4", "place leaf *2.5 r30 3,4", ""},
	{"absolute angle", sref + "STRANS 2; ANGLE 90; XY 3 4", "place leaf *1 r90 3,4", "marked absolute"},
	{"undefined cell", "SREF; SNAME ghost; XY 3 4", "place ghost *1 r0 3,4", `cell "ghost" is placed but never defined`},
	{"skewed array", aref + "STRANS 0; ANGLE 90; COLROW 2 3; XY 1 1 21 5 -2 61", "place leaf *1 r90 1,1 2x{10 2} 3x{-1 20}", ""},
	{
		"steps that are not whole", aref + "COLROW 40000 1; XY 0 0 20000 0 7 7;" + property,
		"place leaf *1 r0 0,0 40000x{0.5 0} 1x{0 0} 61=[net7]", "",
	},
	{"steps of no length", aref + "COLROW 2 3; XY 1 1 1 1 1 7", "place leaf *1 r0 1,1 1x{0 0} 3x{0 2}", ""},
	{"no rows", aref + "COLROW 2 0; XY 0 0 20 0 0 0", "place leaf *1 r0 0,0 2x{10 0} 1x{0 0}", "0 columns or rows"},
}

func TestElements(t *testing.T) {
	for _, c := range elements {
		t.Run(c.name, func(t *testing.T) {
			l, err := readEveryWay(t, withLeaf(c.source+"; ENDEL"))
			if err != nil {
				t.Fatal(err)
			}
			top, _ := l.Top("top")
			if got := strings.TrimSpace(layouttest.DumpCell(top)); got != c.want {
				t.Errorf("got %s\nwant %s", got, c.want)
			}
			if got := strings.Join(l.Warnings(), "\n"); !strings.Contains(got, c.warning) || (got == "") != (c.warning == "") {
				t.Errorf("warnings %q, want %q", got, c.warning)
			}
		})
	}
}

func TestLibrary(t *testing.T) {
	data := assemble("HEADER 3; BGNLIB; LIBNAME lib; REFLIBS a; FONTS b; GENERATIONS 3; FORMAT 0; UNITS 1 2.5e-10;" +
		cell("$$$CONTEXT_INFO$$$", "SREF; SNAME top; XY 0 0; ENDEL") + cell("top", "STRCLASS 0;"+square) + "ENDLIB")
	for tail, warnings := range map[string]int{"": 0, "\x00\x00\x00": 0, "\x00\x00junk": 1} {
		l, err := readEveryWay(t, append(slices.Clip(data), tail...))
		if err != nil {
			t.Fatal(err)
		}
		if top, err := l.Top(""); err != nil || top.Name() != "top" || l.Unit() != 0.00025 || len(l.Warnings()) != warnings {
			t.Errorf("with %q: error %v, unit %g, warnings %q", tail, err, l.Unit(), l.Warnings())
		}
	}
}

func TestErrors(t *testing.T) {
	var chain string
	for i := range model.MaxDepth {
		chain += cell(fmt.Sprint("c", i), fmt.Sprintf("SREF; SNAME c%d; XY 0 0; ENDEL", i+1))
	}
	for want, data := range map[string][]byte{
		"byte 0: this is not GDSII":                            assemble("BGNLIB"),
		"byte 50: a record cannot be 2 bytes long":             append(assemble(head+"GENERATIONS 1 2 3 4"), 0, 2, 0, 0),
		"the library has no UNITS record":                      assemble("HEADER 600; BGNLIB; ENDLIB"),
		"the database unit cannot be 0 um":                     assemble("HEADER 600; UNITS 0 0; ENDLIB"),
		"an element stands outside any named cell":             assemble(head + square + "ENDLIB"),
		`cell "a" is defined twice`:                            assemble(head + cell("a", "") + cell("a", square) + "ENDLIB"),
		"is over 1000 levels deep":                             assemble(head + chain + "ENDLIB"),
		`byte 50, cell "top": BOUNDARY has no XY record`:       withLeaf(boundary + "ENDEL"),
		"a record of type XY cannot stand here":                withLeaf("XY 0 0"),
		"BOUNDARY has 12 bytes of data in XY":                  withLeaf(boundary + "XY 0 0 1; ENDEL"),
		"AREF has 1 points":                                    withLeaf(aref + "COLROW 1 1; XY 0 0; ENDEL"),
		"at magnification -2":                                  withLeaf(sref + "STRANS 0; MAG -2; XY 0 0; ENDEL"),
		`cells form a cycle, "top" > "top"`:                    withLeaf("SREF; SNAME top; XY 0 0; ENDEL"),
		`cell "leaf", as placed in "top", leaves the range`:    withLeaf(sref + "XY 2147483640 0; ENDEL"),
		"a path's outline leaves the range of 32-bit coordina": withLeaf(path + "WIDTH 20; XY 0 2147483640 9 2147483640; ENDEL"),
	} {
		if _, err := readEveryWay(t, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// everything returns a file with each kind of element.
func everything() []byte {
	var source string
	for _, e := range elements {
		source += e.source + "; ENDEL;"
	}
	return withLeaf(source)
}

func TestEveryCutIsRefused(t *testing.T) {
	data := everything()
	for size := range len(data) {
		_, err := read(t.Context(), bytes.NewReader(data[:size]), Options{}, tuning{chunkSize: 1024, fastPath: true})
		if err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("cut at %d: %v", size, err)
		}
	}
}

func TestEveryChangedByteReadsAlikeEveryWay(t *testing.T) {
	data, rng := everything(), rand.New(rand.NewPCG(1, 0))
	for at := 0; at < len(data); at += 1 + rng.IntN(4) {
		changed := slices.Clone(data)
		changed[at] ^= 1 << rng.IntN(8)
		_, _ = readEveryWay(t, changed)
	}
}

func TestLargeCellsAreJoinedInOrder(t *testing.T) {
	var source strings.Builder
	rng := rand.New(rand.NewPCG(2, 0))
	for range 4000 {
		source.WriteString(elements[rng.IntN(len(elements))].source + "; ENDEL;")
	}
	data := withLeaf(source.String())
	whole, err := readEveryWay(t, data)
	if err != nil {
		t.Fatal(err)
	}
	chunked, err := read(t.Context(), bytes.NewReader(data), Options{}, tuning{chunkSize: 1500, fastPath: true})
	if err != nil || layouttest.Dump(chunked) != layouttest.Dump(whole) {
		t.Errorf("in chunks, the properties differ; error %v", err)
	}
}

func TestLayersLeftUnread(t *testing.T) {
	l, err := Read(t.Context(), bytes.NewReader(everything()), Options{Layers: func(l layout.Layer) bool { return l.Datatype == 2 }})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(l.Layers(), model.Unwrap(l).FileLayers); got != "[1/2] [1/0 1/2 1/5 65535/40000]" {
		t.Errorf("layers read, and all: %s", got)
	}
}

func TestSourceAndContextErrorsAreKept(t *testing.T) {
	broken := errors.New("the disk is on fire")
	if _, err := Read(t.Context(), io.MultiReader(bytes.NewReader(everything()), iotest.ErrReader(broken)), Options{}); !errors.Is(err,
		broken) {
		t.Errorf("got %v, want %v", err, broken)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, bytes.NewReader(everything()), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

// readEveryWay compares the fast path and the chunks with a plain read of one piece on one core.
func readEveryWay(t *testing.T, data []byte) (*layout.Layout, error) {
	t.Helper()
	describe := func(l *layout.Layout, err error) string {
		if err != nil {
			return err.Error()
		}
		return fmt.Sprintln(l.Warnings(), model.Unwrap(l).Fingerprint())
	}
	l, err := read(t.Context(), bytes.NewReader(data), Options{Threads: 1}, tuning{chunkSize: len(data) + 1})
	want := describe(l, err)
	for _, size := range []int{37, 1500, len(data) + 1} {
		if got := describe(read(t.Context(), bytes.NewReader(data), Options{}, tuning{chunkSize: size, fastPath: true})); got != want {
			t.Fatalf("in chunks of %d: %s\nplainly: %s", size, got, want)
		}
	}
	if got := describe(read(t.Context(), bytes.NewReader(data), Options{GeometryOnly: true}, tuning{chunkSize: 1500,
		fastPath: true})); got != want {
		t.Fatalf("geometry only: %s\nplainly: %s", got, want)
	}
	return l, err
}

func FuzzRead(f *testing.F) {
	for _, e := range elements {
		f.Add(withLeaf(e.source + "; ENDEL"))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if l, err := readEveryWay(t, data); err == nil {
			layouttest.Probe(l)
		} else if strings.Contains(err.Error(), "\n") {
			t.Errorf("the error is not one line: %q", err)
		}
	})
}
