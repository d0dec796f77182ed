package layout

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/layq/layq/geom"
)

// A WiringCheck is how a cell's own labels disagree with its wiring.
type WiringCheck struct {
	Shorts []Short // in the order of their first texts
	Opens  []Open  // in the order of their texts
	Nets   int     // how many have a label
	Placed int     // how many labels stand on a conductor
	Loose  []Label // those that have the layer number of a conductor, but stand on none
}

// A Short is a net that has labels of different texts.
type Short struct {
	Texts []string // sorted
	// From and To are the two labels of different texts that the fewest shapes lie between. Path is those shapes, in order.
	From, To Label
	Path     []Shape
}

// An Open is one text on nets that do not meet.
type Open struct {
	Text   string
	Labels []Label // one on each of the nets
}

// Shorts checks c's own labels against its wiring, which is as for [Cell.Net]. A label names the conductor
// under it that has its layer number. Those of lower cells do not count, since every gate has its "A".
func (c *Cell) Shorts(ctx context.Context, stack []Level) (*WiringCheck, error) {
	w, err := newWiring(c, stack)
	if err != nil {
		return nil, err
	}
	check := new(WiringCheck)
	nets, err := w.labelledNets(ctx, check)
	if err != nil {
		return nil, err
	}
	byText := map[string][]Label{}
	for _, pins := range nets {
		var texts []string
		for i, pin := range pins {
			if i == 0 || pin.Text != pins[i-1].Text {
				texts, byText[pin.Text] = append(texts, pin.Text), append(byText[pin.Text], pin.Label)
			}
		}
		if len(texts) > 1 {
			short, err := w.shortestPath(ctx, pins)
			if err != nil {
				return nil, err
			}
			short.Texts = texts
			check.Shorts = append(check.Shorts, short)
		}
	}
	for _, text := range slices.Sorted(maps.Keys(byText)) {
		if len(byText[text]) > 1 {
			check.Opens = append(check.Opens, Open{text, byText[text]})
		}
	}
	check.Nets = len(nets)
	return check, nil
}

// A pin is a label with the pieces that it stands on.
type pin struct {
	Label
	pieces []pieceRef
}

// labelledNets returns the pins of each net that has any, in the order of their texts. It notes the labels in check.
func (w *wiring) labelledNets(ctx context.Context, check *WiringCheck) (nets [][]pin, err error) {
	// Power nets lead to every tile of a block, and all cores read those sooner than the flood would.
	const block = 20_000_000
	labels, err := w.labels(ctx, geom.Everywhere())
	if err == nil && labels != nil && w.root.expected <= block {
		err = w.openAll(ctx)
	}
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(labels, func(a, b Label) int { return cmp.Or(cmp.Compare(a.Text, b.Text), a.At.Compare(b.At)) })
	var ends []int32 // by net: the last step of its flood
	for _, label := range labels {
		pieces, err := w.under(ctx, label)
		if err != nil {
			return nil, err
		}
		if pieces == nil {
			check.Loose = append(check.Loose, label)
			continue
		}
		if pieces[0].step == 0 {
			f := w.newFlood()
			f.start(pieces[0])
			if err := f.finish(ctx); err != nil {
				return nil, err
			}
			nets, ends = append(nets, nil), append(ends, w.reached)
		}
		net, _ := slices.BinarySearch(ends, pieces[0].step)
		nets[net] = append(nets[net], pin{label, pieces})
		check.Placed++
	}
	return nets, nil
}

// shortestPath floods a net from all its pins at once, breadth first, and finds where the floods of two texts meet soonest.
func (w *wiring) shortestPath(ctx context.Context, pins []pin) (short Short, err error) {
	type origin struct{ pin, shapes int32 } // the nearest pin, and the shapes on the way from it
	var origins []origin                    // by step
	f := w.newFlood()
	for i, pin := range pins {
		for _, p := range pin.pieces {
			if at := f.stepTo(p); at >= 0 && pins[origins[at].pin].Text != pin.Text {
				return Short{From: pins[origins[at].pin].Label, To: pin.Label, Path: []Shape{p.shape()}}, nil
			} else if at < 0 {
				f.start(p)
				origins = append(origins, origin{int32(i), 1})
			}
		}
	}
	var best [2]int
	fewest := int32(0)
	f.meet = func(a, b int) {
		if b >= len(origins) || pins[origins[a].pin].Text == pins[origins[b].pin].Text {
			return
		}
		if shapes := origins[a].shapes + origins[b].shapes; fewest == 0 || shapes < fewest {
			best, fewest = [2]int{a, b}, shapes
		}
	}
	for next := 0; next < len(f.steps) && (fewest == 0 || 2*origins[next].shapes < fewest); next++ {
		if err := f.grow(ctx, next); err != nil {
			return short, err
		}
		for len(origins) < len(f.steps) {
			origins = append(origins, origin{origins[next].pin, origins[next].shapes + 1})
		}
	}
	if origins[best[0]].pin > origins[best[1]].pin {
		best[0], best[1] = best[1], best[0]
	}
	short.From, short.To = pins[origins[best[0]].pin].Label, pins[origins[best[1]].pin].Label
	short.Path = f.appendWayBack(nil, best[0])
	slices.Reverse(short.Path)
	short.Path = f.appendWayBack(short.Path, best[1])
	return short, nil
}

// appendWayBack appends the shapes from a step back to the flood's start.
func (f *flood) appendWayBack(path []Shape, from int) []Shape {
	for at := int32(from); at >= 0; at = f.steps[at].previous {
		path = append(path, f.steps[at].shape())
	}
	return path
}
