package demochip

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// A Fault is a violation planted in [Demo].
type Fault struct {
	Rule    string    // its id in the sky130 deck
	Cell    string    // that it is drawn in
	Place   geom.Rect // around its markers, in the top cell
	Markers int
}

const spareRow, spareCopies = 8, 4

// inChannel moves r to the middle of the channel, where the faults lie one to a row.
func inChannel(row int32, r geom.Rect) geom.Rect {
	placed, _ := moved(demoPlan.sites*site+channel/2, row*rowHeight).Bounds(r)
	return placed
}

var (
	nearRail  = inChannel(1, box(0, 340, 600, 640))                              // 0.1 from the rail
	thinWire  = inChannel(2, box(0, 600, 120, 2100))                             // 0.12 wide
	smallPad  = inChannel(3, box(0, 1100, 400, 1500))                            // 0.16 square micrometres
	bareVia   = inChannel(4, box(0, 1200, 150, 1350))                            // met2 reaches only 0.03 past its left side
	offGrid   = inChannel(5, box(0, 1100, 402, 1500))                            // at its right side
	sparePads = [2]geom.Rect{box(0, 1000, 200, 1400), box(320, 1000, 520, 1400)} // 0.12 apart
)

// Faults returns all that a check of [Demo] with the built-in sky130 deck finds.
func Faults() []Fault {
	faults := []Fault{
		{"m1.2", "demo", nearRail.Grow(140), 1},
		{"m2.1", "demo", thinWire, 1},
		{"m3.6", "demo", smallPad, 1},
		{"m2.4", "demo", bareVia.Grow(55), 1},
		{"m2_OFFGRID", "demo", offGrid, 2},
	}
	for i := range int32(spareCopies) {
		faults = append(faults, Fault{"li.3", "spare", inChannel(spareRow+i, sparePads[0].Union(sparePads[1])), 1})
	}
	return faults
}

func plantFaults(lib *library, top *layout.Draft) {
	top.Box(met1, nearRail)
	top.Box(met2, thinWire)
	top.Box(met3, smallPad)
	top.Box(met2, offGrid)

	cover := bareVia.Grow(100)
	top.Box(via, bareVia)
	top.Box(met1, cover)
	cover.MinX = bareVia.MinX - 30
	top.Box(met2, cover)

	spare, origin := lib.Cell("spare"), inChannel(spareRow, geom.Rect{})
	spare.Box(li, sparePads[0])
	spare.Box(li, sparePads[1])
	top.PlaceArray(spare, moved(origin.MinX, origin.MinY), grid(1, spareCopies, 0, rowHeight))
}
