package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// layoutOps make a layer from no other. Scripts do that by other means.
var layoutOps = []*Op{
	{
		Name: "extent", Gives: shape.Polygons, DecksOnly: true, ReadsAll: true, Build: buildExtent,
		Doc: "the least rectangle around the cell that is checked",
	},
	{
		Name: "box", Gives: shape.Polygons, DecksOnly: true, Build: buildBox,
		Params: []Param{{Name: "x1", Type: Distance}, {Name: "y1", Type: Distance}, {Name: "x2", Type: Distance}, {Name: "y2", Type: Distance}},
		Doc:    "the rectangle between two corners",
	},
	{
		Name: "zero_area_shapes", Gives: shape.Pairs, DecksOnly: true, ReadsAll: true, Build: buildZeroArea,
		Doc: "each box, polygon or path, on any layer, that has no area, as a pair of its two ends",
		Gauge: func(*Expr) Gauge {
			return Gauge{Quantity: "area", Measure: func(*shape.Shape, float64) float64 { return 0 }}
		},
	},
}

// checked returns the session's cell as a source, or nil.
func (c *Call) checked() *source.Source {
	top := c.session.Top
	src, err := c.Source(top, geom.NewTransform(false, 0, top.Layout.Unit/c.Unit, geom.Point{}))
	if err != nil {
		c.Failf("%w", err)
	}
	return src
}

func buildExtent(c *Call) *engine.Node {
	src := c.checked()
	if src == nil || src.Extent().Empty() {
		return c.Merged(c.nothing())
	}
	return c.Merged(c.Constant(shape.Polygons, []shape.Shape{shape.Box(src.Extent())}))
}

func buildBox(c *Call) *engine.Node {
	box := geom.RectOf(geom.Point{X: c.Distance("x1"), Y: c.Distance("y1")}, geom.Point{X: c.Distance("x2"), Y: c.Distance("y2")})
	if box.Width() == 0 || box.Height() == 0 {
		return c.Failf("the box has no area")
	}
	return c.Merged(c.Constant(shape.Polygons, []shape.Shape{shape.Box(box)}))
}

// buildZeroArea looks through each cell once, and then reads only the cells that have such shapes.
func buildZeroArea(c *Call) *engine.Node {
	src, all := c.checked(), c.nothing()
	for i := 0; src != nil && i < len(src.Top.Layers); i++ {
		layer := &source.Layer{Source: src, ID: src.Top.Layers[i].ID, ChoiceKey: flat.HashOfValues("with zero area")}
		layer.Choice = cellsWithZeroArea(src.Top.Layout, layer.ID)
		if layer.Choice == nil {
			continue
		}
		all = joined(c.Graph, all, c.Each(engine.Each{
			Key: engine.KeyOf("zero area"), Kind: shape.Pairs, Subject: readLayer(c, layer, shape.Polygons), Rectilinear: true,
			Do: func(v *engine.Visit, s *shape.Shape) {
				if s.Points.Area() == 0 {
					first, last := s.Points[0], slices.MaxFunc(s.Points, geom.Point.Compare)
					v.Emit(v.Arena.Of(first, first, last, last))
				}
			},
		}))
	}
	return all
}

// cellsWithZeroArea returns the choice of the cells that draw a shape of no area on a layer, or nil if none does.
func cellsWithZeroArea(l *model.Layout, id model.LayerID) source.Choice {
	var found []int
	for _, cell := range l.Cells {
		if layer := cell.Layer(id); layer != nil && layer.Own() != nil && layer.Own().HasZeroArea() {
			found = append(found, cell.ID)
		}
	}
	if found == nil {
		return nil
	}
	choice := source.Choice{}
	for _, cell := range l.Cells {
		_, choice[cell.ID] = slices.BinarySearch(found, cell.ID)
	}
	return choice
}
