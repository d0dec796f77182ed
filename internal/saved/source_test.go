package saved

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
)

func succeed(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// rewrite gives a file new first bytes and a size, and waits until the file system's clock shows it.
func rewrite(t *testing.T, path, content string, size int64, modified time.Time) {
	t.Helper()
	before := changeTime(path)
	for changed := false; !changed; changed = before == 0 || changeTime(path) != before {
		succeed(t, os.WriteFile(path, []byte(content), 0o666), os.Truncate(path, size), os.Chtimes(path, time.Time{}, modified))
	}
}

// saveAs saves l at path, as made from the file at from.
func saveAs(t *testing.T, l *model.Layout, from, path string) {
	t.Helper()
	var data bytes.Buffer
	succeed(t, os.MkdirAll(filepath.Dir(path), 0o777))
	succeed(t, Write(t.Context(), &data, l, OriginOf(from, path)))
	succeed(t, os.WriteFile(path, data.Bytes(), 0o666))
}

// openAs reads the index at path, as if it lay at another.
func openAs(path, other string) *model.Layout {
	return must(Read(bytes.NewReader(must(os.ReadFile(path))), other, nil))
}

func wantWarning(t *testing.T, situation string, l *model.Layout, want string) {
	t.Helper()
	if got := strings.Join(l.Warnings, "\n"); !strings.Contains(got, want) || len(l.Warnings) != min(len(want), 1) {
		t.Errorf("%s: got %q, want %q", situation, got, want)
	}
}

var then, later = time.Unix(1e9, 0), time.Unix(2e9, 0)

func TestAChangedSourceWarns(t *testing.T) {
	const large, huge = alwaysCompared + 1, largestCompared + 1
	folder := t.TempDir()
	path, index := filepath.Join(folder, "chip.gds"), filepath.Join(folder, "out", "chip.lqx")
	for name, c := range map[string]struct {
		size, newSize int64
		content       string
		modified      time.Time
		want          string
	}{
		"touched":                   {3, 3, "old", later, ""},
		"edited":                    {3, 3, "new", later, `its source "../chip.gds" has changed`},
		"longer":                    {3, 4, "old", then, "has changed"},
		"same size and time":        {3, 3, "new", then, "has changed"},
		"large, same size and time": {large, large, "new", then, "has changed"},
		"large, copied":             {large, large, "old", then, ""},
		"too large to compare":      {huge, huge, "old", later, "may have changed"},
	} {
		rewrite(t, path, "old", c.size, then)
		saveAs(t, model.Unwrap(layouttest.Annotated(t).Layout()), path, index)
		wantWarning(t, name+", before", openAs(index, index), "")
		rewrite(t, path, c.content, c.newSize, c.modified)
		wantWarning(t, name, openAs(index, index), c.want)
		succeed(t, os.Remove(path))
		wantWarning(t, name+", and gone", openAs(index, index), "")
	}
}

func TestTheSourceIsFoundFromAnywhere(t *testing.T) {
	folder := resolved(t.TempDir())
	path, first, second := filepath.Join(folder, "chip.gds"), filepath.Join(folder, "first.lqx"), filepath.Join(folder, "a", "b", "second.lqx")
	rewrite(t, path, "old", 3, then)
	saveAs(t, model.Unwrap(layouttest.Annotated(t).Layout()), path, first)
	saveAs(t, openAs(first, first), first, second)
	if l := openAs(second, second); !slices.Equal(l.Sources, []string{first, path}) || len(l.Warnings) > 0 {
		t.Errorf("sources %q, warnings %q", l.Sources, l.Warnings)
	}

	rewrite(t, path, "new", 3, then)
	wantWarning(t, "moved", openAs(first, filepath.Join(folder, "a", "first.lqx")), `chip.gds" has changed`)
	wantWarning(t, "made from an index", openAs(second, second), `"../../chip.gds" has changed`)
	saveAs(t, openAs(first, first), first, second)
	succeed(t, os.Remove(first))
	wantWarning(t, "made from a stale index that is gone", openAs(second, second), `"../../chip.gds" has changed`)
}
