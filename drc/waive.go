package drc

import (
	"context"
	"fmt"
	"hash/maphash"
	"slices"
	"sync"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
)

// A digest stands for a rule's marker by its kind and points, in any order.
type digest [2]uint64

var digestSeeds = [...]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// digestOf returns the digest of m in the frame of a cell that t places on the grid.
func digestOf(rule int, m *Marker, t geom.Transform) (sum digest) {
	add := func(points []geom.Point) {
		for _, p := range points {
			p = t.Preimage(geom.RectOf(p, p)).Min()
			for i, seed := range digestSeeds {
				sum[i] += maphash.Comparable(seed, [4]int32{int32(rule), int32(m.Kind), p.X, p.Y})
			}
		}
	}
	add(m.Points)
	for _, hole := range m.Holes {
		add(hole)
	}
	return sum
}

// waivers are the markers that a run counts apart.
type waivers struct {
	*run
	listed map[digest]bool
	cells  map[*model.Cell]*waivedCell
}

// A waivedCell is checked alone when a marker first falls on it.
type waivedCell struct {
	check   sync.Once
	markers map[digest]bool
	err     error
}

func (r *run) newWaivers() *waivers {
	w := &waivers{r, map[digest]bool{}, map[*model.Cell]*waivedCell{}}
	for i, rule := range r.rules {
		for k := range r.Waive[rule.ID] {
			w.listed[digestOf(i, &r.Waive[rule.ID][k], geom.Transform{})] = true
		}
	}
	for _, pattern := range r.WaiveCells {
		var others []string
		for _, c := range r.tops[0].Layout.Named() {
			if text.Match(pattern, c.Name) {
				w.cells[c] = new(waivedCell)
			} else {
				others = append(others, c.Name)
			}
		}
		if len(others) == len(r.tops[0].Layout.Named()) {
			r.outcome.Warnings = append(r.outcome.Warnings, fmt.Sprintf("no cell to waive is named %q%s", pattern, text.Hint(pattern, others)))
		}
	}
	return w
}

// remove returns the markers that are not waived.
func (w *waivers) remove(ctx context.Context, rule int, markers []Marker) (_ []Marker, err error) {
	if len(w.listed)+len(w.cells) == 0 {
		return markers, nil
	}
	var walker model.Walker
	markers = slices.DeleteFunc(markers, func(m Marker) (waived bool) {
		if waived = w.listed[digestOf(rule, &m, geom.Transform{})]; !waived && err == nil && len(w.cells) > 0 {
			waived, err = w.inCell(ctx, &walker, rule, &m)
		}
		return waived
	})
	return markers, err
}

// inCell reports whether a waived cell under m has that very marker when it is checked alone.
func (w *waivers) inCell(ctx context.Context, walker *model.Walker, rule int, m *Marker) (waived bool, err error) {
	walkErr := walker.Walk(ctx, w.tops[0], m.Bounds(), func(in *model.Instance) model.Next {
		c := w.cells[in.Cell]
		if _, onGrid := in.Transform.Orientation(); c == nil || !onGrid {
			return model.Descend
		}
		c.check.Do(func() { c.markers, c.err = w.checkAlone(ctx, in.Cell) })
		if waived, err = c.markers[digestOf(rule, m, in.Transform)], c.err; waived || err != nil {
			return model.Stop
		}
		return model.Descend
	})
	if err != nil {
		return false, err
	}
	return waived, walkErr
}

func (w *waivers) checkAlone(ctx context.Context, c *model.Cell) (map[digest]bool, error) {
	alone, err := newRun(w.rules, Options{Threads: w.Threads}, c)
	if err != nil {
		return nil, err
	}
	var mu sync.Mutex
	digests := map[digest]bool{}
	return digests, alone.find(ctx, func(rule int, markers []Marker) error {
		mu.Lock()
		defer mu.Unlock()
		for i := range markers {
			digests[digestOf(rule, &markers[i], geom.Transform{})] = true
		}
		return nil
	})
}
