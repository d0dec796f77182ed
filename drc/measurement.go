package drc

import (
	"cmp"
	"math"
	"strings"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/text"
)

// A measure is what the layout has, and the limit that it misses, or 0.
type measure struct {
	Quantity
	measured, required float64
}

// measureIn returns the ratio or the density that some values tell of, or else the zero measure.
func measureIn(values []Value) measure {
	var ratio, density measure
	for _, v := range values {
		number, isNumber := v.Value.(float64)
		share, isPercent := number, op.HasWord(v.Name, "percent", "pct") || strings.Contains(v.Name, "%")
		if isPercent {
			share = math.Round(number*1e10) / 1e12
		}
		switch {
		case !isNumber:
		case v.Name == "ratio":
			ratio.Quantity, ratio.measured = Ratio, number
		case v.Name == "max_ratio" || v.Name == "max_ratio_eff": // the latter, which diodes have raised, is sorted last
			ratio.required = number
		case op.HasWord(v.Name, "limit") || v.Name == "min_density" || v.Name == "max_density":
			density.required = share
		case share <= 1 && (op.HasWord(v.Name, "density", "coverage") || isPercent && op.HasWord(v.Name, "ratio")):
			density.Quantity, density.measured = Density, share
		}
	}
	switch {
	case density.Quantity != "":
		return density
	case ratio.Quantity != "":
		return ratio
	}
	return measure{}
}

// measure falls back on the values, since a report database records only those.
func (m *Marker) measure() measure {
	if m.Quantity == "" {
		return measureIn(m.Values)
	}
	return measure{m.Quantity, m.Measured, m.Required}
}

// shortfall is greater for the worse of two markers of one rule.
func (m *Marker) shortfall() float64 { return m.measure().shortfall() }

func (m measure) shortfall() float64 {
	switch {
	case m.required != 0:
		return math.Abs(m.measured/m.required - 1)
	case m.Quantity == Ratio:
		return m.measured
	}
	return 0
}

var quantityUnits = map[Quantity]string{Distance: " um", Length: " um", Area: " um2", Angle: " deg"}

func (m measure) String() string {
	lead, unit, spell := "", quantityUnits[m.Quantity], func(v float64) string { return text.Digits(v, 6) }
	switch m.Quantity {
	case "":
		return ""
	case Ratio:
		lead = "ratio "
	case Density:
		lead, spell = "density ", func(v float64) string { return text.Digits(100*v, 5) + "%" }
	}
	if m.required == 0 {
		return lead + spell(m.measured) + unit
	}
	return lead + spell(m.measured) + unit + " (limit " + spell(m.required) + ")"
}

// Describe says in a few words, which are safe for a terminal, what the layout has at m: "0.12 um (limit 0.14)",
// "ratio 853 (limit 200)", "density 32% (limit 35%)", or a label's text in quotes. Unless it is a ratio or a density,
// the first of the marker's Values follow. It is empty if nothing is known.
func (m *Marker) Describe() string {
	const valuesShown = 3
	measure := m.measure()
	var parts []string
	if m.Kind == LabelMarker {
		parts = append(parts, `"`+text.Terminal(m.Text)+`"`)
	} else if measure.Quantity != "" {
		parts = append(parts, measure.String())
	}
	shown := len(parts) + valuesShown
	for i := 0; i < len(m.Values) && measure.Quantity != Ratio && measure.Quantity != Density; i++ {
		parts = append(parts, m.Values[i].String())
	}
	return text.Some(parts, shown)
}

// worseFirst orders markers of one rule.
func worseFirst(a, b *Marker) int { return cmp.Compare(b.shortfall(), a.shortfall()) }
