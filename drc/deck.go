// Package drc checks design rules, exactly, in tiles on all cores.
//
// A [Deck] describes the checks, and [Run] applies it to a cell. Build a deck
// in Go from [Layer], or load one written in Starlark with package deck.
// Package report writes the outcome in the formats that flows read.
package drc

import (
	"slices"

	"github.com/layq/layq/drc/internal/expr"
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
	for _, e := range expressions(d.Rules) {
		if e.Op == expr.Layer {
			layers = append(layers, layout.Layer{Number: e.Number, Datatype: e.Datatype})
		}
	}
	slices.SortFunc(layers, layout.Layer.Compare)
	return slices.Compact(layers)
}

// expressions returns each expression in the rules once, inputs first.
func expressions(rules []Rule) []*expr.Expr {
	var all []*expr.Expr
	seen := map[*expr.Expr]bool{nil: true}
	var visit func(e *expr.Expr)
	visit = func(e *expr.Expr) {
		if !seen[e] {
			seen[e] = true
			visit(e.A)
			visit(e.B)
			all = append(all, e)
		}
	}
	for _, rule := range rules {
		for _, result := range rule.Results {
			if result != nil {
				visit(result.expression())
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

// A Result is [Polygons], [Edges] or [EdgePairs].
type Result interface{ expression() *expr.Expr }

func (a Polygons) expression() *expr.Expr  { return a.e }
func (a Edges) expression() *expr.Expr     { return a.e }
func (p EdgePairs) expression() *expr.Expr { return p.e }
