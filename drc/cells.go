package drc

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

const markersPerJob = 512

func (r *run) workers(ctx context.Context) (*errgroup.Group, context.Context) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(max(r.Threads, 0), runtime.GOMAXPROCS(0)))
	return group, ctx
}

// nameCells sets the Cell and InCell of each marker that was kept.
func (r *run) nameCells(ctx context.Context) error {
	group, ctx := r.workers(ctx)
	outlines, flat := new(outlineTrees), isFlat(r.tops[0])
	for i, rule := range r.outcome.Rules {
		chunks := slices.Collect(slices.Chunk(rule.Markers, markersPerJob))
		for _, markers := range slices.AppendSeq(chunks, slices.Chunk(rule.WaivedMarkers, markersPerJob)) {
			group.Go(func() error {
				f := newCellFinder(r.tops[0], r.layers[i], outlines)
				f.flat = flat || r.subjects[i] != ofShapes
				for k := range markers {
					if err := f.name(ctx, &markers[k]); err != nil {
						return err
					}
				}
				return ctx.Err()
			})
		}
	}
	return group.Wait()
}

// isFlat reports whether all shapes of a cell are its own. Repetitions of them are held as inline cells.
func isFlat(c *model.Cell) bool {
	for i := range uint32(c.Placements().Len()) {
		if child, _, _ := c.Placement(i); !child.Inline || !isFlat(child) {
			return false
		}
	}
	return true
}

// A cellFinder finds the lowest instance that holds all of a rule's shapes at a
// marker. That is the lowest common ancestor of the instances that have one there.
type cellFinder struct {
	model.Walker
	top      *model.Cell
	flat     bool // all markers belong to the top cell
	layers   []model.LayerID
	outlines *outlineTrees

	chain   []model.Instance // from the top cell down to the common ancestor so far
	hits    []uint32
	outline geom.Polygon
}

func newCellFinder(top *model.Cell, layers []model.LayerID, outlines *outlineTrees) *cellFinder {
	f := &cellFinder{top: top, layers: layers, outlines: outlines}
	f.Layers = make(model.LayerSet, len(top.Layout.Layers))
	for _, id := range layers {
		f.Layers[id] = true
	}
	return f
}

func (f *cellFinder) name(ctx context.Context, m *Marker) error {
	m.Cell, m.InCell = f.top.Name, m.Bounds()
	if f.flat {
		return nil
	}
	f.chain = f.chain[:0]
	shared := 0 // how many instances of the chain are ancestors of the one being visited
	err := f.Walk(ctx, f.top, m.InCell, func(in *model.Instance) model.Next {
		shared = min(shared, in.Depth)
		if len(f.chain) > 0 && shared == len(f.chain) {
			return model.Skip // it lies below the common ancestor, and so cannot change it
		}
		if !f.hasShapes(in, m.Kind == LabelMarker) {
			return model.Descend
		}
		if len(f.chain) > 0 {
			f.chain = f.chain[:shared]
		} else {
			for ; in != nil; in = in.Parent {
				if !in.Cell.Inline || len(f.chain) > 0 {
					f.chain = append(f.chain, *in)
				}
			}
			slices.Reverse(f.chain)
			shared = len(f.chain)
		}
		if len(f.chain) == 1 {
			return model.Stop
		}
		return model.Skip
	})
	for _, in := range slices.Backward(f.chain) {
		if !in.Cell.Inline {
			m.Cell, m.InCell = in.Cell.Name, m.boundsInCell(in.Transform)
			if orientation, onGrid := in.Transform.Orientation(); onGrid {
				m.Orientation = orientation
			}
			break
		}
	}
	return err
}

// hasShapes reports whether the instance's own shapes, or else its own labels, touch its window.
func (f *cellFinder) hasShapes(in *model.Instance, labels bool) bool {
	for _, id := range f.layers {
		layer := in.Cell.Layer(id)
		if layer == nil || layer.Drawn().Flat == nil {
			continue
		}
		if labels {
			f.hits = layer.Drawn().AppendLabels(f.hits[:0], f.top.Layout, in.Window)
			if len(f.hits) > 0 {
				return true
			}
			continue
		}
		f.hits = layer.Drawn().AppendShapes(f.hits[:0], f.top.Layout, in.Window)
		for _, n := range f.hits {
			own, i := layer.Drawn().Shape(n)
			_, outline := own.Outline(i)
			if len(outline) > largeOutline {
				f.outline = f.outlines.of(outline).appendNear(f.outline[:0], in.Window)
				outline = f.outline
			}
			if outline == nil || outline.Touches(in.Window) {
				return true
			}
		}
	}
	return false
}
