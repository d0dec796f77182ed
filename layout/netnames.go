package layout

import (
	"context"
	"errors"
	"slices"

	"github.com/layq/layq/geom"
)

// A NetNamer finds the labels on a cell's nets. It keeps what it has read of the wiring, and is for one goroutine.
type NetNamer struct {
	stack  []Level
	wiring *wiring
	labels []Label               // nil until the first question
	names  map[pieceKey][]string // of the nets of the pieces that were asked about
	whole  map[int32][]string    // of the nets that were followed to their ends, by the steps of those floods
}

const (
	// namingSteps is how many pieces of a net are followed for its name.
	namingSteps = 2000
	// namingRoom is how many pieces a namer keeps between questions. One question may read twice as many more.
	namingRoom = 5_000_000
)

// NetNamer returns a namer for the nets that a stack makes, as for [Cell.Net]. Labels count as for [Cell.Shorts].
func (c *Cell) NetNamer(stack []Level) (*NetNamer, error) {
	n := &NetNamer{stack: slices.Clone(stack)}
	return n, n.forget(c)
}

func (n *NetNamer) forget(top *Cell) (err error) {
	n.wiring, err = newWiring(top, n.stack)
	if err == nil {
		n.wiring.most, n.names, n.whole = min(n.wiring.most, 3*namingRoom), map[pieceKey][]string{}, map[int32][]string{}
	}
	return err
}

// Names returns, sorted, the texts of the labels on the nets that touch a window on one of some layers. It is quick on any
// net, since it follows only 2,000 shapes of each, the highest in the stack first. So it finds a power net's label on the
// nearest stripe, but not one at its far end. The answer does not depend on earlier questions.
func (n *NetNamer) Names(ctx context.Context, window geom.Rect, layers ...Layer) (names []string, err error) {
	names, err = n.namesAt(ctx, window, layers)
	if errors.Is(err, errTooMuchWiring) {
		names, err = nil, nil
	}
	if err == nil && (n.wiring.held.Load() > n.wiring.most/3 || n.wiring.reached > 1<<30) {
		err = n.forget(n.wiring.top)
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

func (n *NetNamer) namesAt(ctx context.Context, window geom.Rect, layers []Layer) (names []string, err error) {
	if n.labels == nil {
		n.labels, err = n.wiring.labels(ctx, geom.Everywhere())
		if n.labels == nil {
			n.labels = []Label{}
		}
	}
	var pieces []pieceRef
	for i := 0; i < len(layers) && len(n.labels) > 0 && err == nil; i++ {
		err = n.wiring.touching(ctx, window, layers[i], func(p pieceRef) { pieces = append(pieces, p) })
	}
	for i := 0; i < len(pieces) && err == nil; i++ {
		var found []string
		found, err = n.namesOf(ctx, pieces[i])
		names = append(names, found...)
	}
	return names, err
}

// namesOf returns the labels on a piece's net, and remembers them.
func (n *NetNamer) namesOf(ctx context.Context, p pieceRef) (names []string, err error) {
	names, known := n.whole[p.step]
	if known {
		return names, nil
	}
	key := p.key()
	names, known = n.names[key]
	if !known {
		names, err = n.follow(ctx, p)
	}
	if err == nil {
		n.names[key] = names
	}
	return names, err
}

// isTrunk reports whether a piece is as long as a rail. Many markers lead to one such, and to grow from it costs much.
func (n *NetNamer) isTrunk(p pieceRef) bool {
	const micrometres = 30
	return float64(max(p.bounds.Width(), p.bounds.Height()))*n.wiring.top.Layout().Unit() > micrometres
}

// follow floods a piece's net, the highest pieces first. If it comes to a trunk from a lesser piece, it gives the trunk's names.
func (n *NetNamer) follow(ctx context.Context, p pieceRef) (names []string, err error) {
	f := n.wiring.newFlood()
	f.start(p)
	waiting, sorted := make([][]int, len(f.groups)), 0 // steps, by group
	for grown := 0; grown < min(len(f.steps), namingSteps); grown++ {
		for ; sorted < len(f.steps); sorted++ {
			waiting[f.steps[sorted].group] = append(waiting[f.steps[sorted].group], sorted)
		}
		highest := len(waiting) - 1
		for len(waiting[highest]) == 0 {
			highest--
		}
		next := waiting[highest][0]
		waiting[highest] = waiting[highest][1:]
		if q := f.steps[next].pieceRef; n.isTrunk(q) && !n.isTrunk(p) {
			return n.namesOf(ctx, q)
		}
		if err := f.grow(ctx, next); err != nil {
			return nil, err
		}
	}
	names, err = f.textsReached(ctx, n.labels)
	for i := 0; err == nil && len(f.steps) <= namingSteps && i < len(f.steps); i++ {
		n.whole[f.steps[i].step] = names
	}
	return names, err
}
