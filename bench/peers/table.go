package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/layq/layq/internal/atomicfile"
)

// A cost is what one side took. Its memory is 0 if that was not measured.
type cost struct {
	seconds   float64
	megabytes int
}

func (c cost) String() string {
	number, unit := c.seconds, "s"
	for _, smaller := range []string{"ms", "us"} {
		if number < 0.1 {
			number, unit = 1000*number, smaller
		}
	}
	if c.megabytes == 0 {
		return fmt.Sprintf("%s %s", figure(number), unit)
	}
	return fmt.Sprintf("%s %s, %d MB", figure(number), unit, c.megabytes)
}

// figure returns a number with no more digits than a second run would bear out.
func figure(number float64) string {
	if number >= 10 {
		return fmt.Sprintf("%.0f", number)
	}
	return fmt.Sprintf("%.2g", number)
}

// record prints a ratio, and keeps it as a row of the race's table.
func (t *track) record(work, peer string, theirs, ours cost) {
	ratio := figure(theirs.seconds / ours.seconds)
	fmt.Fprintf(t.out, "%-24s %6sx   layq %v; %s %v\n", work, ratio, ours, peer, theirs)
	t.rows = append(t.rows, fmt.Sprintf("| %s | %s | %s | %v | %v | %s |", work, t.name, peer, theirs, ours, ratio))
}

func (t *track) printRatio(work, peer string, theirs, ours float64) {
	t.record(work, peer, cost{seconds: theirs}, cost{seconds: ours})
}

const tableHead = "| work | layout | compared with | that takes | layq takes | ratio |\n|---|---|---|---|---|---|\n"

// writeRows puts the rows of a race into a page.
func writeRows(ctx context.Context, path, race string, rows []string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text, found := withRows(string(page), race, rows)
	if !found {
		return fmt.Errorf("%s has no line <!-- %s -->, after which the table goes", path, race)
	}
	return atomicfile.Write(ctx, path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// withRows returns a page with rows in the table that follows a race's mark. A row replaces one of the same work, layout and peer.
func withRows(page, race string, rows []string) (_ string, found bool) {
	mark := "<!-- " + race + " -->\n"
	before, after, found := strings.Cut(page, mark)
	lines := strings.SplitAfter(strings.TrimPrefix(after, tableHead), "\n")
	count := slices.IndexFunc(lines, func(line string) bool { return !strings.HasPrefix(line, "|") })
	table, rest := slices.Clone(lines[:max(count, 0)]), lines[max(count, 0):]
	for _, row := range rows {
		key := strings.Join(strings.SplitAfter(row, "|")[:4], "")
		if i := slices.IndexFunc(table, func(line string) bool { return strings.HasPrefix(line, key) }); i >= 0 {
			table[i] = row + "\n"
		} else {
			table = append(table, row+"\n")
		}
	}
	return before + mark + tableHead + strings.Join(append(table, rest...), ""), found
}
