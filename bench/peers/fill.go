package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/layout"
)

// raceFill runs an installed process's fill as LibreLane does. In layq, the command fill stands in for IHP's Python driver.
func (t *track) raceFill(ctx context.Context) error {
	if t.deck == "" || os.Getenv("PDK_ROOT") == "" {
		return errors.New("name the process with -deck, as ihp-sg13g2 or gf180mcuD, and the folder that holds it with PDK_ROOT")
	}
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	ourFile, theirFile := t.file("ours.oas"), t.file("theirs.oas")
	kit := filepath.Join(os.Getenv("PDK_ROOT"), t.deck, "libs.tech/klayout/tech")
	script := func(out string) []string {
		return []string{"-b", "-zz", "-r", kit + "/drc/filler_generation/fill_all.rb", "-rd", "input=" + t.path, "-rd", "output=" + out}
	}
	ourArgs, theirArgs := append([]string{"klayout"}, script(ourFile)...), script(theirFile)
	if strings.HasPrefix(t.deck, "ihp-") {
		ourArgs = []string{"fill", t.path, "--deck", t.deck, "-o", ourFile}
		theirArgs = []string{"-zz", "-nc", "-rx", "-r", kit + "/scripts/filler.py", "-rd", "output_file=" + theirFile, t.path}
	}
	ours, err := t.measure(ctx, t.runs, append([]string{t.file("layq.exe")}, ourArgs...)...)
	if err != nil {
		return err
	}
	theirs, err := t.measure(ctx, 1, append([]string{"env", "PDK=" + t.deck, "klayout"}, theirArgs...)...)
	if err != nil {
		return err
	}
	if err := t.sameFill(ctx, theirFile, ourFile); err != nil {
		return err
	}
	t.record(t.work, t.klayoutName, theirs, ours)
	return nil
}

// sameFill allows each layer to differ by a thousandth of its area, since KLayout misses a few places of a skewed pattern.
func (t *track) sameFill(ctx context.Context, theirFile, ourFile string) error {
	var tops [2]*layout.Cell
	for i, path := range []string{theirFile, ourFile} {
		chip, err := layq.Open(ctx, path, layq.Top(t.top.Name()))
		if err != nil {
			return err
		}
		defer chip.Close()
		tops[i] = chip.Cell
	}
	if gained, err := drc.Densities(ctx, t.top, tops[1], nil); err != nil || len(gained) == 0 {
		return errors.Join(err, errors.New("layq added no fill"))
	}
	differences, err := drc.Diff(ctx, tops[0], tops[1], drc.DiffOptions{})
	if err != nil {
		return err
	}
	for _, rule := range differences.Rules {
		var area float64
		for _, marker := range rule.Markers {
			area += marker.Measured
		}
		if area == 0 {
			continue
		}
		whole, err := drc.Measure(ctx, tops[0], drc.Layer(rule.Layers[0].Number, rule.Layers[0].Datatype))
		if err != nil {
			return err
		}
		if 1000*area > whole.Area {
			return fmt.Errorf("layer %v: the two fills differ by %g um2 of %g", rule.Layers[0], area, whole.Area)
		}
	}
	return nil
}
