package layout

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// mostSplits bounds the memory of a clip through arrays.
const mostSplits = 1 << 23

// Clip returns the part of c within window, in the same coordinates, as the
// only top cell of a new layout. No layers means all.
//
// Cells wholly inside stay cells, and arrays stay arrays. Those that the border
// cuts are flattened into the top cell, as are those that a slanted or
// magnified parent puts between grid points.
func (c *Cell) Clip(ctx context.Context, window geom.Rect, layers ...Layer) (*Cell, error) {
	k := clipper{finder: newFinder(c, Query{Window: window, Layers: layers, Mode: Overlap}), copies: map[*model.Cell]model.Ref{}}
	defer k.release()
	k.walker.Bulk = true
	source := k.top.Layout
	if err := k.walker.Walk(ctx, k.top, window, k.visit); err != nil {
		return nil, err
	}
	if k.splits > mostSplits {
		return nil, fmt.Errorf("the clip would break arrays into over %d pieces; use a smaller window", mostSplits)
	}
	if err := k.builder.Define(k.builder.Ref(c.Name()), &k.draft); err != nil {
		return nil, err
	}
	for len(k.uncopied) > 0 {
		next := k.uncopied[0]
		k.uncopied = k.uncopied[1:]
		if err := cmp.Or(ctx.Err(), k.copy(next), source.Err()); err != nil {
			return nil, err
		}
	}
	l, err := k.builder.Finish(model.Header{Library: source.Library, Unit: source.Unit, LayerNames: source.LayerNames})
	if err != nil {
		return nil, err
	}
	return (*Cell)(l.Cell(c.Name()).Handle()), nil
}

type clipper struct {
	*finder
	builder  model.Builder
	draft    model.Draft
	copies   map[*model.Cell]model.Ref
	uncopied []*model.Cell
	splits   int
}

func (k *clipper) visit(in *model.Instance) model.Next {
	if in.Inside && in.Parent != nil && k.keep(in) {
		return model.Skip
	}
	if in.Block.Size() > 1 && !in.Array.Stacked(in.Block) {
		if k.splits++; k.splits > mostSplits {
			return model.Stop
		}
		return model.Split
	}
	for i := range in.Cell.Layers {
		if layer := &in.Cell.Layers[i]; k.concerns(in, layer) {
			k.flatten(in, layer)
		}
	}
	return model.Descend
}

// keep places an instance in the top cell, if a placement there can say exactly where it lies.
func (k *clipper) keep(in *model.Instance) bool {
	// Steps that are not whole round from the array's first element.
	exact := func(first uint32, s model.Step) bool {
		return first == 0 || s.X == math.Trunc(s.X) && s.Y == math.Trunc(s.Y)
	}
	x, y := in.Transform.Map(0, 0)
	if at := in.Transform.Point(geom.Point{}); x != float64(at.X) || y != float64(at.Y) {
		return false
	}
	array := model.Single()
	if b := in.Block; b.Size() > 1 {
		o, onGrid := in.Parent.Transform.Orientation()
		if !onGrid || !exact(b.FirstColumn, in.Array.Column) || !exact(b.FirstRow, in.Array.Row) {
			return false
		}
		turn := geom.Place(o, geom.Point{})
		array.Columns, array.Rows = b.LastColumn-b.FirstColumn+1, b.LastRow-b.FirstRow+1
		array.Column.X, array.Column.Y = turn.Map(in.Array.Column.X, in.Array.Column.Y)
		array.Row.X, array.Row.Y = turn.Map(in.Array.Row.X, in.Array.Row.Y)
	}
	placeIn(&k.draft, k.ref(in.Cell), in.Transform, array)
	return true
}

// flatten draws an instance's own content on one layer in the top cell, cut to the window.
func (k *clipper) flatten(in *model.Instance, layer *model.CellLayer) {
	part, s := k.draft.On(k.top.Layout.Layers[layer.ID]), &k.shape
	for _, i := range k.candidates(in, layer) {
		switch k.place(s, layer.Own(), i, &in.Transform); {
		case k.Window.Contains(s.Bounds):
			draw(part, s.Bounds, s.points)
		case !k.picks(s):
		case s.points == nil:
			part.Box(s.Bounds.Intersect(k.Window))
		default:
			for _, piece := range cut(s.points, k.Window) {
				part.Polygon(piece)
			}
		}
	}
	k.labels(in, layer, func(l Label) bool {
		part.Label([]byte(l.Text), l.At)
		return true
	})
}

func draw(part *model.LayerDraft, bounds geom.Rect, points geom.Polygon) {
	if points == nil {
		part.Box(bounds)
	} else {
		part.Polygon(points)
	}
}

// ref returns the new layout's name for a cell, which is copied later.
func (k *clipper) ref(c *model.Cell) model.Ref {
	ref, known := k.copies[c]
	if known {
		return ref
	}
	if c.Inline {
		ref = k.builder.Inline(c.Name, uint64(c.ID))
	} else {
		ref = k.builder.Ref(c.Name)
	}
	k.copies[c], k.uncopied = ref, append(k.uncopied, c)
	return ref
}

// copy defines a cell as it is, but for the layers that are not wanted.
func (k *clipper) copy(c *model.Cell) error {
	k.draft.Reset()
	for i := range c.Layers {
		layer := &c.Layers[i]
		if !k.walker.Layers.Has(layer.ID) || layer.Own() == nil {
			continue
		}
		own, part := layer.Own(), k.draft.On(c.Layout.Layers[layer.ID])
		for i, bounds := range own.Bounds {
			_, points := own.Outline(uint32(i))
			draw(part, bounds, points)
		}
		for i := range uint32(own.Labels()) {
			part.Label(own.Label(i))
		}
	}
	for i := range uint32(c.Placements().Len()) {
		child, transform, array := c.Placement(i)
		if array == nil {
			array = new(model.Single())
		}
		if k.walker.Wants(child) {
			placeIn(&k.draft, k.ref(child), transform, *array)
		}
	}
	return k.builder.Define(k.copies[c], &k.draft)
}
