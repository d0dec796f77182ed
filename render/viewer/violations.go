package viewer

import (
	"image"
	"slices"
	"strconv"
	"strings"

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
	Window  *box     `json:"window,omitempty"` // to which the run was narrowed
	// Saved waivers carry on the Earlier ones, but cannot hold those that the report has Lost.
	Earlier int64 `json:"earlier"`
	Lost    int64 `json:"lost"`
}

// A rule is one that is violated.
type rule struct {
	ID          plainText `json:"id"`
	Description plainText `json:"description"`
	Source      plainText `json:"source"`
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
	Rule   int   `json:"rule"`
	Index  int   `json:"index"`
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
			Source: plainText(found.Source), Cells: []cell{}, outcome: &o.Rules[i],
		}
		for _, group := range violation.ByCell(&found, o.Top) {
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

func (q *query) findings() *findings {
	if q.Outcome == nil {
		return nil
	}
	f := &findings{Verdict: append([]string{}, q.Verdict...), Clean: len(q.rules) == 0, Rules: q.rules}
	if q.status.State != current {
		f.Verdict, f.Clean = []string{string(q.status.Message)}, false
	}
	if q.Outcome.Window != nil {
		f.Window = new(boxOf(*q.Outcome.Window))
	}
	for i := range q.Outcome.Rules {
		if r := &q.Outcome.Rules[i]; r.Waived > 0 {
			kept := int64(len(r.WaivedMarkers))
			f.Earlier, f.Lost = f.Earlier+kept, f.Lost+max(r.Waived-kept, 0)
		}
	}
	return f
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

// marks returns the markers in a view, but for those of the hidden rules.
func (q *query) marks() (any, error) {
	view, side := q.view()
	if q.err != nil {
		return nil, q.err
	}
	hidden := make([]bool, len(q.rules))
	for field := range strings.SplitSeq(q.Get("hidden"), ",") {
		if i, err := strconv.Atoi(field); err == nil && i >= 0 && i < len(hidden) {
			hidden[i] = true
		}
	}
	s := sieve{side: side, marks: []mark{}, taken: map[spot]bool{}, room: mostEdges}
	for i, r := range q.rules {
		for k, m := range r.markers {
			if !hidden[i] && m.Bounds().Touches(view) && q.topOf(m) == q.cell {
				s.add(m, i, k, q.ticks.has(i, k))
			}
		}
		if err := q.ctx.Err(); err != nil {
			return nil, err
		}
	}
	faults, err := q.faultsIn(q.cell)
	for _, f := range faults {
		if !hidden[f.rule] && f.Bounds().Touches(view) {
			// A fault stands for its copies, and so leads to one that is not ticked yet.
			open := slices.IndexFunc(f.copies, func(k int) bool { return !q.ticks.has(f.rule, k) })
			s.add(f.Marker, f.rule, f.copies[max(open, 0)], open < 0)
		}
	}
	return s.marks, err
}

// A sieve leaves out the markers that would crowd others. However many there are, every
// spot that has a small marker shows one, and a ticked one never hides one that is not.
type sieve struct {
	side        float64 // of the view
	marks       []mark
	taken       map[spot]bool
	large, room int
}

type spot struct {
	image.Point
	ticked bool
}

func (s *sieve) add(m *drc.Marker, rule, index int, ticked bool) {
	bounds := m.Bounds()
	if max(bounds.Width(), bounds.Height()) < spotSide(s.side) {
		at := spot{spotOf(bounds.Min(), s.side), ticked}
		if s.taken[at] {
			return
		}
		s.taken[at] = true
	} else {
		s.large++
		if s.large > mostMarks {
			return
		}
	}
	found := markOf(m, s.room)
	found.Rule, found.Index, found.Ticked = rule, index, ticked
	s.marks, s.room = append(s.marks, found), s.room-len(found.Edges)
}
