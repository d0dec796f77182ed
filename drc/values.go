package drc

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A Value is something that a rule has noted on a marker, such as an antenna's ratio.
type Value struct {
	Name  string
	Value any // a finite float64, or a string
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

// isNoWorse reports whether m has a value that was waived, to the digits that a report database keeps. A ratio may
// also have fallen. Of any other number, such as a diode's area or a margin, there is no telling which way is worse.
func (m *Marker) isNoWorse(waived Value) bool {
	i := slices.IndexFunc(m.Values, func(v Value) bool { return v.Name == waived.Name })
	if i < 0 {
		return false
	}
	now, isNumber := m.Values[i].Value.(float64)
	before, wasNumber := waived.Value.(float64)
	if !isNumber || !wasNumber {
		return compareValues(m.Values[i], waived) == 0
	}
	return math.Abs(now-before) <= 1e-9*math.Abs(before) || now < before && isRatio(waived.Name)
}

// isRatio reports whether a name, such as "ratio" or "AR_m1", is that of a ratio and not of its limit.
func isRatio(name string) bool {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	has := func(some ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(some, word) })
	}
	return has("ratio", "ar", "car", "sum") && !has("max", "min", "limit", "threshold", "thr", "margin", "diode")
}

// A subject is what the markers of a rule stand for.
type subject uint8

const (
	ofShapes   subject = iota // the marker shows the whole fault
	ofNetMetal                // the fault is a net's, and the markers are the metal that there is too much of
	ofNet                     // the fault is a net's, and the marker may be any part of it, such as a gate
)

// subjectOf returns what the markers of a result stand for.
func subjectOf(result *op.Expr) (s subject) {
	op.Walk([]*op.Expr{result}, true, func(e *op.Expr) {
		switch e.Op.Name {
		case "antenna_check", "antenna_values":
			s = max(s, ofNetMetal)
		case "evaluate_nets":
			s = ofNet
		}
	})
	return s
}
