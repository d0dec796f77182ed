package engine

import (
	"fmt"
	"path"
	"runtime"
	"sync"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// A grid cuts the plane into the squares of the atlases.
type grid struct {
	universe geom.Rect // holds every polygon of every node, with room to spare
	side     int64
}

type square struct{ column, row int32 }

func (g *grid) squareAt(p geom.Point) square {
	return square{int32((int64(p.X) - int64(g.universe.MinX) + 1) / g.side), int32((int64(p.Y) - int64(g.universe.MinY) + 1) / g.side)}
}

// bounds returns a square, less what lies well beyond the universe.
func (g *grid) bounds(at square) geom.Rect {
	limit := g.universe.Grow(1)
	cut := func(least, most, n int32) int32 {
		return int32(min(max(int64(least)+int64(n)*g.side, int64(least)), int64(most)))
	}
	return geom.Rect{
		MinX: cut(limit.MinX, limit.MaxX, at.column), MaxX: cut(limit.MinX, limit.MaxX, at.column+1),
		MinY: cut(limit.MinY, limit.MaxY, at.row), MaxY: cut(limit.MinY, limit.MaxY, at.row+1),
	}
}

// An atlas follows single polygons across the chip, without building them. It
// surveys a square when a polygon first leads there. All workers share it.
type atlas struct {
	of, against *node // the polygons, and those that they are related to, if any
	apart       bool  // polygons that touch at a point are not one

	mu      sync.Mutex
	sheets  map[square]*sheet
	claimed map[partID]bool
}

// A partID names what one square holds of a polygon.
type partID struct {
	square
	label int32
}

func (p partID) before(q partID) bool {
	if p.square != q.square {
		return p.row < q.row || p.row == q.row && p.column < q.column
	}
	return p.label < q.label
}

// A polygon is the sum of its parts, and is known by the first.
type polygon struct {
	facts
	first partID
	parts []partID
}

// lostTrack aborts a run in which two frames disagree, which the engine's contracts rule out.
func lostTrack() abort {
	_, file, line, _ := runtime.Caller(1)
	return abort{fmt.Errorf("internal error at %s:%d: a shape was lost between tiles; please report this, and try another tile size", path.Base(file), line)}
}

// follow returns the polygon that a witness names.
func (a *atlas) follow(w *worker, witness region.Witness) *polygon {
	s := a.sheet(w, w.plan.grid.squareAt(witness.A))
	d := a.drawing(w, s)
	id := partID{s.at, d.Locate(witness)}
	if id.label < 0 {
		panic(lostTrack())
	}
	start := s.parts[id.label]
	if start == nil {
		return &polygon{d.facts(id.label), id, []partID{id}}
	}
	if whole := start.whole.Load(); whole != nil {
		return whole
	}

	whole := &polygon{facts: facts{Piece: region.Piece{Bounds: geom.Nowhere()}}, first: id}
	parts, reached := []*part{start}, map[*part]bool{start: true}
	for i := 0; i < len(parts); i++ {
		whole.add(parts[i])
		for _, e := range parts[i].exits {
			next := a.sheet(w, e.to).ports[e.port]
			if next == nil {
				panic(lostTrack())
			}
			if !reached[next] {
				reached[next], parts = true, append(parts, next)
			}
		}
	}
	for _, p := range parts {
		p.whole.Store(whole)
	}
	return whole
}

func (whole *polygon) add(p *part) {
	whole.TwiceArea += p.TwiceArea
	whole.Bounds = whole.Bounds.Union(p.Bounds)
	whole.turns += p.turns
	whole.relation |= p.relation
	if whole.parts = append(whole.parts, p.id); p.id.before(whole.first) {
		whole.first = p.id
	}
}

// claim reports whether the caller is the first to claim a polygon for a result.
func (a *atlas) claim(whole *polygon) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.claimed == nil {
		a.claimed = map[partID]bool{}
	}
	first := !a.claimed[whole.first]
	a.claimed[whole.first] = true
	return first
}

// boundary builds a whole polygon.
func (a *atlas) boundary(w *worker, whole *polygon) *region.Region {
	soup := w.Soup(whole.Bounds.Grow(guard))
	for _, id := range whole.parts {
		soup.AddShare(a.drawing(w, a.sheet(w, id.square)).Pieces, id.label, w.plan.grid.bounds(id.square))
	}
	return w.Merge(soup, region.Positive)
}
