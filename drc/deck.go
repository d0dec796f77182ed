// Package drc checks design rules, exactly, in tiles on all cores.
//
// A [Deck] describes the checks, and [Run] applies it to a cell. Build a deck
// in Go from [Layer], or load one written in Starlark with package deck.
// Each operation of docs/operations.md is a method, and takes its options from Using.
// Package report writes the outcome in the formats that flows read.
package drc

//go:generate go run ./internal/gen

import (
	"slices"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/layout"
)

// A Deck is the rules of one process.
type Deck struct {
	Name       string
	Rules      []Rule
	Unchecked  []Unchecked
	LayerNames map[layout.Layer]string
	// Unset names the variables that a script read and that nobody had set. Rules may lie behind them.
	Unset []string
}

// Layers returns the layers that the deck reads, sorted.
func (d *Deck) Layers() []layout.Layer {
	var layers []layout.Layer
	op.Walk(expressions(d.Rules), true, func(e *op.Expr) {
		_, read := e.Reads()
		for _, layer := range read {
			layers = append(layers, layout.Layer(layer))
		}
	})
	slices.SortFunc(layers, layout.Layer.Compare)
	return slices.Compact(layers)
}

// ReadsAllLayers reports whether the deck looks at every layer, as [Extent] does.
// If not, a layout need be opened only with [Deck.Layers].
func (d *Deck) ReadsAllLayers() bool { return d.has(func(e *op.Expr) bool { return e.Op.ReadsAll }) }

// ReadsProperties reports whether the deck reads the properties of a layout's shapes.
func (d *Deck) ReadsProperties() bool {
	return d.has(func(e *op.Expr) bool {
		from, _ := e.Reads()
		return from.Props
	})
}

func (d *Deck) has(wanted func(*op.Expr) bool) (found bool) {
	op.Walk(expressions(d.Rules), true, func(e *op.Expr) { found = found || wanted(e) })
	return found
}

// expressions returns the results of some rules, less any that are faulty.
func expressions(rules []Rule) (all []*op.Expr) {
	for _, rule := range rules {
		for _, result := range rule.Results {
			if result == nil {
				continue
			}
			if e, err := result.handle().Expr(); err == nil {
				all = append(all, e)
			}
		}
	}
	return all
}

// A Rule is violated by everything in its results. Ids are distinct within a deck.
type Rule struct {
	ID, Description, Group string
	Results                []Result
	Source                 string // where the deck states it, as file:line; may be empty
}

// Unchecked names a rule of the process that a deck leaves out.
type Unchecked struct{ ID, Reason string }
