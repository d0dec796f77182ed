package layouttest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// Edit removes, moves or copies one of s.Shapes, and returns them all as a flat cell named "top", with a unit in micrometres.
// Moves are by multiples of ten units. The sample's cells stay as they were.
func (s *Sample) Edit(t testing.TB, rng *rand.Rand, unit float64) *layout.Cell {
	t.Helper()
	i := rng.IntN(len(s.Shapes))
	moved := s.Shapes[i]
	moved.Outline = geom.Place(geom.R0, geom.Point{X: 10*rng.Int32N(5) - 20, Y: 10*rng.Int32N(5) - 20}).AppendPolygon(nil, moved.Outline)
	switch rng.IntN(3) {
	case 0:
		s.Shapes = slices.Delete(s.Shapes, i, i+1)
	case 1:
		s.Shapes[i] = moved
	default:
		s.Shapes = append(s.Shapes, moved)
	}
	return s.flatCell(t, unit)
}

// flatCell returns the sample's shapes and labels as one cell. A unit of 0 is the usual one.
func (s *Sample) flatCell(t testing.TB, unit float64) *layout.Cell {
	t.Helper()
	flat := layout.Builder{Unit: unit}
	draft := flat.Cell("top")
	for _, shape := range s.Shapes {
		draft.Polygon(shape.Layer, shape.Outline)
	}
	for _, label := range s.Labels {
		draft.Label(label.Layer, label.Text, label.At)
	}
	return Build(t, &flat, "top")
}
