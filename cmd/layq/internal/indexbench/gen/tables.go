package main

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/layq/layq/cmd/layq/internal/indexbench"
	"github.com/layq/layq/index/dynbucket"
)

// comparedColumns are the columns in which less is better.
var comparedColumns = []string{"build_ms", "bytes_per_rect", "small_ns", "medium_ns", "large_ns"}

func machine() string {
	return fmt.Sprintf("Times are of one thread on %s (%s/%s, %s), with the %s kernel.\n",
		processor(), runtime.GOOS, runtime.GOARCH, runtime.Version(), dynbucket.Kernel())
}

func markdown(columns []string, rows [][]string) string {
	line := func(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }
	text := strings.ReplaceAll(line(columns), "_", " ") + strings.Repeat("|---", len(columns)) + "|\n"
	for _, row := range rows {
		text += line(row)
	}
	return text
}

// chipTable gives each chip's totals, with the best in bold.
func chipTable(chips []chip) string {
	var rows [][]string
	for _, c := range chips {
		for i, row := range c.all {
			cells := []string{"", "", c.index(row)}
			if i == 0 {
				cells[0], cells[1] = "`"+c.name+"`", indexbench.Text(c.Value(row, "rects"))
			}
			for _, column := range comparedColumns {
				text := indexbench.Text(c.Value(row, column))
				if c.winner(c.all, column) == i {
					text = "**" + text + "**"
				}
				cells = append(cells, text)
			}
			rows = append(rows, cells)
		}
	}
	return markdown(slices.Concat([]string{"layout", "rects", "index"}, comparedColumns), rows)
}

// winsTable counts the layers on which each index did best.
func winsTable(chips []chip) string {
	var rows [][]string
	for i, row := range chips[0].all {
		cells := []string{chips[0].index(row)}
		for _, column := range comparedColumns {
			wins := 0
			for _, c := range chips {
				for _, layer := range c.layers {
					if c.winner(layer, column) == i {
						wins++
					}
				}
			}
			cells = append(cells, fmt.Sprint(wins))
		}
		rows = append(rows, cells)
	}
	return markdown([]string{"layers won by", "build", "memory", "small windows", "medium", "large"}, rows)
}

// excerpts name the rows that the page shows of the longer tables: a column, and its values.
var excerpts = map[string][]any{
	"bucketing": {"threshold", "mean"},
	"wires":     {"threshold", "mean"},
	"growth":    {"points", 1 << 10, 1 << 14, 1 << 18},
}

// excerpt returns the rows of an experiment that the page shows, without the columns that never vary among them.
func excerpt(t *indexbench.Table) string {
	rows := t.Rows
	if e := excerpts[t.Experiment]; e != nil {
		rows = slices.DeleteFunc(slices.Clone(rows), func(row []any) bool { return !slices.Contains(e[1:], t.Value(row, e[0].(string))) })
	}
	var columns []string
	cells := make([][]string, len(rows))
	for j, column := range t.Columns {
		if !slices.ContainsFunc(rows, func(row []any) bool { return row[j] != rows[0][j] }) {
			continue
		}
		columns = append(columns, column)
		for i, row := range rows {
			cells[i] = append(cells[i], indexbench.Text(row[j]))
		}
	}
	return markdown(columns, cells)
}
