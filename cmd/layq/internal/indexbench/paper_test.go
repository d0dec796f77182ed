package indexbench

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/layq/layq/index/skewer"
)

// find returns a figure from the first row that has the given columns and values.
func find(t *testing.T, table *Table, column string, where ...any) float64 {
	t.Helper()
rows:
	for _, row := range table.Rows {
		for i := 0; i < len(where); i += 2 {
			if table.Value(row, where[i].(string)) != where[i+1] {
				continue rows
			}
		}
		return table.Value(row, column).(float64)
	}
	t.Fatalf("%s has no row with %v", table.Experiment, where)
	return 0
}

// Each of these is a finding that docs/indexes.md states.
var findings = map[string]func(*testing.T, *Table){
	"bucketing": func(t *testing.T, table *Table) {
		mean := func(column, index, objects string) float64 {
			return find(t, table, column, "index", index, "objects", objects, "threshold", "mean")
		}
		for _, index := range []string{"dynbucket", "quadlist"} {
			if got, want := mean("load_factor", index, "squares"), mean("published_load_factor", index, "squares"); math.Abs(got-want) > 0.03 {
				t.Errorf("%s has a load factor of %v, published as %v", index, got, want)
			}
		}
		atLeast(t, "nodes for each directory entry",
			mean("small_visited", "quadlist", "squares")/mean("small_visited", "dynbucket", "squares"), 2)
		atLeast(t, "the quadtree's memory on wires over that on squares",
			mean("bytes_per_rect", "quadlist", "wires")/mean("bytes_per_rect", "quadlist", "squares"), 1.34)
		atLeast(t, "bucketing's memory on squares over that on wires",
			mean("bytes_per_rect", "dynbucket", "squares")/mean("bytes_per_rect", "dynbucket", "wires"), 0.9)
	},
	"wires": func(t *testing.T, table *Table) {
		mean := func(column, objects string) float64 {
			return find(t, table, column, "objects", objects, "threshold", "mean")
		}
		atLeast(t, "copies together over copies apart", mean("duplicate_factor", "together")/mean("duplicate_factor", "apart"), 1.5)
		atLeast(t, "objects examined apart over together", mean("small_examined", "apart")/mean("small_examined", "together"), 1.5)
	},
	"skewer": func(t *testing.T, table *Table) {
		for _, row := range table.Rows {
			share := table.Value(row, "mean").(float64) / table.Value(row, "published_mean").(float64)
			if share > 1 || share < 0.55 {
				t.Errorf("%v is %.2f of the published mean", row, share)
			}
		}
	},
	"recursions": func(t *testing.T, table *Table) {
		double := func(dim int) float64 { return find(t, table, "double", "dimensions", dim, "points", 131072) }
		atLeast(t, "double recursions in 10 dimensions over those in 2", double(10)/double(2), 100)
	},
	"fanout": func(t *testing.T, table *Table) {
		visited := func(data string) float64 { return find(t, table, "nodes_visited", "data", data, "M", 4) }
		atLeast(t, "nodes visited in the dense set over the sparse", visited("dense")/visited("sparse"), 20)
	},
	"growth": func(t *testing.T, table *Table) {
		// For 256 times the points, a square root grows 16 times and a logarithm 1.8 times.
		for query, likeRoot := range map[[2]string]bool{
			{"kdtree", "strip"}: true, {"quadtree", "strip"}: true, {"pst", "strip"}: false, {"rangetree", "strip"}: false,
			{"kdtree", "square"}: false, {"quadtree", "square"}: false, {"rangetree", "square"}: false,
		} {
			at := func(n int) float64 { return find(t, table, query[1]+"_visited", "index", query[0], "points", n) }
			if grown := at(1<<18) / at(1<<10); likeRoot && grown < 8 || !likeRoot && grown > 1.8 {
				t.Errorf("the cost of %v grows %.1f times", query, grown)
			}
		}
	},
}

func atLeast(t *testing.T, what string, got, least float64) {
	t.Helper()
	if got < least {
		t.Errorf("%s: %.2f, want at least %v", what, got, least)
	}
}

func TestFindings(t *testing.T) {
	tables := 0
	err := Papers(t.Context(), func(table *Table) error {
		tables++
		t.Run(table.Experiment, func(t *testing.T) { findings[table.Experiment](t, table) })
		return nil
	})
	if err != nil || tables != len(findings) {
		t.Errorf("%d tables, and the error %v", tables, err)
	}
}

func TestPapersStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Papers(ctx, func(*Table) error { return errors.New("a table came") }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSubdivisionFillsTheCube(t *testing.T) {
	const side = 12
	for dim := 1; dim <= 4; dim++ {
		boxes, total := subdivide(seeded(), dim, side, 5), 0
		if _, err := skewer.Build(boxes); err != nil {
			t.Fatal(err)
		}
		for _, box := range boxes {
			volume := 1
			for axis := range dim {
				volume *= min(box.Max[axis], side) - box.Min[axis]
			}
			total += volume
		}
		if want := int(math.Pow(side, float64(dim))); total != want {
			t.Errorf("%d dimensions: the boxes fill %d cells of %d", dim, total, want)
		}
	}
}
