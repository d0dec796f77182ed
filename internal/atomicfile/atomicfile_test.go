package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func TestWholeOrNotAtAll(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	holds := func(want string) {
		t.Helper()
		got, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(folder); string(got) != want || len(files) != 1 {
			t.Fatalf("the file holds %q, want %q; the folder holds %v", got, want, files)
		}
	}
	if err := Write(t.Context(), path, text("old")); err != nil {
		t.Fatal(err)
	}
	holds("old")

	err := Write(t.Context(), path, func(w io.Writer) error {
		return errors.Join(text(strings.Repeat("x", 1<<20))(w), io.ErrUnexpectedEOF)
	})
	if !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a failed fill gave %v", err)
	}
	holds("old")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, path, text("")); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled write gave %v", err)
	}
	holds("old")

	if err := Write(t.Context(), path, text("new")); err != nil {
		t.Fatal(err)
	}
	holds("new")
}

func TestAnInterruptRemovesTheDraftOfAFillThatGoesOn(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file cannot be removed")
	}
	folder := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	err := Write(ctx, filepath.Join(folder, "out"), func(io.Writer) error {
		cancel()
		for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
			if files, _ := os.ReadDir(folder); len(files) == 0 {
				return nil
			}
		}
		return errors.New("the draft is still there")
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestRefusals(t *testing.T) {
	folder := t.TempDir()
	input, alias := filepath.Join(folder, "in"), filepath.Join(folder, "alias")
	if err := errors.Join(os.WriteFile(input, nil, 0o666), os.Link(input, alias)); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		input: "is an input", alias: "is an input", folder: "is a folder", filepath.Join(folder, "no", "out"): "no folder", "": "empty",
	} {
		if err := Write(t.Context(), path, text("x"), input); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", path, err, want)
		}
	}
}

// contents returns the files of a folder as "name=content", in order.
func contents(folder string) (all []string) {
	files, _ := os.ReadDir(folder)
	for _, file := range files {
		content, _ := os.ReadFile(filepath.Join(folder, file.Name()))
		all = append(all, file.Name()+"="+string(content))
	}
	return all
}

func TestABatchIsAllOrNone(t *testing.T) {
	for name, c := range map[string]struct {
		last   func(io.Writer) error
		meddle func() error // before the commit
		want   string
	}{
		"all is well":                         {text("new"), nil, "a=new b=new c=new"},
		"the last fill ends":                  {func(io.Writer) error { return io.ErrShortWrite }, nil, "a=old"},
		"the last file cannot take its place": {text("new"), func() error { return os.MkdirAll("c/d", 0o777) }, "a=old c="},
	} {
		t.Chdir(t.TempDir())
		var b Batch
		err := errors.Join(os.WriteFile("a", []byte("old"), 0o666), b.Reserve("a"), b.Write(t.Context(), "a", text("new")),
			b.Write(t.Context(), "b", text("new")))
		if err != nil {
			t.Fatal(err)
		}
		err = b.Write(t.Context(), "c", c.last)
		if err == nil && c.meddle != nil {
			err = c.meddle()
		}
		if err == nil {
			err = b.Commit(t.Context())
		}
		b.Discard()
		if got := strings.Join(contents("."), " "); got != c.want || (err == nil) != (name == "all is well") {
			t.Errorf("%s: got %s, %v; want %s", name, got, err, c.want)
		}
	}
}

func TestWhatMustNotBeOverwritten(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need privileges")
	}
	t.Chdir(t.TempDir())
	var b Batch
	err := errors.Join(os.WriteFile("locked", nil, 0o444), os.WriteFile("old", nil, 0o666), os.Link("old", "hard link"),
		os.Symlink("gone", "dangling"), os.Symlink("locked", "to-locked"), os.Symlink("loop", "loop"), os.Symlink(".", "here"),
		b.Reserve("new"), b.Reserve("old"), b.Reserve(os.DevNull), b.Reserve(os.DevNull))
	if err != nil {
		t.Fatal(err)
	}
	before := contents(".")
	for path, want := range map[string]string{
		"locked": "read-only", "to-locked": "read-only", "dangling": "a link to gone", "loop": "a link to loop",
		"new": "also written as new", "here/new": "also written as new", "hard link": "also written as old", strings.Repeat("n", 300): "too long",
	} {
		if err := b.Reserve(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", path, err, want)
		}
	}
	if after := contents("."); !slices.Equal(after, before) {
		t.Errorf("the folder holds %v, not %v", after, before)
	}
}

func TestAFolderThatTakesNoFileIsFoundBeforehand(t *testing.T) {
	folder := t.TempDir()
	if err := os.Chmod(folder, 0o555); err != nil || runtime.GOOS == "windows" {
		t.Skip("a folder cannot be made read-only")
	}
	if os.Geteuid() == 0 {
		folder = "/proc" // root may write to any ordinary folder
	}
	if err := Check(filepath.Join(folder, "out")); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("got %v", err)
	}
}
