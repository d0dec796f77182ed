package report

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

const (
	cellsShown = 5 // of one rule, each in a row of its own
	netsShown  = 4 // in a row
)

// TableOptions change a table. The zero TableOptions give places in micrometres.
type TableOptions struct {
	DatabaseUnits bool // give places in database units
}

func (t TableOptions) scale(o *drc.Outcome) text.Scale {
	if t.DatabaseUnits {
		return text.DatabaseUnits()
	}
	return text.Micrometres(o.Unit)
}

// WriteTable writes the violated rules for a terminal, with a row for each cell
// that their markers lie in. An empty line ends it.
// It writes nothing for a clean outcome.
func WriteTable(w io.Writer, o *drc.Outcome, options TableOptions) error {
	if o.Violations() == 0 {
		return nil
	}
	scale := options.scale(o)
	lines := [][]string{{"rule", "count", "distinct", "cell", "worst at", "in that cell", "measured", "instance", "nets", "description"}}
	for i, rule := range o.Rules {
		description := rule.Description
		if rule.Source != "" {
			description = withSource(description, filepath.Base(rule.Source))
		}
		for _, r := range rowsOf(&o.Rules[i], o.Top, scale) {
			lines = append(lines, []string{
				text.Terminal(rule.ID), text.Number(r.count), r.distinct, r.cell, r.place, r.inCell, r.measured, r.instance, r.nets,
				text.Terminal(description),
			})
			description = ""
		}
	}
	for _, optional := range []string{"in that cell", "instance", "nets"} {
		dropIfEmpty(lines, slices.Index(lines[0], optional))
	}
	var page strings.Builder
	table := newTable(&page)
	for _, line := range lines {
		fmt.Fprintln(table, strings.Join(line, "\t"))
	}
	table.Flush()
	return writeTrimmed(w, page.String()+"\n")
}

// dropIfEmpty drops a column that has only its heading.
func dropIfEmpty(lines [][]string, column int) {
	if slices.ContainsFunc(lines[1:], func(line []string) bool { return line[column] != "" }) {
		return
	}
	for i := range lines {
		lines[i] = slices.Delete(lines[i], column, column+1)
	}
}

func newTable(page io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(page, 0, 0, 2, ' ', 0) }

// writeTrimmed writes lines without the spaces that a table leaves at their ends.
func writeTrimmed(w io.Writer, page string) error {
	s := stream{w: w}
	for line := range strings.Lines(page) {
		s.add(strings.TrimRight(line, " \n") + "\n")
	}
	return s.flush()
}

// A row sums up some markers of one rule, and shows the worst. Only a row of one cell has
// a place, and only that of a cell below the top has the marker's box in the cell.
type row struct {
	count                                   int64
	distinct, cell, place, inCell, measured string
	instance, nets                          string
}

func (r row) sentence() string {
	if r.place == "" {
		return fmt.Sprintf("%s %s", text.Number(r.count), r.cell)
	}
	if r.inCell != "" {
		r.place += ", which is " + r.inCell + " in that cell"
	}
	if r.instance != "" {
		r.place += ", in the instance " + r.instance
	}
	if r.nets != "" {
		r.place += ", on " + r.nets
	}
	return strings.TrimSuffix(fmt.Sprintf("%s in %s (%s distinct), worst at %s: %s", text.Number(r.count), r.cell,
		r.distinct, r.place, r.measured), ": ")
}

// rowsOf returns rows whose counts add up to the rule's.
func rowsOf(rule *drc.RuleOutcome, top string, scale text.Scale) []row {
	groups := rule.ByCell(top)
	var rows []row
	others := int64(len(rule.Markers))
	for _, g := range groups[:min(len(groups), cellsShown)] {
		worst := g.Worst
		r := row{
			count: int64(len(g.Markers)), distinct: text.Number(g.Distinct), cell: text.Terminal(g.Cell),
			place: string(scale.AppendPoint(nil, worst.Points[0], ',')), measured: worst.Describe(),
			instance: text.Terminal(worst.Instance), nets: text.Terminal(text.Some(worst.Nets, netsShown)),
		}
		if g.Cell != top && g.Cell != worst.Top {
			r.inCell = string(appendBox(nil, scale, worst.InCell))
			if worst.Top != "" {
				r.place += " of " + text.Terminal(worst.Top)
			}
		}
		rows, others = append(rows, r), others-r.count
	}
	if others > 0 {
		rows = append(rows, row{count: others, cell: "(in " + text.Count(len(groups)-cellsShown, "more cell") + ")"})
	}
	if lost := rule.Count - int64(len(rule.Markers)); lost > 0 {
		rows = append(rows, row{count: lost, cell: "(markers not kept)"})
	}
	return rows
}
