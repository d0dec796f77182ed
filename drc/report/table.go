package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// cellsShown is how many cells of one rule get a row of their own.
const cellsShown = 5

// TableOptions change a table. The zero TableOptions give places in micrometres.
type TableOptions struct {
	DatabaseUnits bool // give places in database units
}

// WriteTable writes the violated rules for a terminal, with a row for each cell
// that their markers lie in. An empty line ends it.
// It writes nothing for a clean outcome.
func WriteTable(w io.Writer, o *drc.Outcome, options TableOptions) error {
	if o.Violations() == 0 {
		return nil
	}
	scale := text.Micrometres(o.Unit)
	if options.DatabaseUnits {
		scale = text.DatabaseUnits()
	}
	var page strings.Builder
	table := tabwriter.NewWriter(&page, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "rule\tcount\tdistinct\tcell\tfirst at\tmeasured\tdescription")
	for i := range o.Rules {
		id, description := text.Terminal(o.Rules[i].ID), text.Terminal(o.Rules[i].Description)
		for _, r := range rowsOf(&o.Rules[i], scale) {
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\n", id, text.Number(r.count), r.distinct, r.cell, r.place, r.measured, description)
			description = ""
		}
	}
	table.Flush()
	s := stream{w: w}
	for line := range strings.Lines(page.String()) {
		s.add(strings.TrimRight(line, " \n") + "\n")
	}
	s.add("\n")
	return s.flush()
}

// A row sums up some markers of one rule. Only a row of one cell has a place.
type row struct {
	count                           int64
	distinct, cell, place, measured string
}

func (r row) sentence() string {
	if r.place == "" {
		return fmt.Sprintf("%s %s", text.Number(r.count), r.cell)
	}
	return strings.TrimSuffix(fmt.Sprintf("%s in %s (%s distinct), first at %s: %s", text.Number(r.count), r.cell, r.distinct, r.place, r.measured), ": ")
}

// rowsOf returns rows whose counts add up to the rule's.
func rowsOf(rule *drc.RuleOutcome, scale text.Scale) []row {
	groups := groupByCell(rule.Markers)
	var rows []row
	others := int64(len(rule.Markers))
	for _, g := range groups[:min(len(groups), cellsShown)] {
		place := string(scale.AppendPoint(nil, g.first.Points[0], ','))
		rows = append(rows, row{g.count, text.Number(g.distinct), text.Terminal(g.first.Cell), place, measurement(g.first)})
		others -= g.count
	}
	if others > 0 {
		rows = append(rows, row{count: others, cell: "(in " + text.Count(len(groups)-cellsShown, "more cell") + ")"})
	}
	if lost := rule.Count - int64(len(rule.Markers)); lost > 0 {
		rows = append(rows, row{count: lost, cell: "(markers not kept)"})
	}
	return rows
}

// A group is the markers in one cell. Copies of one fault have the same bounds in it.
type group struct {
	first           *drc.Marker
	count, distinct int64
}

// groupByCell returns the largest group first.
func groupByCell(markers []drc.Marker) []group {
	type fault struct {
		group  int
		inCell geom.Rect
	}
	var groups []group
	positions, seen := map[string]int{}, map[fault]struct{}{}
	for i := range markers {
		m := &markers[i]
		at, known := positions[m.Cell]
		if !known {
			at = len(groups)
			positions[m.Cell], groups = at, append(groups, group{first: m})
		}
		before := len(seen)
		seen[fault{at, m.InCell}] = struct{}{}
		groups[at].count++
		groups[at].distinct += int64(len(seen) - before)
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.count, a.count) })
	return groups
}

var quantityUnits = map[drc.Quantity]string{drc.Distance: "um", drc.Length: "um", drc.Area: "um2", drc.Angle: "deg"}

// measurement returns "0.12 um (limit 0.14)".
func measurement(m *drc.Marker) string {
	if m.Quantity == "" {
		return ""
	}
	words := text.Digits(m.Measured, 6) + " " + quantityUnits[m.Quantity]
	if m.Required != 0 {
		words += " (limit " + text.Digits(m.Required, 6) + ")"
	}
	return words
}
