package main

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/format/lyp"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

// styles returns how to draw the layers of the cells that the call is about.
func (s *source) styles(o *drc.Outcome) []render.Style {
	if s.library != nil {
		return s.restyled(render.LayoutStyles(s.top), o)
	}
	return s.restyled(render.DefaultStyles(s.top), o)
}

// restyled applies the flags to some styles. The layers that --layer names are all shown, and no others.
// Without it, the layers that the violations of o lie on are shown too. O may be nil.
func (s *source) restyled(defaults []render.Style, o *drc.Outcome) []render.Style {
	violated := map[layout.Layer]bool{}
	for i := 0; o != nil && i < len(o.Rules); i++ {
		if o.Rules[i].Count > 0 {
			for _, layer := range s.layersOf(&o.Rules[i]) {
				violated[layer] = true
			}
		}
	}
	styles := restyle(defaults, s.properties)
	for i := range styles {
		style := &styles[i]
		style.Hidden = style.Hidden && !violated[style.Layer]
		if s.picked != nil {
			style.Hidden = !slices.Contains(s.picked, style.Layer)
		}
		style.Hidden = style.Hidden || slices.Contains(s.excluded, style.Layer)
		if s.deck != nil {
			style.Name = cmp.Or(style.Name, s.deck.LayerNames[style.Layer])
		}
	}
	return styles
}

// layersOf returns the layers that a violated rule reads. A report database does not
// say, but the rules of a diff are named after their layers.
func (s *source) layersOf(rule *drc.RuleOutcome) []layout.Layer {
	if rule.Layers != nil {
		return rule.Layers
	}
	return slices.DeleteFunc(s.layout.Layers(), func(layer layout.Layer) bool { return layer.String() != rule.ID })
}

// restyle applies layer properties, and takes their order. Layers that they leave out keep their style, and go on top.
func restyle(styles []render.Style, properties lyp.Properties) []render.Style {
	position := func(s render.Style) int { return properties.Find(s.Layer.Number, s.Layer.Datatype) }
	slices.SortStableFunc(styles, func(a, b render.Style) int { return cmp.Compare(uint(position(a)), uint(position(b))) })
	for i := range styles {
		style, at := &styles[i], position(styles[i])
		if at < 0 {
			continue
		}
		entry := &properties[at]
		style.Name, style.Color = cmp.Or(entry.Name, style.Name), visibleOnDark(cmp.Or(entry.Fill, entry.Frame, style.Color))
		style.Hidden = !entry.Visible
		// A stipple would beat against shapes of a few pixels, so its density
		// becomes an opacity. The usual hatching, a quarter painted, keeps the default's.
		style.Fill = min(2*math.Sqrt(entry.Pattern.Density())*style.Fill, 0.8)
	}
	return styles
}

// visibleOnDark whitens a colour that was chosen for a white canvas.
func visibleOnDark(c color.RGBA) color.RGBA {
	const least = 80
	brightness := int(color.GrayModel.Convert(c).(color.Gray).Y)
	if brightness >= least {
		return c
	}
	whiten := func(v uint8) uint8 { return v + uint8(int(255-v)*(least-brightness)/(255-brightness)) }
	return color.RGBA{whiten(c.R), whiten(c.G), whiten(c.B), c.A}
}
