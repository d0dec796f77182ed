package shape

import "github.com/layq/layq/geom"

// Transformed returns the image of a shape, with its text and properties. Edges keep their inside on the right.
func (a *Arena) Transformed(kind Kind, s *Shape, t geom.Transform) Shape {
	image := *s
	image.Points, image.Holes = t.AppendPolygon(a.Points(len(s.Points))[:0], s.Points), nil
	image.Bounds = image.Points.Bounds()
	if kind == Polygons {
		image.Points = Hull(image.Points)
		for _, hole := range s.Holes {
			image.Holes = append(image.Holes, Hole(t.AppendPolygon(a.Points(len(hole))[:0], hole)))
		}
		sortHoles(image.Holes)
		return image
	}
	if kind == Labels {
		image.Orientation = Facing(t.After(geom.Place(s.Orientation, geom.Point{})))
	}
	for i := 1; i < len(image.Points) && t.Mirrored(); i += 2 {
		image.Points[i-1], image.Points[i] = image.Points[i], image.Points[i-1]
	}
	return image
}

// Facing returns the orientation of a label that is drawn through t. An angle between two is rounded down.
func Facing(t geom.Transform) geom.Orientation {
	turns := geom.Orientation(int((t.Degrees()+360)/90+1e-9) % 4)
	if t.Mirrored() {
		return geom.MirrorR0 + turns
	}
	return turns
}

// Snapped returns the nearest point of a grid, halves upward.
func Snapped(p, grid geom.Point) geom.Point {
	snap := func(v, step int32) int32 {
		v += step / 2
		return v - (v%step+step)%step
	}
	return geom.Point{X: snap(p.X, grid.X), Y: snap(p.Y, grid.Y)}
}

// Reshaped returns a polygon with a copy of each ring changed, and whether its hull still has three corners.
func (a *Arena) Reshaped(s *Shape, change func(ring geom.Polygon) geom.Polygon) (polygon Shape, some bool) {
	polygon, some = a.Polygon(change(a.Of(s.Points...).Points)...)
	for _, hole := range s.Holes {
		hole = Hole(change(a.Of(hole...).Points))
		if len(hole) > 2 {
			polygon.Holes = append(polygon.Holes, hole)
		}
	}
	sortHoles(polygon.Holes)
	return polygon, some
}
