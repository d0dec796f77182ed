package violation

import (
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
)

func points(coordinates ...int32) (p []geom.Point) {
	for i := 0; i < len(coordinates); i += 2 {
		p = append(p, geom.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return p
}

func TestEdges(t *testing.T) {
	pair := drc.Marker{Points: points(0, 0, 0, 9, 5, 9, 5, 0)}
	if got := Edges(&pair); len(got) != 2 || got[1] != (geom.Edge{A: pair.Points[2], B: pair.Points[3]}) {
		t.Errorf("a pair has the edges %v", got)
	}
	if got := Edges(&drc.Marker{Kind: drc.LabelMarker, Points: points(3, 4)}); len(got) != 1 || got[0].Length() != 0 {
		t.Errorf("a label has the edges %v", got)
	}
	holed := drc.Marker{Kind: drc.PolygonMarker, Points: points(0, 0, 0, 9, 9, 0), Holes: [][]geom.Point{points(1, 1, 2, 1, 1, 2)}}
	if got := Outline(&holed, 6); len(got) != 6 || got[2].B != holed.Points[0] || got[5].B != holed.Holes[0][0] {
		t.Errorf("a triangle with a hole has the edges %v", got)
	}
	if got := Outline(&holed, 5); len(got) != 4 || got[0].Bounds().Union(got[2].Bounds()) != holed.Bounds() {
		t.Errorf("its bounds have the edges %v", got)
	}
}

func TestValues(t *testing.T) {
	for want, m := range map[[2]string]drc.Marker{
		{"0.12 µm", "0.14 µm"}:    {Quantity: drc.Distance, Measured: 0.1 + 0.02, Required: 0.14},
		{"0.04 µm²", "0.083 µm²"}: {Kind: drc.PolygonMarker, Quantity: drc.Area, Measured: 0.04, Required: 0.083},
		{"30°", ""}:               {Quantity: drc.Angle, Measured: 30},
		{"0.05 µm", ""}:           {Points: points(0, -90, 0, 0, 30, 90, 30, 40)},
		{"0 µm", ""}:              {Points: points(0, 0, 9, 9, 0, 9, 9, 0)},
		{"", ""}:                  {Points: points(3, 3, 3, 3, 3, 3, 3, 3)},
	} {
		if measured, required := Values(&m, 0.001); [2]string{measured, required} != want {
			t.Errorf("got %q and %q, want %q", measured, required, want)
		}
	}
}

func TestAMarkerIsPlacedOnItself(t *testing.T) {
	square, hole := geom.Rect{MaxX: 100, MaxY: 100}.Corners(), geom.Rect{MinX: 10, MinY: 10, MaxX: 80, MaxY: 80}.Corners()
	bent := []geom.Point{{}, {Y: 100}, {X: 10, Y: 100}, {X: 10, Y: 10}, {X: 100, Y: 10}, {X: 100}}
	for want, m := range map[string]drc.Marker{
		"(0,0;100,100)": {Points: square[:]}, "(10,10;10,10)": {Points: bent},
		"(80,80;80,80)": {Points: square[:], Holes: [][]geom.Point{hole[:]}},
	} {
		m.Kind, m.Cell, m.InCell = drc.PolygonMarker, "top", m.Bounds()
		if got := Anchor(&m); got.String() != want || AnchorInCell(&m) != got {
			t.Errorf("got %v, want %s", got, want)
		}
		m.InCell = m.InCell.Grow(1)
		if Anchor(&m) != m.Bounds() || AnchorInCell(&m) != m.InCell {
			t.Errorf("in a lower cell, %v is at %v and %v", m.Points, Anchor(&m), AnchorInCell(&m))
		}
	}
}
