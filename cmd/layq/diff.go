package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/output"
	"github.com/layq/layq/internal/keyhole"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "diff", args: "A B", summary: "find where two layouts cover different area",
		details: "The XOR is taken layer by layer, on a grid that holds both. Hierarchy and\n" +
			"labels do not count. The exit status is 0 when the same, and 1 when different.",
		examples: []string{"layq diff old.gds new.gds", "layq diff old.gds new.oas --layer 68/20 --tolerance 0.002 -o xor.gds"},
		flags: withVerdictFlags(withEngineFlags(
			&cli.Float64Flag{Name: "tolerance", Usage: "drop differences no wider than `UM`"},
			&cli.StringFlag{Name: "top-a", Usage: "start from `CELL` in the first file, in place of --top"},
			&cli.StringFlag{Name: "top-b", Usage: "start from `CELL` in the second file, in place of --top"},
			outputFlag("write the differences as the layout `OUT`: .gds, .oas or .lqx, and then perhaps .gz, .zst or .xz"),
		)...),
		run: runDiff,
	})
}

// A comparison is one run of diff.
type comparison struct {
	a, b    *source
	fine    *source // the one with the finer unit, which --dbu means; the outcome's may be finer still
	options drc.DiffOptions
	layers  map[string]layout.Layer // by rule id
}

func runDiff(c *call) (err error) {
	var d comparison
	d.options.Options, err = c.engineOptions()
	if err != nil {
		return err
	}
	d.options.Tolerance = c.Float64("tolerance")
	if !(d.options.Tolerance >= 0) || math.IsInf(d.options.Tolerance, 0) {
		return fmt.Errorf("--tolerance must be a length of 0 or more, not %v", d.options.Tolerance)
	}
	if err := c.wantArgs(2); err != nil {
		return err
	}
	if c.IsSet("top") && c.IsSet("top-a") && c.IsSet("top-b") {
		return errors.New("--top-a and --top-b leave no file for --top; leave it out")
	}
	reports, err := c.planReports(c.args...)
	if err == nil && c.IsSet("output") {
		err = cmp.Or(checkLayoutOutput(c.String("output")), reports.reserve(c.String("output")))
	}
	if err != nil {
		return err
	}
	if err := d.load(c); err != nil {
		return err
	}
	outcome, err := d.run(c)
	if err != nil {
		return err
	}
	if c.IsSet("output") {
		if err := d.writeLayout(c, outcome, &reports.outputs); err != nil {
			return err
		}
	}
	if err := reports.write(c, outcome, append(d.verdict(outcome), outcome.Deck+". The pictures are of the first."), d.a, d.b); err != nil {
		return err
	}
	if err := d.print(outcome); err != nil {
		return err
	}
	return c.judge(outcome)
}

// openSide is [call.open] for one of the two files, whose own flag goes before --top.
func (c *call) openSide(path, topFlag string) (*source, error) {
	s, err := c.read(path)
	if err != nil {
		return nil, err
	}
	s.top, err = s.cell(cmp.Or(c.String(topFlag), c.String("top")))
	if errors.Is(err, layout.ErrSeveralTops) {
		err = fmt.Errorf("%w, or with --%s for this file alone", err, topFlag)
	}
	return s, err
}

func (d *comparison) load(c *call) (err error) {
	d.a, err = c.openSide(c.args[0], "top-a")
	if err != nil {
		return err
	}
	d.b, err = c.openSide(c.args[1], "top-b")
	if err != nil {
		return err
	}
	d.fine = d.a
	if d.b.layout.Unit() < d.a.layout.Unit() {
		d.fine = d.b
	}
	if c.Bool("dbu") {
		d.options.Tolerance *= d.fine.layout.Unit()
	}
	d.layers = map[string]layout.Layer{}
	extent := geom.Nowhere()
	for _, s := range []*source{d.a, d.b} {
		refine := geom.NewTransform(false, 0, s.layout.Unit()/d.fine.layout.Unit(), geom.Point{})
		for _, summary := range s.summaries(s.top) {
			if summary.Shapes > 0 {
				bounds, _ := refine.Bounds(summary.Extent)
				d.layers[summary.Layer.String()], extent = summary.Layer, extent.Union(bounds)
			}
		}
	}
	if len(d.layers) == 0 {
		return errors.New("neither layout has a shape on the layers to compare")
	}
	if d.a.layers != nil {
		d.options.Select = func(r drc.Rule) bool { _, ok := d.layers[r.ID]; return ok }
	}
	d.options.Window, err = c.windowOn(d.fine, extent)
	return err
}

func (d *comparison) run(c *call) (*drc.Outcome, error) {
	bar := newProgress("comparing")
	defer bar.clear()
	d.options.Progress = bar.set
	outcome, err := drc.Diff(c.ctx, d.a.top, d.b.top, d.options)
	if err != nil {
		return nil, fmt.Errorf("%s and %s: %w", d.a.path, d.b.path, err)
	}
	outcome.Deck = fmt.Sprintf("XOR of %s and %s", filepath.Base(d.a.path), filepath.Base(d.b.path))
	if d.options.Select != nil {
		// The engine cannot count the layers that were never read.
		all := slices.SortedFunc(slices.Values(slices.Concat(d.a.fileLayers(), d.b.fileLayers())), layout.Layer.Compare)
		outcome.Skipped = len(slices.Compact(all)) - len(outcome.Rules)
	}
	return outcome, nil
}

func (d *comparison) writeLayout(c *call, o *drc.Outcome, outputs *atomicfile.Batch) error {
	builder := layout.Builder{Unit: o.Unit}
	cell := builder.Cell(o.Top)
	for _, rule := range o.Rules {
		if int64(len(rule.Markers)) < rule.Count {
			return fmt.Errorf("cannot write %s: too few of the %s were kept; raise --max-markers", c.String("output"),
				text.Count(o.Violations(), "difference"))
		}
		for _, m := range rule.Markers {
			cell.Polygon(d.layers[rule.ID], keyhole.Join(m.Points, m.Holes))
		}
	}
	l, err := builder.Build()
	if err != nil {
		return err
	}
	return outputs.Write(c.ctx, c.String("output"), output.Writer(c.ctx, c.String("output"), l))
}

func (d *comparison) print(o *drc.Outcome) error {
	out := bufio.NewWriter(os.Stdout)
	table, differing := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0), 0
	for i := range o.Rules {
		if rule := &o.Rules[i]; rule.Count > 0 {
			differing++
			if differing == 1 {
				fmt.Fprintf(table, "layer\tpolygons\tarea (%s2)\textent (%[1]s)\n", d.fine.unit)
			}
			name := text.Terminal(cmp.Or(d.a.shownName(d.layers[rule.ID]), d.b.shownName(d.layers[rule.ID])))
			fmt.Fprintf(table, "%s\t%s\t%s\n", strings.TrimSpace(rule.ID+" "+name), text.Number(rule.Count), d.measure(rule, o.Unit))
		}
	}
	table.Flush()
	if differing > 0 {
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, strings.Join(d.verdict(o), "\n"))
	return out.Flush()
}

func (d *comparison) verdict(o *drc.Outcome) []string {
	compared, differing := text.Count(len(d.layers), "layer"), int64(0)
	for _, rule := range o.Rules {
		differing += min(rule.Count, 1)
	}
	lines := []string{fmt.Sprintf("Same: no difference on %s.", compared)}
	if differing > 0 {
		lines[0] = fmt.Sprintf("Different: %s on %d of %s.", text.Count(o.Violations(), "polygon"), differing, compared)
	}
	lines = append(lines, "Labels are not compared.")
	if narrowed := d.narrowing(o); narrowed != nil {
		lines = append(lines, "Narrowed: "+strings.Join(narrowed, "; ")+".")
	}
	return lines
}

// measure returns the columns of area and extent. They are known only if all the layer's markers were kept.
func (d *comparison) measure(rule *drc.RuleOutcome, unit float64) string {
	if int64(len(rule.Markers)) < rule.Count {
		return "\t(too many to keep; see --max-markers)"
	}
	area, extent := 0.0, geom.Nowhere()
	for _, m := range rule.Markers {
		area, extent = area+math.Abs(geom.Polygon(m.Points).Area()), extent.Union(m.Bounds())
		for _, hole := range m.Holes {
			area -= math.Abs(geom.Polygon(hole).Area())
		}
	}
	if d.fine.unit == "dbu" {
		unit /= d.fine.layout.Unit()
	}
	return text.Digits(area*unit*unit, 12) + "\t" + string(text.Micrometres(unit).AppendRect(nil, extent, ' '))
}

func (d *comparison) narrowing(o *drc.Outcome) (parts []string) {
	if o.Skipped > 0 {
		parts = append(parts, text.Count(o.Skipped, "layer")+" not selected")
	}
	if d.options.Window != nil {
		parts = append(parts, "only the window "+d.fine.describe(*d.options.Window))
	}
	if d.options.Tolerance > 0 {
		parts = append(parts, "only differences wider than "+text.Digits(d.options.Tolerance, 9)+" um")
	}
	return parts
}
