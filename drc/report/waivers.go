package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// Waivers are markers by rule id, for the Waive field of [drc.Options].
type Waivers map[string][]drc.Marker

// ReadWaivers returns the markers of earlier reports on top. It refuses a report
// of another cell or database unit, whose markers could hide a new fault by chance.
func ReadWaivers(ctx context.Context, top *layout.Cell, paths ...string) (Waivers, error) {
	waivers := Waivers{}
	for _, path := range paths {
		g := grid{unit: top.Layout().Unit()}
		o, err := readFile(ctx, path, &g)
		switch {
		case err != nil:
			return nil, err
		case text.Terminal(o.Top) != text.Terminal(top.Name()):
			return nil, fmt.Errorf("%s: these markers are of the cell %q, not %q; to waive a cell's own markers wherever it is placed, use --waive-cell", path, o.Top, top.Name())
		case g.foreign:
			return nil, fmt.Errorf("%s: these markers are not in the layout's database unit of %.9g um; write the report again from this layout", path, g.unit)
		}
		for _, rule := range o.Rules {
			waivers[rule.ID] = append(waivers[rule.ID], rule.Markers...)
		}
	}
	return waivers, nil
}

// Unmatched returns how many of the waivers that o could have used matched no
// marker. Where cells were waived too, there may be more.
func (w Waivers) Unmatched(o *drc.Outcome) int64 {
	var unmatched int64
	for id, markers := range w {
		i := slices.IndexFunc(o.Rules, func(r drc.RuleOutcome) bool { return r.ID == id })
		if i < 0 && o.Skipped > 0 {
			continue
		}
		distinct := map[string]bool{}
		for _, m := range markers {
			if o.Window == nil || m.Bounds().Touches(*o.Window) {
				distinct[string(appendValue(nil, text.DatabaseUnits(), &m))] = true
			}
		}
		n := int64(len(distinct))
		if i >= 0 {
			n = max(n-o.Rules[i].Waived, 0)
		}
		unmatched += n
	}
	return unmatched
}
