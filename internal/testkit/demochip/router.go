package demochip

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

const met3Pitch = rowHeight / 4

// A router joins outputs to inputs near them: up or down on met2, across on
// met3, and up or down again. The tracks' pitches keep it within the rules.
type router struct {
	*rand.Rand
	lib     *library
	block   *layout.Draft
	rows    int32
	inputs  map[geom.Point]bool // that are still free
	outputs []geom.Point

	upright, level tracks // of met2 by x, and of met3 by y
}

func newRouter(lib *library, block *layout.Draft, rng *rand.Rand, rows int32) *router {
	return &router{Rand: rng, lib: lib, block: block, rows: rows, inputs: map[geom.Point]bool{}, upright: tracks{}, level: tracks{}}
}

// tracks hold the stretches that are taken.
type tracks map[int32][]stretch

type stretch struct{ low, high int32 }

// between leaves room at each end for a via's pad and half the spacing.
func between(a, b int32) stretch { return stretch{min(a, b) - 320, max(a, b) + 320} }

func (t tracks) free(track int32, s stretch) bool {
	return !slices.ContainsFunc(t[track], func(taken stretch) bool { return taken.low < s.high && s.low < taken.high })
}

func (t tracks) take(track int32, s stretch) { t[track] = append(t[track], s) }

func (r *router) route() {
	for row := range r.rows {
		r.port(row)
	}
	for _, from := range r.outputs {
		if next := at(from.X+2*site, from.Y); r.inputs[next] && r.IntN(3) == 0 {
			delete(r.inputs, next)
			r.block.Place(r.lib.liToMet1, moved(from.X, from.Y))
			r.block.Place(r.lib.liToMet1, moved(next.X, next.Y))
			wire(r.block, met1, 140, from, next)
			continue
		}
		const tries = 40
		for range tries {
			if r.tryNet(from) {
				break
			}
		}
	}
}

// port brings a row's first input out to the block's left edge.
func (r *router) port(row int32) {
	for i := range int32(tapPitch) {
		pin := inRow(row, 0).Point(at(track(i), pinY))
		if y := inRow(row, 0).Point(at(0, met3Pitch/2)).Y; r.inputs[pin] && r.upright.free(pin.X, between(pin.Y, y)) {
			name := fmt.Sprintf("din[%d]", row-1)
			if row == 0 {
				name = "clk"
			}
			r.rise(pin, y)
			r.cross(y, -margin+150, pin.X)
			r.block.Label(labelsOf(met3), name, at(-margin+150, y))
			return
		}
	}
}

func (r *router) tryNet(from geom.Point) bool {
	row := from.Y/rowHeight + r.Int32N(5) - 2
	if row < 0 || row >= r.rows {
		return false
	}
	to := inRow(row, 0).Point(at(from.X+(2+r.Int32N(20))*site*(1-2*r.Int32N(2)), pinY))
	low, high := min(from.Y, to.Y)/met3Pitch, max(from.Y, to.Y)/met3Pitch
	y := (low-1+r.Int32N(high-low+3))*met3Pitch + met3Pitch/2
	if !r.inputs[to] || !r.level.free(y, between(from.X, to.X)) ||
		!r.upright.free(from.X, between(from.Y, y)) || !r.upright.free(to.X, between(to.Y, y)) {
		return false
	}
	r.rise(from, y)
	r.rise(to, y)
	r.cross(y, from.X, to.X)
	return true
}

// rise leads from a pin to met3 at y.
func (r *router) rise(pin geom.Point, y int32) {
	delete(r.inputs, pin)
	r.upright.take(pin.X, between(pin.Y, y))
	r.block.Place(r.lib.liToMet2, moved(pin.X, pin.Y))
	r.block.Place(r.lib.met2ToMet3, moved(pin.X, y))
	wire(r.block, met2, 140, pin, at(pin.X, y))
}

func (r *router) cross(y, from, to int32) {
	r.level.take(y, between(from, to))
	wire(r.block, met3, 300, at(from, y), at(to, y))
}
