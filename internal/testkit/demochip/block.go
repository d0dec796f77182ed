package demochip

import (
	"fmt"
	"math/rand/v2"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// A plan is a block's size. From the left it has ports, a ground strap, logic,
// a channel, memory and a power strap.
type plan struct {
	sites, rows int32 // of logic; rows are even
	bits        int32 // in a word of memory
}

const (
	tapPitch = 30 // sites
	channel  = 10 * site
	strapGap = 2000 // from the cells to a strap's middle
	margin   = 5000
)

func (p plan) memory() geom.Rect {
	left := p.sites*site + channel
	return box(left, 0, left+p.bits*bitWidth, p.rows*rowHeight)
}

func (p plan) frame() geom.Rect { return p.memory().Union(geom.Rect{}).Grow(margin) }

func (p plan) draw(lib *library, name string, seed uint64) *layout.Draft {
	d := lib.Cell(name)
	d.Box(frame, p.frame())
	d.Place(p.drawMemory(lib, name+"_memory"), moved(p.memory().MinX, 0))
	p.drawSupply(lib, d, "VGND", 0, -strapGap)
	p.drawSupply(lib, d, "VPWR", 1, p.memory().MaxX+strapGap)

	r := newRouter(lib, d, rand.New(rand.NewPCG(seed, 0)), p.rows)
	for row := range p.rows {
		p.placeRow(r, row)
	}
	r.route()
	return d
}

func (p plan) drawMemory(lib *library, name string) *layout.Draft {
	d := lib.Cell(name)
	d.PlaceArray(lib.bitPair, moved(0, 0), grid(p.bits, p.rows/2, bitWidth, 2*rowHeight))
	d.Box(memoryCore, box(0, 0, p.bits*bitWidth, p.rows*rowHeight).Grow(500))
	for i := range p.bits {
		d.Label(labelsOf(met2), fmt.Sprintf("bl[%d]", i), at(i*bitWidth+track(1), 0))
	}
	for row := range p.rows {
		d.Label(labelsOf(met3), fmt.Sprintf("wl[%d]", row), inRow(row, 0).Point(at(0, 2040)))
	}
	return d
}

// drawSupply joins every other rail, from the first, to a strap at x, and that to a bar of met5.
func (p plan) drawSupply(lib *library, d *layout.Draft, net string, first, x int32) {
	const strap = 1600
	height, right := p.rows*rowHeight, p.memory().MaxX
	for rail := first; rail <= p.rows; rail += 2 {
		y := rail * rowHeight
		d.Box(met1, box(min(x-strap/2, 0), y-railWidth/2, max(x+strap/2, right), y+railWidth/2))
		d.PlaceArray(lib.met1ToMet2, moved(x-site, y), grid(3, 1, site, 0))
	}
	bar := -strapGap + first*(height+2*strapGap)
	wire(d, met2, strap, at(x, -strapGap), at(x, height+strapGap))
	wire(d, met4, strap, at(x, -strapGap), at(x, height+strapGap))
	wire(d, met5, strap, at(-strapGap, bar), at(right+strapGap, bar))
	for _, stack := range []*layout.Draft{lib.met2ToMet3, lib.met3ToMet4, lib.met4ToMet5} {
		d.Place(stack, moved(x, bar))
	}
	d.Label(labelsOf(met5), net, at(right/2, bar))
}

// placeRow fills a row with gates at random between taps, and tells the router of their pins.
func (p plan) placeRow(r *router, row int32) {
	y := inRow(row, 0).Point(at(0, pinY)).Y
	for i := int32(0); i < p.sites; {
		g := r.lib.gates[r.IntN(len(r.lib.gates))]
		switch room := min(tapPitch-i%tapPitch, p.sites-i); {
		case i%tapPitch == 0:
			g = gate{r.lib.tap, 1}
		case g.sites > room:
			g = gate{r.lib.fill, 1}
		default:
			for input := range g.sites - 2 {
				r.inputs[at(track(i+1+input), y)] = true
			}
			r.outputs = append(r.outputs, at(track(i+g.sites-1), y))
		}
		r.block.Place(g.Draft, inRow(row, i*site))
		i += g.sites
	}
}
