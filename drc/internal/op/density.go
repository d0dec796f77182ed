package op

import (
	"math"

	"github.com/layq/layq/drc/internal/density"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
)

var densityOps = []*Op{
	{
		Name: "with_density", On: shape.Polygons, Params: densityParams, Build: buildDensity(false),
		Doc: "the windows of a grid in which the polygons cover from min to max of the area, as a share from 0 to 1",
	},
	{
		Name: "without_density", On: shape.Polygons, Params: densityParams, Build: buildDensity(true),
		Doc: "the windows that with_density leaves",
	},
}

var densityParams = []Param{
	{Name: "density", Type: Ratios},
	Option("tile_size", Distances), Option("tile_step", Distances), Option("tile_origin", Distances), Option("tile_count", Numbers),
	{Name: "tile_boundary", Type: Layer, Named: true, Optional: true, Kinds: shape.Polygons},
	Option("padding", Word, "padding_zero", "padding_ignore"),
}

func buildDensity(inverse bool) func(c *Call) *engine.Node {
	return func(c *Call) *engine.Node {
		if !c.Has("tile_size") {
			return c.Failf("the option tile_size is missing")
		}
		densities := c.Range("density")
		if densities.Single || math.IsInf(densities.Max, 1) {
			densities.Max = 1
		}
		rule := density.Rule{
			WithinBoundary: c.Word("padding") == "padding_ignore",
			Least:          densities.Min, Most: densities.Max, Inverse: inverse, SkipSingle: c.session.SkipsSingleWindow,
		}
		if c.Has("tile_boundary") {
			rule.Boundary = c.Geometry(c.Arg("tile_boundary"))
		}
		for i := range rule.Axes {
			along := func(name string) float64 {
				values := arg[[]float64](c.Expr, name)
				return values[min(i, len(values)-1)]
			}
			a := &rule.Axes[i]
			a.Size = along("tile_size") / c.Unit
			if c.Has("tile_step") {
				a.Step = along("tile_step") / c.Unit
			} else {
				a.Step = a.Size
			}
			if c.Has("tile_origin") {
				a.Origin = new(along("tile_origin") / c.Unit)
			}
			if c.Has("tile_count") {
				a.Count = int(min(along("tile_count"), math.MaxInt32))
			}
			if a.Size < 1 || a.Step < 1 || c.Has("tile_count") && a.Count < 1 {
				return c.Failf("the windows' size, step and count must be more than 0")
			}
		}
		return density.Windows(c.Graph, c.Key(), c.Geometry(c.Receiver), rule)
	}
}
