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

// reset ticks just the markers that the report has as waived too, as it has those that were tagged in KLayout.
func (t *ticks) reset(rules []rule) {
	t.rules, t.ticked = rules, make([][]bool, len(rules))
	for i, r := range rules {
		t.ticked[i] = make([]bool, len(r.markers))
		t.add(i, r.outcome.WaivedMarkers)
	}
}

// placeOf is equal for markers that have the same form in the same place.
func placeOf(m *drc.Marker) string {
	return fmt.Sprintf("%q %q %v %v %v", m.Top, m.Text, m.Kind, m.Points, m.Holes)
}

// add ticks those of a rule's markers that are in the place of one of the given.
func (t *ticks) add(rule int, markers []drc.Marker) {
	places := map[string]bool{}
	for i := range markers {
		places[placeOf(&markers[i])] = true
	}
	for k := 0; len(places) > 0 && k < len(t.ticked[rule]); k++ {
		t.ticked[rule][k] = t.ticked[rule][k] || places[placeOf(t.rules[rule].markers[k])]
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
	for i, r := range t.rules {
		if k := slices.IndexFunc(old.rules, func(o rule) bool { return o.ID == r.ID }); k >= 0 {
			t.add(i, old.markers(k))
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

// tick clears, sets or flips the ticks of a run of a rule's markers. To flip one, the page need not know how it stands.
func (q *query) tick() (any, error) {
	i := q.position("rule", len(q.rules))
	if q.err != nil {
		return nil, q.err
	}
	const set, flip = 1, 2
	all := len(q.rules[i].markers)
	first := q.position("first", all)
	count, on := q.position("count", all-first+1), q.position("on", flip+1)
	if q.err != nil {
		return nil, q.err
	}
	q.ticks.mu.Lock()
	for k := range count {
		q.ticks.ticked[i][first+k] = on == set || on == flip && !q.ticks.ticked[i][first+k]
	}
	q.ticks.mu.Unlock()
	return q.tallies()
}

// waivedBefore returns the markers that the run had waived, and so does not list.
func waivedBefore(r *drc.RuleOutcome) []drc.Marker {
	listed := map[string]bool{}
	for i := 0; len(r.WaivedMarkers) > 0 && i < len(r.Markers); i++ {
		listed[placeOf(&r.Markers[i])] = true
	}
	return slices.DeleteFunc(slices.Clone(r.WaivedMarkers), func(m drc.Marker) bool { return len(listed) > 0 && listed[placeOf(&m)] })
}

// waivers returns a report, for --waive, of the ticked markers and those that the run had waived.
func (q *query) waivers() (any, error) {
	if q.Outcome == nil {
		return nil, queryError("there are no violations to waive")
	}
	o := drc.Outcome{Top: q.Outcome.Top, Tops: q.Outcome.Tops, Unit: q.layout().Unit, Extent: q.Outcome.Extent, Deck: q.Outcome.Deck}
	for i, waived := range q.Outcome.Rules {
		waived.Markers = waivedBefore(&waived)
		if k := slices.IndexFunc(q.rules, func(r rule) bool { return r.outcome == &q.Outcome.Rules[i] }); k >= 0 {
			waived.Markers = append(waived.Markers, q.ticks.markers(k)...)
		}
		if len(waived.Markers) > 0 {
			waived.Count, waived.Waived, waived.WaivedMarkers = int64(len(waived.Markers)), 0, nil
			o.Rules = append(o.Rules, waived)
		}
	}
	var file bytes.Buffer
	err := report.WriteJSON(&file, &o)
	return encoded{"application/json", file.Bytes()}, err
}
