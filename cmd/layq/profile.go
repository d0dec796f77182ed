package main

import (
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// writeProfile lists the slowest rules and lines, and sums up the rest.
func writeProfile(w io.Writer, p *drc.Profile) error {
	const listed = 20
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for i, costs := range [][]drc.Cost{p.Rules, p.Lines} {
		noun := [...]string{"rule", "line"}[i]
		var total time.Duration
		var rest drc.Cost
		for k, cost := range costs {
			total += cost.Time
			if k >= listed {
				rest = drc.Cost{Name: text.Count(k+1-listed, "other "+noun), Time: rest.Time + cost.Time, Bytes: rest.Bytes + cost.Bytes}
			}
		}
		if rest.Name != "" {
			costs = append(costs[:listed:listed], rest)
		}
		_, _ = fmt.Fprintf(table, "CPU s\tshare\tMB\t  %s\n", noun)
		for _, cost := range costs {
			share := 100 * float64(cost.Time) / float64(total)
			_, _ = fmt.Fprintf(table, "%.3f\t%.0f%%\t%.1f\t  %s\n", cost.Time.Seconds(), share, float64(cost.Bytes)/(1<<20),
				text.Terminal(cost.Name))
		}
		_, _ = fmt.Fprintln(table)
	}
	return table.Flush()
}
