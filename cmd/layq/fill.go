package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/script"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "fill", args: "FILE --deck DECK -o OUT", summary: "add fill with a process's own scripts, and write the chip",
		details: "The design is written as it was, and the fill goes in cells of its own. The table\n" +
			"gives each layer's density over the whole chip, before and after.",
		examples: []string{
			"layq fill chip.gds --deck ihp-sg13g2 -o filled.oas",
			"layq fill chip.gds --deck ihp-sg13g2 --group metal,topmetal -o filled.gds.gz",
			"layq fill chip.gds --deck gf180mcuD --rd Metal2_ignore_active=true -o filled.gds",
			"layq fill chip.gds --deck my-fill.star -o filled.gds",
		},
		flags: []cli.Flag{
			&cli.StringFlag{Name: "deck", Usage: "a KLayout script or Starlark deck in `FILE`, or a process that layq decks lists", TakesFile: true},
			outputFlag("write `OUT`: .gds, .oas or .lqx, and then perhaps .gz, .zst or .xz"),
			&cli.StringSliceFlag{Name: "group", Usage: "only these `GROUPS` of a process's scripts; repeat it, or use commas"},
			variableFlag(), topFlag(), threadsFlag(), memoryFlag(),
		},
		copiesLayout: true,
		run:          runFill,
	})
}

func runFill(c *call) error {
	if err := c.wantArgs(1); err != nil {
		return err
	}
	if !c.IsSet("output") {
		return errors.New("fill needs a file to write; add -o OUT.gds")
	}
	decks, err := c.fillDeck()
	if err != nil {
		return err
	}
	out, inputs := c.String("output"), append(c.deckFiles(decks), c.args[0])
	if err := checkLayoutOutput(out, inputs...); err != nil {
		return err
	}
	s, err := c.open(c.args[0])
	if err != nil {
		return err
	}
	filled, err := c.fill(s, decks)
	if err != nil {
		return err
	}
	bar := newProgress("measuring density")
	densities, err := drc.Densities(c.ctx, s.top, filled, bar.set)
	bar.clear()
	if err != nil {
		return s.blame(err)
	}
	if err := c.writeLayout(s, out, filled.Layout()); err != nil {
		return err
	}
	return s.printDensities(densities)
}

// fillDeck returns the process, the script or the Starlark deck that --deck names.
func (c *call) fillDeck() (*candidates, error) {
	for _, p := range script.Processes() {
		if p.Name == c.String("deck") && !isFile(p.Name) {
			d, err := c.processDeck(p, p.OpenFill)
			return &candidates{script: d}, err
		}
	}
	switch {
	case !c.IsSet("deck"):
		return nil, errors.New("fill needs --deck, with a file or with a process that layq decks lists")
	case c.IsSet("group"):
		return nil, errors.New("--group picks among the scripts of a process, and the deck is not one")
	}
	decks, err := c.candidateDecks()
	if err == nil && decks.builtin {
		err = fmt.Errorf("the built-in deck %s has only checks, and no fill", c.String("deck"))
	}
	return decks, err
}

// fill returns the top cell of s, filled.
func (c *call) fill(s *source, decks *candidates) (*layout.Cell, error) {
	bar := newProgress("filling " + s.path)
	defer bar.clear()
	var filled *layout.Layout
	var err error
	switch d := decks.script; {
	case d == nil:
		filled, err = c.fillByRules(s, decks, bar.set)
	case d.process != nil && !d.process.Fits(s.fileLayers()) && s.process != nil:
		err = s.blame(fmt.Errorf("the layers are those of %s, not of %s, so nothing was filled", s.process.Name, d.process.Name))
	default:
		filled, err = d.Fill(c.ctx, s.top, script.Options{
			Variables: d.variables, Layout: s.path, Stderr: os.Stderr, Progress: bar.set, Warn: func(warning string) { c.warnf("%s", warning) },
		})
	}
	if err != nil {
		return nil, err
	}
	return filled.Top(s.top.Name())
}

func (c *call) fillByRules(s *source, decks *candidates, progress func(done, total int64)) (*layout.Layout, error) {
	if decks.onCell == nil {
		return drc.Fill(c.ctx, s.top, decks.decks[0], progress)
	}
	rules, err := decks.onCell(s.top)
	if err != nil {
		return nil, err
	}
	return drc.Fill(c.ctx, s.top, rules, progress)
}

func (s *source) printDensities(layers []drc.FilledLayer) error {
	if len(layers) == 0 {
		s.warnf("no fill was added: the deck found no room, or not the layers that tell it where to fill")
		return nil
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "layer\tfill\tadded\tbefore\tafter")
	for _, l := range layers {
		name := strings.TrimSpace(l.Drawn.String() + " " + text.Terminal(s.shownName(l.Drawn)))
		fmt.Fprintf(table, "%s\t%v\t%d\t%.1f%%\t%.1f%%\n", name, l.Fill, l.Added, 100*l.Before, 100*l.After)
	}
	return table.Flush()
}
