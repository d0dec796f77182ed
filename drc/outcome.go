package drc

import (
	"slices"
	"time"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// An Outcome is what a whole run found. A run cut short has none.
type Outcome struct {
	Top    string    // the cell that was checked; from RunEach, words such as "84 top cells"
	Tops   []string  // from RunEach: the cells that were checked
	Unit   float64   // micrometres in a database unit
	Extent geom.Rect // of the cell; empty from RunEach
	Deck   string    // the deck's name

	Rules     []RuleOutcome // in the deck's order
	Unchecked []Unchecked
	Warnings  []string
	Unset     []string // as in the Deck

	// What narrowed the run.
	Skipped int        // rules that Options.Select left out
	Window  *geom.Rect // as in Options
	Shard   Shard      // as in Options
	// Job is equal for shards of one run, and differs if the layout, the rules
	// or the options that shape the work do. It is set only on shards.
	Job string

	Profile *Profile // if Options.Profile asked for it

	// Elapsed is the time that a JUnit report gives. A run leaves it to its
	// caller, so that two runs of one check have equal outcomes.
	Elapsed time.Duration
}

// A RuleOutcome is what one rule found.
type RuleOutcome struct {
	ID, Description, Group string
	Source                 string // as in the Rule

	NoInput bool     // the layout lacks the layers that could violate it
	Count   int64    // violations, those waived aside
	Waived  int64    // violations that were waived
	Markers []Marker // sorted; fewer than Count if there were too many to keep

	// WaivedMarkers are the first 100,000 of those that Options.Waive waived, sorted. With them, a new list of waivers loses no old one.
	WaivedMarkers []Marker

	Layers []layout.Layer // that the rule reads, sorted; given only if it is violated
}

// Violations returns the number of violations that were not waived.
func (o *Outcome) Violations() int64 {
	var n int64
	for i := range o.Rules {
		n += o.Rules[i].Count
	}
	return n
}

func (o *Outcome) hadInput() bool {
	return slices.ContainsFunc(o.Rules, func(rule RuleOutcome) bool { return !rule.NoInput })
}
