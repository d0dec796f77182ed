package front

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// Given are arguments, by the names of their slots. One that is nil counts as left out.
type Given map[string]any

// A Dialect says how strictly arguments are read. The functions of this package read a deck's.
type Dialect uint8

const (
	// A deck, in Go or Starlark, is refused what must be a slip, such as an empty range or a negative area.
	deck Dialect = iota
	// Script lets through all that the table itself takes, because other people's scripts cannot be mended.
	Script
)

// Apply returns an operation's results: one, or one for each of its parts. The receiver of a function is nil.
func Apply(o *op.Op, receiver *op.Expr, netter op.Netter, given Given) ([]*op.Expr, error) {
	return deck.Apply(o, receiver, netter, given)
}

// Apply is [Apply] in a dialect.
func (d Dialect) Apply(o *op.Op, receiver *op.Expr, netter op.Netter, given Given) ([]*op.Expr, error) {
	var kind shape.Kind
	if receiver != nil {
		kind = receiver.Kind
	}
	args, err := d.bind(o.Name, o.Params, kind, given, nil)
	if err != nil {
		return nil, err
	}
	if UsesNets(o) {
		if netter.Layers() == nil {
			return nil, errors.New("there are no nets yet; connect the layers first")
		}
		args["netter"] = netter
	}
	if d == Script {
		return o.ApplyAll(op.Find, receiver, args)
	}
	return o.ApplyAll(op.FindInDecks, receiver, args)
}

// Extend returns e with more arguments for the operation, or the input, that made it.
func Extend(e *op.Expr, given Given) (extended *op.Expr, err error) {
	var kind shape.Kind
	if e.Receiver != nil {
		kind = e.Receiver.Kind
	}
	if _, layers := e.Reads(); layers != nil {
		return extendInput(e, given)
	}
	args, err := deck.bind(e.Op.Name, e.Op.Params, kind, given, e.Args)
	if err != nil {
		return nil, err
	}
	return e.Op.Apply(e.Receiver, args)
}

// bind turns what was given into the arguments of an operation or a term, on top of some earlier ones.
func (d Dialect) bind(owner string, params []op.Param, receiver shape.Kind, given Given, earlier op.Args) (op.Args, error) {
	slots, args := d.slots(params), op.Args{}
	maps.Copy(args, earlier)
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.ContainsFunc(slots, func(s Slot) bool { return s.Name == name }) {
			return nil, fmt.Errorf("there is no argument %q%s", name, text.Hint(name, Names(slots)))
		}
	}
	for _, slot := range slots {
		value, present := given[slot.Name]
		var err error
		switch {
		case slot.Role == Min:
			err = bindRange(args, slot.Param, given)
		case slot.Required && !present && args[slot.Param.Name] == nil:
			err = fmt.Errorf("the argument %s is missing", slot.Name)
		case slot.Role != Max && (value != nil || slot.Required && present):
			args[slot.Param.Name], err = d.convert(owner, slot, receiver, value)
		}
		if err != nil {
			return nil, err
		}
	}
	return args, nil
}

// bindRange sets a parameter from min and max, unless it is given under its own name.
func bindRange(args op.Args, p op.Param, given Given) (err error) {
	ends := given["min"] != nil || given["max"] != nil
	switch whole := given[p.Name] != nil; {
	case whole && ends:
		return fmt.Errorf("give %s, or min and max, but not both", p.Name)
	case ends || !whole && !p.Optional && args[p.Name] == nil:
		args[p.Name], err = deck.span(p.Type, given["min"], given["max"])
	}
	return err
}

// span returns the range between two ends. Nil, or an infinity on its own side, is no end.
func (d Dialect) span(t op.Type, least, most any) (op.Range, error) {
	r := op.Range{Min: math.Inf(-1), Max: math.Inf(1)}
	var badMin, badMax error
	if least != nil && least != r.Min {
		r.Min, badMin = d.measure("min", t, least)
	}
	if most != nil && most != r.Max {
		r.Max, badMax = d.measure("max", t, most)
	}
	if err := cmp.Or(badMin, badMax); err != nil || d == Script {
		return r, err
	}
	lowest := r.Min
	if t != op.Angles {
		lowest = max(lowest, 0)
	}
	if lowest > r.Max || lowest == r.Max && t != op.Counts && t != op.Ratios {
		return r, fmt.Errorf("nothing is at least %v and less than %v; max must exceed min", lowest, r.Max)
	}
	return r, nil
}
