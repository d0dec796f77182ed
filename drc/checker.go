package drc

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A Checker keeps the violations of a cell up to date while its layout is edited. They
// are always those that [Run] would find. Its methods are for one goroutine.
//
// An update costs what the edits reach. It costs a whole check if they change the cell's extent, use a layer for the first time
// or the last, bring its first slanted edge, add a cell or a shape of no area, or may change the answer to a question of the deck's.
type Checker struct {
	load    DeckLoader
	options Options
	now     *liveRun // that the last update ended with
	broken  bool     // an update has failed since, and left it half changed
}

// A DeckLoader returns the deck for a cell. A deck may choose its rules by what it
// finds there, so a [Checker] loads it again when it must. Pass the context on.
type DeckLoader func(ctx context.Context, top *layout.Cell) (*Deck, error)

// A Violation is a marker with its rule.
type Violation struct {
	Rule string // its id
	Marker
}

// Changes are what an update has found, in the order of the rules' ids. Waived markers are left out.
type Changes struct{ New, Mended []Violation }

// NewChecker checks a cell, which takes a few times as long as [Run], and has its errors. Close the checker after use.
func NewChecker(ctx context.Context, top *layout.Cell, load DeckLoader, options Options) (*Checker, error) {
	switch {
	case top == nil || load == nil:
		return nil, errors.New("there is no cell, or no deck, to check")
	case options.Shard != Shard{} || options.Profile:
		return nil, errors.New("a checker can neither be a shard nor be profiled")
	}
	now, err := newLiveRun(ctx, top, load, options)
	if err != nil {
		return nil, err
	}
	if !now.outcome.hadInput() {
		now.close()
		return nil, noInput(top.Name())
	}
	options.Progress = nil
	return &Checker{load: load, options: options, now: now}, nil
}

// Update checks a later state of the cell, or an earlier one, as a [layout.Editor] gives it. Any other
// cell will do too, but costs a whole check. After an error the checker has the violations that it had.
func (c *Checker) Update(ctx context.Context, top *layout.Cell) (Changes, error) {
	if top == nil {
		return Changes{}, errors.New("there is no cell to check")
	}
	before := c.now
	was := before.tops[0]
	if !c.broken {
		c.broken = true
		advanced, err := before.advance(ctx, model.Unwrap(top))
		if err != nil {
			return Changes{}, err
		}
		if advanced {
			changes, err := changesOf(ctx, seen{before, was, before.replaced()}, seen{before, model.Unwrap(top), before.staged})
			if err == nil {
				before.commit(model.Unwrap(top))
				c.broken = false
			}
			return changes, err
		}
	}
	after, err := newLiveRun(ctx, top, c.load, c.options)
	if err != nil {
		return Changes{}, err
	}
	changes, err := changesOf(ctx, seen{before, was, before.found}, seen{after, after.tops[0], after.found})
	if err != nil {
		after.close()
		return Changes{}, err
	}
	before.close()
	c.now, c.broken = after, false
	return changes, nil
}

// Violations returns the number of violations that are not waived.
func (c *Checker) Violations() int64 { return c.now.count }

// Outcome returns what [Run] would for the cell as it was last checked. It takes time for each marker.
func (c *Checker) Outcome(ctx context.Context) (*Outcome, error) {
	r := *c.now.run
	r.outcome = new(*r.outcome)
	r.outcome.Rules = slices.Clone(r.outcome.Rules)
	if !r.outcome.hadInput() {
		return nil, noInput(r.outcome.Top)
	}
	kept := keeper{rules: r.outcome.Rules, most: r.MaxMarkers}
	for _, lists := range c.now.found {
		for _, list := range lists {
			kept.add(list.rule, list.markers, list.waived)
			kept.addWaived(list.rule, list.listed)
		}
	}
	r.conclude(&kept)
	if err := cmp.Or(r.nameCells(ctx), r.name(ctx, c.now.deck)); err != nil {
		return nil, err
	}
	return r.outcome, nil
}

// Close frees what the checker has stored.
func (c *Checker) Close() { c.now.close() }

// A ruled marker has the number of its rule in one run.
type ruled struct {
	rule int
	Violation
}

// seen is some markers that a run has found in one state of its cell.
type seen struct {
	run     *liveRun
	top     *model.Cell
	markers findings
}

// changesOf compares some markers with those that have taken their place.
func changesOf(ctx context.Context, before, after seen) (Changes, error) {
	old, fresh := before.sorted(), after.sorted()
	var mended, added []ruled
	for len(old) > 0 && len(fresh) > 0 {
		switch order := compareViolations(old[0], fresh[0]); {
		case order < 0:
			mended, old = append(mended, old[0]), old[1:]
		case order > 0:
			added, fresh = append(added, fresh[0]), fresh[1:]
		default:
			old, fresh = old[1:], fresh[1:]
		}
	}
	var changes Changes
	var errs [2]error
	changes.Mended, errs[0] = before.inCells(ctx, append(mended, old...))
	changes.New, errs[1] = after.inCells(ctx, append(added, fresh...))
	if err := cmp.Or(errs[:]...); err != nil {
		return Changes{}, err
	}
	return changes, nil
}

func compareViolations(a, b ruled) int {
	if a.Rule != b.Rule {
		return cmp.Compare(a.Rule, b.Rule)
	}
	return compareMarkers(a.Marker, b.Marker)
}

func (s seen) sorted() (all []ruled) {
	for _, lists := range s.markers {
		for _, list := range lists {
			for _, m := range list.markers {
				all = append(all, ruled{list.rule, Violation{s.run.rules[list.rule].ID, m}})
			}
		}
	}
	slices.SortFunc(all, compareViolations)
	return all
}

// inCells returns some markers, each with its cell.
func (s seen) inCells(ctx context.Context, markers []ruled) (all []Violation, err error) {
	r, top := s.run, s.top
	var f *cellFinder
	outlines, flat := new(outlineTrees), len(markers) > 0 && isFlat(top)
	for i, m := range markers {
		if i == 0 || m.rule != markers[i-1].rule {
			f = newCellFinder(top, r.layers[m.rule], outlines)
			f.flat = flat || r.subjects[m.rule] != ofShapes
		}
		if err := f.name(ctx, &m.Marker); err != nil {
			return nil, err
		}
		all = append(all, m.Violation)
	}
	return all, nil
}
