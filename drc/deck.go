// Package drc checks design rules, exactly, in tiles on all cores.
//
// A [Deck] describes the checks, and [Run] applies it to a cell. Build a deck
// in Go from [Layer], or load one written in Starlark with package deck.
// Package report writes the outcome in the formats that flows read.
package drc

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
}

// Unchecked names a rule of the process that a deck leaves out.
type Unchecked struct{ ID, Reason string }

// A Result is [Polygons], [Edges], [EdgePairs] or [Labels].
type Result interface{ handle() op.Handle }

// Labels describe a set of texts, each at a point.
type Labels op.Handle

func (a Polygons) handle() op.Handle  { return op.Handle(a) }
func (a Edges) handle() op.Handle     { return op.Handle(a) }
func (p EdgePairs) handle() op.Handle { return op.Handle(p) }
func (l Labels) handle() op.Handle    { return op.Handle(l) }

// apply applies the operation of that name. An argument that is a layer is given as a Result.
func apply(receiver Result, name string, args op.Args) op.Handle {
	e, err := receiver.handle().Expr()
	for key, value := range args {
		if layer, isLayer := value.(Result); isLayer && err == nil {
			args[key], err = layer.handle().Expr()
		}
	}
	if err != nil {
		return op.HandleOf(nil, err)
	}
	return op.HandleOf(op.FindInDecks(name, e.Kind).Apply(e, args))
}
