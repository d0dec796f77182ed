package engine

import (
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/geom"
)

// A hasher hashes all that decides nodes in a window: their operations, and the content of the
// leaves that they are computed from. A leaf is a layer of the layout or a stored layer.
type hasher struct {
	origin geom.Point // from which all is seen
	window geom.Rect
	layers layerSet // a leaf that draws on other layers was not read
	ofLeaf func(*Node) flat.Hash
	known  map[*Node]flat.Hash
}

func newHasher(origin geom.Point, window geom.Rect, layers layerSet, ofLeaf func(*Node) flat.Hash) *hasher {
	return &hasher{origin, window, layers, ofLeaf, map[*Node]flat.Hash{}}
}

func (n *Node) isLeaf() bool { return n.stored != nil || n.drawn }

func (h *hasher) hash(n *Node) flat.Hash {
	if known, is := h.known[n]; is {
		return known
	}
	// Kernels skip a node where its bounds say that it has nothing, so those count too.
	state := struct {
		digest         [32]byte
		content        flat.Hash
		bounds, extent geom.Rect
		phase, axes    geom.Point
		flags          [8]bool
	}{
		digest: n.digest, bounds: h.seen(n.Bounds()), extent: h.seen(n.Extent),
		flags: [8]bool{n.empty, n.Slanted, n.stored != nil, n.inPortions},
	}
	if n.Grid != (geom.Point{}) {
		state.phase = geom.Point{X: h.origin.X % n.Grid.X, Y: h.origin.Y % n.Grid.Y}
	}
	if w := h.window; n.Slanted { // halves are rounded away from the axes
		state.axes = geom.Point{X: min(max(0, w.MinX), w.MaxX) - h.origin.X, Y: min(max(0, w.MinY), w.MaxY) - h.origin.Y}
	}
	switch {
	case n.empty || n.isLeaf() && n.layers.union(h.layers) != h.layers:
	case n.isLeaf():
		state.content = h.ofLeaf(n)
	default:
		for _, inputs := range [...][]*Node{n.Inputs, n.Seldom} {
			for _, input := range inputs {
				state.content.Add(h.hash(input))
			}
		}
	}
	h.known[n] = flat.HashOf(flat.BytesOf(&state))
	return h.known[n]
}

// seen returns what the window shows of r.
func (h *hasher) seen(r geom.Rect) geom.Rect {
	if !r.Touches(h.window) {
		return geom.Nowhere()
	}
	return seenFrom(h.origin, r.Intersect(h.window))
}
