// Package process knows the layers of the open processes: their numbers, their
// usual names, their order in the stack and how to draw them.
package process

import (
	"maps"
	"slices"

	"github.com/layq/layq/internal/model"
)

// A Process is a stack of layers.
type Process struct {
	Name  string
	Stack []Layer // from the substrate up
	// Wiring are the conductors and cuts, from the gate up. Diffusion is left
	// out, because it runs on under a gate and would join source to drain.
	Wiring []Level

	// enough is how many of the stack's layers tell the process apart. It takes
	// more if their numbers are low, as those of any layout may be.
	enough   int
	drawing  uint32            // the datatype of what is made
	purposes map[uint32]string // the names of other datatypes
}

// A Layer is one layer of a process.
type Layer struct {
	model.Layer
	Name   string
	Color  uint32  // as 0xrrggbb
	Fill   float64 // the opacity within shapes
	Hidden bool    // pictures leave it out unless it is asked for
}

// A Level is a conductor or a cut, which joins the levels next to it.
type Level struct {
	Layers []model.Layer
	// Plates are the upper plates of capacitors. A cut that lands on one does not reach the level below.
	Plates []model.Layer
	// Resistors mark the parts of a conductor at which nets end.
	Resistors []model.Layer
	// IfHighest limits the plates to layouts in which this is the highest cut.
	IfHighest bool
}

// All are sky130, gf180mcu and sg13g2.
var All = []*Process{
	{
		"sky130", sky130, sky130Wiring, 1, 20, map[uint32]string{
			4: "boundary", 5: "label", 10: "block", 13: "res", 15: "short", 16: "pin", 28: "fill",
		},
	},
	{"gf180mcu", gf180mcu, gf180mcuWiring, 6, 0, map[uint32]string{3: "slot", 4: "fill", 10: "label"}},
	{"ihp-sg13g2", sg13g2, sg13g2Wiring, 8, 0, map[uint32]string{2: "pin", 22: "fill", 24: "slit", 25: "text"}},
}

// Of returns the process that explains most of a file's layers, or nil if none explains over half.
func Of(layers []model.Layer) (best *Process) {
	most := len(layers) / 2
	for _, p := range All {
		known, explained := 0, 0
		for _, layer := range layers {
			if p.Position(layer) >= 0 {
				known++
			}
			if slices.ContainsFunc(p.Stack, func(l Layer) bool { return l.Number == layer.Number }) {
				explained++
			}
		}
		if known >= p.enough && explained > most {
			best, most = p, explained
		}
	}
	return best
}

// Position returns a layer's position in the stack, or -1.
func (p *Process) Position(layer model.Layer) int {
	return slices.IndexFunc(p.Stack, func(l Layer) bool { return l.Layer == layer })
}

// Drawing returns the layer of that number whose shapes are made.
func (p *Process) Drawing(number uint32) model.Layer {
	return model.Layer{Number: number, Datatype: p.drawing}
}

// Find returns a layer of the stack, or another purpose of one, such as met1.pin.
func (p *Process) Find(layer model.Layer) (_ Layer, found bool) {
	if i := p.Position(layer); i >= 0 {
		return p.Stack[i], true
	}
	i, purpose := p.Position(model.Layer{Number: layer.Number, Datatype: p.drawing}), p.purposes[layer.Datatype]
	if i < 0 || purpose == "" {
		return Layer{}, false
	}
	return Layer{Layer: layer, Name: p.Stack[i].Name + "." + purpose, Color: p.Stack[i].Color, Hidden: true}, true
}

// Layers returns all that [Process.Find] finds: the stack, and then the other purposes.
func (p *Process) Layers() []Layer {
	layers := slices.Clone(p.Stack)
	for _, drawn := range p.Stack {
		for _, datatype := range slices.Sorted(maps.Keys(p.purposes)) {
			if layer := (model.Layer{Number: drawn.Number, Datatype: datatype}); drawn.Datatype == p.drawing && p.Position(layer) < 0 {
				other, _ := p.Find(layer)
				layers = append(layers, other)
			}
		}
	}
	return layers
}
