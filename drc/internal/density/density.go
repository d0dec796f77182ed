// Package density finds how much of each window in a grid a layer covers.
package density

import (
	"fmt"
	"math"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// An Axis says how windows are laid out along x or y, in database units.
// Each window is centred on one of a row of steps.
type Axis struct {
	Size, Step float64
	Origin     *float64 // where the first step begins; nil to centre the row on the layers
	Count      int      // of the steps; 0 for as many as cover the layers
}

// A Rule picks windows by density.
type Rule struct {
	Axes [2]Axis
	// Boundary adds to the extent that the windows cover. It may be nil.
	Boundary *engine.Node
	// WithinBoundary takes a window's area to be only what it shares with the boundary, or if there is none with the layer's extent.
	WithinBoundary bool
	// Least and Most are the densities to pick, both included; or with Inverse, not to pick.
	Least, Most float64
	Inverse     bool
	// SkipSingle gives nothing where the grid has just one window, as KLayout does.
	SkipSingle bool
}

const mostWindows = 16 << 20

// Windows adds the windows that a rule picks on merged polygons, which may be empty. The node's Maker is a [*Picked].
func Windows(g *engine.Graph, key engine.Key, layer *engine.Node, rule Rule) *engine.Node {
	var covered [2]geom.Rect // by the layer and by the boundary
	layers := [2]*engine.Node{layer, rule.Boundary}
	if rule.Boundary == nil {
		layers[1] = g.Nothing(layer.Form)
	}
	extent := rule.extent(layer.Extent.Union(layers[1].Extent))
	measured := g.Add(engine.Kernel{
		Key: engine.KeyOf("extent for", key), Inputs: layers[:], Extent: extent,
		Stage: func(*store.Layer) engine.Stage {
			var mu sync.Mutex
			covered = [2]geom.Rect{geom.Nowhere(), geom.Nowhere()}
			return engine.Stage{Visit: func(t engine.Tile) {
				for i, n := range layers {
					if !n.Empty() {
						bounds := t.Measure(n).Bounds
						mu.Lock()
						covered[i] = covered[i].Union(bounds)
						mu.Unlock()
					}
				}
			}}
		},
	})
	picked := &Picked{rule: rule}
	return g.Add(engine.Kernel{
		Key: key, Form: engine.Form{Kind: shape.Polygons}, Inputs: append(layers[:], measured), Extent: extent, Maker: picked,
		Stage: func(out *store.Layer) engine.Stage { return rule.stage(layers, covered, out, picked) },
	})
}

func (r *Rule) stage(layers [2]*engine.Node, covered [2]geom.Rect, out *store.Layer, picked *Picked) engine.Stage {
	x, y, err := r.grid(covered[0].Union(covered[1]))
	if err != nil {
		return engine.Stage{Finish: func(engine.Tile) { engine.Abort(err) }}
	}
	areas := []*coverage{newCoverage(x, y)}
	if r.WithinBoundary && !covered[1].Empty() {
		areas = append(areas, newCoverage(x, y))
	}
	visit := func(t engine.Tile) {
		for i, c := range areas {
			if part := t.Part().Intersect(covered[i]); !part.Empty() {
				c.add(engine.Cached(t, []any{i, covered}, flat.Slice[share], func() []share { return c.shares(t.Patch(layers[i], part).Region, part) }))
			}
		}
	}
	finish := func(engine.Tile) {
		var found []pickedWindow
		for i, area := range areas[0].areas {
			window := areas[0].window(i)
			counted := window
			if r.WithinBoundary {
				counted = window.Intersect(covered[0])
			}
			var whole float64
			if len(areas) > 1 {
				whole = areas[1].areas[i]
			} else if !counted.Empty() {
				whole = float64(counted.Width()) * float64(counted.Height())
			}
			const hair = 1e-10
			if density := area / whole; whole > 0 && (density > r.Least-hair && density < r.Most+hair) != r.Inverse {
				out.Add(shape.Box(window))
				found = append(found, pickedWindow{window, density})
			}
		}
		picked.set(found)
	}
	return engine.Stage{Visit: visit, Finish: finish}
}

// extent returns a rectangle around the layers and all windows, given one around the layers.
func (r *Rule) extent(layers geom.Rect) geom.Rect {
	if layers.Empty() && (r.Axes[0].Origin == nil || r.Axes[0].Count == 0) {
		return geom.Nowhere()
	}
	var sides [2][2]int32
	for i, a := range r.Axes {
		least, most := sidesOf(layers, i)
		// The row is no longer than this, and wherever the layers truly lie, it is centred within them or starts at the origin.
		length := max(float64(a.Count)*a.Step, max(most-least, 0)+a.Size) + a.Size + a.Step
		least, most = least-length/2, most+length/2
		if a.Origin != nil {
			least, most = min(least, *a.Origin-a.Size), max(most, *a.Origin+length)
		}
		sides[i] = [2]int32{int32(max(least, math.MinInt32)), int32(min(most, math.MaxInt32))}
	}
	return geom.Rect{MinX: sides[0][0], MinY: sides[1][0], MaxX: sides[0][1], MaxY: sides[1][1]}
}

func sidesOf(r geom.Rect, axis int) (least, most float64) {
	if axis == 0 {
		return float64(r.MinX), float64(r.MaxX)
	}
	return float64(r.MinY), float64(r.MaxY)
}

// grid returns the windows' columns and rows.
func (r *Rule) grid(layers geom.Rect) (x, y []stretch, err error) {
	var counts [2]float64
	for i, a := range r.Axes {
		least, most := sidesOf(layers, i)
		counts[i] = float64(a.Count)
		if a.Count == 0 && !layers.Empty() {
			counts[i] = max(math.Ceil((most-least+max(a.Size-a.Step, 0))/a.Step-1e-10), 1)
		}
	}
	switch total := counts[0] * counts[1]; {
	case total > mostWindows:
		return nil, nil, fmt.Errorf("a density check would have %.0f windows, and at most %d are allowed; its sizes are in micrometres",
			total, mostWindows)
	case total == 1 && r.SkipSingle, layers.Empty() && r.Axes[0].Origin == nil:
		return nil, nil, nil
	}
	var stretches [2][]stretch
	round := func(v float64) float64 { return math.Floor(v + 0.5 + 1e-6) }
	for i, a := range r.Axes {
		least, most := sidesOf(layers, i)
		origin := (least + most - counts[i]*a.Step) / 2
		if a.Origin != nil {
			origin = *a.Origin
		}
		overhang := math.Round((a.Size-a.Step)/2 - 1e-6)
		for k := range int(counts[i]) {
			from := round(origin) + float64(k)*a.Step
			stretches[i] = append(stretches[i], stretch{int32(round(from) - overhang), int32(round(from+a.Step) + overhang)})
		}
	}
	return stretches[0], stretches[1], nil
}
