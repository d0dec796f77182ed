package layq_test

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

func TestAnEditedIndexIsWrittenAndDrawnAsItIs(t *testing.T) {
	through := func(name string, c *layout.Cell) *layout.Cell {
		path := filepath.Join(t.TempDir(), name)
		err := layq.Write(t.Context(), path, c.Layout())
		chip, openErr := layq.Open(t.Context(), path, layq.Top(c.Name()))
		if err := errors.Join(err, openErr); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = chip.Close() })
		return chip.Cell
	}
	look := func(c *layout.Cell) (shapes []string, picture []byte) {
		for s := range c.Window(c.Extent().Grow(-c.Extent().Width() / 4)) {
			shapes = append(shapes, fmt.Sprint(s.Layer, s.Bounds))
		}
		var png bytes.Buffer
		if err := render.New(c).WritePNG(t.Context(), &png, render.Options{Window: &geom.Rect{MaxX: 200, MaxY: 200}}); err != nil {
			t.Fatal(err)
		}
		slices.Sort(shapes)
		return shapes, png.Bytes()
	}
	sample := layouttest.Random(t, 1, layouttest.Options{Cells: 2, TopShapes: 4000, Placements: 1100})
	editing := layouttest.NewEditing(t, through("read.lqx", sample.Top), 1)
	for range 40 {
		editing.Edit()
	}
	shapes, picture := look(editing.Top)
	for _, name := range []string{"edited.lqx", "edited.gds"} {
		got, drawn := look(through(name, editing.Top))
		if len(shapes) == 0 || !slices.Equal(got, shapes) || !bytes.Equal(drawn, picture) {
			t.Errorf("%s has %d shapes, want %d; its picture is equal: %t", name, len(got), len(shapes), bytes.Equal(drawn, picture))
		}
	}
}
