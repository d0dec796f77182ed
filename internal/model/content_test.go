package model_test

import (
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// A drawing is a small hierarchy, with one field for each way to vary it.
type drawing struct {
	leaf           string
	reversed, path bool
	label, other   int32 // positions of a label, and of a box on another layer
	box, corner    int32
	at             [2]int32
	turn           geom.Orientation
	columns        uint32
	doubled        bool
}

func (d drawing) build(t *testing.T) *model.Cell {
	var b layout.Builder
	metal, top, leaf := layout.Layer{Number: 5}, b.Cell("top"), b.Cell("leaf"+d.leaf)
	if d.path {
		leaf.Path(metal, geom.Path{Spine: []geom.Point{{Y: 1}, {X: 10, Y: 1}}, Width: 2})
	} else {
		leaf.Box(metal, geom.Rect{MaxX: 10 + d.box, MaxY: 2})
	}
	triangle := geom.Polygon{{}, {X: 9}, {X: 2 + d.corner, Y: 9}, {}}
	if d.reversed {
		triangle, d.at = triangle[1:], [2]int32{d.at[1], d.at[0]}
	}
	leaf.Polygon(metal, triangle)
	leaf.Label(metal, "x", geom.Point{X: d.label})
	leaf.Box(layout.Layer{Number: 2}, geom.Rect{MaxX: 1 + d.other})
	for _, x := range d.at {
		top.PlaceArray(leaf, geom.Place(d.turn, geom.Point{X: x}), layout.Array{Columns: 1 + d.columns, Rows: 1, Column: geom.Point{X: 50}})
	}
	for i := 0; i < 2 && d.doubled; i++ {
		top.Box(metal, geom.Rect{MaxX: 1, MaxY: 1})
	}
	return model.Unwrap(layouttest.Build(t, &b, "top"))
}

func TestContentHashAndFingerprint(t *testing.T) {
	at := [2]int32{10, 20}
	base := drawing{at: at}.build(t)
	if base.Layout.Fingerprint() != (drawing{at: at}).build(t).Layout.Fingerprint() {
		t.Error("the same layout has another fingerprint")
	}
	for d, alike := range map[drawing]bool{
		{at: at, leaf: "2"}: true, {at: at, reversed: true}: true, {at: at, path: true}: true, {at: at, label: 1}: true, {at: at, other: 1}: true,
		{at: at, box: 1}: false, {at: at, corner: 1}: false, {at: at, turn: geom.MirrorR0}: false, {at: at, columns: 1}: false,
		{at: at, doubled: true}: false, {at: [2]int32{11, 19}}: false,
	} {
		top := d.build(t)
		if (top.ContentHash(1) == base.ContentHash(1)) != alike {
			t.Errorf("%+v: equal hashes should be %v", d, alike)
		}
		if top.Layout.Fingerprint() == base.Layout.Fingerprint() {
			t.Errorf("%+v: the fingerprint is the same", d)
		}
	}
}
