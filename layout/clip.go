package layout

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/cut"
	"github.com/layq/layq/internal/model"
)

// mostSplits bounds the memory of a clip through arrays.
const mostSplits = 1 << 23

// Clip returns the part of c within window, in the same coordinates, as the
// only top cell of a new layout. No layers means all.
//
// Cells wholly inside stay cells, and arrays stay arrays. Those that the border
// cuts are flattened into the top cell, as are those that a slanted or
// magnified parent puts between grid points. Paths, properties and the styles of labels
// are kept, except for the properties of a placement or cell that is flattened. A path
// that the border cuts becomes polygons, and so does one that is flattened at a slant or magnified.
//
// With all layers, the cells that stay keep their placements of empty cells. A placement of
// a cell that is not defined is kept if its origin lies in the window. The window [geom.Everywhere] copies c as it is.
func (c *Cell) Clip(ctx context.Context, window geom.Rect, layers ...Layer) (*Cell, error) {
	k := newClipper(c, window, layers)
	defer k.release()
	if window == geom.Everywhere() {
		k.ref(k.top)
	} else if err := k.cutTop(ctx); err != nil {
		return nil, err
	}
	l, err := k.finish(ctx)
	if err != nil {
		return nil, err
	}
	return (*Cell)(l.Cell(c.Name()).Handle()), nil
}

// Extract returns a copy of l with only those layers; none means all. It is
// like [Cell.Clip] without a window, for all top cells at once.
func (l *Layout) Extract(ctx context.Context, layers ...Layer) (*Layout, error) {
	tops := l.Tops()
	if len(tops) == 0 {
		return l, nil
	}
	k := newClipper(tops[0], geom.Everywhere(), layers)
	defer k.release()
	for _, top := range tops {
		k.ref(model.Unwrap(top))
	}
	extract, err := k.finish(ctx)
	return (*Layout)(extract.Handle()), err
}

func newClipper(top *Cell, window geom.Rect, layers []Layer) *clipper {
	k := &clipper{finder: newFinder(top, Query{Window: window, Layers: layers, Mode: Overlap}), copies: map[*model.Cell]model.Ref{}}
	source := k.top.Layout
	k.walker.Bulk, k.keepsEmpty, k.partlyRead = true, len(layers) == 0, len(source.UsedLayers()) > len(source.Layers)
	k.anyUndefined = slices.ContainsFunc(source.Cells, func(c *model.Cell) bool { return c.Undefined })
	return k
}

// finish copies the cells that have been placed, and returns the new layout.
func (k *clipper) finish(ctx context.Context) (*model.Layout, error) {
	source := k.top.Layout
	for len(k.uncopied) > 0 {
		next := k.uncopied[0]
		k.uncopied = k.uncopied[1:]
		if err := cmp.Or(ctx.Err(), k.copy(next), source.Err()); err != nil {
			return nil, err
		}
	}
	return k.builder.Finish(model.Header{
		Library: source.Library, Unit: source.Unit, LayerNames: source.LayerNames, Properties: source.Properties,
	})
}

type clipper struct {
	*finder
	builder  model.Builder
	draft    model.Draft
	copies   map[*model.Cell]model.Ref
	uncopied []*model.Cell
	splits   int

	keepsEmpty   bool // cells with nothing in them are copied too
	partlyRead   bool // any cell may lack some of its layers
	anyUndefined bool
}

// cutTop defines the new top cell.
func (k *clipper) cutTop(ctx context.Context) error {
	if err := k.walker.Walk(ctx, k.top, k.Window, k.visit); err != nil {
		return err
	}
	if k.splits > mostSplits {
		return fmt.Errorf("the clip would break arrays into over %d pieces; use a smaller window", mostSplits)
	}
	top := k.builder.Ref(k.top.Name)
	k.builder.AddProperties(top, k.top.Properties.Detached())
	return k.builder.Define(top, &k.draft)
}

func (k *clipper) visit(in *model.Instance) model.Next {
	if in.Inside && in.Parent != nil && k.keep(in) {
		return model.Skip
	}
	if in.Block.Size() > 1 && !in.Array.Stacked(in.Block) {
		k.splits++
		if k.splits > mostSplits {
			return model.Stop
		}
		return model.Split
	}
	for i := range in.Cell.Layers {
		if layer := &in.Cell.Layers[i]; k.concerns(in, layer) {
			k.flatten(in, layer)
		}
	}
	if k.anyUndefined {
		k.keepUndefined(in)
	}
	return model.Descend
}

// keepUndefined keeps the undefined cells that a flattened instance places in the window. They have no extent, so no walk meets them.
func (k *clipper) keepUndefined(in *model.Instance) {
	for i := range uint32(in.Cell.Placements().Len()) {
		child, t, array := in.Cell.Placement(i)
		if !child.Undefined {
			continue
		}
		placed := model.Instance{Cell: child, Transform: in.Transform.After(t), Parent: in, Placement: i, Array: array}
		origins, _ := t.Bounds(geom.Rect{})
		if array != nil {
			placed.Block = array.All()
			origins, _ = array.Bounds(origins, placed.Block)
		}
		if origins.Touches(in.Window) {
			k.keep(&placed)
		}
	}
}

// keep adds an instance to the new top cell as a placement, and reports whether it could.
// It cannot if the instance lies between grid points.
func (k *clipper) keep(in *model.Instance) bool {
	// Steps that are not whole round from the array's first element.
	exact := func(first uint32, s model.Step) bool {
		return first == 0 || s.Whole()
	}
	x, y := in.Transform.Map(0, 0)
	if at := in.Transform.Point(geom.Point{}); x != float64(at.X) || y != float64(at.Y) {
		return false
	}
	if _, onGrid := in.Transform.Orientation(); in.Cell.Inline && !onGrid {
		return false // a repetition cannot be slanted or magnified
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
	k.draft.PlaceUnder(k.ref(in.Cell), in.Transform, array)
	k.draft.AnnotatePlacement(in.Parent.Cell.Placements().Annotation(in.Placement))
	return true
}

// flatten draws an instance's own content on one layer in the top cell, cut to the window.
func (k *clipper) flatten(in *model.Instance, layer *model.CellLayer) {
	part, drawn, s := k.draft.On(k.top.Layout.Layers[layer.ID]), layer.Drawn(), &k.shape
	for _, n := range k.candidates(in, layer) {
		own, i := drawn.Shape(n)
		mark := part.Mark()
		k.place(s, own, i, &in.Transform)
		switch {
		case k.Window.Contains(s.Bounds):
			part.CopyShape(own, i, in.Transform) // it fits, as the cell's extent does
			continue
		case !k.picks(s):
		case s.points == nil:
			part.Box(s.Bounds.Intersect(k.Window))
		default:
			for _, piece := range cut.ToWindow(s.points, k.Window) {
				part.Polygon(piece)
			}
		}
		part.Annotate(mark, own.ShapeAnnotation(i))
	}
	for own, i := range k.labels(in, drawn) {
		part.CopyLabel(own, i, in.Transform)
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
	properties := c.Properties
	for i := range c.Layers {
		if layer := &c.Layers[i]; !k.walker.Layers.Has(layer.ID) {
			properties = c.Properties.Detached()
		} else if own := layer.Own(); own != nil {
			k.draft.On(c.Layout.Layers[layer.ID]).CopyAll(own)
		}
	}
	if k.partlyRead {
		properties = c.Properties.Detached()
	}
	k.builder.AddProperties(k.copies[c], properties)
	if c.Undefined && c != k.top {
		return nil
	}
	for i := range uint32(c.Placements().Len()) {
		if child, _, _ := c.Placement(i); k.keepsEmpty || child.Undefined || k.walker.Wants(child) {
			k.draft.CopyPlacement(c.Placements(), i, k.ref(child))
		}
	}
	return k.builder.Define(k.copies[c], &k.draft)
}
