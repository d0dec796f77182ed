package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"

	"github.com/layq/layq/internal/text"
)

// windowSide is in micrometres.
const windowSide = 10

// raceWindows times each side from opening the file to having counted the shapes of all layers in some windows.
func (t *track) raceWindows(ctx context.Context) error {
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	list := t.file("windows.txt")
	for _, n := range []int{1, 10_000} {
		if err := os.WriteFile(list, t.scatter(n), 0o644); err != nil {
			return err
		}
		printed, ours, err := t.layq(ctx, "window", t.path, "--top", t.top.Name(), "--batch", list, "--dbu", "--bbox", "--count")
		if err != nil {
			return err
		}
		theirs := math.Inf(1)
		for range t.runs {
			a, err := t.klayout(ctx, "windows.rb", "input="+t.path, "top="+t.top.Name(), "windows="+list)
			if err != nil {
				return err
			}
			if err := sameCounts(a.Counts, string(printed)); err != nil {
				return err
			}
			theirs = min(theirs, a.Seconds)
		}
		t.printRatio(text.Count(n, "window"), t.klayoutName, theirs, ours)
	}
	return nil
}

// scatter returns a list of windows spread evenly over the layout, in database units.
func (t *track) scatter(n int) (list []byte) {
	extent, side := t.top.Extent(), int64(math.Round(windowSide/t.top.Layout().Unit()))
	random := rand.New(rand.NewPCG(1, 1))
	for range n {
		x, y := int64(extent.MinX)+random.Int64N(extent.Width()+1), int64(extent.MinY)+random.Int64N(extent.Height()+1)
		list = fmt.Appendln(list, x, y, min(x+side, math.MaxInt32), min(y+side, math.MaxInt32))
	}
	return list
}

// sameCounts holds layq's printed counts to KLayout's. It allows one shape in a thousand, since
// KLayout tests a slanted placement's shapes against the box around the turned window.
func sameCounts(theirs []uint64, printed string) error {
	ours := strings.Fields(printed)
	if len(ours) != len(theirs) {
		return fmt.Errorf("KLayout answers %d windows, and layq %d", len(theirs), len(ours))
	}
	var total, apart uint64
	for i, text := range ours {
		count, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return err
		}
		total, apart = total+theirs[i], apart+max(count, theirs[i])-min(count, theirs[i])
	}
	if apart > total/1000 {
		return fmt.Errorf("the counts disagree, by %d of KLayout's %d shapes", apart, total)
	}
	return nil
}
