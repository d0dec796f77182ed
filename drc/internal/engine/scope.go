package engine

import (
	"context"
	"math"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A worker is the scratch memory of one goroutine.
type worker struct {
	region.Workspace
	ctx    context.Context
	plan   *Plan
	walker model.Walker
	hits   []uint32
	points geom.Polygon
	// lasting makes what outlives the tile, whose own regions are recycled. It may be this worker.
	lasting *worker
}

func newWorker(ctx context.Context, plan *Plan) *worker {
	lasting := &worker{ctx: ctx, plan: plan}
	lasting.lasting = lasting
	return &worker{ctx: ctx, plan: plan, lasting: lasting}
}

// An abort unwinds a worker that cannot go on. [Plan.Run] recovers it.
type abort struct{ error }

func (w *worker) stopIfCancelled() {
	if err := w.ctx.Err(); err != nil {
		panic(abort{err})
	}
}

// A scope computes nodes around one place, and remembers them.
type scope struct {
	*worker
	tile     geom.Rect // Nowhere in a scope that serves a single question
	patches  []*patch  // by node
	halos    []int64   // by node
	gathered [2]gathering
}

// aside returns an empty scope for a question about another place.
func (w *worker) aside() *scope { return w.lasting.newScope() }

func (w *worker) newScope() *scope {
	none := gathering{frame: geom.Nowhere()}
	nodes := len(w.plan.nodes)
	return &scope{w, geom.Nowhere(), make([]*patch, nodes), make([]int64, nodes), [2]gathering{none, none}}
}

// turnTo empties the scope, and readies it to compute some nodes for a tile.
func (s *scope) turnTo(tile geom.Rect, roots []*node) {
	s.tile = tile
	clear(s.patches)
	// Layers with a far larger halo than this find their instances themselves.
	side := int64(math.Sqrt(float64(tile.Width()) * float64(tile.Height())))
	gatherFor := func(halos []int64) {
		halo := int64(0)
		for _, n := range s.plan.nodes {
			if n.layer != nil && halos[n.id] <= side/4 {
				halo = max(halo, halos[n.id])
			}
		}
		for i := range s.gathered {
			if g := &s.gathered[i]; !g.frame.Contains(tile.Grow(halo)) {
				g.frame, g.done = tile.Grow(halo), false
			}
		}
	}
	s.gathered[0].frame, s.gathered[1].frame = geom.Nowhere(), geom.Nowhere()
	gatherFor(s.plan.leastHalos)
	s.halos = s.plan.halos(roots, func(l *layer) int64 { return min(s.longestSlant(l), side/24) })
	gatherFor(s.halos)
}

// A patch is a node's polygons or edges within a frame. Slanted edges are never
// cut, as that would bend them, so some may hang out of it.
type patch struct {
	*region.Region
	frame  geom.Rect
	serves geom.Rect   // a window that it has been found true in
	strays []geom.Edge // the patch may be false around these
	// sound says that the polygons lie within the true ones, beyond the frame
	// too, so that what is connected here truly is.
	sound bool

	// Made at first use.
	edges  *region.Shields
	pieces *region.Pieces
	cut    *patch // a sound patch of a part of this one
}

func (p *patch) shields() *region.Shields {
	if p.edges == nil {
		p.edges = &region.Shields{Region: p.Region}
	}
	return p.edges
}

var nothing = new(region.Region)

// needs returns the frame that p must have to be true in window, with whole slanted edges.
func (p *patch) needs(window geom.Rect) geom.Rect {
	window = region.Around(window, p.S).Grow(guard)
	if around := region.Around(window, p.strays); around != window {
		return around.Grow(guard)
	}
	return window
}

// get returns a patch of n that is true in window and a unit beyond. The slanted edges that touch window are whole.
func (s *scope) get(n *node, window geom.Rect) *patch {
	p, frame := s.patches[n.id], window.Grow(guard).Union(s.tile.Grow(s.halos[n.id]))
	for {
		if p != nil && p.serves.Contains(window) {
			return p
		}
		if p != nil {
			needed := p.needs(window)
			if p.frame.Contains(needed) {
				if p.serves.Empty() || window.Contains(p.serves) {
					p.serves = window
				}
				return p
			}
			frame = grown(p.frame, needed, s.plan.micron)
		}
		s.stopIfCancelled()
		if !workable.Contains(frame) {
			panic(abort{errOutOfRange})
		}
		p = s.compute(n, frame)
		s.patches[n.id], p.serves = p, geom.Nowhere()
	}
}

// grown returns frame around needed. A side that must move goes twice as far,
// and by slack more, since long slanted edges tend to ask again.
func grown(frame, needed geom.Rect, slack int64) geom.Rect {
	beyond := func(side, need int32, way int64) int32 {
		lack := (int64(need) - int64(side)) * way
		if lack <= 0 {
			return side
		}
		return int32(way * max(min(int64(need)*way+lack+slack, int64(workable.MaxX)), int64(need)*way))
	}
	return geom.Rect{
		MinX: beyond(frame.MinX, needed.MinX, -1), MinY: beyond(frame.MinY, needed.MinY, -1),
		MaxX: beyond(frame.MaxX, needed.MaxX, 1), MaxY: beyond(frame.MaxY, needed.MaxY, 1),
	}
}

var workable = geom.Rect{}.Grow(region.MaxCoordinate - guard)

// clearance returns a frame whose border is clear of window and of n's slanted edges that come near it.
func (s *scope) clearance(n *node, window geom.Rect) geom.Rect {
	near := window.Grow(guard)
	return region.Around(near, s.get(n, near).S).Grow(guard)
}

// pieces returns the parts of n's polygons that lie in some frame around window.
// Those that touch window are true there, with whole slanted edges.
func (s *scope) pieces(n *node, window geom.Rect, apart bool) *region.Pieces {
	p := s.get(n, window)
	if !p.sound && (p.cut == nil || !p.cut.frame.Contains(window)) {
		frame := s.clearance(n, window)
		p = s.get(n, frame)
		p.cut = &patch{Region: s.Cut(p.Region, frame, window.Grow(1)), frame: window}
	}
	if !p.sound {
		p = p.cut
	}
	if apart {
		return s.Polygons(s.Apart(p.Region))
	}
	if p.pieces == nil {
		p.pieces = s.Polygons(p.Region)
	}
	return p.pieces
}

// merge returns the patch that a soup makes.
func (s *scope) merge(soup *region.Soup, frame geom.Rect, rule region.Rule) *patch {
	strays := soup.Strays()
	return &patch{Region: s.Merge(soup, rule), frame: frame, strays: strays, sound: len(strays) == 0}
}
