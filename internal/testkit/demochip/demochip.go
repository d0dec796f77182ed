// Package demochip draws the layouts in testdata/layouts, and chips of any size
// for benchmarks. They look like sky130 blocks and obey the built-in sky130 deck,
// except for [Faults]. They are not working circuits. Lengths are nanometres.
package demochip

//go:generate go run ./gen -d ../../../testdata/layouts

import (
	"fmt"
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// Files returns what makes each file of testdata/layouts, by its name.
func Files() map[string]func() (*layout.Layout, error) {
	return map[string]func() (*layout.Layout, error){
		"demo.gds": Demo, "demo-clean.gds": Clean, "library.gds": cellLibrary, "vast.gds": vast,
	}
}

var demoPlan = plan{sites: 91, rows: 16, bits: 16}

// Demo returns rows of standard cells, their routing and a memory array, with [Faults] planted between the two.
func Demo() (*layout.Layout, error) {
	lib := newLibrary()
	plantFaults(lib, demoPlan.draw(lib, "demo", 1))
	return lib.Build()
}

// Clean returns [Demo] without its faults.
func Clean() (*layout.Layout, error) {
	lib := newLibrary()
	demoPlan.draw(lib, "demo", 1)
	return lib.Build()
}

// Chip returns a clean chip of some blocks in a square. Each is placed and
// routed differently, and expands to about a million shapes.
func Chip(blocks int) (*layout.Layout, error) {
	const most = 10_000
	if blocks < 1 || blocks > most {
		return nil, fmt.Errorf("a chip has from 1 to %d blocks, not %d", most, blocks)
	}
	lib, p := newLibrary(), plan{sites: 601, rows: 116, bits: 32}
	top, across, frame := lib.Cell("chip"), int(math.Ceil(math.Sqrt(float64(blocks)))), p.frame().Grow(5000)
	for i := range blocks {
		block := p.draw(lib, fmt.Sprint("block", i), uint64(i))
		top.Place(block, moved(int32(i%across)*int32(frame.Width()), int32(i/across)*int32(frame.Height())))
	}
	return lib.Build()
}

// cellLibrary has several top cells.
func cellLibrary() (*layout.Layout, error) { return newLibrary().Build() }

// vast has 10^18 boxes of 1 nm, at a pitch of 2.
func vast() (*layout.Layout, error) {
	var b layout.Builder
	cell, pitch := b.Cell("dot"), int32(2)
	cell.Box(met1, box(0, 0, 1, 1))
	for _, name := range []string{"tile", "field", "vast"} {
		const side = 1000
		parent := b.Cell(name)
		parent.PlaceArray(cell, moved(0, 0), grid(side, side, pitch, pitch))
		cell = parent
		if name != "vast" {
			pitch *= side
		}
	}
	return b.Build()
}

func box(x1, y1, x2, y2 int32) geom.Rect { return geom.RectOf(at(x1, y1), at(x2, y2)) }

func at(x, y int32) geom.Point { return geom.Point{X: x, Y: y} }

func centred(x, y, width, height int32) geom.Rect {
	return box(x-width/2, y-height/2, x+width/2, y+height/2)
}

func moved(x, y int32) geom.Transform { return geom.Place(geom.R0, at(x, y)) }

func grid(columns, rows, dx, dy int32) layout.Array {
	return layout.Array{Columns: uint32(columns), Rows: uint32(rows), Column: at(dx, 0), Row: at(0, dy)}
}

func wire(d *layout.Draft, layer layout.Layer, width int32, spine ...geom.Point) {
	d.Path(layer, geom.Path{Spine: spine, Width: width, Begin: width / 2, End: width / 2})
}
