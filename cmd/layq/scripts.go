package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/drc/script"
)

// This file lets --deck take a KLayout script, or the name of an installed process.

func variableFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "rd", Usage: "set a variable of a KLayout script, as `NAME=VALUE`; may repeat"}
}

// A scriptDeck is a deck that has no rules until it has run on a cell.
type scriptDeck struct {
	*script.Script
	process   *script.Process // or nil
	variables map[string]string
}

// namedScript returns the script or process that --deck names, or nil if it names a deck of another kind.
func (c *call) namedScript() (*scriptDeck, error) {
	name := c.String("deck")
	for _, p := range script.Processes() {
		if p.Name == name && !isFile(name) {
			return c.processDeck(p, p.Open)
		}
	}
	if !slices.Contains([]string{".drc", ".lydrc", ".lym", ".rb"}, strings.ToLower(filepath.Ext(name))) {
		return nil, nil
	}
	s, err := script.Open(name)
	if err != nil {
		return nil, err
	}
	variables, err := c.scriptVariables()
	return &scriptDeck{Script: s, variables: variables}, err
}

func (c *call) processDeck(p script.Process, open func(groups ...string) (*script.Script, error)) (*scriptDeck, error) {
	s, err := open(splitList(c.StringSlice("group")...)...)
	if err != nil {
		return nil, err
	}
	variables, err := c.scriptVariables()
	return &scriptDeck{s, &p, variables}, err
}

func (c *call) scriptVariables() (map[string]string, error) {
	variables := map[string]string{}
	for _, given := range c.StringSlice("rd") {
		name, value, ok := strings.Cut(given, "=")
		if _, twice := variables[name]; twice {
			return nil, fmt.Errorf("--rd sets %s twice", name)
		} else if !ok {
			return nil, fmt.Errorf("--rd takes NAME=VALUE, not %q", given)
		}
		variables[name] = value
	}
	return variables, nil
}

var errNoScript = errors.New("--rd sets a variable of a KLayout script, and the deck is not one")

// fittingProcess returns the installed process that a layout's layers point to, or nil if they point to none.
func (c *call) fittingProcess(s *source) (*scriptDeck, error) {
	var installed []script.Process
	var names []string
	var absent error
	for _, p := range script.Processes() {
		if !p.Fits(s.fileLayers()) {
			continue
		}
		if _, err := p.Folder(); err != nil {
			absent = err
			continue
		}
		if p.Name == os.Getenv("PDK") {
			installed = []script.Process{p}
			break
		}
		installed, names = append(installed, p), append(names, p.Name)
	}
	switch {
	case len(installed) == 1:
		notef("%s: using the installed process %s, which fits its layers", s.path, installed[0].Name)
		return c.processDeck(installed[0], installed[0].Open)
	case len(installed) > 1:
		return nil, s.blame(fmt.Errorf("the layers fit %s, whose rules differ; pick one with --deck", strings.Join(names, ", ")))
	case absent != nil:
		return nil, s.blame(fmt.Errorf("nothing was checked: the layers point to a process, but %w", absent))
	}
	return nil, nil
}

// rulesOn runs the script on s, which must have all its layers, and adds the rules of -e.
func (d *scriptDeck) rulesOn(c *call, s *source) (*drc.Deck, error) {
	if d.process != nil && !d.process.Fits(s.fileLayers()) && s.process != nil {
		return nil, s.blame(fmt.Errorf("the layers are those of %s, not of %s, so nothing was checked", s.process.Name, d.process.Name))
	}
	var log io.Writer
	bar := newProgress("running the script on " + s.path)
	if c.Bool("log") {
		log, bar = os.Stderr, nil
	}
	rules, err := d.Deck(c.ctx, s.top, script.Options{
		Variables: d.variables, Layout: s.path, Stderr: os.Stderr, Progress: bar.set, Tile: c.Float64("tile"), Profile: c.Bool("profile"),
		Stdout: log, Cache: c.cache, Reads: c.watchRead(), Plain: c.Bool("plain"),
		Warn: func(warning string) { c.warnf("%s", warning) },
	})
	bar.clear()
	if err != nil || !c.IsSet("expression") {
		return rules, err
	}
	more, err := deck.Parse(c.ctx, "-e", nil, deck.Options{
		Expressions: c.StringSlice("expression"), Top: s.top, Cache: c.cache, Plain: c.Bool("plain"),
	})
	if err != nil {
		return nil, err
	}
	rules.Rules = append(rules.Rules, more.Rules...)
	return rules, nil
}
