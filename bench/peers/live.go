package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// raceLive times a checker, when it is made and after each of some random edits, against a fresh run.
func (t *track) raceLive(ctx context.Context) error {
	const edits = 101
	layer, err := t.chosenLayer()
	if err != nil {
		return err
	}
	rules, err := deck.Load(ctx, cmp.Or(t.deck, "sky130"), deck.Options{})
	if err != nil {
		return err
	}
	var checker *drc.Checker
	first := least(1, func() {
		checker, err = drc.NewChecker(ctx, t.top, func(context.Context, *layout.Cell) (*drc.Deck, error) { return rules, nil }, drc.Options{})
	})
	if err != nil {
		return err
	}
	defer checker.Close()

	editor, top, rng := layout.NewEditor(t.top.Layout()), t.top, rand.New(rand.NewPCG(1, 1))
	inner, side := top.Extent().Grow(-min(top.Extent().Width(), top.Extent().Height())/10), int64(0.2/top.Layout().Unit())
	var waits [2][]float64 // of drawing, and of moving placements
	for i := 0; i < 2*edits && err == nil; i++ {
		at := geom.Point{X: inner.MinX + int32(rng.Int64N(inner.Width()+1)), Y: inner.MinY + int32(rng.Int64N(inner.Height()+1))}
		box := geom.RectOf(at, at).Grow(side)
		waits[i%2] = append(waits[i%2], least(1, func() {
			if i%2 == 0 {
				_, err = editor.AddBox(top.Name(), layer, box)
			} else {
				err = shift(ctx, editor, top, box, side)
			}
			top, _ = editor.Layout().Top(top.Name())
			_, checkErr := checker.Update(ctx, top)
			err = cmp.Or(err, checkErr)
		}))
	}
	var outcome *drc.Outcome
	fresh := least(t.runs, func() {
		if err == nil {
			outcome, err = drc.Run(ctx, top, rules, drc.Options{})
		}
	})
	if err != nil {
		return err
	}
	if outcome.Violations() != checker.Violations() {
		return fmt.Errorf("the checker has %d violations, and a fresh run %d", checker.Violations(), outcome.Violations())
	}
	t.printRatio(t.work+", making the checker", "a fresh run", fresh, first)
	for i, work := range []string{"drawing a box", "moving a placement"} {
		slices.Sort(waits[i])
		t.printRatio(t.work+", "+work, "a fresh run", fresh, waits[i][edits/2])
	}
	return nil
}

// shift moves the first placement that touches a window.
func shift(ctx context.Context, editor *layout.Editor, top *layout.Cell, window geom.Rect, by int64) error {
	for placement, err := range top.Placements(ctx, window) {
		return cmp.Or(err, editor.Move(geom.Transform{}.Moved(by, 0), placement.ID))
	}
	return nil
}
