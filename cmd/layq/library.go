package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// This file is for the commands that take all top cells of a file at once: drc --each-top, view, and clip.

// pickTop sets s.top by its name. With none, and if the call takes several top cells, the largest stands for them all.
func (c *call) pickTop(s *source, name string) (err error) {
	if tops := s.layout.Tops(); c.eachTop && name == "" && len(tops) > 1 {
		bySize := func(a, b *layout.Cell) int { return cmp.Compare(model.Unwrap(a).Shapes, model.Unwrap(b).Shapes) }
		s.top, s.library = slices.MaxFunc(tops, bySize), tops
		return nil
	}
	s.top, err = s.cell(name)
	if err != nil && name == "" && c.command.name == "drc" && len(s.layout.Tops()) > 1 {
		err = fmt.Errorf("%w, or check them all with --each-top", err)
	}
	return err
}

// tops returns the cells that the call is about.
func (s *source) tops() []*layout.Cell {
	if s.library != nil {
		return s.library
	}
	return []*layout.Cell{s.top}
}

func (c *call) planEachTop() error {
	c.eachTop = c.Bool("each-top")
	for _, flag := range []string{"top", "window", "shard", "slurm"} {
		if c.eachTop && c.IsSet(flag) {
			return fmt.Errorf("--each-top checks every top cell whole, in one run, so it does not go with --%s", flag)
		}
	}
	return nil
}

// runEach checks each cell of a library. A script runs anew on each, since it may choose its rules by what it finds.
func (c *call) runEach(s *source, decks *candidates, options drc.Options) (*drc.Outcome, error) {
	return drc.RunEach(c.ctx, s.library, func(top *layout.Cell) (*drc.Deck, error) {
		if decks.script == nil || top == s.top {
			return s.deck, nil
		}
		cell := *s
		cell.top = top
		return decks.script.rulesOn(c, &cell)
	}, options)
}
