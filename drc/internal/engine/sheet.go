package engine

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/layq/layq/drc/internal/region"
)

// A sheet is the survey of one square of an atlas. It keeps for good only the
// parts that reach the square's border, and the ports by which they leave.
type sheet struct {
	at      square
	drawing atomic.Pointer[drawing]

	survey sync.Once
	parts  map[int32]*part          // by label
	ports  map[region.Witness]*part // nil until the survey is done
}

type part struct {
	facts
	id    partID
	exits []exit
	whole atomic.Pointer[polygon]
}

// An exit is a port that the sheet of a neighbouring square has too.
type exit struct {
	to   square
	port region.Witness
}

// A drawing is all the geometry of a sheet. It comes out the same each time it is made.
type drawing struct {
	*region.Pieces
	shares    []region.Share
	relations []region.Relation
}

func (d *drawing) facts(label int32) facts {
	f := facts{Piece: region.Piece{TwiceArea: d.shares[label].TwiceArea, Bounds: d.List[label].Bounds}, turns: d.shares[label].Turns}
	if d.relations != nil {
		f.relation = d.relations[label]
	}
	return f
}

// errAbandoned says that another worker failed at shared work. Its error is the one to report.
var errAbandoned = errors.New("abandoned")

// sheet returns the survey of a square.
func (a *atlas) sheet(w *worker, at square) *sheet {
	a.mu.Lock()
	s := a.sheets[at]
	if s == nil {
		if a.sheets == nil {
			a.sheets = map[square]*sheet{}
		}
		s = &sheet{at: at}
		a.sheets[at] = s
	}
	a.mu.Unlock()
	if s.survey.Do(func() { s.findPorts(a.drawing(w, s), &w.plan.grid) }); s.ports == nil {
		panic(abort{errAbandoned})
	}
	return s
}

func (s *sheet) findPorts(d *drawing, g *grid) {
	bounds, atBorder := g.bounds(s.at), make([]bool, len(d.List))
	for label, piece := range d.List {
		atBorder[label] = !bounds.Grow(-1).Contains(piece.Bounds)
	}
	parts, ports := map[int32]*part{}, map[region.Witness]*part{}
	for _, step := range [4]square{{-1, 0}, {1, 0}, {0, -1}, {0, 1}} {
		to := square{s.at.column + step.column, s.at.row + step.row}
		d.Witnesses(bounds.Intersect(g.bounds(to)), atBorder, func(label int32, port region.Witness) {
			p := parts[label]
			if p == nil {
				p = &part{facts: d.facts(label), id: partID{s.at, label}}
				parts[label] = p
			}
			p.exits, ports[port] = append(p.exits, exit{to, port}), p
		})
	}
	s.parts, s.ports = parts, ports
}

func (a *atlas) drawing(w *worker, s *sheet) *drawing {
	if d := s.drawing.Load(); d != nil {
		return d
	}
	scope, bounds := w.aside(), w.plan.grid.bounds(s.at)
	scope.turnTo(bounds, slices.DeleteFunc([]*node{a.of, a.against}, func(n *node) bool { return n == nil }))
	pieces, relations := scope.relatedPieces(a, bounds.Grow(1))
	d := &drawing{pieces, pieces.Shares(bounds), relations}
	w.plan.drawings.keep(s, d)
	return d
}

// A drawer holds the latest drawings of all atlases.
type drawer struct {
	mu    sync.Mutex
	held  []*sheet // oldest first
	edges int
}

// mostDrawnEdges bounds a drawer to some 150 MB.
const mostDrawnEdges = 4 << 20

func (r *drawer) keep(s *sheet, d *drawing) {
	const overhead = 16 // of an empty drawing, in edges
	r.mu.Lock()
	defer r.mu.Unlock()
	if !s.drawing.CompareAndSwap(nil, d) {
		return
	}
	r.held, r.edges = append(r.held, s), r.edges+d.Len()+overhead
	for ; r.edges > mostDrawnEdges && len(r.held) > 1; r.held = r.held[1:] {
		r.edges -= r.held[0].drawing.Swap(nil).Len() + overhead
	}
}
