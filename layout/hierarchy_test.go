package layout_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func TestCopiesHoldTheShapesOfTheFlatLayout(t *testing.T) {
	eachSample(t, 12, func(t *testing.T, s *layouttest.Sample, _ *rand.Rand) {
		var got, want []string
		for _, shape := range s.Shapes {
			want = append(want, spell(shape.Layer, fmt.Sprint(shape.Cells), shape.Outline))
		}
		census, children := map[*layout.Cell]uint64{}, map[*layout.Cell]uint64{}
		for _, placed := range collect(t, s.Top.Copies(t.Context(), -1, nil)) {
			census[placed.Cell]++
			if len(placed.Cells) == 2 {
				children[placed.Cell]++
			}
			var names []string
			for _, c := range placed.Cells {
				names = append(names, c.Name())
			}
			for shape := range placed.Cell.Window(geom.Everywhere()) {
				outline := placed.Transform.AppendPolygon(nil, shape.AppendOutline(nil))
				if shape.Cell != placed.Cell {
					continue
				}
				got = append(got, spell(shape.Layer, fmt.Sprint(names), outline))
				if !placed.Bounds.Contains(outline.Bounds()) {
					t.Fatalf("%v lies outside its copy's bounds, %v", outline, placed.Bounds)
				}
			}
		}
		sameSet(t, "shapes", got, want)
		if got := layout.Census(s.Top); !reflect.DeepEqual(got, census) {
			t.Errorf("got the census %v, want %v", got, census)
		}
		direct := map[*layout.Cell]uint64{}
		for _, child := range s.Top.Children() {
			direct[child.Cell] = child.Copies
			found := collect(t, s.Top.Copies(t.Context(), 1, func(c *layout.Cell) bool { return c == child.Cell }))
			if uint64(len(found)) != child.Copies {
				t.Errorf("got %d copies of %s one level down, want %d", len(found), child.Cell.Name(), child.Copies)
			}
			if got := layout.Census(s.Top, child.Cell)[child.Cell]; got != census[child.Cell]+1 {
				t.Errorf("got %d copies of %s when it is a top too, want %d", got, child.Cell.Name(), census[child.Cell]+1)
			}
		}
		if !reflect.DeepEqual(direct, children) {
			t.Errorf("got the children %v, want %v", direct, children)
		}
	})
}

func TestFindLabelsAgreesWithTestingEachLabel(t *testing.T) {
	eachSample(t, 20, func(t *testing.T, s *layouttest.Sample, rng *rand.Rand) {
		for _, window := range []geom.Rect{geom.Everywhere(), geom.Everywhere(), s.Window(rng), s.Window(rng)} {
			layers, pick := someLayers(rng), byte(rng.IntN(4))
			matches := func(text string) bool { return text != "" && text[len(text)-1]%4 == pick }
			want := collect(t, s.Top.Labels(t.Context(), window, layers...))
			want = slices.DeleteFunc(want, func(l layout.Label) bool { return !matches(l.Text) })
			if got := collect(t, s.Top.FindLabels(t.Context(), window, matches, layers...)); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

func TestQueriesPassOverATrillionCopies(t *testing.T) {
	var b layout.Builder
	first, second := layout.Layer{Number: 1}, layout.Layer{Number: 2}
	b.Cell("bit").Label(first, "bit", geom.Point{})
	b.Cell("bit").Box(first, geom.Rect{MaxX: 9, MaxY: 9})
	b.Cell("top").Label(first, "clock", geom.Point{})
	b.Cell("top").Box(second, geom.Rect{MaxX: 9, MaxY: 9})
	b.Cell("top").PlaceArray(b.Cell("bit"), geom.Transform{}, layout.Array{Columns: 1 << 20, Rows: 1 << 20})
	top := layouttest.Build(t, &b, "top")
	if got := collect(t, top.FindLabels(t.Context(), geom.Everywhere(), func(text string) bool { return text == "clock" })); len(got) != 1 {
		t.Errorf("got %v", got)
	}
	seen := 0
	for hit, err := range top.At(t.Context(), geom.Point{}) {
		if err != nil || hit.Layer != first {
			t.Fatalf("hit %d: got %v, %v", seen, hit.Layer, err)
		}
		seen++
		if seen == 10_000 {
			return
		}
	}
	t.Errorf("got only %d hits", seen)
}
