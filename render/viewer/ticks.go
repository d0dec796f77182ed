package viewer

import (
	"bytes"
	"fmt"
	"slices"
	"sync"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
)

// ticks are the markers that the user has accepted. The server holds them, so they outlast a page.
type ticks struct {
	mu     sync.Mutex
	rules  []rule
	ticked [][]bool // by rule and marker
}

func (t *ticks) reset(rules []rule) {
	t.rules, t.ticked = rules, make([][]bool, len(rules))
	for i := range rules {
		t.ticked[i] = make([]bool, len(rules[i].markers))
	}
}

func (t *ticks) has(rule, index int) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.ticked[rule][index]
}

// markers returns a rule's ticked markers.
func (t *ticks) markers(rule int) (markers []drc.Marker) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for i, m := range t.rules[rule].markers {
		if t.ticked[rule][i] {
			markers = append(markers, *m)
		}
	}
	return markers
}

// inherit ticks the markers that were ticked before, under the same rule and in the same place.
func (t *ticks) inherit(old *ticks) {
	key := func(m *drc.Marker) string {
		return fmt.Sprintf("%q %q %v %v %v", m.Top, m.Text, m.Kind, m.Points, m.Holes)
	}
	for i, r := range t.rules {
		before := map[string]bool{}
		if k := slices.IndexFunc(old.rules, func(o rule) bool { return o.ID == r.ID }); k >= 0 {
			for _, m := range old.markers(k) {
				before[key(&m)] = true
			}
		}
		for k := 0; len(before) > 0 && k < len(r.markers); k++ {
			t.ticked[i][k] = before[key(r.markers[k])]
		}
	}
}

// A tally counts the ticks of a rule, and of each cell listed under it.
type tally struct {
	All   int   `json:"all"`
	Cells []int `json:"cells"`
}

func (q *query) tallies() (any, error) {
	count := func(flags []bool) (n int) {
		for _, ticked := range flags {
			if ticked {
				n++
			}
		}
		return n
	}
	q.ticks.mu.Lock()
	defer q.ticks.mu.Unlock()
	tallies := make([]tally, len(q.rules))
	for i, ticked := range q.ticks.ticked {
		tallies[i] = tally{count(ticked), []int{}}
		for _, c := range q.rules[i].Cells {
			tallies[i].Cells = append(tallies[i].Cells, count(ticked[c.First:][:c.Count]))
		}
	}
	return tallies, nil
}

// tick sets or clears the ticks of a run of a rule's markers.
func (q *query) tick() (any, error) {
	i := q.position("rule", len(q.rules))
	if q.err != nil {
		return nil, q.err
	}
	all := len(q.rules[i].markers)
	first := q.position("first", all)
	count, on := q.position("count", all-first+1), q.position("on", 2) == 1
	if q.err != nil {
		return nil, q.err
	}
	q.ticks.mu.Lock()
	for k := range count {
		q.ticks.ticked[i][first+k] = on
	}
	q.ticks.mu.Unlock()
	return q.tallies()
}

// waivers returns a report of the ticked markers, for --waive.
func (q *query) waivers() (any, error) {
	if q.Outcome == nil {
		return nil, queryError("there are no violations to waive")
	}
	o := drc.Outcome{Top: q.Outcome.Top, Tops: q.Outcome.Tops, Unit: q.layout().Unit, Extent: q.Outcome.Extent, Deck: q.Outcome.Deck}
	for i, r := range q.rules {
		ticked := *r.outcome
		ticked.Markers = q.ticks.markers(i)
		if ticked.Markers != nil {
			ticked.Count, ticked.Waived = int64(len(ticked.Markers)), 0
			o.Rules = append(o.Rules, ticked)
		}
	}
	var file bytes.Buffer
	err := report.WriteJSON(&file, &o)
	return encoded{"application/json", file.Bytes()}, err
}
