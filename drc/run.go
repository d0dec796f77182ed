package drc

import (
	"context"
	"errors"

	"github.com/layq/layq/layout"
)

var errUnbuilt = errors.New("the checker is not built yet")

// Layers returns the layers that the deck reads, sorted.
func (d *Deck) Layers() []layout.Layer { return nil }

// Run checks top against deck. It is an error if no rule is selected, or none has any input.
func Run(ctx context.Context, top *layout.Cell, deck *Deck, options Options) (*Outcome, error) {
	return nil, errUnbuilt
}

// Merge joins the outcomes of all shards of one run. It refuses parts that are missing, doubled or foreign.
func Merge(parts ...*Outcome) (*Outcome, error) { return nil, errUnbuilt }

// DiffOptions narrow and tune a comparison.
type DiffOptions struct {
	Options           // all but Select, which sees one rule "L/D" for each layer, as usual
	Tolerance float64 // differences no wider than this, in micrometres, are dropped
}

// Diff returns the geometric XOR of a and b, with one rule "L/D" for each layer
// and one marker for each merged polygon, on the finer of the two grids.
func Diff(ctx context.Context, a, b *layout.Cell, options DiffOptions) (*Outcome, error) {
	return nil, errUnbuilt
}
