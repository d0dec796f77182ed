package check

import (
	"fmt"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/geom"
)

// Merged adds a check of merged polygons or edges. For a check of one layer, b is nil.
// It works on patches, and looks beyond a tile only to follow a long edge that violates.
func Merged(g *engine.Graph, rule Rule, a, b *engine.Node) *engine.Node {
	if !rule.Kind.TwoLayers() {
		b = a
	}
	if rule.Distance == 0 {
		return g.Nothing(engine.Form{Kind: shape.Pairs})
	}
	c := &checker{Rule: rule, a: a, b: b, graph: g}
	c.margin = max(c.reach(), int64(rule.Distance)+g.Micron/4)
	k := engine.On(a, engine.KeyOf("check", rule), shape.Pairs)
	k.Inputs, k.Needs, k.Reach = []*engine.Node{a, b}, []*engine.Node{a, b}, c.reach()+c.margin
	k.Extent = a.Extent.Grow(2 * c.reach()).Intersect(b.Extent.Grow(2 * c.reach()))
	if !rule.WholeEdges {
		k.Shapes = func(s *engine.Scope, window geom.Rect, pairs []shape.Shape) []shape.Shape {
			c.find(s, window, func(pair *region.Pair, _ *view) { pairs = append(pairs, c.shape(s, pair.First, pair.Second)) })
			return pairs
		}
		if rule.Kind.TwoLayers() {
			k.EachPair = func(s *engine.Scope, window geom.Rect, visit func(first, second geom.Edge)) {
				c.find(s, window, func(pair *region.Pair, _ *view) { visit(pair.First, pair.Second) })
			}
		}
		return g.Add(k)
	}
	// Whole edges run on far from where they violate, so no tile could know what reaches into it.
	k.Extent = a.Extent.Union(b.Extent)
	k.Stage = engine.StageOf(func(t engine.Tile, pairs []shape.Shape) []shape.Shape {
		c.find(t.Scope, t.Part(), func(pair *region.Pair, v *view) {
			if t.IsHome(new(c.shape(t.Scope, pair.First, pair.Second)), shape.Pairs) {
				first, second := v.wholeEdges(pair)
				pairs = append(pairs, c.shape(t.Scope, first, second))
			}
		})
		return pairs
	})
	return g.Add(k)
}

type checker struct {
	Rule
	a, b  *engine.Node
	graph *engine.Graph
	// margin is how far the inputs are read beyond the edges of a window's pairs.
	// It holds a cut, since a pair that leaves it is followed into the next tile.
	margin int64
}

func (c *checker) shape(s *engine.Scope, first, second geom.Edge) shape.Shape {
	return s.Arena.Pair(first, second, !c.Kind.TwoLayers() && !c.InOrder)
}

// reach returns how far along an axis the two edges of a pair can lie from any point between them.
func (c *checker) reach() int64 {
	if c.a.Slanted || c.b.Slanted {
		return int64(c.Distance)*3/2 + engine.Guard
	}
	return int64(c.Distance) + engine.Guard
}

// A view is the inputs of a check around one window.
type view struct {
	*checker
	scope         *engine.Scope
	check         region.Check
	ofA, ofB      *engine.Patch
	near, trusted geom.Rect  // where the edges of the window's pairs lie, and where the inputs are true
	inner         geom.Rect  // where pairs are seen whole
	headroom      [2][]int32 // of a and b, if there are pairs enough to pay for it

	// Of a, once needed.
	polygons *region.Pieces
	order    []int32                   // by edge of the polygons
	outlines map[int32]*region.Outline // by label
}

// view returns the inputs for the pairs that touch window, or nil if there can be none. They are true
// around the slanted edges near window, from end to end, if whole is set.
func (c *checker) view(s *engine.Scope, window geom.Rect, whole bool) *view {
	inputs := [2]*engine.Node{c.a, c.b}
	if c.b.Cost < c.a.Cost {
		inputs = [2]*engine.Node{c.b, c.a}
	}
	v := &view{checker: c, scope: s, near: window.Grow(c.reach())}
	v.trusted = v.near
	for _, input := range inputs {
		p := s.Unlinked(input, v.near)
		if p.Empty() {
			return nil
		}
		if whole {
			v.trusted = v.trusted.Union(region.Around(v.near, p.S))
		}
	}
	v.trusted = v.trusted.Grow(c.margin)
	v.ofA, v.ofB = s.Patch(c.a, v.trusted), s.Patch(c.b, v.trusted)
	v.check, v.inner = c.on(v.ofA.Region, v.ofB.Region), v.trusted.Grow(-int64(c.Distance))
	return v
}

// find visits the violations that touch window.
func (c *checker) find(s *engine.Scope, window geom.Rect, visit func(*region.Pair, *view)) {
	v := c.view(s, window, c.WholeEdges || c.LimitsProjection())
	if v == nil {
		return
	}
	buffer := buffers.Get().(*[]region.Pair)
	defer buffers.Put(buffer)
	candidates := v.candidates(window, buffer)
	if len(v.ofA.S)+len(v.ofB.S) > 0 && slices.ContainsFunc(candidates, v.leavesAlongSlant) {
		v = c.view(s, window, true)
		candidates = v.candidates(window, buffer)
	}
	v.findHeadroom(len(candidates))
	for i := range candidates {
		if i%1024 == 0 {
			s.StopIfCancelled()
		}
		if pair := &candidates[i]; v.complete(pair) && pair.Touches(window) && v.counts(pair) {
			if c.InOrder {
				v.putInOrder(pair)
			}
			visit(pair, v)
		}
	}
}

// leavesAlongSlant reports whether a pair has a slanted edge, and may go on beyond the view.
func (v *view) leavesAlongSlant(pair region.Pair) bool {
	return !v.inner.Contains(pair.Bounds()) && (v.ofA.Edge(pair.I).Slanted() || v.ofB.Edge(pair.J).Slanted())
}

var buffers = sync.Pool{New: func() any { return new([]region.Pair) }}

// mostCandidates bounds the pairs of one check around one tile. They grow with the square of a distance that is far too large.
const mostCandidates = 4 << 20

// candidates returns the pairs that touch window, whole or not, before shielding.
// Where there are very many it counts them first, so that a refusal costs little memory.
func (v *view) candidates(window geom.Rect, buffer *[]region.Pair) []region.Pair {
	const usual = mostCandidates / 16
	if count := v.firstCandidates(window, usual, buffer); count > usual {
		v.firstCandidates(window, count, buffer)
	}
	return *buffer
}

// firstCandidates counts the view's pairs, and puts in found those of the first most that touch window.
func (v *view) firstCandidates(window geom.Rect, most int, found *[]region.Pair) (count int) {
	um, limit := float64(v.Distance)*v.graph.Unit, mostCandidates
	if um >= 100 { // almost surely a slip, so give up sooner
		limit /= 4
	}
	*found = (*found)[:0]
	v.scope.Work.Pairs(v.check, func(pair *region.Pair) {
		count++
		if count > limit {
			engine.Abort(fmt.Errorf("a check at %.12g um finds over %d pairs of edges around one tile; distances are in micrometres, "+
				"so %.12[1]g nm is %.12[3]g; if this one is meant, choose smaller tiles", um, limit, um/1000))
		}
		if count <= most && pair.Touches(window) {
			*found = append(*found, *pair)
		}
	})
	return count
}

// holds reports whether the view has enough of a pair's edges to show all of it.
func (v *view) holds(pair *region.Pair) bool {
	return v.inner.Contains(pair.Bounds()) || v.ofA.Edge(pair.I).Slanted() || v.ofB.Edge(pair.J).Slanted()
}

func (v *view) wholeEdges(pair *region.Pair) (first, second geom.Edge) {
	return v.scope.WholeEdge(v.a, v.ofA.Edge(pair.I), v.trusted), v.scope.WholeEdge(v.b, v.ofB.Edge(pair.J), v.trusted)
}

// complete extends a pair that the frame may have cut, and reports whether it still violates.
func (v *view) complete(pair *region.Pair) (violates bool) {
	if v.holds(pair) && !v.LimitsProjection() {
		return true
	}
	e, f := v.ofA.Edge(pair.I), v.ofB.Edge(pair.J)
	if !e.Touches(v.near) || !f.Touches(v.near) {
		return false
	}
	e, f = v.wholeEdges(pair)
	*pair, violates = v.check.Pair(e, f, pair.I, pair.J)
	return violates && v.Projects(e, f)
}

// counts reports whether a whole pair is a violation: between the right polygons, and not shielded.
func (v *view) counts(pair *region.Pair) bool {
	switch {
	case v.a.Kind == shape.Edges:
		return true
	case !v.Transparent && !v.isClear(pair) && v.shielded(pair):
		return false
	case v.Kind == Width || v.Kind == Notch || v.Kind == Isolated:
		return v.samePolygon(pair.I, pair.J, pair) != (v.Kind == Isolated)
	}
	return true
}

// findHeadroom readies the view to pass most of some pairs as unshielded without a search.
func (v *view) findHeadroom(pairs int) {
	if v.Transparent || v.a.Kind != shape.Polygons || 64*pairs < v.ofA.Len()+v.ofB.Len() || !v.graph.Shortcuts.Take(shortcut.Headroom) {
		return
	}
	v.headroom[0] = v.scope.Work.Headroom(v.check.A, v.Distance)
	v.headroom[1] = v.headroom[0]
	if v.Kind.TwoLayers() {
		v.headroom[1] = v.scope.Work.Headroom(v.check.B, v.Distance)
	}
}

// isClear reports whether a pair is seen at once to have no shield.
func (v *view) isClear(pair *region.Pair) bool {
	depth, beside := pair.Depth()
	if v.headroom[0] == nil || !beside {
		return false
	}
	room := min(v.headroom[0][pair.I], v.headroom[1][pair.J])
	return room > depth || room == depth && !v.Kind.TwoLayers()
}

// shielded reports whether another edge runs between the pair's, from end to end.
func (v *view) shielded(pair *region.Pair) bool {
	shielding, twoLayers := pair, v.Kind.TwoLayers()
	if v.WholeEdges {
		shielding = new(region.Pair)
		shielding.First, shielding.Second = v.wholeEdges(pair)
	}
	// A shield crosses the first join. If that lies beyond the view, it still runs through here.
	joins, held := v.check.Joins(shielding), v.holds(pair) && !v.WholeEdges
	spans := func(n *engine.Node, p *engine.Patch, own [2]int32, ofSamePolygon bool) bool {
		var near []uint32
		if held {
			near = p.Shields().Between(pair, joins[0].Bounds())
		} else {
			near = p.Shields().Near(pair.Bounds().Intersect(v.near))
		}
		for _, hit := range near {
			i := int32(hit)
			if i == own[0] || i == own[1] {
				continue
			}
			e := p.Edge(i)
			if !held && e.Turn(pair.First) == 0 {
				e = v.scope.WholeEdge(n, e, v.trusted)
			}
			if region.Spans(e, joins) && (!ofSamePolygon || v.samePolygon(pair.I, i, pair)) {
				return true
			}
		}
		return false
	}
	if twoLayers {
		return spans(v.b, v.ofB, [2]int32{pair.J, pair.J}, false) || spans(v.a, v.ofA, [2]int32{pair.I, pair.I}, true)
	}
	return spans(v.a, v.ofA, [2]int32{pair.I, pair.J}, v.Kind != Space && v.Kind != Isolated)
}

// samePolygon reports whether two edges of the first input, which lie at a pair, bound one polygon.
func (v *view) samePolygon(i, j int32, at *region.Pair) bool {
	pieces := v.pieces()
	first, second := pieces.Label[v.inPieces(i, at)], pieces.Label[v.inPieces(j, at)]
	if first == second || v.trusted.Contains(pieces.List[first].Bounds) || v.trusted.Contains(pieces.List[second].Bounds) {
		return first == second
	}
	return v.scope.Follow(v.a, v.anchor(i, at)).Parts[0] == v.scope.Follow(v.a, v.anchor(j, at)).Parts[0]
}

func (v *view) pieces() *region.Pieces {
	if v.polygons == nil {
		v.polygons = v.scope.Pieces(v.a, v.trusted)
	}
	return v.polygons
}

// anchor names an edge of the first input, which lies at a pair.
func (v *view) anchor(i int32, at *region.Pair) region.Anchor {
	return region.AnchorOf(v.ofA.Edge(i), at.Bounds().Grow(1).Intersect(v.trusted))
}

// inPieces returns the number that such an edge has among the view's pieces.
func (v *view) inPieces(i int32, at *region.Pair) int32 {
	if v.pieces().Region == v.ofA.Region {
		return i
	}
	i = v.polygons.Find(v.anchor(i, at))
	if i < 0 {
		engine.Lost()
	}
	return i
}
