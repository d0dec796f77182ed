package drc

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// A Value is something that a rule has noted on a marker, such as an antenna's ratio.
type Value struct {
	Name  string
	Value any // a finite float64, or a string
}

// String returns the name and the value, for a terminal: "ratio 853.5".
func (v Value) String() string {
	if number, ok := v.Value.(float64); ok {
		return text.Terminal(v.Name) + " " + text.Digits(number, 6)
	}
	return text.Terminal(fmt.Sprint(v.Name, " ", v.Value))
}

// valuesOf returns a shape's properties, sorted by name.
func valuesOf(props shape.Props) (values []Value) {
	for key, property := range props.All {
		values = append(values, Value{fmt.Sprint(key), lyrdb.ValueOf(property)})
	}
	slices.SortStableFunc(values, func(a, b Value) int { return cmp.Compare(a.Name, b.Name) })
	return slices.CompactFunc(values, func(a, b Value) bool { return a.Name == b.Name }) // as of the keys 1 and "1"
}

// compareValues orders by name, then numbers before texts, and then by value.
func compareValues(a, b Value) int {
	x, _ := a.Value.(float64)
	y, _ := b.Value.(float64)
	s, _ := a.Value.(string)
	t, _ := b.Value.(string)
	return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(s, t), cmp.Compare(x, y))
}

// isNoWorse reports whether m shows the fault that was waived with some values, or a lesser one.
func (m *Marker) isNoWorse(waived []Value) bool {
	if now, before := m.measure(), measureIn(waived); now.Quantity == Density && before.Quantity == Density && before.required != 0 {
		const hair = 1e-9 // a report database keeps only so many digits
		return math.Abs(now.required-before.required) <= hair && now.shortfall() <= before.shortfall()+hair
	}
	return !slices.ContainsFunc(waived, func(v Value) bool { return !m.hasNoWorse(v) })
}

// hasNoWorse reports whether m has a value that was waived, to the digits that a report database keeps. A ratio may
// also have fallen. Of any other number, such as a diode's area or a margin, there is no telling which way is worse.
func (m *Marker) hasNoWorse(waived Value) bool {
	i := slices.IndexFunc(m.Values, func(v Value) bool { return v.Name == waived.Name })
	if i < 0 {
		return false
	}
	now, isNumber := m.Values[i].Value.(float64)
	before, wasNumber := waived.Value.(float64)
	if !isNumber || !wasNumber {
		return compareValues(m.Values[i], waived) == 0
	}
	return math.Abs(now-before) <= 1e-9*math.Abs(before) || now < before && op.IsRatio(waived.Name)
}

// A subject is what the markers of a rule stand for.
type subject uint8

const (
	ofShapes subject = iota // the marker shows the whole fault
	ofWhole                 // the fault is in a sum, and the markers are all that was summed: a net's metal, or a density window
	ofNet                   // the fault is a net's, and the marker may be any part of it, such as a gate
)

// subjectOf returns what the markers of a result stand for.
func subjectOf(result *op.Expr) (s subject) {
	op.Walk([]*op.Expr{result}, true, func(e *op.Expr) {
		if e.Notes != "" {
			s = max(s, ofWhole)
		}
		switch e.Op.Name {
		case "antenna_check", "antenna_values", "with_density", "without_density":
			s = max(s, ofWhole)
		case "evaluate_nets":
			s = ofNet
		}
	})
	return s
}
