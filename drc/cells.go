package drc

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/internal/model"
)

// nameCells sets the Cell and InCell of each marker that was kept.
func (r *run) nameCells(ctx context.Context) error {
	const batch = 512
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(max(r.Threads, 0), runtime.GOMAXPROCS(0)))
	for i, rule := range r.outcome.Rules {
		for markers := range slices.Chunk(rule.Markers, batch) {
			group.Go(func() error {
				f := cellFinder{top: r.tops[0], layers: r.layers[i]}
				f.Layers = make(model.LayerSet, len(f.top.Layout.Layers))
				for _, id := range f.layers {
					f.Layers[id] = true
				}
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

// A cellFinder finds the lowest instance that holds all shapes at a marker.
type cellFinder struct {
	model.Walker
	top    *model.Cell
	layers []model.LayerID
	chain  []model.Instance // from the top down to the lowest so far
	hits   []uint32
}

func (f *cellFinder) name(ctx context.Context, m *Marker) error {
	f.chain = f.chain[:0]
	shared := 0 // how much of the chain lies above the instance in hand
	err := f.Walk(ctx, f.top, m.Bounds(), func(in *model.Instance) model.Next {
		depth := 0
		for above := in.Parent; above != nil; above = above.Parent {
			depth++
		}
		if shared = min(shared, depth); len(f.chain) > 0 && shared == len(f.chain) {
			return model.Skip
		}
		if !f.hasShapes(in) {
			return model.Descend
		}
		if len(f.chain) > 0 {
			f.chain = f.chain[:shared]
		} else {
			for ; in != nil; in = in.Parent {
				f.chain = append(f.chain, *in)
			}
			slices.Reverse(f.chain)
			shared = len(f.chain)
		}
		if len(f.chain) == 1 {
			return model.Stop
		}
		return model.Skip
	})
	m.Cell, m.InCell = f.top.Name, m.Bounds()
	for _, in := range f.chain {
		if !in.Cell.Inline {
			m.Cell, m.InCell = in.Cell.Name, in.Window
		}
	}
	return err
}

func (f *cellFinder) hasShapes(in *model.Instance) bool {
	for _, id := range f.layers {
		layer := in.Cell.Layer(id)
		if layer == nil || layer.Own() == nil {
			continue
		}
		f.hits = f.top.Layout.AppendShapes(f.hits[:0], layer.Own(), in.Window)
		for _, i := range f.hits {
			if _, outline := layer.Own().Outline(i); outline == nil || outline.Touches(in.Window) {
				return true
			}
		}
	}
	return false
}
