package render

import (
	"cmp"
	"slices"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
)

// inProcess gives the layers of p's stack their styles and order, and puts the others above them, hidden.
func inProcess(p *process.Process, styles []Style) []Style {
	position := func(s Style) int { return p.Position(model.Layer(s.Layer)) }
	slices.SortStableFunc(styles, func(a, b Style) int { return cmp.Compare(uint(position(a)), uint(position(b))) })
	for i := range styles {
		style := &styles[i]
		known, found := p.Find(model.Layer(style.Layer))
		style.Hidden = !found || known.Hidden
		if found {
			style.Name, style.Color = known.Name, rgb(known.Color)
		}
		if position(*style) >= 0 {
			style.Fill = known.Fill
		}
	}
	return styles
}
