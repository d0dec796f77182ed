package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	all, err := files()
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range all {
		if got, err := os.ReadFile(filepath.Join("../..", path)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is behind the table of operations; run go generate ./drc/...", filepath.Join("drc", path))
		}
	}
}

func TestDecksCanGiveEveryArgument(t *testing.T) {
	for _, o := range op.All() {
		for _, slot := range front.Slots(o.Params) {
			if values(o.Name, slot) == "" {
				t.Errorf("%s: package front has no form for %s", o.Name, slot.Name)
			}
		}
	}
}
