package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
)

// comment returns a method's comment: what it returns, in the names of its parameters, and then the options that Using adds.
func (m *method) comment() string {
	text := m.name + " returns " + m.returns() + "."
	if m.isCheck() {
		text += " The options choose the metric and shielding."
	}
	var list string
	for _, slot := range front.Slots(m.Params) {
		if meaning := m.meaning(slot); meaning != "" {
			item := wrap("//     ", fmt.Sprintf("%q (%s): %s", slot.Name, goValues(slot), meaning))
			list += "\n//   - " + strings.TrimPrefix(item, "//     ")
		}
	}
	if list == "" {
		return wrap("// ", text)
	}
	return wrap("// ", text) + "\n//\n// [" + typeNames[m.gives] + ".Using] takes:" + list
}

func (m *method) isCheck() bool {
	return slices.ContainsFunc(m.Params, func(p op.Param) bool { return p.Name == "metric" })
}

var otherLayer = regexp.MustCompile(`the other layer|the other$`)

func (m *method) returns() string {
	own := cmp.Or(returned[typeNames[m.on]+"."+m.name], returned[typeNames[m.on]+"."+exported(m.Name)], returned[exported(m.Name)])
	if own != "" {
		return own
	}
	// The inverse of a filter by a range.
	if filter, inverse := strings.CutPrefix(m.Name, "without_"); inverse && op.FindInDecks("with_"+filter, m.on) != nil {
		return fmt.Sprintf("the %s that [%s.%s] does not, for the same min and max", m.on, typeNames[m.on], exported("with_"+filter))
	}
	return strings.NewReplacer("a distance", "distance", "this one", "a").Replace(otherLayer.ReplaceAllString(m.Doc, "other"))
}

// meaning returns what an option does, or "" if the slot is no option of the method.
func (m *method) meaning(slot front.Slot) string {
	taken := slices.ContainsFunc(m.args, func(arg string) bool { return strings.HasPrefix(arg, strconv.Quote(slot.Param.Name)+":") })
	if taken || !slot.Param.Optional || slot.Name == "metric" || slot.Role == front.Shielded || slices.Contains(refused[m.on], slot.Name) {
		return ""
	}
	for _, key := range []string{m.Name + "." + slot.Name, slot.Name} {
		if meaning, found := options[key]; found {
			return meaning
		}
	}
	return unexplained
}

const unexplained = "see docs/operations.md"

// goValues says which Go values an option takes.
func goValues(slot front.Slot) string {
	switch p := slot.Param; {
	case p.Type == op.Flag:
		return "bool"
	case p.Type == op.Layer:
		return "Polygons"
	case p.Type == op.Text:
		return "string"
	case p.Type == op.Word:
		return front.Choices(slot.Name, p.Words)
	case p.Type == op.Count || p.Type == op.Counts:
		return "int"
	case p.Type == op.Distances || p.Type == op.Numbers:
		return "float64, or [2]float64 for x and y"
	case p.Type.IsRange() && slot.Role == front.Whole:
		return "float64, or [2]float64 for a range"
	case p.Type == op.Value:
		return map[string]string{"diodes": "[]any", "variables": "map[string]any", "prop": "int or string", "keys": "[]any"}[p.Name]
	}
	return "float64"
}
