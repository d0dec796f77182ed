package report

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
)

// This file takes the markers that a report database lists for lower cells into the top cell.

// maxCopies bounds how often the markers of lower cells are repeated in the top cell.
const maxCopies = 10 * drc.DefaultMaxMarkers

// variantSuffix is what KLayout adds to the name of a cell that it has split by how its copies stand.
var variantSuffix = regexp.MustCompile(`(\$VAR\d+)+$`)

// cellIn returns the cell of l that the report knows by key, or nil.
func (d *document) cellIn(l *model.Layout, key string) *model.Cell {
	name := key
	if c := d.cells[key]; c != nil {
		name = c.Name
	}
	if c := l.Cell(name); c != nil {
		return c
	}
	return l.Cell(variantSuffix.ReplaceAllString(name, ""))
}

// takeListedIn takes out the markers that are listed for cells of l, and returns them by rule.
func (d *document) takeListedIn(l *model.Layout) [][]drc.Marker {
	taken := make([][]drc.Marker, len(d.Rules))
	for i := range d.Rules {
		rule := &d.Rules[i]
		rule.Markers = slices.DeleteFunc(rule.Markers, func(m drc.Marker) bool {
			listed := m.EveryCopy && d.cellIn(l, m.Cell) != nil
			if listed {
				taken[i] = append(taken[i], m)
			}
			return listed
		})
		rule.Count -= int64(len(taken[i]))
	}
	return taken
}

// A listing is one rule's markers in one variant of a cell.
type listing struct {
	rule    int
	markers []drc.Marker
	// sample is a placement of the variant. It is nil if the listing holds for all placements.
	sample *geom.Transform
}

// placeInLayout repeats the markers of each cell that the layout has in all its placements under top.
func (d *document) placeInLayout(ctx context.Context, top *model.Cell) error {
	return d.placeUnder(ctx, top, d.takeListings(top.Layout))
}

// placeInLibrary does so under each top cell, and says in each marker which that is.
func (d *document) placeInLibrary(ctx context.Context, l *model.Layout) error {
	listings := d.takeListings(l)
	for _, top := range l.Tops() {
		d.Tops = append(d.Tops, top.Name)
		if err := d.placeUnder(ctx, top, listings); err != nil {
			return err
		}
	}
	d.Top = text.Count(len(d.Tops), "top cell")
	return nil
}

// takeListings takes out the markers that are listed for cells of a layout.
func (d *document) takeListings(in *model.Layout) map[*model.Cell][]*listing {
	listings, references := map[*model.Cell][]*listing{}, references{d, map[string][]geom.Transform{}}
	for rule, markers := range d.takeListedIn(in) {
		byKey := map[string]*listing{}
		for _, m := range markers {
			if byKey[m.Cell] == nil {
				c, l := d.cellIn(in, m.Cell), &listing{rule: rule}
				if samples, _ := references.placementsOf(m.Cell, 0); m.Cell != c.Name && len(samples) > 0 {
					l.sample = &samples[0]
				}
				byKey[m.Cell], listings[c] = l, append(listings[c], l)
			}
			byKey[m.Cell].markers = append(byKey[m.Cell].markers, m)
		}
	}
	return listings
}

func (d *document) placeUnder(ctx context.Context, top *model.Cell, listings map[*model.Cell][]*listing) error {
	if len(listings) == 0 {
		return nil
	}
	var err error
	known := map[*model.Cell]bool{}
	walker := model.Walker{Ordered: true}
	walkErr := walker.Walk(ctx, top, geom.Everywhere(), func(in *model.Instance) model.Next {
		if !leadsTo(listings, in.Cell, known) {
			return model.Skip
		}
		err = d.placeListings(listings[in.Cell], in)
		if err != nil {
			return model.Stop
		}
		return model.Descend
	})
	return cmp.Or(err, walkErr)
}

// leadsTo reports whether c or a cell below it has listings.
func leadsTo(listings map[*model.Cell][]*listing, c *model.Cell, known map[*model.Cell]bool) bool {
	leads, asked := known[c]
	if asked {
		return leads
	}
	leads = listings[c] != nil
	if !leads && c.Placements() != nil {
		leads = slices.ContainsFunc(c.AppendPlacements(nil, geom.Everywhere()), func(i uint32) bool {
			child, _, _ := c.Placement(i)
			return leadsTo(listings, child, known)
		})
	}
	known[c] = leads
	return leads
}

// placeListings places, of each rule, the listings whose variant is most like the instance.
func (d *document) placeListings(listings []*listing, in *model.Instance) error {
	for _, l := range listings {
		likeness := l.likeness(in.Transform)
		if likeness == 0 || slices.ContainsFunc(listings, func(other *listing) bool {
			return other.rule == l.rule && other.likeness(in.Transform) > likeness
		}) {
			continue
		}
		for _, m := range l.markers {
			m.Cell = in.Cell.Name
			if d.Tops != nil {
				m.Top = d.Tops[len(d.Tops)-1]
			}
			if err := d.addCopy(&d.Rules[l.rule], m, in.Transform); err != nil {
				return err
			}
		}
	}
	return d.count(1)
}

// likeness is 0 if the listing cannot be of a placement. KLayout splits a cell by
// magnification, and for some rules by whether a copy lies on its side.
func (l *listing) likeness(placement geom.Transform) int {
	switch {
	case l.sample == nil:
		return 1
	case math.Abs(l.sample.Magnification()/placement.Magnification()-1) > 1e-6:
		return 0
	case math.Abs(math.Remainder(l.sample.Degrees()-placement.Degrees(), 180)) > 1e-6:
		return 2
	}
	return 3
}

// placeByReferences places the markers that are still in lower cells, as the report's own references say.
func (d *document) placeByReferences() error {
	references, unplaced := references{d, map[string][]geom.Transform{}}, 0
	for i := range d.Rules {
		rule := &d.Rules[i]
		markers := rule.Markers
		if !slices.ContainsFunc(markers, func(m drc.Marker) bool { return m.EveryCopy }) {
			continue
		}
		rule.Markers = nil
		for _, m := range markers {
			if !m.EveryCopy {
				rule.Markers = append(rule.Markers, m)
				continue
			}
			placements, err := references.placementsOf(m.Cell, 0)
			for k := 0; err == nil && k < len(placements); k++ {
				err = d.addCopy(rule, m, placements[k])
			}
			if err != nil {
				return err
			}
			rule.Count--
			if len(placements) == 0 {
				unplaced++
			}
		}
	}
	if unplaced > 0 {
		d.Warnings = append(d.Warnings, fmt.Sprintf("left out %s in cells that the report does not place", text.Count(unplaced, "marker")))
	}
	return nil
}

// references follow those that a report database lists from each cell to its parents.
type references struct {
	*document
	known map[string][]geom.Transform
}

// placementsOf returns the transforms from a cell to the top. If the report names no top cell, any cell with no parent is one.
func (r references) placementsOf(key string, depth int) ([]geom.Transform, error) {
	const deepest = 1000
	cell := r.cells[key]
	if key == r.Top || key == "" || r.Top == "" && (cell == nil || cell.Refs == nil) {
		return []geom.Transform{{}}, nil
	}
	placements, known := r.known[key]
	if known || cell == nil {
		return placements, nil
	}
	if depth > deepest {
		return nil, fmt.Errorf("the references of cell %q form a cycle", key)
	}
	for _, ref := range cell.Refs {
		step, err := r.grid.parseTransform(ref.Trans)
		if err != nil {
			return nil, fmt.Errorf("cell %q is placed by %.60q: %w", key, ref.Trans, err)
		}
		above, err := r.placementsOf(ref.Parent, depth+1)
		err = cmp.Or(err, r.count(len(above)))
		if err != nil {
			return nil, err
		}
		for _, outer := range above {
			placements = append(placements, outer.After(step))
		}
	}
	r.known[key] = placements
	return placements, nil
}

// count notes n more copies, and fails past the limit.
func (d *document) count(n int) error {
	d.copies += n
	if d.copies > maxCopies {
		return fmt.Errorf("the markers of lower cells are repeated over %s times; give a report of a smaller cell", text.Number(maxCopies))
	}
	return nil
}

// addCopy counts m in one placement of its cell, and keeps it while there is room.
func (d *document) addCopy(rule *drc.RuleOutcome, m drc.Marker, placement geom.Transform) error {
	if _, fits := placement.Bounds(m.InCell); !fits {
		return fmt.Errorf("a marker of cell %q is placed outside the range of 32-bit coordinates", m.Cell)
	}
	rule.Count++
	if d.kept < drc.DefaultMaxMarkers || len(rule.Markers) == 0 {
		rule.Markers = append(rule.Markers, placed(m, placement))
		d.kept += 1 + len(m.Points)/16 // a huge polygon takes the room of many markers
	}
	return d.count(1)
}

// placed returns m under t, with its inside still on the right.
func placed(m drc.Marker, t geom.Transform) drc.Marker {
	move := func(ring []geom.Point) []geom.Point {
		moved := t.AppendPolygon(nil, ring)
		if t.Mirrored() {
			slices.Reverse(moved)
		}
		return moved
	}
	result := drc.Marker{Kind: m.Kind, Text: m.Text, Values: m.Values, Top: m.Top, Cell: m.Cell, InCell: m.InCell}
	if orientation, onGrid := t.Orientation(); onGrid {
		result.Orientation = orientation
	}
	if m.Kind == drc.EdgePairMarker {
		result.Points = append(move(m.Points[:2]), move(m.Points[2:])...)
	} else {
		result.Points = move(m.Points)
	}
	for _, hole := range m.Holes {
		result.Holes = append(result.Holes, move(hole))
	}
	return result
}
