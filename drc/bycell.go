package drc

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// CellMarkers are the markers of one rule that lie in one cell.
type CellMarkers struct {
	Cell string
	// Markers begin with one copy of each of the Distinct faults. The rest are
	// the same faults again, in other placements of the cell.
	Markers  []*Marker
	Distinct int
	Worst    *Marker // the first of those that miss the rule's limit by most
}

// ByCell groups the markers that were kept, the largest group first. Those that name no cell lie in top.
func (r *RuleOutcome) ByCell(top string) []CellMarkers {
	// Copies of a fault have the same bounds in their cell. So may different faults, such as
	// the two widths of a diamond, but those also share their bounds in the top cell.
	type site struct {
		group  int
		inCell geom.Rect
	}
	type placedSite struct {
		site
		top   string
		inTop geom.Rect
	}
	var groups []CellMarkers
	var repeats [][]*Marker
	positions, faults, found := map[string]int{}, map[site]int{}, map[placedSite]int{}
	for i := range r.Markers {
		m := &r.Markers[i]
		cell := cmp.Or(m.Cell, m.Top, top)
		at, known := positions[cell]
		if !known {
			at = len(groups)
			positions[cell], groups, repeats = at, append(groups, CellMarkers{Cell: cell}), append(repeats, nil)
		}
		if cell != top {
			here := placedSite{site{at, m.InCell}, m.Top, m.Bounds()}
			found[here]++
			if found[here] <= faults[here.site] {
				repeats[at] = append(repeats[at], m)
				continue
			}
			faults[here.site]++
		}
		groups[at].Markers = append(groups[at].Markers, m)
	}
	for i := range groups {
		groups[i].Distinct = len(groups[i].Markers)
		groups[i].Markers = append(groups[i].Markers, repeats[i]...)
		groups[i].Worst = slices.MinFunc(groups[i].Markers, worseFirst)
	}
	slices.SortStableFunc(groups, func(a, b CellMarkers) int { return cmp.Compare(len(b.Markers), len(a.Markers)) })
	return groups
}
