package drc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// Run checks top against deck. It is an error if no rule is selected ([ErrNoRules]), or none has any input ([ErrNoInput]).
func Run(ctx context.Context, top *layout.Cell, deck *Deck, options Options) (*Outcome, error) {
	o, err := runDeck(ctx, top, deck, options)
	if err == nil && !o.hadInput() {
		return nil, noInput(top.Name())
	}
	return o, err
}

func noInput(cell string) error {
	return fmt.Errorf("%w: cell %q lacks the layers that could violate them; check the deck and the top cell", ErrNoInput, cell)
}

// planDeck returns the run of a deck's selected rules.
func planDeck(top *layout.Cell, deck *Deck, options Options) (*run, error) {
	if top == nil || deck == nil {
		return nil, errors.New("there is no cell, or no deck, to check")
	}
	rules, err := selected(deck.Rules, options.Select)
	if err != nil {
		return nil, err
	}
	r, err := newRun(rules, options, 0, model.Unwrap(top))
	if err != nil {
		return nil, err
	}
	r.outcome.Deck, r.outcome.Unchecked, r.outcome.Skipped = deck.Name, slices.Clone(deck.Unchecked), len(deck.Rules)-len(rules)
	r.outcome.Unset = slices.Clone(deck.Unset)
	r.discountGeneralRules()
	return r, nil
}

func runDeck(ctx context.Context, top *layout.Cell, deck *Deck, options Options) (*Outcome, error) {
	r, err := planDeck(top, deck, options)
	if err != nil {
		return nil, err
	}
	defer r.close()
	if !r.outcome.hadInput() {
		return r.outcome, nil
	}
	if err := r.collect(ctx); err != nil {
		return nil, err
	}
	if err := r.nameCells(ctx); err != nil {
		return nil, err
	}
	if err := r.name(ctx, deck); err != nil {
		return nil, err
	}
	if options.Profile {
		r.outcome.Profile = r.profile()
	}
	return r.outcome, nil
}

// discountGeneralRules keeps a rule that names no layer, and has found nothing, from
// making a clean verdict of a run in which all the others lack their input.
func (r *run) discountGeneralRules() {
	lacking := false
	for i, rule := range r.outcome.Rules {
		if d := (Deck{Rules: r.rules[i : i+1]}); !rule.NoInput && (!d.ReadsAllLayers() || d.Layers() != nil) {
			return
		}
		lacking = lacking || rule.NoInput
	}
	if lacking && !slices.ContainsFunc(r.results, func(n *engine.Node) bool { return !n.Empty() }) {
		for i := range r.outcome.Rules {
			r.outcome.Rules[i].NoInput = true
		}
	}
}

func selected(rules []Rule, selects func(Rule) bool) ([]Rule, error) {
	if len(rules) == 0 {
		return nil, errkind.Newf(ErrNoRules, "the deck has no rules")
	}
	seen := map[string]bool{}
	for _, rule := range rules {
		if seen[rule.ID] {
			return nil, fmt.Errorf("two rules have the id %q", rule.ID)
		}
		seen[rule.ID] = true
		if len(rule.Results) == 0 || slices.Contains(rule.Results, nil) {
			return nil, fmt.Errorf("rule %q has no result to check", rule.ID)
		}
	}
	if selects != nil {
		rules = slices.DeleteFunc(slices.Clone(rules), func(rule Rule) bool { return !selects(rule) })
	}
	if len(rules) == 0 {
		return nil, ErrNoRules
	}
	return rules, nil
}

// A run is rules planned for a cell, or for two that are compared.
type run struct {
	Options
	rules    []Rule
	tops     []*model.Cell
	session  *op.Session
	borrowed bool // the session is a script's
	job      engine.Job
	results  []*engine.Node
	outputs  [][]output        // by result
	layers   [][]model.LayerID // by rule: those whose shapes make its markers
	subjects []subject         // by rule
	outcome  *Outcome
}

// An output is one use of a result by a rule.
type output struct {
	rule int
	gauge
}

// newRun plans rules on a grid of some unit, or if that is 0, on the first cell's.
func newRun(rules []Rule, options Options, unit float64, tops ...*model.Cell) (*run, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	options.MaxMarkers = cmp.Or(options.MaxMarkers, DefaultMaxMarkers)
	r := &run{Options: options, rules: rules, tops: tops, layers: make([][]model.LayerID, len(rules)), subjects: make([]subject, len(rules))}
	r.openSession(unit)
	extent, err := extentOf(tops, r.session.Unit)
	if err != nil {
		return nil, err
	}
	r.outcome = &Outcome{Top: tops[0].Name, Unit: r.session.Unit, Extent: extent, Window: options.Window, Shard: options.Shard}
	r.job = engine.Job{Shard: max(options.Shard.Index-1, 0), Shards: options.Shard.Count, Progress: options.Progress, Profile: options.Profile}
	if window := options.Window; window != nil {
		if !window.Touches(extent) {
			return nil, fmt.Errorf("the window %v misses the layout, which spans %v in database units", *window, extent)
		}
		r.job.Within = []geom.Rect{*window}
	}
	for i, rule := range rules {
		r.outcome.Rules = append(r.outcome.Rules, RuleOutcome{
			ID: rule.ID, Description: text.OneLine(rule.Description), Group: rule.Group, Source: rule.Source, NoInput: true,
		})
		for _, result := range rule.Results {
			if err := r.add(i, result); err != nil {
				return nil, fmt.Errorf("rule %q: %w", rule.ID, err)
			}
		}
	}
	return r, nil
}

// openSession goes on in the session of the script that made the rules, if that
// worked on the same cell and is as plain as this run. Else it starts one.
func (r *run) openSession(unit float64) {
	settings := op.Settings{Top: r.tops[0], Settings: engine.Settings{Unit: unit, Threads: r.Threads, Tile: r.Tile, Folder: r.Cache.folder()}}
	settings.SetPlain(r.Plain)
	settings.Live = r.live
	for _, rule := range r.rules {
		for _, result := range rule.Results {
			switch script := result.handle().Session(); {
			case script == nil:
			case script.Top == r.tops[0] && script.Off == settings.Off && !r.live:
				r.session, r.borrowed = script, true
				return
			default:
				settings.Dialect, settings.Unit = script.Dialect, script.Unit
			}
		}
	}
	r.session = op.NewSession(settings)
}

func (r *run) close() {
	if !r.borrowed {
		r.session.Close()
	}
}

// extentOf returns the bounds of some cells, on a grid of some unit.
func extentOf(tops []*model.Cell, unit float64) (geom.Rect, error) {
	extent := geom.Nowhere()
	for _, top := range tops {
		s, err := source.New(top, geom.NewTransform(false, 0, top.Layout.Unit/unit, geom.Point{}))
		if err != nil {
			return extent, err
		}
		extent = extent.Union(s.Extent())
	}
	return extent, nil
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

func (r *run) add(rule int, of Result) error {
	e, err := of.handle().Expr()
	if err != nil {
		return err
	}
	result, err := r.session.Result(e)
	if err != nil || result.NoInput {
		return err
	}
	number := slices.Index(r.results, result.Node)
	if number < 0 {
		number, r.results, r.outputs = len(r.results), append(r.results, result.Node), append(r.outputs, nil)
	}
	r.outputs[number] = append(r.outputs[number], output{rule, gauge{e.Gauge(), r.session.Notes(e), e.Kind, r.session.Unit}})
	r.outcome.Rules[rule].NoInput, r.subjects[rule] = false, max(r.subjects[rule], subjectOf(e))
	op.Walk([]*op.Expr{e}, false, func(e *op.Expr) {
		_, layers := e.Reads()
		for _, layer := range layers {
			if id, found := r.tops[0].Layout.LayerID(layer); found {
				r.layers[rule] = append(r.layers[rule], id)
			}
		}
	})
	for _, warning := range result.Warnings {
		warning = fmt.Sprintf("rule %q: %s", r.rules[rule].ID, warning)
		if !slices.Contains(r.outcome.Warnings, warning) {
			r.outcome.Warnings = append(r.outcome.Warnings, warning)
		}
	}
	return nil
}

// find gives each marker to take, once, in any order and from any goroutine.
func (r *run) find(ctx context.Context, take func(rule int, markers []Marker) error) error {
	r.job.Report = func(result int, found []shape.Shape) error { return r.report(result, found, take) }
	return r.session.Run(ctx, r.results, r.job)
}

// report makes markers of some shapes of a result, for each rule that has it.
func (r *run) report(result int, found []shape.Shape, take func(rule int, markers []Marker) error) error {
	for _, out := range r.outputs[result] {
		markers := out.markers(found)
		slices.SortFunc(markers, compareMarkers)
		markers = slices.CompactFunc(markers, func(a, b Marker) bool { return comparePlaces(a, b) == 0 })
		if err := take(out.rule, markers); err != nil {
			return err
		}
	}
	return nil
}

// collect fills the outcome with the markers that are not waived.
func (r *run) collect(ctx context.Context) error {
	waivers, kept := r.newWaivers(), keeper{rules: r.outcome.Rules, most: r.MaxMarkers}
	err := r.find(ctx, func(rule int, markers []Marker) error {
		left, listed, err := waivers.remove(ctx, rule, markers)
		kept.add(rule, left, len(markers)-len(left))
		kept.addWaived(rule, listed)
		return err
	})
	r.conclude(&kept)
	if r.Shard.Count > 0 && err == nil {
		r.outcome.Job = r.jobName()
	}
	return err
}

// conclude puts the markers in order, and gives each violated rule its layers.
func (r *run) conclude(kept *keeper) {
	kept.trim()
	for i := range r.outcome.Rules {
		if rule := &r.outcome.Rules[i]; rule.Count > 0 {
			rule.Layers = (&Deck{Rules: r.rules[i : i+1]}).Layers()
		}
	}
}
