package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/layq/layq/cmd/layq/internal/watch"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
)

// watch calls round, and calls it again whenever a file that it reads has been saved, until Ctrl-C.
// A save ends the round that is running. An error ends only its round, unless it is a [fatalError].
// Saved is called between rounds, as soon as a save has begun.
func (c *call) watch(round func(c *call) error, saved func()) error {
	if !isFile(c.args[0]) {
		return fmt.Errorf("--watch needs a file that can be read again, and %s is not one", c.args[0])
	}
	files, err := watch.New()
	if err != nil {
		return fmt.Errorf("cannot watch files: %w", err)
	}
	defer files.Close()
	if err := files.Add(slices.Concat(c.args, c.StringSlice("waive"), []string{c.String("markers"), c.String("lyp")})...); err != nil {
		return err
	}
	c.files = files
	if !c.IsSet("cache") {
		c.cacheFolder, err = os.MkdirTemp("", "layq-cache-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(c.cacheFolder)
	}
	for {
		ctx, err := files.Settle(c.ctx)
		if err != nil {
			return err
		}
		fresh := *c
		fresh.ctx, fresh.started = ctx, time.Now()
		err = round(&fresh)
		if fatal, is := errors.AsType[fatalError](err); is {
			return fatal.error
		}
		if isClosedPipe(err) {
			return err
		}
		if ctx.Err() == nil {
			if err != nil && !errors.Is(err, errFound) {
				notef("%v", err)
			}
			notef("waiting for the next save; Ctrl-C stops")
			debug.FreeOSMemory()
		}
		<-ctx.Done()
		if c.ctx.Err() == nil {
			saved()
		}
	}
}

// A fatalError is one that no save can be expected to mend.
type fatalError struct{ error }

// watchDeck adds the files of a deck to those that are watched, if any are.
func (c *call) watchDeck(decks *candidates) error {
	if c.files == nil {
		return nil
	}
	return c.files.Add(c.deckFiles(decks)...)
}

// watchRead returns what watches a file that a script reads, or nil if no files are watched.
func (c *call) watchRead() func(path string) {
	if c.files == nil {
		return nil
	}
	return func(path string) {
		// What was written in this round is the script's own work. To watch it would start round after round.
		info, err := os.Stat(path)
		if err == nil && (!info.Mode().IsRegular() || info.ModTime().After(c.started) && !info.ModTime().After(time.Now())) {
			return
		}
		_ = c.files.Add(path) // if its folder cannot be watched, the file is still polled
	}
}

// watchDRC prints the first outcome whole, and of each later one what has changed.
func (c *call) watchDRC() error {
	if c.IsSet("shard") || c.IsSet("slurm") {
		return errors.New("--watch checks all of a layout, here; leave out --shard and --slurm")
	}
	var last *drc.Outcome
	planned := false
	return c.watch(func(c *call) error {
		k, err := c.planCheck()
		if err != nil && !planned && c.ctx.Err() == nil {
			return fatalError{err}
		} else if err != nil {
			return err
		}
		planned = true
		defer k.close()
		outcome, err := k.run(c)
		if err != nil {
			return err
		}
		if last == nil || c.String("format") == "json" {
			err = c.conclude(k.reports, outcome, k.source)
		} else {
			err = c.concludeAgain(k, last, outcome)
		}
		if err == nil || errors.Is(err, errFound) {
			last = outcome
		}
		return err
	}, func() {})
}

// concludeAgain is like [call.conclude], with the changes since an earlier outcome in place of the table.
func (c *call) concludeAgain(k *check, last, o *drc.Outcome) error {
	verdict := report.Verdict(o)
	if err := k.reports.write(c, o, verdict, k.source); err != nil {
		return err
	}
	_, errHeading := fmt.Printf("\nChecked again at %s.\n", c.started.Format(time.TimeOnly))
	errChanges := report.WriteChanges(os.Stdout, last, o, report.TableOptions{DatabaseUnits: c.Bool("dbu")})
	_, errVerdict := fmt.Println(strings.Join(append(verdict, reuseLines(c.cache)...), "\n"))
	return cmp.Or(errHeading, errChanges, errVerdict)
}
