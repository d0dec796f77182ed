// Package front spells the table of operations for Go, Starlark and Ruby. Each gives
// an operation's arguments by name, and has them converted and checked here.
//
// An argument is nil, a bool, int64, float64 or string, an []any or map[any]any
// of arguments, an *op.Expr, an *op.Term, or a [Foreign].
package front

import (
	"slices"
	"unicode"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

// A Slot is one argument, as Go and Starlark name it. Most parameters have one.
type Slot struct {
	Name                 string
	Param                op.Param
	Role                 Role
	Positional, Required bool
}

// A Role is how a slot gives its parameter a value.
type Role uint8

// A slot may hold:
const (
	Whole    Role = iota // the value itself
	Min                  // the lower end of a range
	Max                  // its upper end
	Shielded             // true or false, for the first or the second of two words
)

// Slots returns the arguments for some parameters. The positional ones come first, in order.
func Slots(params []op.Param) []Slot {
	var positional, named []Slot
	for _, p := range params {
		slot := Slot{Name: Unreserved(p.Name), Param: p, Positional: !p.Named, Required: !p.Named && !p.Optional}
		switch {
		case p.Name == "netter":
		case p.Name == "metric":
			positional = append(positional, Slot{Name: "metric", Param: p, Positional: true})
		case p.Name == "shielding":
			positional = append(positional, Slot{Name: "shielded", Param: p, Role: Shielded, Positional: true})
		case p.Named:
			named = append(named, slot)
		case p.Type.IsRange() && RangeOf(positional) == nil:
			positional = append(positional, Slot{Name: "min", Param: p, Role: Min, Positional: true})
			positional = append(positional, Slot{Name: "max", Param: p, Role: Max, Positional: true})
			named = append(named, Slot{Name: slot.Name, Param: p})
		default:
			positional = append(positional, slot)
		}
	}
	return append(positional, named...)
}

// slots returns the arguments for some parameters. A script has one for each, under the table's name for it.
func (d Dialect) slots(params []op.Param) []Slot {
	if d == deck {
		return Slots(params)
	}
	slots := make([]Slot, len(params))
	for i, p := range params {
		slots[i] = Slot{Name: p.Name, Param: p, Required: !p.Named && !p.Optional}
	}
	return slots
}

// RangeOf returns the parameter that the slots min and max fill, or nil.
func RangeOf(slots []Slot) *op.Param {
	if i := slices.IndexFunc(slots, func(s Slot) bool { return s.Role == Min }); i >= 0 {
		return &slots[i].Param
	}
	return nil
}

// Names returns the names of some slots.
func Names(slots []Slot) (names []string) {
	for _, slot := range slots {
		names = append(names, slot.Name)
	}
	return names
}

// Unreserved returns a name, followed by an underscore if Starlark has a use for it.
func Unreserved(name string) string {
	if slices.Contains([]string{"and", "or", "not", "in", "as", "from", "with"}, name) {
		return name + "_"
	}
	return name
}

// Kinds are the receivers, beginning with none, which is that of a function.
var Kinds = []shape.Kind{0, shape.Polygons, shape.Edges, shape.Pairs, shape.Labels}

// Operations returns those that decks have on a kind of receiver, or on none, in the table's order.
func Operations(on shape.Kind) []*op.Op {
	return slices.DeleteFunc(slices.Clone(op.All()), func(o *op.Op) bool { return op.FindInDecks(o.Name, on) != o })
}

// OperationNames returns the names of the [Operations], with their aliases, as a deck writes them.
func OperationNames(on shape.Kind) (names []string) {
	for _, o := range Operations(on) {
		names = append(names, Spellings(o.Name, o.Aliases)...)
	}
	return names
}

// Spellings returns those of an entry's names that are no operators, as a deck writes them.
func Spellings(name string, aliases []string) (names []string) {
	for _, name := range append([]string{name}, aliases...) {
		if unicode.IsLetter(rune(name[0])) {
			names = append(names, Unreserved(name))
		}
	}
	return names
}

// UsesNets reports whether an operation needs to know what is connected.
func UsesNets(o *op.Op) bool {
	return slices.ContainsFunc(o.Params, func(p op.Param) bool { return p.Name == "netter" })
}
