package demochip

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/layout"
)

func TestCommittedLayoutsAreCurrent(t *testing.T) {
	for name, draw := range Files() {
		var fresh bytes.Buffer
		l, err := draw()
		if err == nil {
			err = gdswrite.Write(t.Context(), &fresh, l)
		}
		if err != nil {
			t.Fatal(name, err)
		}
		if kept, _ := os.ReadFile(filepath.Join("../../testdata/layouts", name)); !bytes.Equal(kept, fresh.Bytes()) {
			t.Errorf("%s differs from what the generator draws; run go generate ./internal/demochip", name)
		}
	}
}

func TestABlockIsAboutAMillionShapes(t *testing.T) {
	l, err := Chip(2)
	if err != nil {
		t.Fatal(err)
	}
	top, err := l.Top("")
	if err != nil {
		t.Fatal(err)
	}
	if n, err := top.Count(t.Context(), layout.Query{Window: top.Extent()}); n < 1_900_000 || n > 2_100_000 || err != nil {
		t.Errorf("two blocks hold %d shapes, %v", n, err)
	}
}
