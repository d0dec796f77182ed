package script

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// Shapes go to Ruby and back as rows: a list of coordinates, and then a
// polygon's holes, whether an edge pair is symmetric, or a label's text and orientation.

// mostShapes bounds the shapes that Ruby is given at once. Each takes it some hundred bytes.
const mostShapes = 20_000_000

var errTooManyShapes = unsupported("visiting more than " + text.Number(mostShapes) + " shapes one by one")

func pointsRow(points geom.Polygon) []int32 {
	row := make([]int32, 0, 2*len(points))
	for _, p := range points {
		row = append(row, p.X, p.Y)
	}
	return row
}

func pointsOf(row []int32) geom.Polygon {
	points := make(geom.Polygon, len(row)/2)
	for i := range points {
		points[i] = geom.Point{X: row[2*i], Y: row[2*i+1]}
	}
	return points
}

// rectRow is empty for an empty rectangle.
func rectRow(r geom.Rect) []int32 {
	if r.Empty() {
		return []int32{}
	}
	return []int32{r.MinX, r.MinY, r.MaxX, r.MaxY}
}

// pathRow is the width, the two extensions, 1 for round ends, and the spine.
func pathRow(p geom.Path, place geom.Transform) []int32 {
	row := []int32{p.Width, p.Begin, p.End, 0}
	if p.Round {
		row[3] = 1
	}
	return append(row, pointsRow(place.AppendPolygon(nil, p.Spine))...)
}

// outlineOf returns the outline of a [pathRow].
func outlineOf(row []int32) ([]int32, error) {
	if len(row) < 4 {
		return nil, errors.New("a path needs a width")
	}
	outline, fits := geom.Path{Width: row[0], Begin: row[1], End: row[2], Round: row[3] == 1, Spine: pointsOf(row[4:])}.AppendOutline(nil)
	if !fits {
		return nil, errors.New("the path leaves the range of 32-bit coordinates")
	}
	return pointsRow(shape.Hull(outline)), nil
}

// crossing returns a point that two edges share, or nil. Where they share a length, it is one of their ends.
func crossing(a, b [4]int32) []int32 {
	e, f := pointsOf(a[:]).Edge(0), pointsOf(b[:]).Edge(0)
	if !e.Meets(f) {
		return nil
	}
	if e.Turn(f) == 0 {
		for _, end := range []geom.Point{f.A, f.B, e.A, e.B} {
			if e.Bounds().ContainsPoint(end) && f.Bounds().ContainsPoint(end) {
				return []int32{end.X, end.Y}
			}
		}
	}
	at := region.Crossing(e, f)
	return []int32{at.X, at.Y}
}

func shapeRow(kind shape.Kind, s *shape.Shape) []any {
	row := []any{pointsRow(s.Points)}
	switch {
	case kind == shape.Pairs:
		return append(row, s.Symmetric)
	case kind == shape.Labels:
		return append(row, s.Text, int(s.Orientation))
	case len(s.Holes) > 0:
		holes := make([][]int32, len(s.Holes))
		for i, hole := range s.Holes {
			holes[i] = pointsRow(hole)
		}
		return append(row, holes)
	}
	return row
}

func shapeOf(kind shape.Kind, row json.RawMessage) (s shape.Shape, err error) {
	var coordinates []int32
	var holes [][]int32
	more := map[shape.Kind]any{shape.Polygons: &holes, shape.Pairs: &s.Symmetric, shape.Labels: &s.Text}[kind]
	if err := json.Unmarshal(row, &[]any{&coordinates, more, &s.Orientation}); err != nil {
		return s, errors.New("a shape leaves the range of 32-bit coordinates")
	}
	s.Points, s.Orientation = pointsOf(coordinates), s.Orientation%8
	want := map[shape.Kind]int{shape.Edges: 2, shape.Pairs: 4, shape.Labels: 1}[kind]
	if len(s.Points) == 0 || want != 0 && len(s.Points) != want {
		return s, fmt.Errorf("a layer of %v cannot take a shape of %d points", kind, len(s.Points))
	}
	if kind == shape.Polygons {
		s.Points = shape.Hull(s.Points)
	}
	for _, hole := range holes {
		s.Holes = append(s.Holes, shape.Hole(pointsOf(hole)))
	}
	s.Bounds = s.Points.Bounds()
	return s, nil
}
