package drc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// RunEach checks each of several cells alone, as a library of standard cells needs, and returns
// one outcome. Each marker's Top names the cell that was being checked.
//
// It asks for a deck for each cell, since that of a script is for one cell only.
// The options may have no window and no shard, and their progress counts cells.
// It is an error if no rule has any input in any of the cells.
func RunEach(ctx context.Context, tops []*layout.Cell, deckFor func(*layout.Cell) (*Deck, error), options Options) (*Outcome, error) {
	switch {
	case len(tops) == 0 || slices.Contains(tops, nil):
		return nil, errors.New("there is no cell to check")
	case options.Window != nil || options.Shard != Shard{}:
		return nil, errors.New("a check of several cells takes no window and no shard")
	}
	l := library{
		Outcome: Outcome{Top: text.Count(len(tops), "top cell"), Unit: tops[0].Layout().Unit(), Extent: geom.Nowhere()},
		kept:    keeper{most: cmp.Or(options.MaxMarkers, DefaultMaxMarkers)}, positions: map[string]int{},
	}
	progress := options.Progress
	options.Progress = nil
	for i, top := range tops {
		deck, err := deckFor(top)
		if err == nil {
			err = l.check(ctx, top, deck, options)
		}
		if err != nil {
			return nil, fmt.Errorf("cell %q: %w", top.Name(), err)
		}
		if progress != nil {
			progress(int64(i+1), int64(len(tops)))
		}
	}
	if len(l.idle) == len(tops) {
		return nil, fmt.Errorf("%w: the cells lack the layers that could violate them; check the deck", ErrNoInput)
	}
	if l.idle != nil {
		l.Warnings = append(l.Warnings, fmt.Sprintf("no rule had any input in %s: %s", text.Count(len(l.idle), "cell"), text.Some(l.idle, 10)))
	}
	l.kept.trim()
	l.Rules = l.kept.rules
	return &l.Outcome, nil
}

// A library sums the outcomes of its cells.
type library struct {
	Outcome
	kept      keeper
	positions map[string]int // of the rules, by id
	idle      []string       // the cells in which no rule had input
}

func (l *library) check(ctx context.Context, top *layout.Cell, deck *Deck, options Options) error {
	o, err := runDeck(ctx, top, deck, options)
	if err != nil {
		return err
	}
	if !o.hadInput() {
		l.idle = append(l.idle, o.Top)
	}
	l.Tops, l.Deck, l.Unchecked, l.Skipped = append(l.Tops, o.Top), o.Deck, o.Unchecked, max(l.Skipped, o.Skipped)
	l.Unset = slices.Compact(slices.Sorted(slices.Values(append(l.Unset, o.Unset...))))
	for _, warning := range o.Warnings {
		if !slices.Contains(l.Warnings, warning) {
			l.Warnings = append(l.Warnings, warning)
		}
	}
	for _, rule := range o.Rules {
		at, known := l.positions[rule.ID]
		if !known {
			at = len(l.kept.rules)
			l.positions[rule.ID] = at
			l.kept.rules = append(l.kept.rules, RuleOutcome{
				ID: rule.ID, Description: rule.Description, Group: rule.Group, Source: rule.Source, NoInput: true,
			})
		}
		for i := range rule.Markers {
			rule.Markers[i].Top = o.Top
		}
		for i := range rule.WaivedMarkers {
			rule.WaivedMarkers[i].Top = o.Top
		}
		l.kept.addWaived(at, rule.WaivedMarkers)
		sum := &l.kept.rules[at]
		sum.NoInput, sum.Count = sum.NoInput && rule.NoInput, sum.Count+rule.Count-int64(len(rule.Markers))
		if sum.Layers == nil {
			sum.Layers = rule.Layers
		}
		l.kept.add(at, rule.Markers, int(rule.Waived))
	}
	return nil
}
