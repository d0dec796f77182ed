package gdswrite_test

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/layq/layq/gdsread"
	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

func TestALineStaysAPathWhereItsSpineIsKnown(t *testing.T) {
	line := geom.Path{Spine: []geom.Point{{X: 9, Y: 7}, {X: 1, Y: 2}}}
	var b model.Builder
	d := model.Draft{Spines: true}
	d.On(model.Layer(metal)).Path(geom.Path{Spine: line.Spine, Width: 4})
	d.On(model.Layer(metal)).Path(line)
	if err := b.Define(b.Ref("top"), &d); err != nil {
		t.Fatal(err)
	}
	built, err := b.Finish(model.Header{Unit: 0.001})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := gdswrite.Write(t.Context(), &file, (*layout.Layout)(built.Handle())); err != nil {
		t.Fatal(err)
	}
	read, err := gdsread.Read(decode.WithSpines(t.Context()), &file, gdsread.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if own := model.Unwrap(read).Cell("top").Layers[0].Own(); len(own.Bounds) != 2 || !reflect.DeepEqual(own.Paths, []geom.Path{line}) {
		t.Errorf("got %d shapes, with the paths %v", len(own.Bounds), own.Paths)
	}
}
