// Package layout answers region queries on a chip through its hierarchy,
// without flattening it.
package layout

import "github.com/layq/layq/internal/model"

// A Layout is a set of cells that place one another. It never changes, and any
// number of goroutines may query it at once.
type Layout model.Layout

// A Cell holds shapes, labels and placements of other cells.
type Cell model.Cell
