package layout_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// covers reports which layers cover the point p + (1/4, 1/2), which is on no axis-parallel edge, and whether
// it is so near a slanted edge that rounding may decide.
func covers(shapes []layouttest.Shape, p geom.Point) (layers [4]bool, doubtful bool) {
	fine, q := geom.NewTransform(false, 0, 4, geom.Point{}), geom.Point{X: 4*p.X + 1, Y: 4*p.Y + 2}
	for _, s := range shapes {
		if !s.Outline.Bounds().Grow(2).ContainsPoint(p) {
			continue
		}
		outline := fine.AppendPolygon(nil, s.Outline)
		layers[s.Layer.Number] = layers[s.Layer.Number] || outline.Distance(q) == 0
		for i := range outline {
			doubtful = doubtful || outline.Edge(i).Slanted() && outline.Edge(i).Distance(q) <= 4
		}
	}
	return layers, doubtful
}

func TestClipCoversWhatTheFlatLayoutDoesInTheWindow(t *testing.T) {
	eachSample(t, 24, func(t *testing.T, s *layouttest.Sample, rng *rand.Rand) {
		for range 8 {
			window, layers := s.Window(rng), someLayers(rng)
			clip, err := s.Top.Clip(t.Context(), window, layers...)
			if err != nil {
				t.Fatal(err)
			}
			if tops := clip.Layout().Tops(); len(tops) != 1 || tops[0] != clip {
				t.Fatalf("the clip of %v has %d top cells", window, len(tops))
			}
			var got []layouttest.Shape
			for shape := range clip.Window(geom.Everywhere()) {
				got = append(got, layouttest.Shape{Layer: shape.Layer, Outline: shape.AppendOutline(nil)})
				if !window.Contains(shape.Bounds) {
					t.Fatalf("%v sticks out of %v", shape.Bounds, window)
				}
			}
			want := slices.DeleteFunc(slices.Clone(s.Shapes), func(s layouttest.Shape) bool {
				return !wanted(layers, s.Layer) || !s.Outline.Touches(window)
			})
			sameCover(t, got, want, window, rng)
			labels := func(c *layout.Cell) (all []string) {
				for _, l := range collect(t, c.Labels(t.Context(), window, layers...)) {
					all = append(all, fmt.Sprint(l.Layer, l.Text, l.At))
				}
				return slices.Compact(slices.Sorted(slices.Values(all)))
			}
			sameSet(t, window, labels(clip), labels(s.Flat))
		}
	})
}

// sameCover compares at points near the shapes, and most of all near those that the border cuts.
func sameCover(t *testing.T, got, want []layouttest.Shape, window geom.Rect, rng *rand.Rand) {
	for _, s := range want {
		near := s.Outline.Bounds().Intersect(window)
		if near.Width() == 0 || near.Height() == 0 || window.Contains(s.Outline.Bounds()) && rng.IntN(len(want)) > 20 {
			continue
		}
		for range 4 {
			p := geom.Point{X: near.MinX + int32(rng.Int64N(near.Width())), Y: near.MinY + int32(rng.Int64N(near.Height()))}
			expected, doubtful := covers(want, p)
			if have, _ := covers(got, p); have != expected && !doubtful {
				t.Fatalf("in the clip of %v, layers %v cover %v; want %v", window, have, p, expected)
			}
		}
	}
}

func polygon(coordinates ...int32) (p geom.Polygon) {
	for xy := range slices.Chunk(coordinates, 2) {
		p = append(p, geom.Point{X: xy[0], Y: xy[1]})
	}
	return p
}

func TestClipCutsAPolygonIntoItsPieces(t *testing.T) {
	ring := polygon(0, 0, 10, 0, 10, 10, 0, 10, 0, 4, 4, 4, 4, 6, 6, 6, 6, 4, 0, 4)
	for name, c := range map[string]struct {
		outline geom.Polygon
		window  geom.Rect
		areas   string
	}{
		"the arms of a U":       {polygon(0, 0, 9, 0, 9, 9, 6, 9, 6, 3, 2, 3, 2, 9, 0, 9), geom.Rect{MinY: 5, MaxX: 20, MaxY: 20}, "[8 12]"},
		"a hole stays":          {ring, geom.Rect{MinX: 2, MinY: 2, MaxX: 8, MaxY: 8}, "[32]"},
		"a hole on the border":  {ring, geom.Rect{MinX: 4, MinY: 2, MaxX: 8, MaxY: 8}, "[20]"},
		"through a hole":        {ring, geom.Rect{MinX: 4, MaxX: 6, MaxY: 10}, "[8 8]"},
		"within a hole":         {ring, geom.Rect{MinX: 4, MinY: 4, MaxX: 6, MaxY: 6}, "[]"},
		"a half rounds down":    {polygon(0, 0, 4, 0, 4, 3), geom.Rect{MaxX: 2, MaxY: 9}, "[1]"},
		"also below zero":       {polygon(0, 0, 4, 0, 4, -3), geom.Rect{MinY: -9, MaxX: 2}, "[2]"},
		"across the full range": {polygon(-2e9, -2e9, 2e9, -2e9, 2e9, 2e9), geom.Rect{MaxX: 10, MaxY: 10}, "[50]"},
	} {
		var b layout.Builder
		b.Cell("top").Polygon(layout.Layer{}, c.outline)
		clip, err := layouttest.Build(t, &b, "top").Clip(t.Context(), c.window)
		if err != nil {
			t.Fatal(err)
		}
		var areas []float64
		for shape := range clip.Window(geom.Everywhere()) {
			area := shape.AppendOutline(nil).Area()
			areas = append(areas, max(area, -area))
		}
		slices.Sort(areas)
		if fmt.Sprint(areas) != c.areas {
			t.Errorf("%s: the areas are %v, want %s", name, areas, c.areas)
		}
	}
}

func TestClipKeepsCellsAndArrays(t *testing.T) {
	clip, err := vast(t, geom.Point{X: 2}, geom.Point{Y: 2}).Clip(t.Context(), geom.Rect{MaxX: 1999, MaxY: 1999})
	if err != nil {
		t.Fatal(err)
	}
	if cells, shapes := len(clip.Layout().Cells()), clip.Summaries()[0].Shapes; cells != 2 || shapes != 1e6 {
		t.Errorf("got %d cells and %d shapes", cells, shapes)
	}
	for shape := range clip.Window(geom.Rect{MinX: 1990, MaxX: 2010}) {
		if shape.Cell.Name() != "dot" {
			t.Errorf("%v was flattened", shape.Bounds)
		}
	}
}

func TestClipKeepsThePlacesOfFractionalSteps(t *testing.T) {
	var b model.Builder
	var dot, top model.Draft
	dot.On(model.Layer{}).Box(geom.Rect{MaxX: 1, MaxY: 1})
	array := model.Array{Columns: 30, Rows: 20, Column: model.Step{X: 10.0 / 3}, Row: model.Step{X: -0.5, Y: 4.5}}
	top.PlaceForm(b.Ref("dot"), model.Form{Array: array}, geom.Point{})
	defined := errors.Join(b.Define(b.Ref("dot"), &dot), b.Define(b.Ref("top"), &top))
	l, err := b.Finish(model.Header{})
	err = errors.Join(defined, err)
	if err != nil {
		t.Fatal(err)
	}
	whole, window := (*layout.Cell)(l.Cell("top").Handle()), geom.Rect{MinX: -20, MinY: -1, MaxX: 71, MaxY: 60}
	clip, err := whole.Clip(t.Context(), window)
	if err != nil {
		t.Fatal(err)
	}
	inside := func(c *layout.Cell) (all []string) {
		for _, shape := range collect(t, c.Search(t.Context(), layout.Query{Window: window, Mode: layout.Inside})) {
			all = append(all, shape.Bounds.String())
		}
		return all
	}
	sameSet(t, window, inside(clip), inside(whole))
}

func TestClipKeepsPropertiesAndLabelStyles(t *testing.T) {
	// The window cuts the doubled copy, and holds the others whole.
	clip, err := layouttest.Annotated(t).Clip(t.Context(), geom.Rect{MaxX: 200, MaxY: 110})
	if err != nil {
		t.Fatal(err)
	}
	const want = `cell leaf
1/0 box (0,0;2,2)
1/0 box (4,0;20,2) 7=[clk] 8=[odd]
1/0 polygon [0,10 10,10 0,20] 1=[triangle]
1/0 label "plain" 0,0
1/0 label "in" 1,1 mirror *0.2 r30 aligned 5 2=[pin]
cell top
1/0 box (0,100;4,104)
1/0 box (0,108;4,110) 7=[clk] 8=[odd]
1/0 polygon [30,110 40,100 20,100 20,110] 1=[triangle]
1/0 label "plain" 0,100 mirror *0 r90
1/0 label "in" 2,102 *0.4 r60 aligned 5 2=[pin]
place leaf *1 r0 0,0
place leaf *1 r0 100,0 2x{50 0} 1x{0 0} 61=[row]
`
	if got := layouttest.Dump(clip.Layout()); got != want {
		t.Errorf("got %s", got)
	}
}

// Each tooth becomes a piece. Were that quadratic, this would take minutes.
func TestClipCutsALongCombIntoItsTeeth(t *testing.T) {
	const teeth = 100_000
	comb := polygon(4*teeth, 0, 0, 0)
	for x := int32(0); x < 4*teeth; x += 4 {
		comb = append(comb, polygon(x, 50, x+2, 50, x+2, 5, x+4, 5)...)
	}
	var b layout.Builder
	b.Cell("top").Polygon(layout.Layer{}, comb)
	clip, err := layouttest.Build(t, &b, "top").Clip(t.Context(), geom.Rect{MinY: 10, MaxX: 4 * teeth, MaxY: 40})
	if err != nil || clip.Summaries()[0].Shapes != teeth {
		t.Errorf("got %v, error %v", clip.Summaries(), err)
	}
}

func TestClipKeepsPathsMetadataAndUndefinedCells(t *testing.T) {
	library := layouttest.Library(t)
	const linked, detached = "cell coil 5=[checked] KLAYOUT_CONTEXT=[LIB=Basic CELL=coil META(a)=#l1]", "KLAYOUT_CONTEXT=[META(a)=#l1]"
	for name, c := range map[string]struct {
		top        string
		window     geom.Rect
		layers     []layout.Layer
		want, lack []string
	}{
		"all of it":  {"top", geom.Rect{}.Grow(999), nil, []string{linked, "undefined vendor", "6=[draft]"}, nil},
		"no vendor":  {"top", geom.Rect{MinY: -99, MaxX: 499, MaxY: 99}, nil, []string{linked, "path coil"}, []string{"vendor"}},
		"flattened":  {"top", geom.Rect{MinX: 90, MinY: -9, MaxX: 499, MaxY: 99}, nil, []string{"path top {[100,40 100,0] 4 0 0 false}"}, nil},
		"a cut cell": {"coil", geom.Rect{MaxX: 9, MaxY: 9}, nil, []string{detached}, []string{"LIB=", " 4 0 0"}},
		"one layer":  {"top", geom.Everywhere(), []layout.Layer{{Number: 1}}, []string{detached, "undefined vendor"}, []string{"LIB="}},
	} {
		top := (*layout.Cell)(model.Unwrap(library).Cell(c.top).Handle())
		clip, err := top.Clip(t.Context(), c.window, c.layers...)
		if err != nil {
			t.Fatal(err)
		}
		got := layouttest.Facts(clip.Layout())
		has := func(text string) bool { return strings.Contains(got, text) }
		if slices.ContainsFunc(c.want, func(text string) bool { return !has(text) }) || slices.ContainsFunc(c.lack, has) {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

func TestExtractKeepsAllTopCells(t *testing.T) {
	library := layouttest.Library(t)
	whole, err := library.Extract(t.Context())
	if err != nil || layouttest.Dump(whole) != layouttest.Dump(library) || layouttest.Facts(whole) != layouttest.Facts(library) {
		t.Errorf("error %v, or the copy differs", err)
	}
	chosen := []layout.Layer{{Number: 2}}
	if part, err := library.Extract(t.Context(), chosen...); err != nil || len(part.Tops()) != 2 || !slices.Equal(part.Layers(), chosen) {
		t.Errorf("error %v, or other cells or layers", err)
	}
}
