// Package compare sets the indexes side by side: on a layout's layers, and in
// the experiments of the papers that they come from. Its inputs are seeded, so
// every figure but a time is the same in every run.
package compare

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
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

// add appends a row, with its figures rounded to the digits that mean something.
func (t *Table) add(row ...any) {
	for i, value := range row {
		if v, ok := value.(float64); ok {
			scale := 100.0
			if v >= 1000 {
				scale = 1
			} else if v >= 100 {
				scale = 10
			}
			row[i] = math.Round(v*scale) / scale
		}
	}
	t.Rows = append(t.Rows, row)
}

// WriteText writes the title, then the rows in aligned columns, then an empty line.
func (t *Table) WriteText(w io.Writer) error {
	var text bytes.Buffer
	fmt.Fprintln(&text, t.Title)
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(columns, "%s\t\n", strings.Join(t.Columns, "\t"))
	for _, row := range t.Rows {
		for _, value := range row {
			fmt.Fprintf(columns, "%s\t", Cell(value))
		}
		fmt.Fprintln(columns)
	}
	columns.Flush()
	_, err := fmt.Fprintln(w, &text)
	return err
}

// Cell returns the text of one value of a row.
func Cell(value any) string {
	switch v := value.(type) {
	case nil:
		return "-"
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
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
