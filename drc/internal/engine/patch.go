package engine

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/geom"
)

// A Patch is a layer's merged polygons or edges within a frame. Slanted edges are
// never cut, as that would bend them, so some may hang out of the frame.
type Patch struct {
	*region.Region
	frame       geom.Rect
	serves      geom.Rect   // a window that it has been found true in
	overhanging []geom.Edge // the patch may be false around these
	// sound says that the polygons lie within the true ones, beyond the frame
	// too, so that what is connected here truly is.
	sound bool

	// Made at first use.
	shields *region.Shields
	cut     *Patch // a sound patch of a part of this one
}

var noEdges = new(region.Region)

// Nothing returns an empty patch.
func Nothing(frame geom.Rect) *Patch { return Lend(noEdges, frame) }

// Lend returns the patch of a region that is true in frame, and may be anything beyond it.
func Lend(r *region.Region, frame geom.Rect) *Patch {
	return &Patch{Region: r, frame: frame, serves: geom.Nowhere(), sound: r.Empty()}
}

// Exactly returns the patch of a region that is true in frame, and has nothing beyond it.
func Exactly(r *region.Region, frame geom.Rect) *Patch {
	return &Patch{Region: r, frame: frame, serves: geom.Nowhere(), sound: true}
}

// Merged returns the patch that a sweep makes, and takes the sweep back.
func (s *Scope) Merged(sweep *region.Sweep, rule region.Rule) *Patch {
	frame, overhanging := sweep.Frame(), sweep.Overhanging()
	p := Exactly(s.Work.MergeUnlinked(sweep, rule), frame)
	p.overhanging, p.sound = overhanging, len(overhanging) == 0
	return p
}

// with returns p with its edges in another region.
func (p *Patch) with(r *region.Region) *Patch {
	if r == p.Region {
		return p
	}
	return &Patch{Region: r, frame: p.frame, serves: geom.Nowhere(), overhanging: p.overhanging, sound: p.sound}
}

// Pass returns the patch of a layer that is p in frame, because another layer is empty there or covers it all.
// Where it can, it shares all that is known of p.
func (s *Scope) Pass(p *Patch, other *Node, frame geom.Rect) *Patch {
	passed := &Patch{Region: p.Region, frame: frame, serves: geom.Nowhere(), shields: p.shields, sound: p.sound}
	if !p.sound || !other.bounds().Touches(p.frame) {
		return passed
	}
	if of := other.geometry().Picks; of != nil && s.memo(of.geometry()).patch.Value == p { // the other takes only whole polygons from p
		return passed
	}
	// Beyond frame, p may join polygons that the other layer parts.
	o := s.memo(other.geometry()).patch.Value
	passed.sound = o != nil && o.sound && o.frame.Contains(p.frame) && (o.Empty() || o.Covers(p.frame)) && len(p.S) == 0
	return passed
}

// Shields returns the patch's edges, ready to be searched by window.
func (p *Patch) Shields() *region.Shields {
	if p.shields == nil {
		p.shields = &region.Shields{Region: p.Region}
	}
	return p.shields
}

// needs returns the frame that p must have to be true in window, with whole slanted edges.
func (p *Patch) needs(window geom.Rect) geom.Rect {
	window = region.Around(window, p.S).Grow(Guard)
	if around := region.Around(window, p.overhanging); around != window {
		return around.Grow(Guard)
	}
	return window
}

// serve reports whether p is true in window, and if not, which frame might be.
func (p *Patch) serve(window geom.Rect) (needed geom.Rect, serves bool) {
	if p.serves.Contains(window) {
		return window, true
	}
	needed = p.needs(window)
	if !p.frame.Contains(needed) {
		return needed, false
	}
	if p.serves.Empty() || window.Contains(p.serves) {
		p.serves = window
	}
	return needed, true
}

// Patch returns n merged. It is true in window and a unit beyond, and the slanted edges that touch window are whole.
func (s *Scope) Patch(n *Node, window geom.Rect) *Patch {
	p := s.Unlinked(n, window)
	if p.Unlinked() {
		defer s.charge(s.charge(n.geometry()))
		s.Work.Link(p.Region)
	}
	return p
}

// Unlinked is like Patch, but a boundary may lack its horizontal edges. That is enough
// to tell whether it is empty, to add it to a sweep, and to give it as a kernel's own patch.
func (s *Scope) Unlinked(n *Node, window geom.Rect) *Patch {
	if !s.noteRead(n, window.Grow(Guard)) || !n.geometry().bounds().Touches(window.Grow(Guard)) {
		return Nothing(window.Grow(Guard))
	}
	n = n.geometry()
	if n.layer != nil { // nothing lies beyond, so a patch from a pass that looked at less of the tile may serve
		window = window.Intersect(n.Extent.Grow(spare))
	}
	m := s.earlierPatch(n, window)
	frame := s.withHalo(n, window.Grow(Guard))
	for fresh := false; ; fresh = true {
		if m.Value != nil {
			needed, serves := m.Use(&s.tracer).serve(window)
			if serves && fresh {
				s.keep(n, m)
			}
			if serves {
				return m.Value
			}
			frame = frame.Union(grown(m.Value.frame, needed, s.graph.Micron/4))
			if s.hasTile() && !window.Grow(s.graph.farLimit()/2).Contains(needed) {
				frame = s.withLongSlants(n, frame)
			}
		}
		if !s.near.Contains(window) {
			return s.wide.Unlinked(n, window)
		}
		s.StopIfCancelled()
		if n.layer != nil && n.Slanted && n.stored == nil && s.hasTile() {
			frame = s.aroundSlants(n, frame)
		}
		if !workable.Grow(2 * spare).Contains(frame) {
			Abort(errOutOfRange)
		}
		*m = s.newPatch(n, frame)
		n.usage.held(m.Value.Bytes())
	}
}

// earlierPatch returns the memo of n's patch, with the one that is most likely to serve in window, if there is any.
func (s *Scope) earlierPatch(n *Node, window geom.Rect) *reuse.Result[*Patch] {
	m := &s.memo(n).patch
	if m.Value == nil {
		*m = s.kept(n, window.Grow(Guard))
	}
	holds := func(p *Patch) bool { return p != nil && p.frame.Contains(window) }
	if near := &s.own.memos[n.id].patch; s.wide == nil && !holds(m.Value) && holds(near.Value) {
		*m = *near
	}
	return m
}

// grown returns frame around needed. All sides move half as far again as the one that lacks
// most, and by slack more, since whatever asked for more tends to ask again.
func grown(frame, needed geom.Rect, slack int64) geom.Rect {
	all := frame.Union(needed)
	lack := max(all.Width()-frame.Width(), all.Height()-frame.Height())
	return all.Grow(min(lack/2+slack, 16*slack)).Intersect(workable).Union(all)
}

func (s *Scope) computePatch(n *Node, frame geom.Rect) (p *Patch) {
	switch {
	case n.stored != nil && n.inPortions:
		sweep := s.Work.NewSweep(frame)
		s.searcher.Chunks(n.stored, frame, func(c *store.Chunk) { sweep.AddPortion(len(c.Bounds()), c.Edge) })
		p = s.Merged(sweep, region.Positive)
	case n.stored != nil && n.Kind == shape.Polygons:
		p = s.drawStored(frame, n)
	case n.stored == nil && n.Patch != nil:
		s.noteRun(n.Movable)
		p = n.Patch(s, frame)
		if !p.frame.Contains(frame) { // it is that of a layer of the layout, which ends sooner
			p = &Patch{Region: p.Region, frame: frame, serves: geom.Nowhere(), overhanging: p.overhanging, sound: p.sound}
		}
	default:
		p = s.draw(n.Kind, s.Shapes(n, frame), n.Merged, frame)
	}
	if n.Apart {
		p = p.with(s.Work.Apart(p.Region))
	}
	return p
}

// draw merges whole polygons or edges into a patch. Simple polygons are known not to cross themselves.
func (s *Scope) draw(kind shape.Kind, shapes []shape.Shape, simple bool, frame geom.Rect) *Patch {
	if kind == shape.Edges {
		return Lend(s.Work.EdgeSetOf(shapes), frame)
	}
	sweep := s.Work.NewSweep(frame)
	for i := range shapes {
		switch polygon := &shapes[i]; {
		case !polygon.Bounds.Touches(frame):
		case simple:
			sweep.AddSimple(polygon, 1)
		default:
			s.Work.AddShape(sweep, polygon)
		}
	}
	return s.Merged(sweep, region.Positive)
}

func (s *Scope) drawStored(frame geom.Rect, nodes ...*Node) *Patch {
	sweep := s.Work.NewSweep(frame)
	for _, n := range nodes {
		s.searchStored(n, frame, func(c *store.Chunk, i uint32) {
			if c.IsBox(i) {
				sweep.AddBox(c.Bounds()[i], 1)
			} else if polygon := c.Shape(i, s.Arena); n.Merged {
				sweep.AddSimple(&polygon, 1)
			} else {
				s.Work.AddShape(sweep, &polygon)
			}
		})
	}
	return s.Merged(sweep, region.Positive)
}

// clearance returns a frame whose border is clear of window, and of n's slanted edges that come near it.
func (s *Scope) clearance(n *Node, window geom.Rect) geom.Rect {
	near := window.Grow(Guard)
	return region.Around(near, s.Unlinked(n, near).S).Grow(Guard)
}

// Pieces returns the parts of n's merged polygons that lie in some frame around
// window. Those that touch window are true there, with whole slanted edges.
// A piece whose bounds lie within window is a whole polygon.
func (s *Scope) Pieces(n *Node, window geom.Rect) *region.Pieces {
	p := s.Patch(n, window)
	if !p.sound && (p.cut == nil || !p.cut.frame.Contains(window)) {
		p.cut = &Patch{Region: s.cut(n, window), frame: window}
	}
	if !p.sound {
		p = p.cut
	}
	return s.Work.Polygons(p.Region)
}

// cut returns n's polygons cut to a frame that depends only on window, and not on the patch at hand.
func (s *Scope) cut(n *Node, window geom.Rect) *region.Region {
	frame := s.clearance(n, window)
	r := s.Work.Cut(s.Unlinked(n, frame).Region, frame, window.Grow(1))
	if n.Apart {
		return s.Work.Apart(r)
	}
	return r
}
