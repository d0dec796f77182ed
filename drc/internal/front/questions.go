package front

import (
	"context"
	"math"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A Question is asked of a layer, and is answered at once from the layout.
type Question struct {
	Name string
	On   shape.Kind
	Doc  string
	// Ask returns a uint64, a bool, a float64, a [4]float64, or nil.
	Ask func(ctx context.Context, s *op.Session, e *op.Expr) (any, error)
}

// Questions are all that a deck can ask.
var Questions = []Question{
	{
		"count", shape.Any, "the number of shapes, as they are. To count polygons that overlap as one, merge them first",
		func(ctx context.Context, s *op.Session, e *op.Expr) (any, error) { return s.Count(ctx, e) },
	},
	{
		"is_empty", shape.Any, "whether there are no shapes",
		func(ctx context.Context, s *op.Session, e *op.Expr) (any, error) { return s.IsEmpty(ctx, e) },
	},
	{"area", shape.Polygons, "the area of the polygons", measuring(func(f shape.Facts, unit float64) any { return Area(f, unit) })},
	{"perimeter", shape.Polygons, "the length of the polygons' outlines", measuring(func(f shape.Facts, unit float64) any {
		return Length(f, unit)
	})},
	{"length", shape.Edges, "the length of the edges", measuring(func(f shape.Facts, unit float64) any { return Length(f, unit) })},
	{"bbox", shape.Any, "left, bottom, right and top of the least rectangle around the shapes, or None if there are none", measuring(sides)},
}

func measuring(answer func(f shape.Facts, unit float64) any) func(context.Context, *op.Session, *op.Expr) (any, error) {
	return func(ctx context.Context, s *op.Session, e *op.Expr) (any, error) {
		facts, err := s.Measure(ctx, e)
		return answer(facts, s.Unit), err
	}
}

// Area returns an area in square micrometres. It divides by a whole number where
// the unit allows, so that 83,000 square nanometres equal the 0.083 that a deck writes.
func Area(f shape.Facts, unit float64) float64 {
	return float64(f.TwiceArea) / (2 * perMicron(unit) * perMicron(unit))
}

// Length returns a perimeter, or the length of edges, in micrometres.
func Length(f shape.Facts, unit float64) float64 {
	return float64(f.Perimeter.Units()) / perMicron(unit)
}

func sides(f shape.Facts, unit float64) any {
	b, per := f.Bounds, perMicron(unit)
	if b.Empty() {
		return nil
	}
	return [4]float64{float64(b.MinX) / per, float64(b.MinY) / per, float64(b.MaxX) / per, float64(b.MaxY) / per}
}

func perMicron(unit float64) float64 {
	if whole := math.Round(1 / unit); math.Abs(whole*unit-1) < 1e-9 {
		return whole
	}
	return 1 / unit
}
