package drc

import (
	"math"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/geom"
)

// A gauge turns the engine's markers for one expression into ours.
type gauge struct {
	kind     MarkerKind
	quantity Quantity
	required float64
	scale    float64 // from the engine's values to the quantity's unit
}

func gaugeOf(e *expr.Expr, unit float64) gauge {
	switch {
	case e.Op.IsCheck():
		return gauge{EdgePairMarker, Distance, e.Low, unit}
	case e.Op == expr.OffGrid:
		return gauge{EdgePairMarker, Distance, 0, unit}
	case e.Op == expr.WithAngle:
		return gauge{EdgePairMarker, Angle, limitOf(e, 360), 1}
	case e.Op == expr.WithLength || e.Op == expr.OfLength:
		return gauge{EdgeMarker, Length, limitOf(e, math.Inf(1)), unit}
	case e.Op.GivesEdges():
		return gauge{EdgeMarker, Length, 0, unit}
	}
	for ; e.Op.IsSelection(); e = e.A {
		if e.Op == expr.WithArea {
			return gauge{PolygonMarker, Area, limitOf(e, math.Inf(1)), unit * unit}
		}
	}
	return gauge{PolygonMarker, Area, 0, unit * unit}
}

// limitOf returns the one end of e's range that limits anything, or 0.
func limitOf(e *expr.Expr, unlimited float64) float64 {
	switch {
	case e.Op == expr.OfLength || e.High >= unlimited:
		return e.Low
	case e.Low == 0:
		return e.High
	}
	return 0
}

func (g *gauge) markers(found []engine.Marker) []Marker {
	markers := make([]Marker, len(found))
	for i, f := range found {
		m := Marker{Kind: g.kind, Quantity: g.quantity, Required: g.required, Measured: math.Round(f.Value*g.scale*1e12) / 1e12}
		if g.kind == PolygonMarker {
			m.Points = f.Rings[0]
			for _, hole := range f.Rings[1:] {
				m.Holes = append(m.Holes, hole)
			}
		} else {
			m.Points = make([]geom.Point, 0, 2*len(f.Edges))
			for _, e := range f.Edges {
				m.Points = append(m.Points, e.A, e.B)
			}
		}
		markers[i] = m
	}
	return markers
}
