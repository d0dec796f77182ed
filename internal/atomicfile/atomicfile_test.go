package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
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
