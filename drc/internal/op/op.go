// Package op is every operation on layers, in one table. An entry gives the
// operation's name, kinds, parameters, a line of documentation and its kernel.
// Go, Starlark, Ruby and the reference page all draw on the table.
//
// Applying an operation only makes an [Expr], which is in micrometres and apart
// from any layout. A [Session] turns expressions into the engine's nodes, and runs them.
package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
)

// An Op is one entry of the table.
type Op struct {
	Name    string // KLayout's
	Aliases []string
	On      shape.Kind // the receivers that it takes; 0 for a function, which has none
	Params  []Param
	Doc     string // what it gives, in one line

	// Gives is the kind of the result; 0 for the receiver's. GivesFor overrides it where that depends on the arguments.
	Gives    shape.Kind
	GivesFor func(e *Expr) shape.Kind

	// InPlace names the variant by which a KLayout script changes the receiver itself.
	InPlace string
	// Parts are for an operation with several results, such as split_inside. They
	// name the entries that give those from the same arguments. Such an entry has no Build.
	Parts []string
	// DecksOnly marks an operation that only Go and Starlark have. There it hides another of its name.
	DecksOnly bool

	Selects  bool                // its results are some of the receiver's shapes
	KeepsRaw bool                // its result is raw if its receiver is
	RawFor   func(e *Expr) bool  // whether its result is raw, where that depends on the arguments
	ReadsAll bool                // it reads every layer of the layout
	Gauge    func(e *Expr) Gauge // what its markers measure, if that is not the usual for their kind

	// Build adds to the graph the kernels that say what the operation means. Quicker ways are among the [rewrites].
	Build func(c *Call) *engine.Node
}

// A Param is one parameter of an operation.
type Param struct {
	Name     string
	Type     Type
	Optional bool
	// Named marks an option, which is optional and is given by its name, never by
	// position. In a script, a Flag or a Word is a bare word, and any other is a function: angle_limit(45).
	Named bool

	Kinds shape.Kind // of a Layer; 0 for the receiver's
	// Passive marks a Layer that only picks or takes away, and lends the result none of its shapes.
	Passive bool
	Words   []string // that a Word may be; the first is its default
}

// A Type says what values a parameter takes, and in which unit.
type Type uint8

// The types, each with the Go type of its value in [Args].
const (
	Layer     Type = iota // *Expr
	Distance              // float64 in micrometres, of either sign
	Limit                 // float64 in micrometres, above zero: a distance to keep, or a grid
	Distances             // []float64 in micrometres: one for both axes, or one for each
	Number                // float64
	Count                 // float64, whole and not negative
	Numbers               // []float64: one for both axes, or one for each
	Flag                  // bool
	Word                  // string, one of the parameter's Words
	Text                  // string
	Lengths               // Range in micrometres
	Areas                 // Range in square micrometres
	Counts                // Range of whole numbers
	Angles                // Range in degrees
	Ratios                // Range
	Value                 // anything else, as the entry documents. If it holds layers, it is a Composite
)

// IsRange reports whether the type's values are a [Range].
func (t Type) IsRange() bool { return Lengths <= t && t <= Ratios }

// Option returns a named parameter.
func Option(name string, t Type, words ...string) Param {
	return Param{Name: name, Type: t, Named: true, Optional: true, Words: words}
}

// All returns the table, in the order of the reference page.
func All() []*Op { return table }

// Find returns the operation that a KLayout script means by a name, on a kind of receiver or on none; or nil.
func Find(name string, on shape.Kind) *Op { return find(name, on, false) }

// FindInDecks is like Find, for Go and Starlark.
func FindInDecks(name string, on shape.Kind) *Op {
	if o := find(name, on, true); o != nil {
		return o
	}
	return Find(name, on)
}

func find(name string, on shape.Kind, decksOnly bool) *Op {
	for _, o := range byName[name] {
		if (o.On&on != 0 || o.On == on) && o.DecksOnly == decksOnly {
			return o
		}
	}
	return nil
}

var byName = func() map[string][]*Op {
	named := map[string][]*Op{}
	for _, o := range table {
		for _, name := range append([]string{o.Name}, o.Aliases...) {
			named[name] = append(named[name], o)
		}
	}
	return named
}()

// withInverse returns an operation that picks shapes, and its inverse, which picks the others.
// The entry's build function learns which it is from [Call.Inverse].
func withInverse(o Op, name, doc string) []*Op {
	o.Selects = true
	inverse, build := o, o.Build
	inverse.Name, inverse.Doc, inverse.Aliases = name, doc, nil
	if o.InPlace != "" {
		inverse.InPlace = "select_" + name
	}
	inverse.Build = func(c *Call) *engine.Node {
		c.Inverse = true
		return build(c)
	}
	return []*Op{&o, &inverse}
}

// withSplit adds to an operation and its inverse the entry that gives both.
func withSplit(pair []*Op, name string) []*Op {
	return append(slices.Clip(pair), &Op{
		Name: name, On: pair[0].On, Params: pair[0].Params, Parts: []string{pair[0].Name, pair[1].Name},
		Doc: "two results: " + pair[0].Name + " and " + pair[1].Name,
	})
}
