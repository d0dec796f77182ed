package model

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
)

func randomPath(r *rand.Rand) geom.Path {
	p := geom.Path{Width: r.Int32N(9) - 1, Begin: r.Int32N(6) - 1, End: r.Int32N(6) - 1, Round: r.IntN(8) == 0}
	for range 1 + r.IntN(3) {
		p.Spine = append(p.Spine, geom.Point{X: (r.Int32N(3) - 1) * 2e9, Y: (r.Int32N(3) - 1) * 70})
	}
	return p
}

func TestSpinesSurvivePackingAndCopying(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var b Builder
	var d Draft
	var parts []*Draft
	var paths []geom.Path
	for i := range 3000 {
		paths = append(paths, randomPath(r))
		d.On(Layer{}).Path(paths[i])
		d.On(Layer{}).Box(geom.Rect{MaxX: 1, MaxY: 1})
		if i%1000 == 999 {
			parts = append(parts, b.Flush(&d))
		}
	}
	own := b.Pack(parts...).own[0].own
	if _, known := own.Spine(0); known {
		t.Error("a box has a spine")
	}
	for o := geom.R0; o <= geom.MirrorR270; o++ {
		place := geom.Place(o, geom.Point{X: 5, Y: -7})
		d.Reset()
		for i := range uint32(len(own.Bounds)) {
			d.On(Layer{}).CopyShape(own, i, place)
		}
		copied := b.Pack(&d).own[0].own
		for k, want := range paths {
			want.Spine = place.AppendPolygon(nil, want.Spine)
			if got, known := copied.Spine(uint32(copied.Boxes() + k)); !known || !reflect.DeepEqual(got, want) {
				t.Fatalf("under %v: got %v, want %v", place, got, want)
			}
		}
	}
	if d.On(Layer{}).CopyShape(own, 0, geom.Transform{}.Moved(1<<31, 0)) {
		t.Error("a box was copied out of range")
	}
}

func TestMetadataSurvivesTheContextCell(t *testing.T) {
	lines := []any{"LIB=Basic", "META(a)=" + strings.Repeat("x", 70000), "#1,2:odd", "", "P(r)=1", "PCELL=CIRCLE"}
	metadata := Annotation{}.AppendProperty(Property{MetadataProperty, lines})
	var numbered Annotation
	for _, p := range metadata.ContextProperties() {
		numbered = numbered.AppendProperty(p)
	}
	if got := metadataOf(numbered); !slices.Equal(got, metadata) {
		t.Errorf("got %.40q", got.Properties())
	}
	if got := metadata.Detached().Properties(); !reflect.DeepEqual(got, []Property{{MetadataProperty, lines[1:4]}}) {
		t.Errorf("detached, it is %.40q", got)
	}
}
