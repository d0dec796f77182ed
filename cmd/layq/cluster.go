package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/layq/layq/cmd/layq/internal/slurm"
	"github.com/layq/layq/internal/text"
)

// A spread is a check that runs as shards on Slurm. Their reports and logs lie in a folder whose
// name is a digest of all that they depend on, so a second run finds those of the first, and no others.
type spread struct {
	count   int
	command []string // of a shard, without what tells shards apart
	inputs  []string // the files that it reads
	folder  string
}

// runOnSlurm never loads the layout, which may be too large for the machine that submits.
func (c *call) runOnSlurm(k *check) error {
	s, err := c.planSpread(k)
	if err != nil {
		return err
	}
	if missing := s.missing(); len(missing) > 0 {
		if err := s.run(c, missing); err != nil {
			return err
		}
	}
	if now, err := s.folderName(c.ctx); err != nil {
		return err
	} else if now != s.folder {
		return errors.Join(errors.New("an input changed while the shards ran, so there is no verdict; run again"), os.RemoveAll(s.folder))
	}
	parts := make([]string, s.count)
	for i := range parts {
		parts[i] = s.part(i + 1)
	}
	outcome, err := mergeParts(c.ctx, parts)
	if err != nil {
		return fmt.Errorf("%w (to begin anew, remove %s)", err, s.folder)
	}
	for _, line := range s.log(1) {
		// Each shard says the same of the layout. The outcome holds most of its warnings already.
		if note, ok := strings.CutPrefix(line, "layq: "+c.args[0]+": "); ok && !slices.Contains(outcome.Warnings, strings.TrimPrefix(note, "warning: ")) {
			notef("%s: %s", c.args[0], note)
		}
	}
	if err = c.conclude(k.reports, outcome); err == nil || errors.Is(err, errFound) {
		return cmp.Or(os.RemoveAll(s.folder), err)
	}
	return err
}

func (c *call) planSpread(k *check) (s *spread, err error) {
	s = &spread{count: c.Int("slurm")}
	if s.count < 1 || s.count > mostShards {
		return nil, fmt.Errorf("--slurm must be from 1 to %d shards, not %d", mostShards, s.count)
	}
	if c.IsSet("shard") {
		return nil, errors.New("--slurm runs every shard; leave out --shard")
	}
	if err := slurm.Check(); err != nil {
		return nil, fmt.Errorf("%w; install Slurm's client (slurm-client on Debian), or run each part with --shard I/%d --report partI.json and join them with layq merge", err, s.count)
	}
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	s.command = slices.Concat([]string{program, "drc", "--exit-zero"}, c.shardFlags(), []string{"--", c.args[0]})
	s.inputs = append([]string{program, c.args[0]}, c.StringSlice("waive")...)
	if c.IsSet("deck") && !k.candidates.builtin {
		s.inputs = append(s.inputs, c.String("deck"))
	}
	if c.String("lyp") != "" {
		s.inputs = append(s.inputs, c.String("lyp"))
	}
	s.folder, err = s.folderName(c.ctx)
	return s, err
}

// shardFlags returns the flags that were given and that shape the outcome.
func (c *call) shardFlags() (flags []string) {
	for _, flag := range c.command.flags {
		name := flag.Names()[0]
		if !c.IsSet(name) || slices.Contains([]string{"slurm", "sbatch", "threads", "report", "exit-zero"}, name) {
			continue
		}
		values := c.StringSlice(name)
		if values == nil {
			values = []string{c.String(name)}
		}
		for _, value := range values {
			flags = append(flags, "--"+name+"="+value)
		}
	}
	return flags
}

func (s *spread) folderName(ctx context.Context) (string, error) {
	digest := sha256.New()
	fmt.Fprintf(digest, "%d %q", s.count, s.command)
	for _, path := range s.inputs {
		if err := copyInput(ctx, digest, path); err != nil {
			return "", cmp.Or(ctx.Err(), err)
		}
	}
	return fmt.Sprintf("layq-shards-%x", digest.Sum(nil)[:8]), nil
}

func copyInput(ctx context.Context, w io.Writer, path string) error {
	if _, err := os.Stat(path); err == nil && !isFile(path) {
		return fmt.Errorf("%s: each shard must read this for itself, so it must be a plain file", path)
	}
	file, err := text.OpenFile(path)
	if err != nil {
		return err
	}
	defer file.Close()
	defer context.AfterFunc(ctx, func() { file.Close() })()
	_, err = io.Copy(w, file)
	return err
}

func (s *spread) file(shard, suffix string) string { return filepath.Join(s.folder, shard+suffix) }

func (s *spread) part(shard int) string { return s.file(strconv.Itoa(shard), ".json") }

// log returns the lines that a shard and Slurm wrote.
func (s *spread) log(shard int) []string {
	text, _ := os.ReadFile(s.file(strconv.Itoa(shard), ".log"))
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// missing returns the shards that have no report. One that exists is whole.
func (s *spread) missing() (shards []int) {
	for shard := 1; shard <= s.count; shard++ {
		if !isFile(s.part(shard)) {
			shards = append(shards, shard)
		}
	}
	return shards
}

// script takes as many threads as Slurm gave cores, whether or not it fences the others off.
func (s *spread) script() string {
	words := make([]string, len(s.command))
	for i, word := range s.command {
		words[i] = slurm.Quote(word)
	}
	const task = "$SLURM_ARRAY_TASK_ID"
	own := fmt.Sprintf(`--shard="%s/%d" --report="%s" --threads="${SLURM_CPUS_ON_NODE:-1}"`, task, s.count, s.file(task, ".json"))
	return "exec " + strings.Join(slices.Insert(words, 2, own), " ")
}

func (s *spread) run(c *call, shards []int) error {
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
	defer os.Remove(s.folder) // succeeds only if nothing ran
	job, err := slurm.Submit(c.ctx, array)
	if err != nil {
		return err
	}
	notef("Slurm job %s runs %d of %s, with logs in %s", job.ID, len(shards), text.Count(s.count, "shard"), s.folder)
	bar := newProgress("shards")
	states, err := job.Wait(c.ctx, bar.set)
	bar.clear()
	if err != nil {
		return err
	}
	s.awaitParts(c.ctx, states)
	return cmp.Or(c.ctx.Err(), s.failure(states))
}

// awaitParts gives a network file system time to show the reports of shards that completed.
func (s *spread) awaitParts(ctx context.Context, states map[int]string) {
	ctx, stop := context.WithTimeout(ctx, time.Minute)
	defer stop()
	for ctx.Err() == nil && slices.ContainsFunc(s.missing(), func(shard int) bool { return states[shard] == slurm.Completed }) {
		time.Sleep(time.Second)
	}
}

// failure names each shard that left no report.
func (s *spread) failure(states map[int]string) error {
	const mostNamed = 10
	failed := s.missing()
	for _, shard := range failed[:min(len(failed), mostNamed)] {
		log, path := s.log(shard), s.file(strconv.Itoa(shard), ".log")
		why := "see " + path
		if last := strings.TrimPrefix(log[len(log)-1], "layq: "); last != "" {
			why += ", which ends: " + last
		} else if !isFile(path) {
			why = "it left no log, so it never began, or its node does not share this folder"
		}
		notef("shard %d of %d failed (%s); %s", shard, s.count, cmp.Or(states[shard], "state unknown"), why)
	}
	if failed == nil {
		return nil
	}
	return fmt.Errorf("%d of %s failed, so there is no verdict; the same command again repeats only those", len(failed), text.Count(s.count, "shard"))
}
