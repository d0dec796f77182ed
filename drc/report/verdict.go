package report

import (
	"fmt"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// A tally counts an outcome's rules and markers.
type tally struct{ violated, noInput, withWaivers, waived, kept int64 }

func tallyOf(o *drc.Outcome) (t tally) {
	for _, rule := range o.Rules {
		t.violated += min(rule.Count, 1)
		t.withWaivers += min(rule.Waived, 1)
		t.waived += rule.Waived
		t.kept += int64(len(rule.Markers))
		if rule.NoInput {
			t.noInput++
		}
	}
	return t
}

// Verdict says, a sentence a line, what o found, what was checked, and all that narrowed the run.
// Only a whole run with nothing waived and no variable unset is called "Clean:".
func Verdict(o *drc.Outcome) []string {
	t, top, narrowed := tallyOf(o), text.Terminal(o.Top), narrowing(o)
	var lines []string
	switch {
	case t.violated > 0:
		lines = append(lines, fmt.Sprintf("Failed: %s of %s in %s.", text.Count(o.Violations(), "violation"),
			text.Count(t.violated, "rule"), top))
	case narrowed != "" || len(o.Unset) > 0:
		lines = append(lines, fmt.Sprintf("No violations in the part of %s that was checked.", top))
	case t.waived > 0:
		lines = append(lines, fmt.Sprintf("Clean but for waivers: no other violations in %s.", top))
	default:
		lines = append(lines, fmt.Sprintf("Clean: no violations in %s.", top))
	}
	if failed := failedTops(o); failed != nil {
		lines = append(lines, fmt.Sprintf("Markers lie in %s: %s.", text.Count(len(failed), "top cell"), text.Terminal(text.Some(failed, 20))))
	}
	lines = append(lines, fmt.Sprintf("Deck %s: %s ran, %s had no input, %s had waived markers, %s not checked by this deck.",
		text.Terminal(o.Deck), text.Count(int64(len(o.Rules))-t.noInput, "rule"), text.Number(t.noInput), text.Number(t.withWaivers),
		text.Number(len(o.Unchecked))))
	if len(o.Unchecked) > 0 {
		lines = append(lines, "Not checked: "+uncheckedList(o.Unchecked)+".")
	}
	if len(o.Unset) > 0 {
		lines = append(lines, "Not set: "+text.Terminal(strings.Join(o.Unset, ", "))+
			". The script reads these variables, and may keep rules behind them; set them with --rd NAME=VALUE.")
	}
	if t.waived > 0 {
		lines = append(lines, fmt.Sprintf("Waived: %s.", text.Count(t.waived, "violation")))
	}
	if narrowed != "" {
		lines = append(lines, "Narrowed: "+narrowed+".")
	}
	if t.kept < o.Violations() {
		lines = append(lines, fmt.Sprintf("Markers not kept: %s. The counts are whole, but reports hold only the first markers of each rule.",
			text.Number(o.Violations()-t.kept)))
	}
	return lines
}

// failedTops returns those of a library's top cells that have a marker.
func failedTops(o *drc.Outcome) (failed []string) {
	marked := map[string]bool{}
	for i := 0; o.Tops != nil && i < len(o.Rules); i++ {
		for k := range o.Rules[i].Markers {
			marked[o.Rules[i].Markers[k].Top] = true
		}
	}
	for _, top := range o.Tops {
		if marked[top] {
			failed = append(failed, top)
		}
	}
	return failed
}

// uncheckedList names every rule, and gives the reasons too if there are only a few.
func uncheckedList(rules []drc.Unchecked) string {
	const mostExplained = 3
	names := make([]string, len(rules))
	for i, rule := range rules {
		names[i] = rule.ID
		if len(rules) <= mostExplained && rule.Reason != "" {
			names[i] += " (" + rule.Reason + ")"
		}
	}
	return text.Terminal(strings.Join(names, ", "))
}

// warningLines returns o's warnings as sentences, for the formats that have no list for them.
func warningLines(o *drc.Outcome) (lines []string) {
	for _, warning := range o.Warnings {
		if !strings.HasSuffix(warning, "?") {
			warning += "."
		}
		lines = append(lines, "Warning: "+warning)
	}
	return lines
}

func narrowing(o *drc.Outcome) string {
	var parts []string
	if o.Skipped > 0 {
		parts = append(parts, text.Count(o.Skipped, "rule")+" not selected")
	}
	if o.Window != nil {
		parts = append(parts, fmt.Sprintf("only the window %s um", text.Micrometres(o.Unit).AppendRect(nil, *o.Window, ',')))
	}
	if o.Shard.Count > 0 {
		parts = append(parts, fmt.Sprintf("only shard %d of %d, which layq merge joins with the others", o.Shard.Index, o.Shard.Count))
	}
	return strings.Join(parts, "; ")
}
