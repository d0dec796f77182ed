package viewer

import (
	"bytes"
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/internal/raster"
)

type shape struct {
	Layer  int         `json:"layer"`
	Kind   string      `json:"kind"`
	Box    box         `json:"box"`
	Points []point     `json:"points"`
	Chain  []plainText `json:"chain"`
}

// shapes returns what lies under a point, from the top of the stack down.
func (s *Server) shapes(ctx context.Context, q *query) (any, error) {
	at := raster.Rect(q.coordinate("x"), q.coordinate("y"), 0, 0).Min()
	shown, shapes := q.layers(len(s.Styles)), none[shape]()
	if q.err != nil {
		return nil, q.err
	}
	for _, i := range slices.Backward(shown) {
		for hit, err := range s.Top.At(ctx, at, s.Styles[i].Layer) {
			if err != nil || !shapes.add(shapeOf(hit, i)) {
				return shapes, err
			}
		}
	}
	return shapes, nil
}

func shapeOf(hit layout.Hit, layer int) shape {
	found := shape{Layer: layer, Kind: hit.Kind.String(), Box: boxOf(hit.Bounds)}
	outline := hit.AppendOutline(nil)
	if corners := hit.Bounds.Corners(); len(outline) > mostEdges {
		outline = corners[:]
	}
	for _, p := range outline {
		found.Points = append(found.Points, pointOf(p))
	}
	for _, c := range hit.Cells {
		found.Chain = append(found.Chain, plainText(c.Name()))
	}
	return found
}

type label struct {
	Text  plainText `json:"text"`
	Layer string    `json:"layer"`
	Cell  plainText `json:"cell"`
	At    point     `json:"at"`
}

// labels returns those that are the given text, and then those that hold it, in either case.
func (s *Server) labels(ctx context.Context, q *query) (any, error) {
	wanted, found := bytes.ToLower([]byte(q.Get("text"))), none[label]()
	same := func(text []byte) bool { return bytes.EqualFold(text, wanted) }
	holds := func(text []byte) bool { return !same(text) && bytes.Contains(bytes.ToLower(text), wanted) }
	for _, matches := range []func([]byte) bool{same, holds} {
		search := labelSearch{matches: matches, found: found, worthVisit: map[*model.Cell]bool{}}
		if err := search.run(ctx, model.Unwrap(s.Top)); err != nil || found.More {
			return found, err
		}
	}
	return found, nil
}

// A labelSearch enters only the cells that have a match in or below them, so
// its cost follows the file's size and not the chip's.
type labelSearch struct {
	matches    func(text []byte) bool
	found      *some[label]
	worthVisit map[*model.Cell]bool
}

func (l *labelSearch) run(ctx context.Context, top *model.Cell) error {
	walker := model.Walker{Ordered: true, Bulk: true}
	err := walker.Walk(ctx, top, geom.Everywhere(), func(in *model.Instance) model.Next {
		switch {
		case !l.anyBelow(ctx, in.Cell):
			return model.Skip
		case in.Copies > 1:
			return model.Split
		}
		for own := range l.own(in.Cell) {
			if !l.found.add(label{plainText(own.Text), own.Layer.String(), plainText(in.Owner().Name), pointOf(in.Transform.Point(own.At))}) {
				return model.Stop
			}
		}
		return model.Descend
	})
	return cmp.Or(err, ctx.Err())
}

func (l *labelSearch) anyBelow(ctx context.Context, c *model.Cell) bool {
	found, known := l.worthVisit[c]
	if known || c.Labels == 0 || ctx.Err() != nil {
		return found
	}
	for range l.own(c) {
		found = true
		break
	}
	for i := 0; i < c.Placements().Len() && !found; i++ {
		child, _, _ := c.Placement(uint32(i))
		found = l.anyBelow(ctx, child)
	}
	l.worthVisit[c] = found
	return found
}

// own yields a cell's own labels that match.
func (l *labelSearch) own(c *model.Cell) iter.Seq[layout.Label] {
	return func(yield func(layout.Label) bool) {
		for _, layer := range c.Layers {
			for i := 0; layer.Own() != nil && i < layer.Own().Labels(); i++ {
				text, at := layer.Own().Label(uint32(i))
				if l.matches(text) && !yield(layout.Label{Layer: layout.Layer(c.Layout.Layers[layer.ID]), Text: string(text), At: at}) {
					return
				}
			}
		}
	}
}
