package viewer

import (
	"bytes"
	"image"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

type label struct {
	Text  plainText `json:"text"`
	Layer string    `json:"layer"`
	Cell  plainText `json:"cell"`
	At    point     `json:"at"`
}

func labelOf(l model.PlacedLabel) label {
	return label{plainText(l.Text), l.Layer.String(), plainText(l.Cell.Name), pointOf(l.At)}
}

// findLabels returns those that hold the given text, in either case. The shown cell's own, such as a
// chip's pins, come before those of the cells in it. Within each kind, those that are just that text come first.
func (q *query) findLabels() (any, error) {
	wanted, found := []byte(q.sought()), upTo[label](mostFound)
	same := func(text []byte) bool { return bytes.EqualFold(text, wanted) }
	holds := func(text []byte) bool { return !same(text) && bytes.Contains(bytes.ToLower(text), wanted) }
	const own, all = 0, -1
	for _, depth := range []int{own, all} {
		for _, matches := range []func([]byte) bool{same, holds} {
			err := q.cell.FindLabels(q.ctx, depth, matches, func(l model.PlacedLabel) bool {
				listed := depth == all && l.Cell == q.cell
				return listed || found.add(labelOf(l))
			})
			if err != nil || found.More {
				return found, err
			}
		}
	}
	return found, nil
}

// texts returns the labels to draw in a view: at most one in each spot, and none of a cell that is too small to see.
func (q *query) texts() (any, error) {
	view, side := q.view()
	found, taken := upTo[label](mostMarks), map[image.Point]bool{}
	var hits []uint32
	return found, q.walkLarge(true, func(in *model.Instance) bool {
		for i := range in.Cell.Layers {
			layer := &in.Cell.Layers[i]
			if layer.Labels == 0 || layer.Own() == nil {
				continue
			}
			hits = q.layout().AppendLabels(hits[:0], layer.Own(), in.Window)
			slices.Sort(hits)
			for _, k := range hits {
				text, at := layer.Own().Label(k)
				at = in.Transform.Point(at)
				if view.ContainsPoint(at) && !taken[spotOf(at, side)] {
					taken[spotOf(at, side)] = true
					found.add(label{plainText(text), q.layout().Layers[layer.ID].String(), plainText(in.Owner().Name), pointOf(at)})
				}
			}
		}
		return !found.More
	})
}

// spotOf returns the square that holds p, in a view with that longer side.
func spotOf(p geom.Point, side float64) image.Point {
	spot := spotSide(side)
	return image.Pt(int(int64(p.X)/spot), int(int64(p.Y)/spot))
}

func spotSide(side float64) int64 { return max(int64(side/spotsAcross), 1) }
