package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// changesShown is how many new markers of one rule are listed, and how many mended ones.
const changesShown = 10

// WriteChanges writes, for a terminal, the markers that are new since an earlier outcome and
// those that are mended, and then how many there are of each. A rule that is gone counts as mended.
func WriteChanges(w io.Writer, earlier, o *drc.Outcome, options TableOptions) error {
	var page strings.Builder
	table := newTable(&page)
	mended, fresh := listMissing(table, "mended", earlier, o, options), listMissing(table, "new", o, earlier, options)
	table.Flush()
	fmt.Fprintf(&page, "%s new, %s mended", text.Number(fresh), text.Number(mended))
	if slices.ContainsFunc(slices.Concat(earlier.Rules, o.Rules), func(r drc.RuleOutcome) bool { return r.Count > int64(len(r.Markers)) }) {
		page.WriteString(", of the markers that were kept")
	}
	return writeTrimmed(w, page.String()+".")
}

// listMissing lists the markers of one outcome that another lacks, and returns their number.
func listMissing(table io.Writer, word string, of, other *drc.Outcome, options TableOptions) (count int) {
	scale := options.scale(of)
	for _, rule := range of.Rules {
		others := map[string]bool{}
		if i := slices.IndexFunc(other.Rules, func(r drc.RuleOutcome) bool { return r.ID == rule.ID }); i >= 0 && of.Unit == other.Unit {
			for k := range other.Rules[i].Markers {
				others[identityOf(&other.Rules[i].Markers[k])] = true
			}
		}
		missing := 0
		for k := range rule.Markers {
			if m := &rule.Markers[k]; !others[identityOf(m)] {
				missing++
				if missing <= changesShown {
					fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", word, text.Terminal(rule.ID), text.Terminal(m.Cell),
						scale.AppendPoint(nil, m.Points[0], ','), m.Describe())
				}
			}
		}
		count += missing
		if missing > changesShown {
			fmt.Fprintf(table, "%s\t%s\t(and %s more)\t\t\n", word, text.Terminal(rule.ID), text.Number(missing-changesShown))
		}
	}
	return count
}

func identityOf(m *drc.Marker) string {
	return fmt.Sprintf("%d%v%v%q%q", m.Kind, m.Points, m.Holes, m.Text, m.Top)
}
