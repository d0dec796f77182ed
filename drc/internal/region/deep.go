package region

import "slices"

// overlayPositive is like overlay, but may leave out the steps that do not
// matter to the rule Positive. Shapes that lie many deep, each a little offset,
// have a step wherever any two cross; then only the outer ones are looked for.
func (w *Workspace) overlayPositive(spans []Span) []step {
	if steps, done := w.overlayUpTo(spans, 32*len(spans)+4096); done {
		return steps
	}
	spans = w.rankSpans(net(slices.Clone(spans)))
	t := windingTree{xs: w.xs.values, ys: w.ys.values, nodes: make([]windingRange, 4*len(w.ys.values)), steps: w.steps[:0]}
	for _, s := range spans {
		t.add(s, 1, 0, int32(len(t.ys)-1), 0)
		checkCrossings(len(t.steps), len(spans))
	}
	return t.steps
}

// A windingTree is the winding numbers along the sweep line, as a segment tree over the ranks of y.
type windingTree struct {
	xs, ys []int32
	nodes  []windingRange // the children of node i are 2i and 2i+1
	steps  []step
}

// A windingRange bounds the winding numbers under a node, less what the nodes above it have added.
type windingRange struct{ added, least, most int32 }

// add adds a span to node i, which runs from lo to hi, and to which the nodes above have added above.
func (t *windingTree) add(s Span, i int, lo, hi, above int32) {
	if s.Hi <= lo || hi <= s.Lo {
		return
	}
	n := &t.nodes[i]
	if s.Lo <= lo && hi <= s.Hi {
		before := above + n.least
		least, most := before+min(s.Sign, 0), above+n.most+max(s.Sign, 0)
		matters := most > 0 && (least <= 0 || most >= inPatch/2)
		if !matters || n.least == n.most {
			if matters {
				t.steps = append(t.steps, step{t.xs[s.At], t.ys[lo], t.ys[hi], before, before + s.Sign})
			}
			*n = windingRange{n.added + s.Sign, n.least + s.Sign, n.most + s.Sign}
			return
		}
	}
	middle := lo + (hi-lo)/2
	t.add(s, 2*i, lo, middle, above+n.added)
	t.add(s, 2*i+1, middle, hi, above+n.added)
	low, high := &t.nodes[2*i], &t.nodes[2*i+1]
	n.least, n.most = n.added+min(low.least, high.least), n.added+max(low.most, high.most)
}
