package main

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "cells", args: "FILE", summary: "list the cell tree, or where each copy of a cell stands",
		details: "Each row gives a cell, its copies under the top cell, and its extent in its own\n" +
			"coordinates. A cell is listed once, under the first of its highest parents.\n" +
			"Without --top, all top cells are listed.",
		examples: []string{"layq cells chip.gds --depth 2", "layq cells chip.gds --match '*sram*' --placements"},
		flags: []cli.Flag{
			&cli.StringFlag{Name: "match", Usage: "only cells whose names fit `GLOB`, with *, ? and [classes]"},
			&cli.IntFlag{Name: "depth", Usage: "only cells at most `N` levels below the top", DefaultText: "all"},
			switchFlag("placements", "list each copy: its extent, position and turn in the top cell, and the cells above it"),
			formatFlag(rowFormats()...), &cli.StringFlag{Name: "top", Usage: "start from `CELL`"}, dbuFlag(), threadsFlag(),
		},
		run: runCells,
	})
}

// A cellRow is a cell in its place in the tree.
type cellRow struct {
	*layout.Cell
	depth  int
	copies uint64
}

func runCells(c *call) error {
	if err := c.wantArgs(1); err != nil {
		return err
	}
	depth := -1
	if c.IsSet("depth") {
		depth = c.Int("depth")
		if depth < 0 {
			return fmt.Errorf("--depth must be 0 or more, not %d", depth)
		}
	}
	c.needsProperties = c.Bool("placements")
	s, err := c.read(c.args[0])
	if err != nil {
		return err
	}
	tops := s.layout.Tops()
	if c.IsSet("top") || len(tops) == 0 {
		top, err := s.cell(c.String("top"))
		if err != nil {
			return err
		}
		tops = []*layout.Cell{top}
	}
	tree, matcher := cellTree(tops), text.Matcher(c.String("match"))
	rows := slices.DeleteFunc(slices.Clone(tree), func(r cellRow) bool {
		return depth >= 0 && r.depth > depth || c.IsSet("match") && !matcher.MatchString(r.Name())
	})
	if err := s.layout.Err(); err != nil {
		return s.blame(err)
	}
	if len(rows) == 0 {
		explainNoCells(c.String("match"), tree)
	}
	if c.Bool("placements") {
		return printPlacements(c, s, tops, rows, depth)
	}
	return printCells(c, s, rows)
}

func explainNoCells(pattern string, tree []cellRow) {
	var names []string
	matcher := text.Matcher(pattern)
	for _, r := range tree {
		if matcher.MatchString(r.Name()) {
			notef("no cells: those that match %q lie deeper than --depth, such as %q at %d", pattern, r.Name(), r.depth)
			return
		}
		names = append(names, r.Name())
	}
	notef("no cells: none matches %q as a whole (* stands for any part)%s", pattern, text.Hint(pattern, names))
}

// cellTree returns each cell in or under the tops once, after the first of its highest parents.
func cellTree(tops []*layout.Cell) (rows []cellRow) {
	copies := layout.Census(tops...)
	under, seen := map[*layout.Cell][]*layout.Cell{}, map[*layout.Cell]bool{}
	for queue := slices.Clone(tops); len(queue) > 0; queue = queue[1:] {
		for _, child := range queue[0].Children() {
			if !seen[child.Cell] {
				seen[child.Cell], under[queue[0]], queue = true, append(under[queue[0]], child.Cell), append(queue, child.Cell)
			}
		}
	}
	var list func(cells []*layout.Cell, depth int)
	list = func(cells []*layout.Cell, depth int) {
		for _, c := range cells {
			rows = append(rows, cellRow{c, depth, copies[c]})
			list(under[c], depth+1)
		}
	}
	list(tops, 0)
	return rows
}

func printCells(c *call, s *source, rows []cellRow) error {
	indented := func(r *cellRow) string {
		if c.IsSet("match") { // the parents are not listed
			return text.Terminal(r.Name())
		}
		return strings.Repeat("  ", r.depth) + text.Terminal(r.Name())
	}
	const widest = 60
	nameWidth, countWidth := 0, 0
	for i := range rows {
		nameWidth, countWidth = max(nameWidth, min(len(indented(&rows[i])), widest)), max(countWidth, len(strconv.FormatUint(rows[i].copies, 10)))
	}
	all := func(yield func(cellRow, error) bool) {
		for i := 0; i < len(rows) && yield(rows[i], nil); {
			i++
		}
	}
	_, err := printRows(c, s, "cell,depth,copies,x1,y1,x2,y2", all, func(w *rowWriter, r *cellRow) {
		if w.format == "text" {
			w.buffer = fmt.Appendf(w.buffer, "%-*s  %*d", nameWidth, indented(r), countWidth, r.copies)
		} else {
			w.cell(r.Cell)
			w.field("depth", strconv.Itoa(r.depth))
			w.field("copies", strconv.FormatUint(r.copies, 10))
		}
		w.extent(r.Extent())
	})
	return err
}

// mostPlacements bounds a listing, since a small array can hold more copies than could be listed in a day.
const mostPlacements = 1_000_000_000

func printPlacements(c *call, s *source, tops []*layout.Cell, rows []cellRow, depth int) error {
	wanted, total := map[*layout.Cell]bool{}, uint64(0)
	for _, r := range rows {
		wanted[r.Cell], total = true, total+min(r.copies, mostPlacements+1)
	}
	if total > mostPlacements {
		return s.blame(fmt.Errorf("the cells have over %s copies, too many to list; choose some with --match", text.Number(mostPlacements)))
	}
	const columns = "cell,x1,y1,x2,y2,x,y,mirror,angle,magnification,path,instance"
	_, err := printRows(c, s, columns, copiesOf(c, tops, depth, wanted), (*rowWriter).placement)
	return err
}

func copiesOf(c *call, tops []*layout.Cell, depth int, wanted map[*layout.Cell]bool) iter.Seq2[layout.Copy, error] {
	return func(yield func(layout.Copy, error) bool) {
		for _, top := range tops {
			for placed, err := range top.Copies(c.ctx, depth, func(cell *layout.Cell) bool { return wanted[cell] }) {
				if !yield(placed, err) || err != nil {
					return
				}
			}
		}
	}
}

// cell begins a row with a cell's name.
func (w *rowWriter) cell(c *layout.Cell) {
	if w.format == "jsonl" {
		w.write(`{"cell":`)
	}
	w.write(w.cells.get(c))
}

// extent adds a box, which may be empty.
func (w *rowWriter) extent(r geom.Rect) {
	if r.Empty() {
		w.field("bbox", map[string]string{"text": "empty", "csv": ",,,", "jsonl": "null"}[w.format])
		return
	}
	w.numbers("bbox", func(separator byte) []byte { return w.scale.AppendRect(nil, r, separator) })
}

// numbers adds a list that spell joins with the format's separator.
func (w *rowWriter) numbers(name string, spell func(separator byte) []byte) {
	switch w.format {
	case "csv":
		w.field(name, string(spell(',')))
	case "jsonl":
		w.field(name, "["+string(spell(','))+"]")
	default:
		w.field(name, string(spell(' ')))
	}
}

func (w *rowWriter) placement(placed *layout.Copy) {
	t := placed.Transform
	number := func(v float64) string { return strconv.FormatFloat(gds.Tidy(v), 'f', -1, 64) }
	origin := func(separator byte) []byte { return w.scale.AppendPoint(nil, t.Point(geom.Point{}), separator) }
	w.cell(placed.Cell)
	w.extent(placed.Bounds)
	if w.format == "text" {
		w.write("  at ", string(origin(' ')))
		if t.Mirrored() {
			w.write(" mirror")
		}
		w.write(" r", number(t.Degrees()))
		if number(t.Magnification()) != "1" {
			w.write(" *", number(t.Magnification()))
		}
	} else {
		w.numbers("at", origin)
		w.field("mirror", strconv.FormatBool(t.Mirrored()))
		w.field("angle", number(t.Degrees()))
		w.field("magnification", number(t.Magnification()))
	}
	w.path(placed.Cells)
	w.instance(placed.Instance)
}
