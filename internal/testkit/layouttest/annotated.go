package layouttest

import (
	"errors"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Annotated returns a small hierarchy in which each kind of element has properties, and a label has a style.
// The top cell places "leaf" at 0,0, in an array of two from 100,0, and mirrored, turned and doubled at 0,100.
func Annotated(t testing.TB) *layout.Cell {
	t.Helper()
	property := func(name, value string) model.Annotation {
		return model.Annotation{}.AppendName([]byte(name)).AppendText([]byte(value))
	}
	var b model.Builder
	var leaf, top model.Draft
	on := leaf.On(model.Layer{Number: 1})
	annotate := func(a model.Annotation, add func()) {
		mark := on.Mark()
		add()
		on.Annotate(mark, a)
	}
	annotate(property("1", "triangle"), func() { on.Polygon(geom.Polygon{{Y: 10}, {X: 10, Y: 10}, {Y: 20}}) })
	on.Box(geom.Rect{MaxX: 2, MaxY: 2})
	annotate(append(property("7", "clk"), property("8", "odd")...), func() { on.Box(geom.Rect{MinX: 4, MaxX: 20, MaxY: 2}) })
	on.Label([]byte("plain"), geom.Point{})
	style := model.LabelStyle{Mirror: true, Degrees: 30, Size: 0.2, Presentation: 5, Aligned: true}
	annotate(append(model.Annotation{}.AppendStyle(style), property("2", "pin")...), func() { on.Label([]byte("in"), geom.Point{X: 1, Y: 1}) })

	top.Place(b.Ref("leaf"), geom.R0, geom.Point{})
	top.PlaceForm(b.Ref("leaf"), model.Form{Array: model.Array{Columns: 2, Rows: 1, Column: model.Step{X: 50}}}, geom.Point{X: 100})
	top.AnnotatePlacement(property("61", "row"))
	top.PlaceForm(b.Ref("leaf"), model.Form{Transform: geom.NewTransform(true, 90, 2, geom.Point{}), Array: model.Single()},
		geom.Point{Y: 100})
	top.AnnotatePlacement(property("61", "large"))

	defined := errors.Join(b.Define(b.Ref("leaf"), &leaf), b.Define(b.Ref("top"), &top))
	l, err := b.Finish(model.Header{Unit: 0.001, LayerNames: map[model.Layer][]string{{Number: 1}: {"metal", "wiring"}}})
	err = errors.Join(defined, err)
	if err != nil {
		t.Fatal(err)
	}
	return (*layout.Cell)(l.Cell("top").Handle())
}
