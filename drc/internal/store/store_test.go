package store

import (
	"reflect"
	"slices"
	"testing"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

func TestALayerGivesBackItsShapesEvenOnceSpilled(t *testing.T) {
	ring := shape.Of(shape.AppendBox(nil, geom.Rect{MinX: 20, MaxX: 50, MaxY: 30}), geom.Polygon{{X: 25, Y: 5}, {X: 40, Y: 5}, {X: 25, Y: 12}})
	ring.Props = ring.Props.With("net", 4)
	shapes := []shape.Shape{shape.Box(geom.Rect{MaxX: 10, MaxY: 10}), ring, shape.Of(geom.Polygon{{X: 60}, {X: 60, Y: 3}, {X: 62}})}
	l := NewLayer(shape.Polygons)
	l.Add(shapes...)
	l.Seal()
	defer l.Close()
	for _, when := range []string{"in memory", "spilled"} {
		if got := l.Chunks()[0].AppendShapes(nil, new(shape.Arena)); !reflect.DeepEqual(got, shapes) {
			t.Errorf("%s: got %v, want %v", when, got, shapes)
		}
		var found []uint32
		new(Searcher).Search(l, geom.Rect{MinX: 10, MaxX: 20}, func(_ *Chunk, i uint32) { found = append(found, i) })
		if slant := l.Chunks()[0].LongestSlant; !slices.Equal(found, []uint32{0, 1}) || slant != 15 {
			t.Errorf("%s: found %v, and the longest slant is %d", when, found, slant)
		}
		if err := l.Spill(); err != nil {
			t.Fatal(err)
		}
	}
}
