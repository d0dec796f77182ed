package windowlist

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

func readAll(r io.Reader) (windows []Window, err error) {
	for window, err := range Read(r, text.Micrometres(0.001)) {
		if err != nil {
			return windows, err
		}
		windows = append(windows, window)
	}
	return windows, nil
}

func savedForms() []string {
	const plain = "0 0 0.145 1\n-3 -3 -0.5 -0.5\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, " ", "\t"))
	return []string{
		plain, wide, "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"), strings.ReplaceAll(plain, "\n", "\r"),
		"Hot spots of run 7,,,\n\nX1,Y1,X2,Y2\n0,0,\"0.145\",1\n,,,\n-3, -3, -0.5, -0.5",
		"sep=;\nxmin (\xb5m);ymin;xmax;ymax\n0;0;0,145;1\n-3;-3;-0,5;-0,5;\n",
		"windows: x1 y1 x2 y2\nSaved by the hot spot finder on 24 12 2026 10\n(0,0;0.145,1)\n\"box: (-3, -3; -0.5, -0.5)\"\n",
		"# pads\n0.145,1 0,0 # first; really\n−3\u00a0−3 -5E-01 -.5\n",
	}
}

func TestFormsReadAlike(t *testing.T) {
	for _, form := range savedForms() {
		got, err := readAll(iotest.OneByteReader(strings.NewReader(form)))
		if fmt.Sprint(got) != "[(0,0;145,1000) (-3000,-3000;-500,-500)]" || err != nil || got[0].Named {
			t.Errorf("%q reads as %v, %v", form, got, err)
		}
	}
}

func namedForms() map[string]string {
	return map[string]string{
		"name,x1,y1,x2,y2\npad 7,0,0,0.145,1\n,0,0,0.145,1\n":                   "pad 7|",
		"0,0,0.145,1,pad 7\r\n0,0,0.145,1,\"a, \"\"b\"\" #2\"\r\n":              `pad 7|a, "b" #2`,
		"Pads;;;;\nthe big pad, near the top;0;0;0,145;1;;\n3;0;0;0,145;1\n":    "the big pad, near the top|3",
		"X1 (um)\tY1\tX2\tY2\tId\n0\t0\t0.145\t1\t12\n":                         "12",
		"pad7 0 0 0.145 1 # first\nvia farm 0 0 0.145 1\n\"pad 8\" 0 0 0.145 1": "pad7|via farm|pad 8",
		"pad #7,0,0,0.145,1\nit's,\"(0,0;0.145,1)\"\n":                          "pad #7|it's",
		"(0,0;0.145,1) clock tree\n":                                            "clock tree",
		"name,x1,y1,x2,y2\n,0,0,0.145,1\n=1+1,0,0,0.145,1\n":                    "|=1+1",
	}
}

func TestAColumnOfNames(t *testing.T) {
	for list, want := range namedForms() {
		windows, err := readAll(strings.NewReader(list))
		var names []string
		for _, w := range windows {
			names = append(names, w.Name)
			if !w.Named || w.Rect != (geom.Rect{MaxX: 145, MaxY: 1000}) {
				t.Errorf("%q: got %v, named %v", list, w, w.Named)
			}
		}
		if got := strings.Join(names, "|"); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", list, got, err, want)
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for list, want := range map[string]string{
		"0 0 1\n":                                     "line 1: want four",
		"0 0 1 1\n0 0 1 1 oops\n":                     "line 2: want four",
		"pad 7,,0,1,1\n":                              "line 1: want four",
		"pad 7,#DIV/0!,0,1,1\nb,0,0,1,1\n":            "line 1: want four",
		"7,0,0,1,1\n":                                 "line 1: want four",
		"pad,0,0,1,5,2\n":                             "line 1: want four",
		"pad 7 0 0 1 1\n":                             "line 1: want four",
		"a,0,0,1,1\n0,0,1,1,b\n":                      "line 2: want four",
		"id,x1,y1,x2,y2\n1,0,0,1,1\n2,0,1,1\n":        "line 3: want four",
		"the big pad near the top,0,0,1\nb,0,0,1,1\n": `line 1: want four`,
		"O 0 1 1\n0 0 1 1\n":                          `line 1: "O" is not a number`,
		"1um 1um 2um 2um\n0 0 1 1\n":                  `line 1: "1um"`,
		"0 0 1 1\r\n\r\ntotal\r\n":                    "line 3: want four",
		"0\t0\t0,5\t1\n":                              "decimal commas need semicolons",
		"0;0;1.000,5;1\n":                             "not a number",
		"x1,x2,y1,y2\n0,1,0,1\n":                      "line 1: the columns",
		"x y width height\n0 0 1 1\n":                 "line 1: the columns",
		"\nsome words\nand more\n":                    "line 2: neither",
		"0,0,1,1\n#REF!,0,1,1\n":                      `line 2: "#REF!" is a spreadsheet's error`,
		"#N/A;#N/A;1;1\n":                             `line 1: "#N/A"`,
		"\x00\x00\x01":                                "not text",
		strings.Repeat("1", longestLine):              "line 1 is over",
	} {
		if _, err := readAll(strings.NewReader(list)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", list, err, want)
		}
	}
}

func TestAWindowDoesNotWaitForTheNext(t *testing.T) {
	for _, end := range []string{"\n", "\r"} {
		r, w := io.Pipe()
		go func() { _, _ = io.WriteString(w, "0 0 1 1"+end) }()
		for window, err := range Read(r, text.DatabaseUnits()) {
			if window.Rect != (geom.Rect{MaxX: 1, MaxY: 1}) || err != nil {
				t.Errorf("got %v, %v", window, err)
			}
			w.Close()
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, form := range savedForms() {
		f.Add(form)
	}
	for form := range namedForms() {
		f.Add(form)
	}
	f.Fuzz(func(t *testing.T, list string) {
		whole, err := readAll(strings.NewReader(list))
		if err != nil && (!strings.HasPrefix(err.Error(), "line ") || strings.ContainsAny(err.Error(), "\r\n\x1b")) {
			t.Errorf("the error is not one line that names a line: %q", err)
		}
		trickled, again := readAll(iotest.OneByteReader(strings.NewReader(list)))
		if !slices.Equal(whole, trickled) || (err == nil) != (again == nil) {
			t.Errorf("at once: %v, %v; byte by byte: %v, %v", whole, err, trickled, again)
		}
	})
}
