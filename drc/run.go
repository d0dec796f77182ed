package drc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/expr"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Run checks top against deck. It is an error if no rule is selected, or none has any input.
func Run(ctx context.Context, top *layout.Cell, deck *Deck, options Options) (*Outcome, error) {
	if top == nil || deck == nil {
		return nil, errors.New("there is no cell, or no deck, to check")
	}
	rules, err := selected(deck.Rules, options.Select)
	if err != nil {
		return nil, err
	}
	r, err := newRun(rules, options, model.Unwrap(top))
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.outcome.Rules, func(rule RuleOutcome) bool { return !rule.NoInput }) {
		return nil, fmt.Errorf("no rule has any input: cell %q lacks the layers that could violate them; check the deck and the top cell", top.Name())
	}
	r.outcome.Deck, r.outcome.Unchecked, r.outcome.Skipped = deck.Name, slices.Clone(deck.Unchecked), len(deck.Rules)-len(rules)
	if err := r.collect(ctx); err != nil {
		return nil, err
	}
	if err := r.nameCells(ctx); err != nil {
		return nil, err
	}
	return r.outcome, nil
}

func selected(rules []Rule, selects func(Rule) bool) ([]Rule, error) {
	if len(rules) == 0 {
		return nil, errors.New("the deck has no rules")
	}
	seen := map[string]bool{}
	for _, rule := range rules {
		if seen[rule.ID] {
			return nil, fmt.Errorf("two rules have the id %q", rule.ID)
		}
		if seen[rule.ID] = true; len(rule.Results) == 0 || slices.Contains(rule.Results, nil) {
			return nil, fmt.Errorf("rule %q has no result to check", rule.ID)
		}
	}
	if selects != nil {
		rules = slices.DeleteFunc(slices.Clone(rules), func(rule Rule) bool { return !selects(rule) })
	}
	if len(rules) == 0 {
		return nil, errors.New("no rule is selected")
	}
	return rules, nil
}

// A run is rules planned for a cell, or for two that are compared.
type run struct {
	Options
	rules   []Rule
	tops    []*model.Cell
	plan    *engine.Plan
	job     engine.Job
	outputs [][]output        // by the plan's result
	layers  [][]model.LayerID // by rule: those whose shapes make its markers
	outcome *Outcome
}

// An output is one use of a result by a rule.
type output struct {
	rule int
	gauge
}

func newRun(rules []Rule, options Options, tops ...*model.Cell) (*run, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	plan, err := engine.NewPlan(tops...)
	if err != nil {
		return nil, err
	}
	options.MaxMarkers = cmp.Or(options.MaxMarkers, DefaultMaxMarkers)
	r := &run{Options: options, rules: rules, tops: tops, plan: plan, layers: make([][]model.LayerID, len(rules))}
	r.outcome = &Outcome{Top: tops[0].Name, Unit: plan.Unit, Extent: plan.Extent, Window: options.Window, Shard: options.Shard}
	r.job = engine.Job{
		Shard: max(options.Shard.Index-1, 0), Shards: max(options.Shard.Count, 1),
		Tile: options.Tile, Threads: options.Threads, Progress: options.Progress,
	}
	if window := options.Window; window != nil {
		if !window.Touches(plan.Extent) {
			return nil, fmt.Errorf("the window %v misses the layout, which spans %v in database units", *window, plan.Extent)
		}
		r.job.Within = []geom.Rect{*window}
	}
	for i, rule := range rules {
		r.outcome.Rules = append(r.outcome.Rules, RuleOutcome{ID: rule.ID, Description: rule.Description, Group: rule.Group, NoInput: true})
		for _, result := range rule.Results {
			if err := r.add(i, result.expression()); err != nil {
				return nil, fmt.Errorf("rule %q: %w", rule.ID, err)
			}
		}
	}
	return r, nil
}

func (o *Options) validate() error {
	switch s := o.Shard; {
	case s != Shard{} && (s.Index < 1 || s.Index > s.Count):
		return fmt.Errorf("there is no shard %d of %d; they count from 1", s.Index, s.Count)
	case o.Tile < 0 || math.IsNaN(o.Tile):
		return fmt.Errorf("a tile cannot have a side of %g um", o.Tile)
	case o.MaxMarkers < 0:
		return fmt.Errorf("cannot keep %d markers", o.MaxMarkers)
	}
	return nil
}

func (r *run) add(rule int, e *expr.Expr) error {
	result, err := r.plan.Add(e)
	if err != nil || result.Number < 0 {
		return err
	}
	if result.Number == len(r.outputs) {
		r.outputs = append(r.outputs, nil)
	}
	r.outputs[result.Number] = append(r.outputs[result.Number], output{rule, gaugeOf(e, r.plan.Unit)})
	r.layers[rule], r.outcome.Rules[rule].NoInput = append(r.layers[rule], result.Layers...), false
	for _, warning := range result.Warnings {
		if warning = fmt.Sprintf("rule %q: %s", r.rules[rule].ID, warning); !slices.Contains(r.outcome.Warnings, warning) {
			r.outcome.Warnings = append(r.outcome.Warnings, warning)
		}
	}
	return nil
}

// find gives each marker to take, once, in any order and from any goroutine.
func (r *run) find(ctx context.Context, take func(rule int, markers []Marker) error) error {
	r.job.Report = func(result int, found []engine.Marker) error {
		for _, out := range r.outputs[result] {
			markers := out.markers(found)
			slices.SortFunc(markers, compareMarkers)
			markers = slices.CompactFunc(markers, func(a, b Marker) bool { return compareMarkers(a, b) == 0 })
			if err := take(out.rule, markers); err != nil {
				return err
			}
		}
		return nil
	}
	return r.plan.Run(ctx, r.job)
}

// collect fills the outcome with the markers that are not waived.
func (r *run) collect(ctx context.Context) error {
	waivers, kept := r.newWaivers(), keeper{rules: r.outcome.Rules, most: r.MaxMarkers}
	err := r.find(ctx, func(rule int, markers []Marker) error {
		left, err := waivers.remove(ctx, rule, markers)
		kept.add(rule, left, len(markers)-len(left))
		return err
	})
	kept.trim()
	if r.Shard.Count > 0 {
		r.outcome.Job = r.jobName()
	}
	return err
}
