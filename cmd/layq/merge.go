package main

import (
	"context"
	"fmt"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
)

func init() {
	register(command{
		name: "merge", args: "PART...", summary: "join the shards of a check into one verdict",
		details: "Each PART is the .json report of layq drc --shard. Parts that are missing,\n" +
			"doubled, or from another layout or deck are refused.",
		examples: []string{"layq merge part*.json --report chip.lyrdb"},
		flags:    withVerdictFlags(dbuFlag(), threadsFlag()),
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
	return c.conclude(reports, outcome, nil)
}

// mergeParts names the files at fault, which [drc.Merge] cannot.
func mergeParts(ctx context.Context, paths []string) (*drc.Outcome, error) {
	parts, pathOf := make([]*drc.Outcome, len(paths)), map[drc.Shard]string{}
	for i, path := range paths {
		part, err := report.Read(ctx, path, 0)
		switch parts[i] = part; {
		case err != nil:
			return nil, err
		case part.Shard.Count == 0:
			return nil, fmt.Errorf("%s: this is the report of a whole run; give only those that layq drc --shard wrote", path)
		case part.Shard.Count != parts[0].Shard.Count:
			return nil, fmt.Errorf("%s is one of %d shards, but %s one of %d; give the parts of one run", path, part.Shard.Count, paths[0], parts[0].Shard.Count)
		case part.Job != parts[0].Job:
			return nil, fmt.Errorf("%s and %s are from different layouts, decks or flags; run all shards alike", paths[0], path)
		case pathOf[part.Shard] != "":
			return nil, fmt.Errorf("%s and %s are both shard %d; give each part once", pathOf[part.Shard], path, part.Shard.Index)
		}
		pathOf[part.Shard] = path
	}
	return drc.Merge(parts...)
}
