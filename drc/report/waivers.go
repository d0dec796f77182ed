package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// Waivers are markers by rule id, for the Waive field of [drc.Options].
type Waivers map[string][]drc.Marker

// ReadWaivers returns the markers of earlier reports on top. It refuses a report
// of another cell or database unit, whose markers could hide a new fault by chance.
// A marker that a report database lists for a lower cell waives that fault in every placement.
// If a report database has the tag "waived", only the markers with that tag are returned.
func ReadWaivers(ctx context.Context, top *layout.Cell, paths ...string) (Waivers, error) {
	return WaiverReader{}.Read(ctx, top, paths...)
}

// A WaiverReader is [ReadWaivers] with options.
type WaiverReader struct {
	// ByCell makes each waiver match by its cell and its place in that cell, so that
	// it follows a block that moves. The report may then be of any top cell.
	ByCell bool
	// EachTop is for [drc.RunEach] on the top cells of the layout. A report may then be of any of them.
	EachTop bool
	// Warn, unless nil, is told of markers that had to be left out.
	Warn func(warning string)
}

// Read returns the markers of earlier reports, for a check of top.
func (r WaiverReader) Read(ctx context.Context, top *layout.Cell, paths ...string) (Waivers, error) {
	waivers := Waivers{}
	for _, path := range paths {
		d, err := readFile(ctx, path, top.Layout().Unit())
		if err != nil {
			return nil, err
		}
		d.Warnings = nil // those of the earlier run
		d.keepTagged()
		if err := r.add(waivers, d, model.Unwrap(top)); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for i := 0; r.Warn != nil && i < len(d.Warnings); i++ {
			r.Warn(path + ": " + d.Warnings[i])
		}
	}
	return waivers, nil
}

func (r WaiverReader) add(waivers Waivers, d *document, top *model.Cell) error {
	if d.Top == "" || d.Top == text.Terminal(top.Name) {
		d.Top = top.Name
	}
	isChecked := func(name string) bool {
		return name == top.Name || r.EachTop && slices.Contains(top.Layout.Tops(), top.Layout.Cell(name))
	}
	switch {
	case !r.ByCell && !isChecked(d.Top) && !slices.ContainsFunc(d.Tops, isChecked):
		return fmt.Errorf("these markers are of the cell %q, not %q; to match them wherever their cells are placed, add --waive-by cell",
			d.Top, top.Name)
	case d.grid.foreign:
		return fmt.Errorf("these markers are not in the layout's database unit of %.9g um; write the report again from this layout", d.Unit)
	}
	for i, markers := range d.takeListedIn(top.Layout) {
		for _, m := range markers {
			m.Cell = d.cellIn(top.Layout, m.Cell).Name
			waivers[d.Rules[i].ID] = append(waivers[d.Rules[i].ID], m)
		}
	}
	if err := d.placeByReferences(); err != nil {
		return err
	}
	for _, rule := range d.Rules {
		switch {
		case r.ByCell:
			rule.Markers = d.inEveryCopy(rule.Markers)
		case r.EachTop:
			for i := range rule.Markers {
				rule.Markers[i].Top = cmp.Or(rule.Markers[i].Top, d.Top)
			}
		default:
			rule.Markers = slices.DeleteFunc(rule.Markers, func(m drc.Marker) bool { return m.Top != "" && m.Top != top.Name })
		}
		waivers[rule.ID] = append(waivers[rule.ID], rule.Markers...)
	}
	return nil
}

// keepTagged drops the markers that the user has not waived, if the report says which those are.
func (d *document) keepTagged() {
	if d.waived == nil {
		return
	}
	for i := range d.Rules {
		rule := &d.Rules[i]
		rule.Markers = d.waived[rule.ID]
		rule.Count = int64(len(rule.Markers))
	}
	if len(d.waived) == 0 {
		d.Warnings = append(d.Warnings, "it has the tag \"waived\", but on no marker, so it waives nothing")
	}
}

// inEveryCopy returns waivers that match the markers by cell.
func (d *document) inEveryCopy(markers []drc.Marker) (waivers []drc.Marker) {
	for _, m := range markers {
		if m.Cell == "" || m.Cell == text.Terminal(d.Top) {
			m.Cell, m.InCell = cmp.Or(m.Top, d.Top), m.Bounds()
		}
		m.EveryCopy = true
		waivers = append(waivers, m)
		if d.unoriented && m.Cell != d.Top {
			// The cell may have stood in any way.
			for m.Orientation = geom.R90; m.Orientation <= geom.MirrorR270; m.Orientation++ {
				waivers = append(waivers, m)
			}
		}
	}
	return waivers
}

// Unmatched returns how many of the waivers that o could have used matched no
// marker. Where waivers go by cell, there may be more.
func (w Waivers) Unmatched(o *drc.Outcome) int64 {
	var unmatched int64
	for id, markers := range w {
		i := slices.IndexFunc(o.Rules, func(r drc.RuleOutcome) bool { return r.ID == id })
		if i < 0 && o.Skipped > 0 {
			continue
		}
		distinct := map[string]bool{}
		for _, m := range markers {
			switch {
			case m.EveryCopy && o.Window == nil:
				distinct[m.Cell+m.InCell.String()] = true
			case !m.EveryCopy && (o.Window == nil || m.Bounds().Touches(*o.Window)):
				distinct[string(appendValue([]byte(m.Top), text.DatabaseUnits(), &m))] = true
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
