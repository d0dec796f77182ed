// Package drc checks design rules, exactly, in tiles on all cores.
//
// A [Deck] describes the checks, and [Run] applies it to a cell. Build a deck
// in Go from [Layer], or load one written in Starlark with package deck.
// Package report writes the outcome in the formats that flows read.
package drc

import (
	"github.com/layq/layq/internal/expr"
	"github.com/layq/layq/layout"
)

// A Deck is the rules of one process.
type Deck struct {
	Name       string
	Rules      []Rule
	Unchecked  []Unchecked
	LayerNames map[layout.Layer]string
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
