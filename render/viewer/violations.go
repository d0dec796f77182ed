package viewer

import (
	"image"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/render/internal/violation"
)

const (
	mostCells = 50     // listed under one rule
	mostEdges = 50_000 // in one answer
	// spotsAcross divides a view into squares, each of which shows one small marker.
	spotsAcross = 70
	mostMarks   = spotsAcross * spotsAcross
)

type findings struct {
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

	outcome *drc.RuleOutcome
	markers []*drc.Marker // cell by cell
}

// A cell is a run of a rule's markers.
type cell struct {
	Name  plainText `json:"name"`
	First int       `json:"first"`
	Count int       `json:"count"`
}

type mark struct {
	Box    box   `json:"box"`
	Edges  []box `json:"edges"`
	Ticked bool  `json:"ticked"`
}

func rulesOf(o *drc.Outcome) []rule {
	rules := []rule{}
	if o == nil {
		return rules
	}
	for i, found := range o.Rules {
		r := rule{
			ID: plainText(found.ID), Description: plainText(found.Description), Count: found.Count, Kept: len(found.Markers),
			Cells: []cell{}, outcome: &o.Rules[i],
		}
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

func (c *content) findings() *findings {
	if c.Outcome == nil {
		return nil
	}
	return &findings{append([]string{}, c.Verdict...), len(c.rules) == 0, c.rules}
}

// topOf returns the cell in whose coordinates a marker is, or nil if the layout lacks it.
func (c *content) topOf(m *drc.Marker) *model.Cell {
	if m.Top == "" {
		return model.Unwrap(c.Top)
	}
	return c.layout().Cell(m.Top)
}

func markOf(m *drc.Marker, room int) mark {
	found := mark{Box: boxOf(m.Bounds())}
	for _, e := range violation.Outline(m, room) {
		found.Edges = append(found.Edges, edgeOf(e))
	}
	return found
}

// marks returns the markers in a view, less those that would crowd others. However many there
// are, every spot that has a small marker shows one, and a ticked one never hides one that is not.
func (q *query) marks() (any, error) {
	view, side := q.view()
	if q.err != nil {
		return nil, q.err
	}
	type spot struct {
		image.Point
		ticked bool
	}
	marks, taken, large, room := []mark{}, map[spot]bool{}, 0, mostEdges
	for i, r := range q.rules {
		for k, m := range r.markers {
			bounds := m.Bounds()
			if !bounds.Touches(view) || q.topOf(m) != q.cell {
				continue
			}
			at := spot{spotOf(bounds.Min(), side), q.ticks.has(i, k)}
			if max(bounds.Width(), bounds.Height()) < spotSide(side) {
				if taken[at] {
					continue
				}
				taken[at] = true
			} else {
				large++
				if large > mostMarks {
					continue
				}
			}
			found := markOf(m, room)
			found.Ticked = at.ticked
			marks, room = append(marks, found), room-len(found.Edges)
		}
		if err := q.ctx.Err(); err != nil {
			return nil, err
		}
	}
	return marks, nil
}
