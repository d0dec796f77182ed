package drc

import (
	"context"
	"errors"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Totals are what a result amounts to.
type Totals struct {
	Count  uint64    // of its shapes as they are; to count polygons that overlap as one, merge them first
	Area   float64   // of polygons, in square micrometres
	Length float64   // of edges, or of the outlines of polygons, in micrometres
	Bounds geom.Rect // in database units; empty if there are no shapes
}

// Measure computes a result on a cell, so that a program can choose its rules by what the layout holds.
func Measure(ctx context.Context, top *layout.Cell, of Result) (totals Totals, err error) {
	if top == nil {
		return Totals{}, errors.New("there is no cell to measure")
	}
	e := exprOf(of, &err)
	if err != nil {
		return Totals{}, err
	}
	session := op.NewSession(op.Settings{Top: model.Unwrap(top), Settings: engine.Settings{Growing: true}})
	defer session.Close()
	facts, err := session.Measure(ctx, e)
	if err != nil {
		return Totals{}, err
	}
	totals.Count, err = session.Count(ctx, e)
	if err != nil {
		return Totals{}, err
	}
	totals.Bounds = facts.Bounds
	if e.Kind == shape.Polygons {
		totals.Area = front.Area(facts, session.Unit)
	}
	if e.Kind == shape.Polygons || e.Kind == shape.Edges {
		totals.Length = front.Length(facts, session.Unit)
	}
	return totals, nil
}
