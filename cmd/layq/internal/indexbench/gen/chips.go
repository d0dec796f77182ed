package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layq/layq"
	"github.com/layq/layq/cmd/layq/internal/indexbench"
	"github.com/layq/layq/layout"
)

// leastShapes keeps out layers on which any index would do.
const leastShapes = 20_000

// A chip is the result of comparing the indexes on one layout.
type chip struct {
	name string
	*indexbench.Table
	layers []layerRows
	all    layerRows
}

// layerRows are the rows of one layer: one for each index, with dynbucket first.
type layerRows [][]any

func measure(ctx context.Context, path string) (c chip, err error) {
	file, err := layq.Read(ctx, path)
	if err != nil {
		return c, err
	}
	defer file.Close()
	top, err := file.Top("")
	if err != nil {
		return c, fmt.Errorf("%s: %w", path, err)
	}
	large := slices.DeleteFunc(top.Summaries(), func(s layout.Summary) bool { return s.Shapes < leastShapes })
	table, err := indexbench.Layers(ctx, top, large, func(_, _ int64) {})
	if err != nil {
		return c, fmt.Errorf("%s: %w", path, err)
	}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	return newChip(name, table), nil
}

func newChip(name string, table *indexbench.Table) chip {
	c := chip{name: name, Table: table}
	for i, row := range table.Rows {
		if i == 0 || c.Value(row, "layer") != c.Value(table.Rows[i-1], "layer") {
			c.layers = append(c.layers, nil)
		}
		c.layers[len(c.layers)-1] = append(c.layers[len(c.layers)-1], row)
	}
	c.layers, c.all = c.layers[:len(c.layers)-1], c.layers[len(c.layers)-1]
	return c
}

func (c chip) index(row []any) string { return indexbench.Text(c.Value(row, "index")) }

func (c chip) figure(row []any, column string) float64 { return c.Value(row, column).(float64) }

// winner returns the row of h with the least figure in a column.
func (c chip) winner(h layerRows, column string) int {
	best := 0
	for i, row := range h {
		if c.figure(row, column) < c.figure(h[best], column) {
			best = i
		}
	}
	return best
}
