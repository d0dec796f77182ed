// Package indexbench sets the indexes side by side: on a layout's layers, and in
// the experiments of the papers that they come from. Its inputs are seeded, so
// every figure but a time is the same in every run.
package indexbench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

// A Table is the result of one experiment.
type Table struct {
	Experiment string   // a short name
	Title      string   // what was done
	Columns    []string // one is "index", the name of a package
	Rows       [][]any  // strings, ints and float64s; nil where there is no figure
}

func newTable(experiment, title, columns string) *Table {
	return &Table{Experiment: experiment, Title: title, Columns: strings.Fields(columns)}
}

// add appends a row, rounded to two decimals. Columns past its end have no figure.
func (t *Table) add(values ...any) {
	row := make([]any, len(t.Columns))
	for i, value := range values {
		if v, ok := value.(float64); ok {
			value = math.Round(v*100) / 100
		}
		row[i] = value
	}
	t.Rows = append(t.Rows, row)
}

// Value returns what one of t's rows holds in a column.
func (t *Table) Value(row []any, column string) any { return row[slices.Index(t.Columns, column)] }

// WriteText writes the title, then the rows in aligned columns, then an empty line.
func (t *Table) WriteText(w io.Writer) error {
	var text bytes.Buffer
	fmt.Fprintln(&text, t.Title)
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(columns, "%s\t\n", strings.Join(t.Columns, "\t"))
	for _, row := range t.Rows {
		for _, value := range row {
			fmt.Fprintf(columns, "%s\t", Text(value))
		}
		fmt.Fprintln(columns)
	}
	columns.Flush()
	_, err := fmt.Fprintln(w, &text)
	return err
}

// Text returns the text of one value of a row.
func Text(value any) string {
	switch v := value.(type) {
	case nil:
		return "-"
	case float64:
		if v >= 100 {
			return fmt.Sprintf("%.0f", v)
		}
		return fmt.Sprintf("%.2f", v)
	}
	return fmt.Sprint(value)
}

// WriteJSONL writes a line for each row: an object with "experiment" and each column that has a figure.
func (t *Table) WriteJSONL(w io.Writer) error {
	var lines []byte
	for _, row := range t.Rows {
		lines = fmt.Appendf(lines, `{"experiment":%q`, t.Experiment)
		for i, value := range row {
			encoded, err := json.Marshal(value)
			if err != nil {
				return err
			}
			if value != nil {
				lines = fmt.Appendf(lines, ",%q:%s", t.Columns[i], encoded)
			}
		}
		lines = append(lines, "}\n"...)
	}
	_, err := w.Write(lines)
	return err
}
