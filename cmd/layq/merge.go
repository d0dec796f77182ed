package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
)

func init() {
	register(command{
		name: "merge", args: "PART...", summary: "join the shards of a check into one verdict",
		details: "Each PART is the .json report of layq drc --shard. Parts that are missing,\n" +
			"doubled, or from another layout or deck are refused.",
		examples: []string{"layq merge part*.json --report chip.lyrdb"},
		flags:    withVerdictFlags(verdictFormatFlag(), dbuFlag(), threadsFlag()),
		run:      runMerge,
	})
}

func runMerge(c *call) error {
	if len(c.args) == 0 {
		return c.wantArgs()
	}
	reports, err := c.planReports(c.args...)
	if err != nil {
		return err
	}
	outcome, err := mergeParts(c.ctx, c.args)
	if err != nil {
		return err
	}
	return c.conclude(reports, outcome)
}

// mergeParts reads and merges shards. It repeats some checks of [drc.Merge], so as to name the files at fault.
func mergeParts(ctx context.Context, paths []string) (*drc.Outcome, error) {
	parts, failures := make([]*drc.Outcome, len(paths)), make([]error, len(paths))
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		readers.Go(func() error {
			parts[i], failures[i] = report.Read(ctx, path, 0)
			return nil
		})
	}
	_ = readers.Wait() // the first failure by position is reported, not the first in time
	pathOf := map[drc.Shard]string{}
	for i, path := range paths {
		part := parts[i]
		switch {
		case failures[i] != nil:
			return nil, failures[i]
		case part.Shard.Count == 0:
			return nil, fmt.Errorf("%s: this is the report of a whole run; give only those that layq drc --shard wrote", path)
		case part.Shard.Count != parts[0].Shard.Count:
			return nil, fmt.Errorf("%s is one of %d shards, but %s one of %d; give the parts of one run", path, part.Shard.Count,
				paths[0], parts[0].Shard.Count)
		case part.Job != parts[0].Job:
			return nil, fmt.Errorf("%s and %s are from different layouts, decks or flags; run all shards alike", paths[0], path)
		case pathOf[part.Shard] != "":
			return nil, fmt.Errorf("%s and %s are both shard %d; give each part once", pathOf[part.Shard], path, part.Shard.Index)
		}
		pathOf[part.Shard] = path
	}
	whole, err := drc.Merge(parts...)
	if err != nil {
		return nil, err
	}
	// One machine may have seen what the others did not, such as a stale index.
	for _, part := range parts {
		for _, warning := range part.Warnings {
			if !slices.Contains(whole.Warnings, warning) {
				whole.Warnings = append(whole.Warnings, warning)
			}
		}
	}
	return whole, nil
}
