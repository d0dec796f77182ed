package main

import (
	"errors"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/cmd/layq/internal/indexbench"
)

func init() {
	register(command{
		name: "bench", args: "FILE or --paper", summary: "compare the indexes on a layout, or repeat their papers' experiments",
		details: "With FILE, each layer's bounding boxes are flattened into each rectangle index.\n" +
			"All must agree on every window. They are then timed on one thread, with small,\n" +
			"medium and large windows: the area of 4, 256 and 16,384 shapes spread evenly.\n" +
			"With --paper, the published figures stand beside those measured here.",
		examples: []string{"layq bench chip.gds --layer 68/20", "layq bench --paper --format jsonl"},
		flags: []cli.Flag{
			switchFlag("paper", "repeat the papers' experiments, on generated data"),
			formatFlag("text", "jsonl"), layerFlag(), excludeLayerFlag(), topFlag(), lypFlag(), threadsFlag(),
		},
		run: runBench,
	})
}

func runBench(c *call) error {
	write := func(t *indexbench.Table) error { return t.WriteText(os.Stdout) }
	if c.String("format") == "jsonl" {
		write = func(t *indexbench.Table) error { return t.WriteJSONL(os.Stdout) }
	}
	if c.Bool("paper") {
		if len(c.args) > 0 || c.IsSet("layer") || c.IsSet("top") || c.IsSet("lyp") {
			return errors.New("--paper makes its own data; leave it out to compare the indexes on a file's layers")
		}
		return indexbench.Papers(c.ctx, write)
	}
	if err := c.wantArgs(1); err != nil {
		return err
	}
	s, err := c.open(c.args[0])
	if err != nil {
		return err
	}
	bar := newProgress("timing the indexes")
	table, err := indexbench.Layers(c.ctx, s.top, s.summaries(s.top), bar.set)
	bar.clear()
	if err != nil {
		return s.blame(err)
	}
	return write(table)
}
