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
	inPlace map[fault]bool              // Options.Waive, in the top cell's coordinates
	cells   map[*model.Cell]*waivedCell // the cells whose every placement has waivers
	// overhang is how far those waivers reach past their cells' extents, as a marker on a grown layer may.
	overhang int64
}

// A fault is one rule's marker.
type fault struct {
	rule   int
	marker digest
}

// A faultSite is where in a cell one rule has a marker.
type faultSite struct {
	rule   int
	bounds geom.Rect
}

// A waivedCell holds the waivers that apply in every placement of a cell.
type waivedCell struct {
	listed map[faultSite][]digest // the shapes of the markers with EveryCopy

	// A cell of Options.WaiveCells is checked alone when a marker first falls on it.
	whole bool
	check sync.Once
	own   map[fault]bool
	err   error
}

func (r *run) newWaivers() *waivers {
	w := &waivers{run: r, inPlace: map[fault]bool{}, cells: map[*model.Cell]*waivedCell{}}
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
			w.inPlace[fault{rule, digestOf(m, geom.Transform{})}] = true
		}
		return
	}
	c := w.tops[0].Layout.Cell(m.Cell)
	if c == nil || c.Extent.Empty() || m.InCell.Empty() || len(m.Points) == 0 {
		return
	}
	listed, site, shape := w.cell(c).listed, faultSite{rule, m.InCell}, shapeDigestOf(m, geom.Place(m.Orientation, geom.Point{}))
	if !slices.Contains(listed[site], shape) {
		listed[site] = append(listed[site], shape)
	}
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

func (w *waivers) cell(c *model.Cell) *waivedCell {
	if w.cells[c] == nil {
		w.cells[c] = &waivedCell{listed: map[faultSite][]digest{}}
	}
	return w.cells[c]
}

// remove returns the markers that are not waived.
func (w *waivers) remove(ctx context.Context, rule int, markers []Marker) (_ []Marker, err error) {
	if len(w.inPlace)+len(w.cells) == 0 {
		return markers, nil
	}
	var walker model.Walker
	markers = slices.DeleteFunc(markers, func(m Marker) (waived bool) {
		waived = w.inPlace[fault{rule, digestOf(&m, geom.Transform{})}]
		if !waived && err == nil && len(w.cells) > 0 {
			waived, err = w.inCell(ctx, &walker, rule, &m)
		}
		return waived
	})
	return markers, err
}

// inCell reports whether m is waived by one of the cells that are placed under it.
func (w *waivers) inCell(ctx context.Context, walker *model.Walker, rule int, m *Marker) (waived bool, err error) {
	walkErr := walker.Walk(ctx, w.tops[0], m.Bounds().Grow(w.overhang), func(in *model.Instance) model.Next {
		c := w.cells[in.Cell]
		if c == nil {
			return model.Descend
		}
		waived = c.lists(rule, m, in.Transform)
		if _, onGrid := in.Transform.Orientation(); !waived && c.whole && onGrid {
			c.check.Do(func() { c.own, c.err = w.checkAlone(ctx, in.Cell) })
			waived, err = c.own[fault{rule, digestOf(m, in.Transform)}], c.err
		}
		if waived || err != nil {
			return model.Stop
		}
		return model.Descend
	})
	if err != nil {
		return false, err
	}
	return waived, walkErr
}

// lists reports whether one of the cell's listed markers is m, in that placement of the cell.
func (c *waivedCell) lists(rule int, m *Marker, placement geom.Transform) bool {
	shapes := c.listed[faultSite{rule, m.boundsInCell(placement)}]
	if len(shapes) == 0 {
		return false
	}
	// Off the grid, a run gives a marker's shape only as it is placed.
	_, onGrid := placement.Orientation()
	return slices.Contains(shapes, shapeDigestOf(m, placement)) || !onGrid && slices.Contains(shapes, shapeDigestOf(m, geom.Transform{}))
}

func (w *waivers) checkAlone(ctx context.Context, c *model.Cell) (map[fault]bool, error) {
	alone, err := newRun(w.rules, Options{Threads: w.Threads, Plain: w.Plain}, 0, c)
	if err != nil {
		return nil, err
	}
	defer alone.close()
	var mu sync.Mutex
	faults := map[fault]bool{}
	return faults, alone.find(ctx, func(rule int, markers []Marker) error {
		mu.Lock()
		defer mu.Unlock()
		for i := range markers {
			faults[fault{rule, digestOf(&markers[i], geom.Transform{})}] = true
		}
		return nil
	})
}
