package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func TestALabelFloatsOnlyWhereNoCellCoversIt(t *testing.T) {
	metal, pin := layout.Layer{Number: 68, Datatype: drawing}, layout.Layer{Number: 68, Datatype: text}
	var b layout.Builder
	gate, top := b.Cell("gate"), b.Cell("top")
	gate.Box(metal, geom.Rect{MaxX: 200, MaxY: 200})
	gate.Label(pin, "A", geom.Point{X: 200, Y: 100})
	gate.Label(pin, "Y", geom.Point{X: 500, Y: 100})
	top.PlaceArray(gate, geom.Transform{}, layout.Array{Columns: 2, Rows: 1, Column: geom.Point{X: 1000}})
	top.Box(metal, geom.Rect{MinX: 400, MaxX: 600, MaxY: 200})
	chip, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	var gds bytes.Buffer
	if err := gdswrite.Write(t.Context(), &gds, chip); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "chip.gds")
	if err := os.WriteFile(path, gds.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}

	const want = `"Y" of "gate" at 1.500,0.100 um is not on 68/20` + "\n1 of 4 pin labels lie on no metal\n"
	var out strings.Builder
	if floating, err := check(t.Context(), path, &out); err != nil || floating != 1 || out.String() != want {
		t.Errorf("got %d, %v and:\n%s", floating, err, &out)
	}
}

func TestTheDemoIsClean(t *testing.T) {
	var out strings.Builder
	if floating, err := check(t.Context(), "../../testdata/layouts/demo.gds", &out); err != nil || floating != 0 {
		t.Errorf("got %d, %v and:\n%s", floating, err, &out)
	}
}
