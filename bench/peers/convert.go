package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/layq/layq"
	"github.com/layq/layq/layout"
)

// raceConversion times whole processes that write the layout as OASIS. KLayout's side is its converter
// strm2oas if that is on the PATH, since it starts sooner, and else a script. Both use KLayout's default settings.
func (t *track) raceConversion(ctx context.Context) error {
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	files := [2]string{t.file("theirs.oas"), t.file("ours.oas")}
	peer := t.klayoutName
	program := []string{"klayout", "-b", "-r", t.file("scripts/convert.rb"), "-rd", "input=" + t.path, "-rd", "output=" + files[0]}
	if _, err := exec.LookPath("strm2oas"); err == nil {
		peer, program = peer+", strm2oas", []string{"strm2oas", t.path, files[0]}
	}
	theirs, err := t.measure(ctx, t.runs, program...)
	if err != nil {
		return err
	}
	ours, err := t.measure(ctx, t.runs, t.file("layq.exe"), "clip", t.path, "-o", files[1])
	if err != nil {
		return err
	}
	var sizes [2]int64
	for i, file := range files {
		sizes[i], err = t.sizeIfWhole(ctx, file)
		if err != nil {
			return err
		}
	}
	fmt.Fprintf(t.out, "both files are whole; layq's has %d bytes, %.0f%% of KLayout's\n", sizes[1], 100*float64(sizes[1])/float64(sizes[0]))
	t.record("to OASIS", peer, theirs, ours)
	return nil
}

// sizeIfWhole returns the size of a converted file, after checking that each layer reaches as far as in the source.
// Counts could not be compared, because KLayout's repetitions hold shapes that coincide as one.
func (t *track) sizeIfWhole(ctx context.Context, path string) (int64, error) {
	chip, err := layq.Open(ctx, path, layq.Top(t.top.Name()), layq.GeometryOnly())
	if err != nil {
		return 0, err
	}
	defer chip.Close()
	same := func(a, b layout.Summary) bool { return a.Layer == b.Layer && a.Extent == b.Extent }
	if !slices.EqualFunc(chip.Summaries(), t.top.Summaries(), same) {
		return 0, fmt.Errorf("%s has other layers or extents than %s", filepath.Base(path), t.path)
	}
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}
