package op

import (
	"math"

	"github.com/layq/layq/drc/internal/shape"
)

// A Gauge says what the markers of a result measure.
type Gauge struct {
	Quantity string  // "distance", "length", "area", "angle", or "" for nothing
	Required float64 // the limit that they miss, in the quantity's unit; 0 if there is none
	// Measure returns a marker's quantity, given the micrometres in a database unit.
	Measure func(s *shape.Shape, unit float64) float64
}

// Gauge returns what e's shapes measure.
func (e *Expr) Gauge() Gauge {
	for e.Op.Gauge == nil && e.Op.Selects {
		e = e.Receiver
	}
	if e.Op.Gauge != nil {
		return e.Op.Gauge(e)
	}
	return usualGauge(e.Kind, 0)
}

func usualGauge(kind shape.Kind, required float64) Gauge {
	switch kind {
	case shape.Polygons:
		return Gauge{"area", required, func(s *shape.Shape, unit float64) float64 { return float64(s.Facts().TwiceArea) / 2 * unit * unit }}
	case shape.Edges:
		return Gauge{"length", required, func(s *shape.Shape, unit float64) float64 { return s.First().Length() * unit }}
	case shape.Pairs:
		return Gauge{"distance", required, func(s *shape.Shape, unit float64) float64 { return s.Distance() * unit }}
	}
	return Gauge{Measure: func(*shape.Shape, float64) float64 { return 0 }}
}

// limitedBy returns the gauge of a filter on the usual quantity, whose range is in a parameter.
func limitedBy(name string) func(e *Expr) Gauge {
	return func(e *Expr) Gauge { return usualGauge(e.Kind, e.Range(name).limit(math.Inf(1))) }
}

// limit returns the one end of a range that limits anything, or 0.
func (r Range) limit(unlimited float64) float64 {
	switch {
	case r.Single || r.Max >= unlimited:
		return max(r.Min, 0)
	case r.Min <= 0:
		return r.Max
	}
	return 0
}
