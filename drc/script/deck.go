package script

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/layout"
)

// Deck runs s on a cell of the file [Options.Layout], which takes the place of the
// script's source, and returns the rules that it output. The deck is for that cell
// alone, since a script may choose its rules by what it finds there. No report or
// layout that the script names is written.
//
// A rule's id is the name of its category, or the names of nested ones joined by dots.
// A script that has no report has a rule for each layer of its target.
// It is an error if one of [Options.Variables] is never read. The deck names those that are read and not set.
func (s *Script) Deck(ctx context.Context, top *layout.Cell, o Options) (*drc.Deck, error) {
	w := newWorkspace(&o)
	w.checked, o.Layout = top, cmp.Or(o.Layout, top.Name())
	w.files.adopt(ctx, o.Layout, top.Layout())
	op.AskTops(ctx)
	d := &deckBuilder{workspace: w, Deck: &drc.Deck{Name: s.name, Unchecked: s.unchecked}, byID: map[string]int{}}
	if err := d.runAll(ctx, s.parts, o); err != nil {
		w.close()
		return nil, err
	}
	return d.Deck, nil
}

// variablesFor returns the variables that scripts commonly take their layout, cell and report from.
func variablesFor(path, cell string) map[string]string {
	variables := map[string]string{}
	for value, names := range map[*string][]string{
		&path:                                    layoutVariables,
		&cell:                                    {"topcell", "top_cell", "top_cell_name", "cell_name", "design"},
		new(os.DevNull):                          {"report", "report_file", "rdb_out"},
		new(strconv.Itoa(runtime.GOMAXPROCS(0))): {"thr", "threads"},
	} {
		for _, name := range names {
			variables[name] = *value
		}
	}
	return variables
}

// A deckBuilder gathers the rules that scripts output.
type deckBuilder struct {
	*workspace
	*drc.Deck
	byID  map[string]int
	taken []string // the variables that the scripts have read
}

func (d *deckBuilder) runAll(ctx context.Context, parts []part, o Options) error {
	var done []part
	for _, p := range parts {
		variables := variablesFor(o.Layout, d.checked.Name())
		maps.Copy(variables, p.variables)
		maps.Copy(variables, o.Variables)
		p.variables = variables
		// Groups may differ only in a variable that the user has set for all of them.
		if slices.ContainsFunc(done, func(q part) bool { return q.path == p.path && maps.Equal(q.variables, p.variables) }) {
			continue
		}
		if err := d.run(ctx, p, o); err != nil {
			return err
		}
		done = append(done, p)
	}
	return checkAllTaken(d.Name, o.Variables, d.taken)
}

func (d *deckBuilder) run(ctx context.Context, p part, o Options) error {
	server := &server{workspace: d.workspace, ctx: ctx, program: p.program, reading: reading{onFile: o.Reads}}
	status, err := server.run(p.variables, o)
	for _, path := range d.files.paths() {
		_ = server.reads(path) // it cannot fail
	}
	if err != nil {
		return err
	}
	d.taken = append(d.taken, server.taken...)
	if p.group == "" { // a process's sign-off leaves variables unset on purpose
		d.Unset = server.unset(p.variables)
		if err := checkAllTaken(d.Name, o.Variables, d.taken); err != nil { // now, as that may be why it has run no rule
			return err
		}
	}
	e := server.ending
	if status != 0 {
		// Some scripts end with the number of their violations. Any other status may mean that rules were left out.
		if violated, err := d.violated(ctx, e); err != nil || !violated {
			return cmp.Or(err, fmt.Errorf("%s ended with exit status %d, so there is no verdict; --log shows what it printed", p.path, status))
		}
		o.Warn(fmt.Sprintf("%s ended with exit status %d", p.path, status))
	}
	if e.hasOutput() {
		return d.addAll(e, p, o.Warn)
	}
	// A script may output only what it has found to be wrong, as those for density do.
	if !server.asked || d.Unset != nil {
		return server.noRule(d.Unset, "--rd")
	}
	d.addExprs(drc.Rule{ID: cmp.Or(p.group, d.Name), Description: "the script found nothing to report", Group: p.group},
		op.Constant(shape.Polygons, nil))
	return nil
}

// violated reports whether a script has output any shape or item.
func (d *deckBuilder) violated(ctx context.Context, e *ending) (found bool, err error) {
	for _, r := range e.Reports {
		walk(r.Categories, nil, func(_ []string, c *category) {
			found = found || len(c.Items) > 0
			for i := 0; i < len(c.Layers) && !found && err == nil; i++ {
				var layer *op.Expr
				layer, err = d.expr(c.Layers[i])
				if err == nil {
					var empty bool
					empty, err = d.session.IsEmpty(ctx, layer)
					found = !empty
				}
			}
		})
	}
	return found, err
}

func (d *deckBuilder) addAll(e *ending, p part, warn func(string)) (err error) {
	reported, group := false, p.group
	sourceOf := func(line int) string {
		if line == 0 {
			return ""
		}
		return p.placeOf(line).String()
	}
	for _, r := range e.Reports {
		walk(r.Categories, nil, func(names []string, c *category) {
			rule := drc.Rule{ID: strings.Join(names, "."), Description: c.Description, Group: group, Source: sourceOf(c.Line)}
			if len(names) > 1 {
				rule.Group = cmp.Or(group, names[0])
			}
			reported, err = true, cmp.Or(err, d.addCategory(rule, c))
		})
	}
	for _, t := range e.Targets {
		if reported && slices.ContainsFunc(e.Reports, func(r report) bool { return r.Named }) {
			warn(fmt.Sprintf("a deck writes no layout, so %s is left as it is", t.Path))
			continue
		}
		for _, o := range t.Outputs {
			rule := drc.Rule{ID: fmt.Sprintf("%d/%d", o.Layer[0], o.Layer[1]), Description: o.Name, Group: group, Source: sourceOf(o.Line)}
			err = cmp.Or(err, d.add(rule, "", o.Shapes))
		}
	}
	return err
}

func (d *deckBuilder) addCategory(rule drc.Rule, c *category) error {
	for _, item := range c.Items {
		notes := lyrdb.PropsOf(item.Values)
		if err := d.add(rule, notes, item.Layers...); err != nil {
			return err
		}
		if len(item.Layers) == 0 { // a remark with no place is about the whole cell
			d.addExprs(rule, op.Constant(shape.Polygons, []shape.Shape{shape.Box(d.checked.Extent())}).Noted(notes))
		}
	}
	if len(c.Layers)+len(c.Items)+len(c.Categories) == 0 {
		d.addExprs(rule, op.Constant(shape.Polygons, nil))
	}
	return d.add(rule, "", c.Layers...)
}

func (d *deckBuilder) add(rule drc.Rule, notes shape.Props, layers ...reference) error {
	for _, layer := range layers {
		exprs, err := d.outputOf(layer)
		if err != nil {
			return err
		}
		for _, e := range exprs {
			d.addExprs(rule, e.Noted(notes))
		}
	}
	return nil
}

// addExprs adds results to the rule with that id, which may be new.
func (d *deckBuilder) addExprs(rule drc.Rule, exprs ...*op.Expr) {
	i, known := d.byID[rule.ID]
	if !known {
		i, d.byID[rule.ID], d.Rules = len(d.Rules), len(d.Rules), append(d.Rules, rule)
	}
	for _, e := range exprs {
		var result drc.Result
		switch handle := d.session.Handle(e); e.Kind {
		case shape.Polygons:
			result = drc.Polygons(handle)
		case shape.Edges:
			result = drc.Edges(handle)
		case shape.Pairs:
			result = drc.EdgePairs(handle)
		default:
			result = drc.Labels(handle)
		}
		d.Rules[i].Results = append(d.Rules[i].Results, result)
	}
}
