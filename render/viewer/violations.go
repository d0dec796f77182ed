package viewer

import (
	"context"
	"image"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/render/internal/raster"
	"github.com/layq/layq/render/internal/violation"
)

const (
	mostCells = 50     // listed under one rule
	mostEdges = 50_000 // in one answer
	// spotsAcross divides a view into squares, each of which shows one small marker.
	spotsAcross = 70
	mostMarks   = spotsAcross * spotsAcross
)

type report struct {
	Verdict []string `json:"verdict"`
	Clean   bool     `json:"clean"`
	Rules   []rule   `json:"rules"`
}

// A rule is one that is violated.
type rule struct {
	ID          plainText `json:"id"`
	Description plainText `json:"description"`
	Count       int64     `json:"count"`
	Kept        int       `json:"kept"`
	Cells       []cell    `json:"cells"`
	MoreCells   int       `json:"moreCells"`

	markers []*drc.Marker // cell by cell
}

// A cell is a run of a rule's markers.
type cell struct {
	Name  plainText `json:"name"`
	First int       `json:"first"`
	Count int       `json:"count"`
}

type mark struct {
	Box   box   `json:"box"`
	Edges []box `json:"edges"`
}

type detail struct {
	mark
	Cell     plainText `json:"cell"`
	InCell   *box      `json:"inCell,omitempty"` // if the cell is not the top one
	Measured string    `json:"measured"`
	Required string    `json:"required"`
}

func rulesOf(o *drc.Outcome) []rule {
	rules := []rule{}
	if o == nil {
		return rules
	}
	for _, found := range o.Rules {
		r := rule{ID: plainText(found.ID), Description: plainText(found.Description), Count: found.Count, Kept: len(found.Markers), Cells: []cell{}}
		for _, group := range found.ByCell(o.Top) {
			if len(r.Cells) < mostCells {
				r.Cells = append(r.Cells, cell{plainText(group.Cell), len(r.markers), len(group.Markers)})
			} else {
				r.MoreCells++
			}
			r.markers = append(r.markers, group.Markers...)
		}
		if r.Count > 0 {
			rules = append(rules, r)
		}
	}
	return rules
}

func (s *Server) report() *report {
	if s.Outcome == nil {
		return nil
	}
	return &report{s.Verdict, len(s.rules) == 0, s.rules}
}

func markOf(m *drc.Marker, room int) mark {
	edges := violation.Outline(m, room)
	found := mark{boxOf(m.Bounds()), make([]box, len(edges))}
	for i, e := range edges {
		found.Edges[i] = box{e.A.X, e.A.Y, e.B.X, e.B.Y}
	}
	return found
}

func (s *Server) violation(_ context.Context, q *query) (any, error) {
	i := q.position("rule", len(s.rules))
	if q.err != nil {
		return nil, q.err
	}
	k := q.position("index", len(s.rules[i].markers))
	if q.err != nil {
		return nil, q.err
	}
	m := s.rules[i].markers[k]
	measured, required := violation.Values(m, s.Top.Layout().Unit())
	found := detail{mark: markOf(m, mostEdges), Cell: plainText(m.Cell), Measured: measured, Required: required}
	if m.Cell != "" && m.Cell != s.Top.Name() {
		found.InCell = new(boxOf(m.InCell))
	}
	return found, nil
}

// marks returns the markers in a view, less those that would crowd others.
// However many there are, every spot that has a small marker shows one.
func (s *Server) marks(ctx context.Context, q *query) (any, error) {
	left, bottom, right, top := q.coordinate("left"), q.coordinate("bottom"), q.coordinate("right"), q.coordinate("top")
	if q.err != nil {
		return nil, q.err
	}
	view := raster.Rect(left, bottom, right, top)
	spot := max(int64(max(right-left, top-bottom)/spotsAcross), 1)
	marks, taken, large, room := []mark{}, map[image.Point]bool{}, 0, mostEdges
	for _, r := range s.rules {
		for _, m := range r.markers {
			bounds := m.Bounds()
			if !bounds.Touches(view) {
				continue
			}
			if at := image.Pt(int(int64(bounds.MinX)/spot), int(int64(bounds.MinY)/spot)); max(bounds.Width(), bounds.Height()) < spot {
				if taken[at] {
					continue
				}
				taken[at] = true
			} else if large++; large > mostMarks {
				continue
			}
			marks = append(marks, markOf(m, room))
			room -= len(marks[len(marks)-1].Edges)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return marks, nil
}
