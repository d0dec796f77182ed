package drc

import (
	"context"
	"fmt"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
	"github.com/layq/layq/layout"
)

// Fill returns top's layout with the fill that a deck describes, and leaves that layout as it is. Each rule's id is
// the layer to fill, such as "68/28", and each of its results comes straight from [Polygons.Fill].
// Such a result becomes a new cell with one rectangle, placed in top as arrays. Progress may be nil.
func Fill(ctx context.Context, top *layout.Cell, deck *Deck, progress func(done, total int64)) (*layout.Layout, error) {
	var fills []*op.Expr
	var layers []layout.Layer
	for _, rule := range deck.Rules {
		var layer layout.Layer
		if _, err := fmt.Sscanf(rule.ID, "%d/%d", &layer.Number, &layer.Datatype); err != nil || layer.String() != rule.ID {
			return nil, fmt.Errorf("rule %q: to fill, a rule's id must be a layer, such as 68/28", rule.ID)
		}
		for _, result := range rule.Results {
			var err error
			e := exprOf(result, &err)
			if err != nil {
				return nil, fmt.Errorf("rule %s: %w", rule.ID, err)
			}
			fills, layers = append(fills, e), append(layers, layer)
		}
	}
	session := op.NewSession(op.Settings{Top: model.Unwrap(top)})
	defer session.Close()
	for i, e := range fills {
		if err := session.CheckFill(e); err != nil {
			return nil, fmt.Errorf("rule %v: %w", layers[i], err)
		}
	}
	arrays, err := session.Arrays(ctx, fills, progress)
	if err != nil {
		return nil, err
	}
	var bulks []model.Bulk
	drawn, err := model.Unwrap(top.Layout()).Snapshot().Edit(func(e *model.Edit) error {
		for i, layer := range layers {
			if len(arrays[i].List) == 0 {
				continue
			}
			name, err := addFillCell(e, layer, arrays[i].Size)
			if err != nil {
				return err
			}
			bulks = append(bulks, arrays[i].Bulk(top.Name(), name, geom.Point{}))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	filled, err := drawn.Layout().With(bulks...)
	return (*layout.Layout)(filled.Handle()), err
}

// addFillCell adds a cell of one rectangle, under the first name that is free.
func addFillCell(e *model.Edit, layer layout.Layer, size geom.Point) (name string, err error) {
	first := fmt.Sprintf("FILL_%d_%d", layer.Number, layer.Datatype)
	name = first
	for i := 1; e.AddCell(name) != nil; i++ {
		name = fmt.Sprint(first, "_", i)
	}
	var box model.LayerDraft
	box.Box(geom.RectOf(geom.Point{}, size))
	_, err = e.Draw(name, model.Layer(layer), &box)
	return name, err
}

// A FilledLayer says what fill has done to a layer.
type FilledLayer struct {
	Fill layout.Layer
	// Drawn holds the design's own shapes, which count with the fill. It is the drawing layer of
	// that number in a process that layq knows, and else the one with the datatype 0.
	Drawn         layout.Layer
	Added         uint64  // shapes
	Before, After float64 // the share of the filled cell's extent that the two layers cover, from 0 to 1
}

// Densities compares a cell with the same cell filled, on each layer that has gained shapes. Progress may be nil.
func Densities(ctx context.Context, before, after *layout.Cell, progress func(done, total int64)) (layers []FilledLayer, err error) {
	had, has := summariesOf(before), summariesOf(after)
	known := process.Of(model.Unwrap(before.Layout()).UsedLayers())
	var covered []*op.Expr
	for _, s := range after.Summaries() {
		if s.Shapes <= had[s.Layer].Shapes {
			continue
		}
		drawn := layout.Layer{Number: s.Layer.Number}
		if known != nil {
			drawn = layout.Layer(known.Drawing(s.Layer.Number))
		}
		layers = append(layers, FilledLayer{Fill: s.Layer, Drawn: drawn, Added: s.Shapes - had[s.Layer].Shapes})
		read := func(from *layout.Cell, layers ...model.Layer) *op.Expr {
			return op.Input(op.Source{Top: model.Unwrap(from)}, shape.Polygons, layers...)
		}
		both := []model.Layer{model.Layer(drawn), model.Layer(s.Layer)}
		then := read(before, both...)
		if had[s.Layer].Shapes == 0 && had[drawn] == has[drawn] { // the usual case, in which the design need be merged only once
			then = read(after, both[0])
		}
		covered = append(covered, then, read(after, both...))
	}
	session := op.NewSession(op.Settings{Top: model.Unwrap(after)})
	defer session.Close()
	areas, err := session.Areas(ctx, covered, progress)
	if err != nil {
		return nil, err
	}
	whole := max(float64(after.Extent().Width())*float64(after.Extent().Height()), 1)
	for i := range layers {
		layers[i].Before, layers[i].After = areas[2*i]/whole, areas[2*i+1]/whole
	}
	return layers, nil
}

func summariesOf(c *layout.Cell) map[layout.Layer]layout.Summary {
	byLayer := map[layout.Layer]layout.Summary{}
	for _, s := range c.Summaries() {
		byLayer[s.Layer] = s
	}
	return byLayer
}
