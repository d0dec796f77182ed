package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "drc", args: "FILE", summary: "check design rules",
		details: "Without --deck or -e, the file's layers pick a built-in deck or an installed\n" +
			"process. The exit status is 0 when clean, 1 for violations, and 2 when there\nis no verdict.",
		examples: []string{
			"layq drc chip.gds",
			"layq drc chip.gds --deck my.star --report chip.lyrdb",
			"layq drc chip.gds --deck ihp-sg13g2 --group main,antenna",
			"layq drc chip.gds --deck their.drc --rd feol=true",
			"layq drc chip.gds -e 'layer(68,20).space(0.14)'",
			"layq drc chip.gds --group beol --waive-cell 'sram_*'",
			"layq drc cells.gds --each-top",
			"layq drc chip.gds --cache .layq --watch",
		},
		flags: withVerdictFlags(withEngineFlags(withCacheFlags(
			&cli.StringFlag{
				Name: "deck", Usage: "the rules: a Starlark deck or KLayout script in `FILE`, or a name that layq decks lists", TakesFile: true,
			},
			variableFlag(), switchFlag("log", "show what a KLayout script prints, on standard error"), verdictFormatFlag(),
			&cli.StringSliceFlag{Name: "expression", Aliases: []string{"e"}, Usage: "check `EXPRESSION` as one more rule; may repeat"},
			&cli.StringSliceFlag{Name: "rule", Usage: "only the rules whose ids fit `GLOB`; repeat it, or use commas"},
			&cli.StringSliceFlag{Name: "group", Usage: "only the rules of these `GROUPS`; repeat it, or use commas"},
			&cli.StringSliceFlag{
				Name: "waive", Usage: "count apart the markers in an earlier .json or .lyrdb `REPORT`; may repeat", TakesFile: true,
			},
			choiceFlag("waive-by", "match the markers of --waive by `WHAT`, their place in the top cell or in their own", "place", "cell"),
			&cli.StringSliceFlag{
				Name: "waive-cell", Usage: "count apart the markers that cells whose names fit `GLOB` have when checked alone; may repeat",
			},
			switchFlag("each-top", "check every top cell of a library, each alone, in one verdict"),
			switchFlag("profile", "list the slowest rules and lines of the deck, with their time and memory"),
			&cli.StringFlag{Name: "shard", Usage: "do only part `I/N`, from 1, into a .json report for layq merge"},
			&cli.IntFlag{Name: "slurm", Usage: "run `N` shards as a Slurm job array, wait, and merge them", DefaultText: "run here"},
			&cli.StringSliceFlag{Name: "sbatch", Usage: "with --slurm, give sbatch a long `OPTION`, as partition=short or mem=8G; may repeat"},
			&cli.StringFlag{
				Name: "slurm-timeout", Usage: "with --slurm, cancel the shards that have not ended after `TIME`, as 90s, 20m or 2h",
				DefaultText: "none",
			},
		)...)...),
		run: runDRC,
	})
}

// withEngineFlags adds to a command's own flags those of [call.engineOptions] and [call.open].
func withEngineFlags(own ...cli.Flag) []cli.Flag {
	return withLayoutFlags(append(own,
		&cli.StringFlag{Name: "window", Usage: "only the markers that touch `X1,Y1,X2,Y2`"},
		&cli.Float64Flag{Name: "tile", Usage: "work in tiles with a side of `UM` micrometres", DefaultText: "by density"},
		switchFlag("plain", "take no shortcut and reuse nothing: slow, and the same markers"),
		&cli.IntFlag{Name: "max-markers", Usage: "keep at most `N` markers; counts stay true", Value: drc.DefaultMaxMarkers},
		memoryFlag(),
		indexFlag(),
	)...)
}

// engineOptions returns the options that need no layout, and checks the form of --window before the layout is loaded.
func (c *call) engineOptions() (drc.Options, error) {
	o := drc.Options{Threads: c.Int("threads"), Tile: c.Float64("tile"), MaxMarkers: c.Int("max-markers"), Plain: c.Bool("plain")}
	if c.IsSet("tile") && (!(o.Tile > 0) || math.IsInf(o.Tile, 0)) {
		return o, fmt.Errorf("--tile must be a length above 0, not %v", o.Tile)
	}
	if o.MaxMarkers < 1 {
		return o, fmt.Errorf("--max-markers must be 1 or more, not %d", o.MaxMarkers)
	}
	_, err := c.windowOfFlag(text.DatabaseUnits())
	return o, err
}

// windowOfFlag returns nil if there is no --window.
func (c *call) windowOfFlag(scale text.Scale) (*geom.Rect, error) {
	if !c.IsSet("window") {
		return nil, nil
	}
	corners := splitCoordinates(c.String("window"))
	if len(corners) != 4 {
		return nil, fmt.Errorf("--window takes four numbers joined by commas, as in --window 0,0,10,10, not %q", c.String("window"))
	}
	window, err := scale.Window([4]string(corners))
	if err != nil {
		return nil, fmt.Errorf("--window: %w", err)
	}
	return &window, nil
}

// A check is one run of drc.
type check struct {
	*source
	candidates *candidates
	options    drc.Options
	reports    *reports
}

// runDRC goes in steps: get the deck, read the layout, read the waivers, run, and report.
func runDRC(c *call) error {
	_, err := c.engineOptions() // a window typed with spaces would read as too many arguments
	if err := cmp.Or(err, c.wantArgs(1)); err != nil {
		return err
	}
	if c.Bool("watch") {
		return c.watchDRC()
	}
	k, err := c.planCheck()
	if err != nil {
		return err
	}
	defer k.close()
	if c.IsSet("slurm") {
		return c.runOnSlurm(k)
	}
	outcome, err := k.run(c)
	if err != nil {
		return err
	}
	return c.conclude(k.reports, outcome, k.source)
}

func (k *check) run(c *call) (*drc.Outcome, error) {
	if err := k.load(c); err != nil {
		return nil, err
	}
	if err := k.readWaivers(c); err != nil {
		return nil, err
	}
	outcome, err := c.runDeck(k.source, k.candidates, k.options)
	if err != nil {
		return nil, err
	}
	if k.options.Shard.Count == 0 {
		if stale := report.Waivers(k.options.Waive).Unmatched(outcome); stale > 0 {
			c.warnf("%s of --waive matched nothing, and can be dropped", text.Count(stale, "marker"))
		}
	}
	if outcome.Profile != nil {
		err = writeProfile(os.Stderr, outcome.Profile)
	}
	return outcome, err
}

func (k *check) close() {
	closeCache(k.options.Cache)
	if k.source != nil {
		_ = k.layout.Close() // it was only read
	}
}

// runDeck checks s by its deck, which is one of the candidates.
func (c *call) runDeck(s *source, decks *candidates, options drc.Options) (outcome *drc.Outcome, err error) {
	bar := newProgress("checking " + s.path)
	options.Progress, options.Cache, options.NamesFrom = bar.set, c.cache, c.wholeLayout(s)
	if s.library != nil {
		outcome, err = c.runEach(s, decks, options)
	} else {
		outcome, err = drc.Run(c.ctx, s.top, s.deck, options)
	}
	bar.clear()
	if s.whole != nil {
		_ = s.whole.Close() // it was only read
		s.whole = nil
	}
	if c.ctx.Err() == nil {
		notRun := func(r drc.Rule) bool { return options.Select != nil && !options.Select(r) }
		s.warnOfMissingInput(slices.DeleteFunc(c.ownRules(decks, s.deck), notRun), outcome)
	}
	return outcome, s.blame(err)
}

// planCheck loads the deck, and finds the mistakes in the command line that do not need the layout.
func (c *call) planCheck() (k *check, err error) {
	k = &check{}
	k.options, err = c.engineOptions()
	if err != nil {
		return nil, err
	}
	if err := c.planEachTop(); err != nil {
		return nil, err
	}
	for _, needs := range [][3]string{
		{"sbatch", "slurm", "N, the number of shards"}, {"slurm-timeout", "slurm", "N, the number of shards"}, {"waive-by", "waive", "REPORT"},
	} {
		if c.IsSet(needs[0]) && !c.IsSet(needs[1]) {
			return nil, fmt.Errorf("--%s needs --%s %s", needs[0], needs[1], needs[2])
		}
	}
	k.candidates, err = c.candidateDecks()
	if err != nil {
		return nil, err
	}
	k.reports, err = c.planReports(slices.Concat(c.args, c.StringSlice("waive"), c.deckFiles(k.candidates))...)
	if err != nil {
		return nil, err
	}
	k.options.Profile = c.Bool("profile")
	if k.options.Profile && (c.eachTop || c.IsSet("slurm")) {
		return nil, errors.New("--profile is for one cell, checked here; leave out --each-top and --slurm")
	}
	k.options.Shard, err = c.shard(k.reports)
	if err != nil {
		return nil, err
	}
	err = c.openCache()
	k.options.Cache = c.cache
	return k, err
}

// load reads the layers that the rules need, and settles all that depends on the layout.
func (k *check) load(c *call) (err error) {
	k.source, err = c.openForCheck(c.args[0], k.candidates, k.candidates.reads())
	if err != nil {
		return err
	}
	k.options.Select, err = c.ruleChoice(k.deck, k.source)
	if err != nil {
		return err
	}
	k.options.Window, err = c.windowOn(k.source, k.top.Extent())
	return err
}

func (c *call) shard(r *reports) (shard drc.Shard, err error) {
	if !c.IsSet("shard") {
		return shard, nil
	}
	index, count, _ := strings.Cut(c.String("shard"), "/")
	var badIndex, badCount error
	shard.Index, badIndex = strconv.Atoi(index)
	shard.Count, badCount = strconv.Atoi(count)
	if badIndex != nil || badCount != nil || shard.Index < 1 || shard.Index > shard.Count || shard.Count > mostShards {
		return shard, fmt.Errorf("--shard is I/N with 1 <= I <= N <= %d, such as 3/8, not %q", mostShards, c.String("shard"))
	}
	if c.String("format") != "json" && !slices.ContainsFunc(r.formats, func(f reportFormat) bool { return f.suffix == ".json" }) {
		return shard, fmt.Errorf("a shard needs a .json report for layq merge to read; add --report part%d.json", shard.Index)
	}
	return shard, nil
}

const mostShards = 10_000

// windowOn returns --window in s's units, or nil. It refuses one that is off the extent, where a check would be clean for the wrong reason.
func (c *call) windowOn(s *source, extent geom.Rect) (*geom.Rect, error) {
	window, err := c.windowOfFlag(s.scale)
	if window != nil && !extent.Empty() && !window.Touches(extent) {
		err = s.blame(errors.New("the window is off the layers to check, which span " + s.describe(extent) + s.unitHint(*window, extent)))
	}
	return window, err
}

func (k *check) readWaivers(c *call) (err error) {
	k.options.WaiveCells = splitList(c.StringSlice("waive-cell")...)
	for _, pattern := range k.options.WaiveCells {
		if !slices.ContainsFunc(k.tops(), func(top *layout.Cell) bool { return !text.Match(pattern, top.Name()) }) {
			return fmt.Errorf("--waive-cell %q fits the top cell %q, and would waive every violation; make it narrower", pattern, k.top.Name())
		}
	}
	reader := report.WaiverReader{ByCell: c.String("waive-by") == "cell", EachTop: k.library != nil, Warn: func(warning string) {
		c.warnf("%s", warning)
	}}
	k.options.Waive, err = reader.Read(c.ctx, k.top, c.StringSlice("waive")...)
	return err
}
