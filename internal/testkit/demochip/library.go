package demochip

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

func layer(number, datatype uint32) layout.Layer {
	return layout.Layer{Number: number, Datatype: datatype}
}

var (
	nwell, diff, tap, poly  = layer(64, 20), layer(65, 20), layer(65, 44), layer(66, 20)
	nsdm, psdm, npc, hvtp   = layer(93, 44), layer(94, 20), layer(95, 20), layer(78, 44)
	licon, li, mcon         = layer(66, 44), layer(67, 20), layer(67, 44)
	met1, via, met2, via2   = layer(68, 20), layer(68, 44), layer(69, 20), layer(69, 44)
	met3, via3, met4, via4  = layer(70, 20), layer(70, 44), layer(71, 20), layer(71, 44)
	met5, memoryCore, frame = layer(72, 20), layer(81, 2), layer(235, 4)
)

func labelsOf(metal layout.Layer) layout.Layer { return layer(metal.Number, 5) }

const (
	site      = 460 // also the pitch of met2's tracks, which run through the sites' middles
	rowHeight = 2720
	pinY      = 1160
	railWidth = 480
	cut       = 170 // the side of a licon or mcon
)

// A gate is a standard cell. Its inputs are on the tracks from the second on, and its output on the last.
type gate struct {
	*layout.Draft
	sites int32
}

type library struct {
	layout.Builder
	gates              []gate
	tap, fill, bitPair *layout.Draft

	liToMet1, liToMet2, met1ToMet2, met2ToMet3, met3ToMet4, met4ToMet5 *layout.Draft
}

func newLibrary() *library {
	lib := new(library)
	lib.drawVias()
	lib.gates = []gate{
		lib.gate("inv", "so", "so"), lib.gate("nand2", "s o", "sno"), lib.gate("nor2", "sno", "s o"),
		lib.gate("aoi21", "s no", "nsno"), lib.gate("mux2", "ns nso", "nsn so"), lib.gate("dff", "nsn nsn nso", "nsnn sn nso"),
	}
	lib.fill = lib.row("fill", 1)
	implant(lib.fill, site)
	lib.drawTap()
	lib.drawBit()
	return lib
}

func (lib *library) drawVias() {
	type plate struct {
		layer         layout.Layer
		width, height int32
	}
	stack := func(name string, plates ...plate) *layout.Draft {
		d := lib.Cell(name)
		for _, p := range plates {
			d.Box(p.layer, centred(0, 0, p.width, p.height))
		}
		return d
	}
	lib.liToMet1 = stack("via_li_m1", plate{mcon, cut, cut}, plate{met1, 290, 230})
	lib.met1ToMet2 = stack("via_m1_m2", plate{met1, 260, 320}, plate{via, 150, 150}, plate{met2, 260, 320})
	lib.liToMet2 = stack("via_li_m2", plate{mcon, cut, cut})
	lib.liToMet2.Place(lib.met1ToMet2, moved(0, 0))
	lib.met2ToMet3 = stack("via_m2_m3", plate{met2, 280, 370}, plate{via2, 200, 200}, plate{met3, 330, 330})
	lib.met3ToMet4 = stack("via_m3_m4", plate{met3, 600, 600}, plate{via3, 200, 200}, plate{met4, 330, 330})
	lib.met4ToMet5 = stack("via_m4_m5", plate{met4, 1180, 1180}, plate{via4, 800, 800}, plate{met5, 1420, 1420})
}

// row begins a cell with what runs all along a row: the well and the rails.
func (lib *library) row(name string, sites int32) *layout.Draft {
	d, width := lib.Cell(name), sites*site
	d.Box(nwell, box(-190, 1305, width+190, 2910))
	d.Box(hvtp, box(0, 1250, width, rowHeight))
	for _, y := range []int32{0, rowHeight} {
		d.Box(li, centred(width/2, y, width, cut))
		d.Box(met1, centred(width/2, y, width, railWidth))
		for i := range sites {
			d.Box(mcon, centred(track(i), y, cut, cut))
		}
	}
	return d
}

func track(i int32) int32 { return i*site + site/2 }

func implant(d *layout.Draft, width int32) {
	d.Box(nsdm, box(0, -190, width, 1015))
	d.Box(psdm, box(0, 1355, width, 2910))
}

// gate draws a row of n transistors below one of p transistors. A letter stands for each
// source or drain: s for one on the supply rail, n for an inner node, o for the output, a space for no contact.
func (lib *library) gate(name, below, above string) gate {
	inputs := int32(len(below) - 1)
	d, last := lib.row(name, inputs+2), (inputs+1)*site
	implant(d, last+site)
	d.Box(npc, box(0, 975, last+site, 1345))
	d.Box(diff, box(site-125, 235, last+125, 885))
	d.Box(diff, box(site-125, 1485, last+125, 2485))
	for i := range inputs {
		x := track(i + 1)
		d.Polygon(poly, moved(x, 0).AppendPolygon(nil, geom.Polygon{
			at(-75, 105), at(75, 105), at(75, 1025), at(125, 1025), at(125, 1295), at(75, 1295),
			at(75, 2615), at(-75, 2615), at(-75, 1295), at(-125, 1295), at(-125, 1025), at(-75, 1025),
		}))
		d.Box(licon, centred(x, pinY, cut, cut))
		d.Box(li, centred(x, pinY, cut, 340))
		d.Label(labelsOf(li), string('A'+i), at(x, pinY))
	}
	for i := range inputs + 1 {
		contact(d, below[i], (i+1)*site, lower)
		contact(d, above[i], (i+1)*site, upper)
	}
	if below[inputs] == 'o' {
		d.Polygon(li, moved(last, 0).AppendPolygon(nil, geom.Polygon{
			at(-85, lower.outer), at(315, lower.outer), at(315, upper.outer), at(-85, upper.outer),
			at(-85, upper.inner), at(25, upper.inner), at(25, lower.inner), at(-85, lower.inner),
		}))
		d.Label(labelsOf(li), "Y", at(track(inputs+1), pinY))
	}
	return gate{d, inputs + 2}
}

// A half is the heights in one half of a cell: of its rail, its strips' ends, and its contacts.
type half struct {
	rail, outer, inner int32
	contacts           []int32
}

var (
	lower = half{0, 255, 820, []int32{560}}
	upper = half{rowHeight, 2465, 1500, []int32{1725, 2085}}
)

func contact(d *layout.Draft, role byte, x int32, h half) {
	switch role {
	case ' ':
		return
	case 's':
		d.Box(li, box(x-cut/2, h.rail, x+cut/2, h.inner))
	case 'n':
		d.Box(li, box(x-cut/2, h.outer, x+cut/2, h.inner))
	}
	for _, y := range h.contacts {
		d.Box(licon, centred(x, y, cut, cut))
	}
}

func (lib *library) drawTap() {
	d := lib.row("tap", 1)
	d.Box(psdm, box(0, 190, site, 975))
	d.Box(nsdm, box(0, 1395, site, 2530))
	d.Box(tap, box(145, 320, 315, 845))
	d.Box(tap, box(145, 1525, 315, 2400))
	contact(d, 's', track(0), lower)
	contact(d, 's', track(0), upper)
	lib.tap = d
}

const bitWidth = 4 * site

// drawBit draws a memory cell, and the mirrored pair that an array repeats.
func (lib *library) drawBit() {
	bit := lib.gate("bit", "nsn", "nsn")
	for _, x := range []int32{track(1), track(2)} {
		bit.Place(lib.liToMet2, moved(x, pinY))
		bit.Box(met2, box(x-70, 0, x+70, rowHeight))
	}
	bit.Box(met3, centred(bitWidth/2, 2040, bitWidth, 300))
	lib.bitPair = lib.Cell("bit_pair")
	lib.bitPair.Place(bit.Draft, inRow(0, 0))
	lib.bitPair.Place(bit.Draft, inRow(1, 0))
}

// inRow mirrors every other row, so that neighbours share a rail.
func inRow(row, x int32) geom.Transform {
	if row%2 == 1 {
		return geom.Place(geom.MirrorR0, at(x, (row+1)*rowHeight))
	}
	return moved(x, row*rowHeight)
}
