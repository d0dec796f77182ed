package report

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// cellsShown is how many cells of one rule get a row of their own.
const cellsShown = 5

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
	var page strings.Builder
	table := newTable(&page)
	rows, inLowerCells := make([][]row, len(o.Rules)), false
	for i := range o.Rules {
		rows[i] = rowsOf(&o.Rules[i], o.Top, scale)
		inLowerCells = inLowerCells || slices.ContainsFunc(rows[i], func(r row) bool { return r.inCell != "" })
	}
	write := func(id, count string, r row, description string) {
		if inLowerCells {
			r.place += "\t" + r.inCell
		}
		fmt.Fprintln(table, strings.Join([]string{id, count, r.distinct, r.cell, r.place, r.measured, description}, "\t"))
	}
	write("rule", "count", row{distinct: "distinct", cell: "cell", place: "first at", inCell: "in that cell", measured: "measured"},
		"description")
	for i, rule := range o.Rules {
		description := text.Terminal(rule.Description)
		for _, r := range rows[i] {
			write(text.Terminal(rule.ID), text.Number(r.count), r, description)
			description = ""
		}
	}
	table.Flush()
	return writeTrimmed(w, page.String()+"\n")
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

// A row sums up some markers of one rule. Only a row of one cell has a place,
// and only that of a cell below the top has the first marker's box in the cell.
type row struct {
	count                                   int64
	distinct, cell, place, inCell, measured string
}

func (r row) sentence() string {
	if r.place == "" {
		return fmt.Sprintf("%s %s", text.Number(r.count), r.cell)
	}
	if r.inCell != "" {
		r.place += ", which is " + r.inCell + " in that cell"
	}
	return strings.TrimSuffix(fmt.Sprintf("%s in %s (%s distinct), first at %s: %s", text.Number(r.count), r.cell,
		r.distinct, r.place, r.measured), ": ")
}

// rowsOf returns rows whose counts add up to the rule's.
func rowsOf(rule *drc.RuleOutcome, top string, scale text.Scale) []row {
	groups := rule.ByCell(top)
	var rows []row
	others := int64(len(rule.Markers))
	for _, g := range groups[:min(len(groups), cellsShown)] {
		first := g.Markers[0]
		r := row{
			count: int64(len(g.Markers)), distinct: text.Number(g.Distinct), cell: text.Terminal(g.Cell),
			place: string(scale.AppendPoint(nil, first.Points[0], ',')), measured: measurement(first),
		}
		if g.Cell != top && g.Cell != first.Top {
			r.inCell = string(appendBox(nil, scale, first.InCell))
			if first.Top != "" {
				r.place += " of " + text.Terminal(first.Top)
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

var quantityUnits = map[drc.Quantity]string{drc.Distance: "um", drc.Length: "um", drc.Area: "um2", drc.Angle: "deg"}

// measurement returns "0.12 um (limit 0.14)", or a label's text in quotes.
func measurement(m *drc.Marker) string {
	if m.Kind == drc.LabelMarker {
		return `"` + text.Terminal(m.Text) + `"`
	}
	if m.Quantity == "" {
		return ""
	}
	words := text.Digits(m.Measured, 6) + " " + quantityUnits[m.Quantity]
	if m.Required != 0 {
		words += " (limit " + text.Digits(m.Required, 6) + ")"
	}
	return words
}
