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

// A shardedCheck is a check that runs as shards on Slurm. Their reports and logs lie in a folder whose
// name is a digest of all that they depend on, so a second run finds those of the first, and no others.
type shardedCheck struct {
	count   int
	command []string // of a shard, without what tells shards apart
	inputs  []string // the files that it reads
	folder  string
	timeout time.Duration // or 0
}

// runOnSlurm never loads the layout, which may be too large for the machine that submits.
func (c *call) runOnSlurm(k *check) error {
	s, err := c.planShards(k)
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
		if note, ok := strings.CutPrefix(line, "layq: "+c.args[0]+": "); ok &&
			!slices.Contains(outcome.Warnings, strings.TrimPrefix(note, "warning: ")) {
			notef("%s: %s", c.args[0], note)
		}
	}
	err = c.conclude(k.reports, outcome)
	if err == nil || errors.Is(err, errFound) {
		return cmp.Or(os.RemoveAll(s.folder), err)
	}
	return err
}

func (c *call) planShards(k *check) (s *shardedCheck, err error) {
	s = &shardedCheck{count: c.Int("slurm")}
	if s.count < 1 || s.count > mostShards {
		return nil, fmt.Errorf("--slurm must be from 1 to %d shards, not %d", mostShards, s.count)
	}
	if c.IsSet("shard") {
		return nil, errors.New("--slurm runs every shard; leave out --shard")
	}
	if c.IsSet("slurm-timeout") {
		s.timeout, err = time.ParseDuration(c.String("slurm-timeout"))
		if err != nil || s.timeout <= 0 {
			return nil, fmt.Errorf("--slurm-timeout is a time with its unit, such as 90s, 20m or 2h, not %q", c.String("slurm-timeout"))
		}
	}
	if err := slurm.Check(); err != nil {
		return nil, fmt.Errorf("%w; install Slurm's client (slurm-client on Debian), or run each part with --shard I/%d --report "+
			"partI.json and join them with layq merge", err, s.count)
	}
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	s.command = slices.Concat([]string{program, "drc", "--exit-zero"}, c.shardFlags(), []string{"--", c.args[0]})
	s.inputs = slices.Concat([]string{program, c.args[0]}, c.StringSlice("waive"), c.deckFiles(k.candidates))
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
		if !c.IsSet(name) || slices.Contains([]string{"slurm", "slurm-timeout", "sbatch", "threads", "report", "format", "exit-zero"}, name) {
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

func (s *shardedCheck) folderName(ctx context.Context) (string, error) {
	digest := sha256.New()
	// A shard that ran out of memory may be given more, and the parts that are done still hold.
	command := slices.DeleteFunc(slices.Clone(s.command), func(word string) bool { return strings.HasPrefix(word, "--memory=") })
	fmt.Fprintf(digest, "%d %q", s.count, command)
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

func (s *shardedCheck) file(shard, suffix string) string {
	return filepath.Join(s.folder, shard+suffix)
}

func (s *shardedCheck) part(shard int) string { return s.file(strconv.Itoa(shard), ".json") }

func (s *shardedCheck) logPath(shard int) string { return s.file(strconv.Itoa(shard), ".log") }

// log returns the lines that a shard and Slurm wrote.
func (s *shardedCheck) log(shard int) []string {
	text, _ := os.ReadFile(s.logPath(shard))
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// missing returns the shards that have no report. A report that exists is complete, since it is written atomically.
func (s *shardedCheck) missing() (shards []int) {
	for shard := 1; shard <= s.count; shard++ {
		if !isFile(s.part(shard)) {
			shards = append(shards, shard)
		}
	}
	return shards
}
