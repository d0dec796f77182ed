package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/layq/layq/cmd/layq/internal/slurm"
	"github.com/layq/layq/internal/text"
)

// This file runs the missing shards of a check as one job array, and says what became of them.

// script returns a shard's command line. It asks for one thread for each core that Slurm
// gave, since not every cluster hides the node's other cores.
func (s *shardedCheck) script() string {
	words := make([]string, len(s.command))
	for i, word := range s.command {
		words[i] = slurm.Quote(word)
	}
	const task = "$SLURM_ARRAY_TASK_ID"
	own := fmt.Sprintf(`--shard="%s/%d" --report="%s" --threads="${SLURM_CPUS_ON_NODE:-1}"`, task, s.count, s.file(task, ".json"))
	return "exec " + strings.Join(slices.Insert(words, 2, own), " ")
}

func (s *shardedCheck) run(c *call, shards []int) error {
	array := slurm.Array{Name: "layq", Tasks: shards, Script: s.script(), Log: s.file("%a", ".log")}
	if c.IsSet("threads") {
		array.Options = []string{"--cpus-per-task=" + c.String("threads")}
	}
	for _, given := range c.StringSlice("sbatch") {
		option := "--" + strings.TrimLeft(given, "-")
		if err := slurm.CheckOption(option); err != nil {
			return fmt.Errorf("--sbatch %q: %w", given, err)
		}
		array.Options = append(array.Options, option)
	}
	if err := os.MkdirAll(s.folder, 0o777); err != nil {
		return fmt.Errorf("%w; run from a folder that you and the nodes can write to", err)
	}
	for _, shard := range shards {
		os.Remove(s.logPath(shard)) // an earlier run's would be taken for this one's
	}
	defer os.Remove(s.folder) // succeeds only if nothing ran
	job, err := submit(c.ctx, array)
	if err != nil {
		return err
	}
	notef("Slurm job %s runs %d of %s, with logs in %s", job.ID, len(shards), text.Count(s.count, "shard"), s.folder)
	states, err := s.wait(c.ctx, job)
	if err != nil {
		return err
	}
	s.awaitParts(c.ctx, states)
	return cmp.Or(c.ctx.Err(), s.failure(states))
}

// submit keeps an interrupted process alive until sbatch has given the id of the job to cancel.
func submit(ctx context.Context, array slurm.Array) (*slurm.Job, error) {
	mustFinish.Store(true)
	defer context.AfterFunc(ctx, func() { notef("waiting for sbatch, to cancel its job") })()
	job, err := slurm.Submit(ctx, array)
	mustFinish.Store(err == nil && ctx.Err() != nil) // the wait that follows only cancels
	return job, err
}

// wait is [slurm.Job.Wait] within the timeout. It shows progress, and why the job stays pending.
func (s *shardedCheck) wait(ctx context.Context, job *slurm.Job) (map[int]string, error) {
	const usualDelay = 2 * time.Second // every job is pending for a moment
	if s.timeout > 0 {
		var stop func()
		ctx, stop = context.WithTimeout(ctx, s.timeout)
		defer stop()
	}
	bar, began, told := newProgress("shards"), time.Now(), map[string]bool{"": true}
	defer bar.clear()
	var last slurm.Progress
	states, err := job.Wait(ctx, func(now slurm.Progress) {
		last = now
		if !told[now.HeldUp] && time.Since(began) > usualDelay {
			told[now.HeldUp] = true
			bar.clear()
			notef("Slurm job %s is pending (%s)", job.ID, now.HeldUp)
		}
		bar.set(int64(now.Ended), int64(now.Total))
	})
	if errors.Is(err, context.DeadlineExceeded) {
		state := "had not ended"
		if last.HeldUp != "" {
			state = "was still pending (" + last.HeldUp + ")"
		}
		err = fmt.Errorf("job %s %s after %v and is cancelled, so there is no verdict; the same command again repeats only the missing shards",
			job.ID, state, s.timeout)
	}
	return states, err
}

// awaitParts gives a network file system time to show the reports of shards that completed.
func (s *shardedCheck) awaitParts(ctx context.Context, states map[int]string) {
	ctx, stop := context.WithTimeout(ctx, time.Minute)
	defer stop()
	for ctx.Err() == nil && slices.ContainsFunc(s.missing(), func(shard int) bool { return states[shard] == slurm.Completed }) {
		time.Sleep(time.Second)
	}
}

// failure names each shard that left no report.
func (s *shardedCheck) failure(states map[int]string) error {
	const mostNamed = 10
	failed, fate := s.missing(), "got cancelled"
	for i, shard := range failed {
		what, cancelled := s.fateOf(shard, states[shard])
		if !cancelled {
			fate = "failed"
		}
		if i < mostNamed {
			notef("shard %d of %d %s", shard, s.count, what)
		}
	}
	if failed == nil {
		return nil
	}
	return fmt.Errorf("%d of %s %s, so there is no verdict; the same command again repeats only those", len(failed),
		text.Count(s.count, "shard"), fate)
}

// fateOf says what became of a shard that left no report.
func (s *shardedCheck) fateOf(shard int, state string) (what string, cancelled bool) {
	log, path := s.log(shard), s.logPath(shard)
	why := "see " + path
	switch last := strings.TrimPrefix(log[len(log)-1], "layq: "); {
	case last != "":
		why += ", which ends: " + last
	case isFile(path):
	case state == slurm.Cancelled || state == "": // Slurm keeps no record of a task that is cancelled while it is pending
		return "was cancelled before it began", true
	default:
		why = "it left no log, so it never began, or its node does not share this folder"
	}
	if state == slurm.Cancelled {
		return "was cancelled; " + why, true
	}
	return fmt.Sprintf("failed (%s); %s", cmp.Or(state, "Slurm no longer lists it"), why), false
}
