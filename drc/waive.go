package drc

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
)

// waivers decide which markers a run counts apart.
type waivers struct {
	*run
	top     *model.Cell                 // whose layout has those cells. A live run goes on to other states of it
	inPlace faults                      // Options.Waive, in the top cell's coordinates
	cells   map[*model.Cell]*waivedCell // the cells whose every placement has waivers
	// overhang is how far those waivers reach past their cells' extents, as a marker on a grown layer may.
	overhang int64
}

// A fault is one rule's marker.
type fault struct {
	rule   int
	marker digest
}

// faults hold the values of each marker that is at a place.
type faults map[fault][][]Value

func (f faults) add(at fault, m *Marker) { f[at] = append(f[at], m.Values) }

// A faultSite is where in a cell one rule has a marker.
type faultSite struct {
	rule   int
	bounds geom.Rect
}

// A waivedCell holds the waivers that apply in every placement of a cell.
type waivedCell struct {
	listed map[faultSite]faults // the markers with EveryCopy, by their shapes

	// A cell of Options.WaiveCells is checked alone when a marker first falls on it.
	whole bool
	check sync.Once
	own   faults
	err   error
}

func (r *run) newWaivers() *waivers {
	w := &waivers{run: r, top: r.tops[0], inPlace: faults{}, cells: map[*model.Cell]*waivedCell{}}
	for i, rule := range r.rules {
		for k := range r.Waive[rule.ID] {
			w.addMarker(i, &r.Waive[rule.ID][k])
		}
	}
	for _, pattern := range r.WaiveCells {
		w.addCells(pattern)
	}
	return w
}

func (w *waivers) addMarker(rule int, m *Marker) {
	if !m.EveryCopy {
		if m.Top == "" || m.Top == w.tops[0].Name {
			w.inPlace.add(fault{rule, digestOf(m, geom.Transform{})}, m)
		}
		return
	}
	c := w.tops[0].Layout.Cell(m.Cell)
	if c == nil || m.InCell.Empty() || len(m.Points) == 0 {
		return
	}
	listed := w.cell(c).listed
	if c.Extent.Empty() { // it is noted all the same, since an edit may fill it
		return
	}
	site, shape := faultSite{rule, m.InCell}, shapeDigestOf(m, geom.Place(m.Orientation, geom.Point{}))
	if listed[site] == nil {
		listed[site] = faults{}
	}
	listed[site].add(fault{rule, shape}, m)
	if !m.InCell.Touches(c.Extent) {
		both := c.Extent.Union(m.InCell)
		w.overhang = max(w.overhang, both.Width()-c.Extent.Width(), both.Height()-c.Extent.Height())
	}
}

func (w *waivers) addCells(pattern string) {
	var others []string
	named, matcher := w.tops[0].Layout.Named(), text.Matcher(pattern)
	for _, c := range named {
		if matcher.MatchString(c.Name) {
			w.cell(c).whole = true
		} else {
			others = append(others, c.Name)
		}
	}
	if len(others) == len(named) {
		w.outcome.Warnings = append(w.outcome.Warnings, fmt.Sprintf("no cell to waive is named %q%s", pattern, text.Hint(pattern, others)))
	}
}

// restOn reports whether a change may alter which markers are waived.
func (w *waivers) restOn(c model.Change) bool {
	if c.Placed || c.Cell != w.top.ID {
		return len(w.cells) > 0
	}
	return w.cells[w.top] != nil && w.cells[w.top].whole
}

func (w *waivers) cell(c *model.Cell) *waivedCell {
	if w.cells[c] == nil {
		w.cells[c] = &waivedCell{listed: map[faultSite]faults{}}
	}
	return w.cells[c]
}

// A ground is why a marker is waived.
type ground uint8

const (
	notWaived ground = iota
	byList           // Options.Waive
	byCell           // Options.WaiveCells
)

// remove returns the markers that are not waived, and those that Options.Waive waives.
func (w *waivers) remove(ctx context.Context, rule int, markers []Marker) (left, listed []Marker, err error) {
	if len(w.inPlace)+len(w.cells) == 0 {
		return markers, nil, nil
	}
	var walker model.Walker
	left = slices.DeleteFunc(markers, func(m Marker) bool {
		why := notWaived
		if w.covers(w.inPlace[fault{rule, digestOf(&m, geom.Transform{})}], rule, &m, true) {
			why = byList
		} else if err == nil && len(w.cells) > 0 {
			why, err = w.inCell(ctx, &walker, rule, &m)
		}
		if why == byList {
			listed = append(listed, m)
		}
		return why != notWaived
	})
	return left, listed, err
}

// covers reports whether one of the waivers with m's geometry, given by their values, is for the fault that m shows.
// Geometry says all, unless the fault is a net's or a window's. Then the values must be no worse, since a gate looks alike on any
// net. A waiver that has none holds only in its own place, and only if the marker has none either or is all that was summed.
func (w *waivers) covers(waivers [][]Value, rule int, m *Marker, inPlace bool) bool {
	return slices.ContainsFunc(waivers, func(values []Value) bool {
		switch {
		case w.subjects[rule] == ofShapes:
			return true
		case len(values) == 0:
			return inPlace && (len(m.Values) == 0 || w.subjects[rule] == ofWhole)
		}
		return m.isNoWorse(values)
	})
}

// inCell returns whether, and why, m is waived by one of the cells that are placed under it.
func (w *waivers) inCell(ctx context.Context, walker *model.Walker, rule int, m *Marker) (why ground, err error) {
	walkErr := walker.Walk(ctx, w.top, m.Bounds().Grow(w.overhang), func(in *model.Instance) model.Next {
		c := w.cells[in.Cell]
		if c == nil {
			return model.Descend
		}
		if w.covers(c.lists(rule, m, in.Transform), rule, m, in.Depth == 0) {
			why = byList
		} else if _, onGrid := in.Transform.Orientation(); c.whole && onGrid {
			c.check.Do(func() { c.own, c.err = w.checkAlone(ctx, in.Cell) })
			err = c.err
			if w.covers(c.own[fault{rule, digestOf(m, in.Transform)}], rule, m, false) {
				why = byCell
			}
		}
		if why != notWaived || err != nil {
			return model.Stop
		}
		return model.Descend
	})
	if err != nil {
		return notWaived, err
	}
	return why, walkErr
}

// lists returns the values of those listed markers that have m's geometry, in that placement of the cell.
func (c *waivedCell) lists(rule int, m *Marker, placement geom.Transform) [][]Value {
	shapes := c.listed[faultSite{rule, m.boundsInCell(placement)}]
	if len(shapes) == 0 {
		return nil
	}
	found := shapes[fault{rule, shapeDigestOf(m, placement)}]
	if _, onGrid := placement.Orientation(); onGrid {
		return found
	}
	// Off the grid, a run gives a marker's shape only as it is placed.
	return slices.Concat(found, shapes[fault{rule, shapeDigestOf(m, geom.Transform{})}])
}

func (w *waivers) checkAlone(ctx context.Context, c *model.Cell) (faults, error) {
	alone, err := newRun(w.rules, Options{Threads: w.Threads, Plain: w.Plain}, 0, c)
	if err != nil {
		return nil, err
	}
	defer alone.close()
	var mu sync.Mutex
	own := faults{}
	return own, alone.find(ctx, func(rule int, markers []Marker) error {
		mu.Lock()
		defer mu.Unlock()
		for i := range markers {
			own.add(fault{rule, digestOf(&markers[i], geom.Transform{})}, &markers[i])
		}
		return nil
	})
}
