package lattice

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// An Array is some columns and rows of a lattice, from the site At on.
type Array struct {
	At            geom.Point
	Columns, Rows uint32
}

// mostSteps is the most columns or rows that an array has in GDSII.
const mostSteps = 1<<15 - 1

// Arrays returns few arrays that hold each site of some runs once. The runs may overlap, and it reorders them.
// The result depends only on the sites, and not on how they were cut into runs.
func (l Lattice) Arrays(runs []Run) (arrays []Array) {
	rows := joinedRows(runs)
	for k := range rows {
		for _, run := range rows[k] {
			for first := run.First; first <= run.Last; first += mostSteps {
				part := Run{run.Row, first, min(run.Last, first+mostSteps-1)}
				height := 1
				for k+height < len(rows) && height < mostSteps && take(&rows[k+height], Run{part.Row + int64(height), part.First, part.Last}) {
					height++
				}
				arrays = append(arrays, Array{l.At(part.First, part.Row), uint32(part.Last - part.First + 1), uint32(height)})
			}
		}
	}
	return arrays
}

// joinedRows returns the longest runs, in order, row by row.
func joinedRows(runs []Run) (rows [][]Run) {
	slices.SortFunc(runs, func(a, b Run) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.First, b.First)) })
	for i, run := range runs {
		if i == 0 || run.Row != runs[i-1].Row {
			rows = append(rows, []Run{run})
			continue
		}
		row := &rows[len(rows)-1]
		if last := &(*row)[len(*row)-1]; run.First <= last.Last+1 {
			last.Last = max(last.Last, run.Last)
		} else {
			*row = append(*row, run)
		}
	}
	return rows
}

// take removes a part from a row's runs, if it is one of them or the end of one. To cut a run in two would gain nothing.
func take(row *[]Run, part Run) bool {
	i, _ := slices.BinarySearchFunc(*row, part.Last, func(r Run, last int64) int { return cmp.Compare(r.Last, last) })
	if i == len(*row) {
		return false
	}
	switch run := &(*row)[i]; {
	case run.Row != part.Row || run.First > part.First:
		return false
	case *run == part:
		*row = slices.Delete(*row, i, i+1)
	case run.First == part.First:
		run.First = part.Last + 1
	case run.Last == part.Last:
		run.Last = part.First - 1
	default:
		return false
	}
	return true
}
