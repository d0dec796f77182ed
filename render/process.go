package render

import (
	"cmp"
	"slices"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A process is a stack of layers that the default styles know.
type process struct {
	stack []Style
	// enough is how many of the stack's layers tell the process apart. It takes
	// more if their numbers are low, as those of any layout may be.
	enough   int
	drawing  uint32            // the datatype of what is made
	purposes map[uint32]string // of other datatypes
}

var processes = []process{
	{sky130, 1, 20, map[uint32]string{4: "boundary", 5: "label", 10: "block", 13: "res", 15: "short", 16: "pin", 28: "fill"}},
	{gf180mcu, 6, 0, map[uint32]string{3: "slot", 4: "fill", 10: "label"}},
	{sg13g2, 8, 0, map[uint32]string{2: "pin", 22: "fill", 24: "slit", 25: "text"}},
}

// processOf returns the process that explains most of a file's layers, or nil if none explains over half.
func processOf(layers []model.Layer) (best *process) {
	most := len(layers) / 2
	for i, p := range processes {
		known, explained := 0, 0
		for _, layer := range layers {
			if p.find(layout.Layer(layer)) >= 0 {
				known++
			}
			if slices.ContainsFunc(p.stack, func(s Style) bool { return s.Layer.Number == layer.Number }) {
				explained++
			}
		}
		if known >= p.enough && explained > most {
			best, most = &processes[i], explained
		}
	}
	return best
}

func (p *process) find(layer layout.Layer) int {
	return slices.IndexFunc(p.stack, func(s Style) bool { return s.Layer == layer })
}

// restyle gives the stack's layers their styles and order, and puts the others above them, hidden.
func (p *process) restyle(styles []Style) []Style {
	slices.SortStableFunc(styles, func(a, b Style) int { return cmp.Compare(uint(p.find(a.Layer)), uint(p.find(b.Layer))) })
	for i := range styles {
		style := &styles[i]
		if known := p.find(style.Layer); known >= 0 {
			*style = p.stack[known]
			continue
		}
		style.Hidden = true
		drawn := p.find(layout.Layer{Number: style.Layer.Number, Datatype: p.drawing})
		if purpose := p.purposes[style.Layer.Datatype]; drawn >= 0 && purpose != "" {
			style.Name, style.Color = p.stack[drawn].Name+"."+purpose, p.stack[drawn].Color
		}
	}
	return styles
}
