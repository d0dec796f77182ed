package indexbench

import (
	"context"
	"errors"
	"fmt"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// maxRects is the most shapes on one layer that [Layers] takes on: it holds them flat, in four indexes at once.
const maxRects = 30_000_000

// Layers compares the rectangle indexes on the bounding boxes of some of top's
// layers, each flattened. The last rows are for all of them together. Progress counts rectangles.
func Layers(ctx context.Context, top *layout.Cell, chosen []layout.Summary, progress func(done, total int64)) (*Table, error) {
	layers, err := withShapes(chosen)
	if err != nil {
		return nil, err
	}
	t := newTable("layers", "Rectangle indexes on each layer, flattened; all agree on every window",
		"index layer rects build_ms bytes_per_rect load_factor small_ns medium_ns large_ns")
	totals, done, total := make([]result, len(indexKinds)), 0, 0
	for _, layer := range layers {
		total += int(layer.Shapes)
	}
	for _, layer := range layers {
		progress(int64(done), int64(total))
		done += int(layer.Shapes)
		rects, err := flatten(ctx, top, layer)
		if err != nil {
			return nil, err
		}
		results, err := measureIndexes(ctx, indexKinds, rects)
		if err != nil {
			return nil, fmt.Errorf("layer %v: %w", layer.Layer, err)
		}
		addResults(t, layer.Layer.String(), len(rects), results)
		for i, r := range results {
			totals[i].include(r, ratio(len(rects), total))
		}
	}
	addResults(t, "all", total, totals)
	return t, nil
}

// include adds one layer to the totals. Its load and search times are weighted by its share of all rectangles.
func (r *result) include(layer result, share float64) {
	r.buildMs += layer.buildMs
	r.bytes += layer.bytes
	r.load += layer.load * share
	for size, ns := range layer.searchNs {
		r.searchNs[size] += ns * share
	}
}

func addResults(t *Table, layer string, rects int, results []result) {
	for i, r := range results {
		var load any
		if r.load > 0 {
			load = r.load
		}
		t.add(indexKinds[i].name, layer, rects, r.buildMs, ratio(r.bytes, rects), load, r.searchNs[0], r.searchNs[1], r.searchNs[2])
	}
}

func withShapes(chosen []layout.Summary) (layers []layout.Summary, err error) {
	for _, s := range chosen {
		if s.Shapes == 0 {
			continue
		}
		if s.Shapes > maxRects {
			return nil, fmt.Errorf("layer %v has %d shapes once flattened, over the limit of %d; choose other layers or a smaller cell",
				s.Layer, s.Shapes, maxRects)
		}
		layers = append(layers, s)
	}
	if len(layers) == 0 {
		return nil, errors.New("there are no shapes to index; choose other layers or another cell")
	}
	return layers, nil
}

// flatten returns the bounding box of every shape on a layer, in top's frame.
func flatten(ctx context.Context, top *layout.Cell, layer layout.Summary) ([]geom.Rect, error) {
	rects := make([]geom.Rect, 0, layer.Shapes)
	for shape, err := range top.Search(ctx, layout.Query{Window: geom.Everywhere(), Layers: []layout.Layer{layer.Layer}}) {
		if err != nil {
			return nil, err
		}
		rects = append(rects, shape.Bounds)
	}
	return rects, nil
}
