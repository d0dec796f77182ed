package model

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/layq/layq/geom"
)

func sampleAnnotation() Annotation {
	return Annotation{}.AppendStyle(LabelStyle{Size: 2}).AppendName([]byte("flag")).
		AppendName([]byte("all")).AppendText([]byte("a\x00b")).AppendSigned(-1).AppendUnsigned(1 << 63).AppendReal(0.5)
}

func TestAnAnnotationReadsAsItWasWritten(t *testing.T) {
	want := []Property{{Name: "flag"}, {"all", []any{"a\x00b", int64(-1), uint64(1 << 63), 0.5}}}
	style, _ := sampleAnnotation().CutStyle()
	if got := sampleAnnotation().Properties(); !reflect.DeepEqual(got, want) || style != (LabelStyle{Size: 2}) {
		t.Errorf("got %v and %+v", got, style)
	}
}

func FuzzAnnotation(f *testing.F) {
	for size := range len(sampleAnnotation()) + 1 {
		f.Add([]byte(sampleAnnotation()[:size]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if properties := Annotation(data).Properties(); 5*len(properties) > len(data) {
			t.Errorf("%d bytes hold %d properties", len(data), len(properties))
		}
	})
}

// Each element's position says which annotation it was given.
func TestAnnotationsFollowTheirElementsThroughPacking(t *testing.T) {
	annotationAt := func(x int32) Annotation {
		if x/3%3 == 0 {
			return nil
		}
		return Annotation{}.AppendName(fmt.Append(nil, x/3))
	}
	var b Builder
	var d Draft
	var parts []*Draft
	rng := rand.New(rand.NewPCG(1, 0))
	for x := range int32(3000) {
		at, on := geom.Point{X: x}, d.On(Layer{Number: rng.Uint32N(2)})
		mark := on.Mark()
		switch rng.IntN(4) {
		case 0:
			on.Box(geom.RectOf(at, at))
		case 1:
			on.Polygon(geom.Polygon{at, {X: x + 1}, {X: x, Y: 1}})
		case 2:
			on.Label(nil, at)
		default:
			d.Place(b.Ref("child"), geom.R0, at)
			d.AnnotatePlacement(annotationAt(x))
		}
		on.Annotate(mark, annotationAt(x))
		if rng.IntN(100) == 0 {
			parts = append(parts, b.Flush(&d))
		}
	}
	if err := b.Define(b.Ref("top"), append(parts, &d)...); err != nil {
		t.Fatal(err)
	}
	l, err := b.Finish(Header{})
	if err != nil {
		t.Fatal(err)
	}
	check := func(x int32, got Annotation) {
		if string(got) != string(annotationAt(x)) {
			t.Fatalf("the element at %d has %v", x, got.Properties())
		}
	}
	top := l.Cell("top")
	for i, p := range top.Placements().list {
		check(p.at.X, top.Placements().Annotation(uint32(i)))
	}
	for _, layer := range top.Layers {
		for i, bounds := range layer.own.Bounds {
			check(bounds.MinX, layer.own.ShapeAnnotation(uint32(i)))
		}
		for i, label := range layer.own.labels {
			check(label.at.X, layer.own.LabelAnnotation(uint32(i)))
		}
	}
}

func TestAPlacedStyleIsTheProductOfTheTransforms(t *testing.T) {
	for o := range geom.Orientation(16) {
		style := LabelStyle{Mirror: o >= 8, Degrees: 30, Size: 3}
		parent := geom.Place(o, geom.Point{}).After(geom.NewTransform(false, 10, 2, geom.Point{}))
		got, want := style.Under(parent), parent.After(geom.NewTransform(style.Mirror, style.Degrees, style.Size, geom.Point{}))
		if fmt.Sprintf("%v %.6f %.6f", got.Mirror, got.Degrees, got.Size) != fmt.Sprintf("%v %.6f %.6f", want.Mirrored(),
			want.Degrees(), want.Magnification()) {
			t.Errorf("under %v: got %+v, want %v", parent, got, want)
		}
	}
}
