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
	for i := 1; i < len(image.Points) && t.Mirrored(); i += 2 {
		image.Points[i-1], image.Points[i] = image.Points[i], image.Points[i-1]
	}
	return image
}
