package layout_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func TestBuildNamesTheMistake(t *testing.T) {
	var layer layout.Layer
	for want, draw := range map[string]func(*layout.Builder){
		"cannot be -1 um":    func(b *layout.Builder) { b.Unit = -1 },
		"is empty":           func(b *layout.Builder) { b.Cell("a").Box(layer, geom.Nowhere()) },
		"cycle":              func(b *layout.Builder) { b.Cell("a").Place(b.Cell("a"), geom.Transform{}) },
		"0 columns":          func(b *layout.Builder) { b.Cell("a").PlaceArray(b.Cell("b"), geom.Transform{}, layout.Array{}) },
		"not of its builder": func(b *layout.Builder) { b.Cell("a").Place(new(layout.Builder).Cell("b"), geom.Transform{}) },
		"built already":      func(b *layout.Builder) { _, _ = b.Build() },
		"magnification of 0": func(b *layout.Builder) { b.Cell("a").Place(b.Cell("b"), geom.NewTransform(false, 0, 0, geom.Point{})) },
		"a path leaves": func(b *layout.Builder) {
			b.Cell("a").Path(layer, geom.Path{Spine: polygon(0, math.MaxInt32, 9, math.MaxInt32), Width: 4})
		},
		`"b", as placed in "a", leaves`: func(b *layout.Builder) {
			b.Cell("b").Box(layer, geom.Everywhere())
			b.Cell("a").Place(b.Cell("b"), geom.Place(geom.R0, geom.Point{X: 1}))
		},
	} {
		var b layout.Builder
		draw(&b)
		if l, err := b.Build(); l != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTopListsTheChoicesOrTheNearestName(t *testing.T) {
	var b layout.Builder
	b.Cell("adder")
	b.Cell("multiplier")
	l, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := l.Top(""); !errors.Is(err, layout.ErrSeveralTops) || !strings.Contains(err.Error(), `"adder", "multiplier"`) {
		t.Errorf("got %v", err)
	}
	if _, err := l.Top("addre"); err == nil || !strings.Contains(err.Error(), `"adder"`) {
		t.Errorf("got %v", err)
	}
}
