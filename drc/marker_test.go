package drc

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/layq/layq/geom"
)

var smallPoint = rapid.Custom(func(t *rapid.T) geom.Point {
	return geom.Point{X: rapid.Int32Range(-9, 9).Draw(t, "x"), Y: rapid.Int32Range(-9, 9).Draw(t, "y")}
})

func TestAnOutlineTreeTouchesWhatItsOutlineTouches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var outline geom.Polygon
		var at geom.Point
		for _, step := range rapid.SliceOfN(smallPoint, 100, 300).Draw(t, "steps") {
			at = geom.Point{X: at.X + step.X, Y: at.Y + step.Y}
			outline = append(outline, at)
		}
		tree, bounds := newOutlineTree(outline), outline.Bounds()
		for x := bounds.MinX; x <= bounds.MaxX; x += 1 + int32(bounds.Width()/12) {
			for y := bounds.MinY; y <= bounds.MaxY; y += 1 + int32(bounds.Height()/12) {
				window := geom.Rect{MinX: x, MinY: y, MaxX: x + 1, MaxY: y}
				if got := tree.appendNear(nil, window).Touches(window); got != outline.Touches(window) {
					t.Fatalf("%v: got %v", window, got)
				}
			}
		}
	})
}

func TestAWindowOnACombSeesFewOfItsTeeth(t *testing.T) {
	var comb geom.Polygon
	for x := int32(0); x < 400_000; x += 4 {
		comb = append(comb, geom.Point{X: x, Y: 50}, geom.Point{X: x + 2, Y: 50}, geom.Point{X: x + 2, Y: 5}, geom.Point{X: x + 4, Y: 5})
	}
	comb = append(comb, geom.Point{X: 400_000}, geom.Point{})
	if near := newOutlineTree(comb).appendNear(nil, geom.Rect{MinX: 123_002, MinY: 5, MaxX: 123_004, MaxY: 50}); len(near) > 150 {
		t.Errorf("%d vertices are left to test", len(near))
	}
}

func TestAShapeDigestFollowsAMarkerEverywhere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := Marker{Kind: EdgePairMarker, Points: rapid.SliceOfNDistinct(smallPoint, 4, 4, rapid.ID).Draw(t, "points")}
		placement := geom.Place(geom.Orientation(rapid.IntRange(0, 7).Draw(t, "orientation")), smallPoint.Draw(t, "at"))
		placed := Marker{Kind: m.Kind, Points: placement.AppendPolygon(nil, m.Points)}
		if placement.Mirrored() {
			slices.Reverse(placed.Points)
		}
		var none geom.Transform
		if digestOf(&placed, placement) != digestOf(&m, none) || shapeDigestOf(&placed, placement.Moved(3, 4)) != shapeDigestOf(&m, none) {
			t.Fatal("the placed marker has another digest")
		}
		slices.Reverse(placed.Points)
		if digestOf(&placed, placement) == digestOf(&m, none) {
			t.Fatal("the marker has the same digest with its inside and outside swapped")
		}
	})
}

func TestAPointIsFoundInAMagnifiedCell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := smallPoint.Draw(t, "p")
		placement := geom.NewTransform(rapid.Bool().Draw(t, "mirror"), rapid.Float64Range(0, 360).Draw(t, "angle"), 2.5, smallPoint.Draw(t, "at"))
		if got := pointInCell(placement, placement.Point(p)); got != p {
			t.Fatalf("got %v", got)
		}
	})
}

func TestHugePolygonsAreKeptWithinABudgetInAnyOrder(t *testing.T) {
	const vertices = 1 << 20
	shared := make([]geom.Point, vertices)
	keptAfter := func(seed uint64) (firsts []geom.Point) {
		k := keeper{rules: make([]RuleOutcome, 2), most: DefaultMaxMarkers}
		for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(400) {
			k.add(i%2, []Marker{{Kind: PolygonMarker, Points: []geom.Point{{X: int32(i)}}, Holes: [][]geom.Point{shared[:vertices>>(i%5)]}}}, 0)
			if k.held > 200 {
				t.Fatalf("%d markers are held", k.held)
			}
		}
		k.trim()
		for _, rule := range k.rules {
			if rule.Count != 200 || len(rule.Markers) < 30 || len(rule.Markers) > 45 {
				t.Errorf("kept %d of %d markers", len(rule.Markers), rule.Count)
			}
			for _, m := range rule.Markers {
				firsts = append(firsts, m.Points[0])
			}
		}
		return firsts
	}
	if a, b := keptAfter(1), keptAfter(2); !reflect.DeepEqual(a, b) {
		t.Errorf("kept %v, and in another order %v", a, b)
	}
}
