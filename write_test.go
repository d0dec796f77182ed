package layq_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/output"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// through writes l under a name, and reads it back.
func through(t testing.TB, name string, l *layout.Layout, options ...layq.Option) *layout.Layout {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := layq.Write(t.Context(), path, l); err != nil {
		t.Fatal(err)
	}
	again, err := layq.Read(t.Context(), path, options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { again.Close() })
	return again
}

func TestWritingLosesNothing(t *testing.T) {
	l := layouttest.Library(t)
	want := layouttest.Facts(l)
	if strings.Count(want, "path ") != 4 || !strings.Contains(want, "undefined vendor") {
		t.Fatalf("the library has only\n%s", want)
	}
	for _, step := range [][2]string{
		{"a.gds", "GDSII"}, {"a.oas", "OASIS"}, {"a.lqx", "saved index"}, {"a.OASIS.gz", "OASIS"}, {"a.gds.zst", "GDSII"},
		{"a.lqx.gz", "saved index"}, {"a.gds.xz", "GDSII"}, {"a", "GDSII"},
	} {
		l = through(t, step[0], l)
		if got := layouttest.Facts(l); got != want || model.Unwrap(l).Format != step[1] || len(l.Tops()) != 2 {
			t.Fatalf("%s is %s, with %d top cells and\n%s\nwant\n%s", step[0], model.Unwrap(l).Format, len(l.Tops()), got, want)
		}
		if losses := output.Losses(step[0], l); losses != nil {
			t.Errorf("%s: %q", step[0], losses)
		}
	}
}

func TestGeometryOnlyKeepsNoneOfIt(t *testing.T) {
	for _, name := range []string{"a.gds", "a.oas"} {
		whole, bare := through(t, name, layouttest.Library(t)), through(t, name, layouttest.Library(t), layq.GeometryOnly())
		if got := layouttest.Facts(bare); got != "cell coil\ncell spare\ncell top\ncell vendor\nfile\nundefined vendor" {
			t.Errorf("%s has\n%s", name, got)
		}
		if model.Unwrap(whole).Fingerprint() != model.Unwrap(bare).Fingerprint() {
			t.Errorf("%s has other geometry", name)
		}
	}
}

func TestAnyPathCoversTheSameInAnyFormat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var b layout.Builder
	for i := range int32(600) {
		p := geom.Path{Width: 2 + r.Int32N(5), Round: r.IntN(4) == 0}
		p.Begin, p.End = r.Int32N(3)*(p.Width/2), r.Int32N(3)*(p.Width/2)
		for range 1 + r.IntN(4) {
			p.Spine = append(p.Spine, geom.Point{X: 1000*i + 50*r.Int32N(3), Y: 50 * r.Int32N(3)})
		}
		b.Cell("top").Path(layout.Layer{Number: 1}, p)
	}
	cover := func(l *layout.Layout) (all []string) {
		for s := range l.Tops()[0].Window(geom.Everywhere()) {
			if s.Bounds.Overlaps(s.Bounds) {
				all = append(all, geom.Polygon(slices.SortedFunc(slices.Values(s.AppendOutline(nil)), geom.Point.Compare)).String())
			}
		}
		slices.Sort(all)
		return all
	}
	l := layouttest.Build(t, &b, "top").Layout()
	for _, name := range []string{"a.gds", "a.oas"} {
		if !slices.Equal(cover(through(t, name, l)), cover(l)) {
			t.Errorf("%s covers something else", name)
		}
		if losses := output.Losses(name, l); len(losses) != 1 || !strings.Contains(losses[0], "become polygons") {
			t.Errorf("%s: %q", name, losses)
		}
	}
}

func TestNamesThatOASISForbidsAreChangedAndStayApart(t *testing.T) {
	var b layout.Builder
	for _, name := range []string{"a b", "a%20b", "a%20b$1", "", "µ"} {
		b.Cell(name).Label(layout.Layer{}, "in "+name, geom.Point{})
	}
	l := layouttest.Build(t, &b, "µ").Layout()
	var got []string
	for _, c := range through(t, "a.oas", l).Cells() {
		text, _ := model.Unwrap(c).Layers[0].Own().Label(0)
		got = append(got, c.Name()+": "+string(text))
	}
	if want := []string{"%: in ", "%C2%B5: in µ", "a%20b: in a%20b", "a%20b$1: in a%20b$1", "a%20b$2: in a b"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	losses := strings.Join(output.Losses("a.oas", l), "\n")
	if !strings.Contains(losses, `the name "" and 2 more are changed`) || !strings.Contains(losses, `labels such as "in µ"`) {
		t.Errorf("the warnings are\n%s", losses)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	var b layout.Builder
	b.Cell("top").Box(layout.Layer{Number: 70_000}, geom.Rect{})
	l, folder := layouttest.Build(t, &b, "top").Layout(), t.TempDir()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	path := filepath.Join(folder, "a.gds")
	if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
		t.Fatal(err)
	}
	for want, err := range map[string]error{
		"over 65535": layq.Write(t.Context(), path, l), "canceled": layq.Write(ended, path, layouttest.Library(t)),
		"nil": layq.Write(t.Context(), path, nil), "does not write .bz2": layq.Write(t.Context(), path+".bz2", l),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	data, unread := os.ReadFile(path)
	files, unlisted := os.ReadDir(folder)
	if err := errors.Join(unread, unlisted); err != nil || string(data) != "old" || len(files) != 1 {
		t.Errorf("error %v; the file has %q, among %v", err, data, files)
	}
}

// Whatever is read can be written, or is refused, and what is written can be read.
func FuzzConvert(f *testing.F) {
	names := []string{"a.gds", "a.oas", "a.lqx"}
	for _, l := range []*layout.Layout{layouttest.Library(f), layouttest.Annotated(f).Layout()} {
		for _, name := range names[:2] {
			var file bytes.Buffer
			if err := output.Writer(f.Context(), name, l)(&file); err != nil {
				f.Fatal(err)
			}
			f.Add(file.Bytes())
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		path := filepath.Join(t.TempDir(), "file")
		read := func(data []byte) (*layout.Layout, error) {
			if err := os.WriteFile(path, data, 0o644); err != nil {
				t.Fatal(err)
			}
			return layq.Read(t.Context(), path)
		}
		l, err := read(data)
		if err != nil || slices.ContainsFunc(l.Cells(), func(c *layout.Cell) bool { return model.Unwrap(c).Shapes > 1e4 }) {
			return
		}
		for _, name := range names {
			var file bytes.Buffer
			if output.Writer(t.Context(), name, l)(&file) != nil {
				continue
			}
			again, err := read(file.Bytes())
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if len(again.Tops()) != len(l.Tops()) {
				t.Errorf("%s has %d top cells, not %d", name, len(again.Tops()), len(l.Tops()))
			}
			again.Close()
		}
	})
}
