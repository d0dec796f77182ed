package main

import (
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// windowSizes have sides in micrometres.
var windowSizes = []struct {
	name  string
	side  float64
	count int
}{{"small", 0.5, 200_000}, {"medium", 10, 20_000}, {"large", 150, 300}}

// A workload is the layer's boxes under "rects", and the windows of each size. Boost's side reads a file of each.
type workload map[string][]geom.Rect

// A lap is one side's seconds for each step, and a digest of all that its searches found.
type lap struct {
	Seconds map[string]float64
	Digest  uint64
}

// raceIndex times dynbucket and Boost's R-tree on the boxes of one flattened layer, on one thread.
func (t *track) raceIndex(ctx context.Context) error {
	layer, err := t.chosenLayer()
	if err != nil {
		return err
	}
	boost := t.file("boost.exe")
	if _, err := output(ctx, "g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-DBOOST_ALLOW_DEPRECATED_HEADERS",
		"-o", boost, t.file("scripts/boost.cpp")); err != nil {
		return fmt.Errorf("%w\nIf Boost is missing, %s", err, remedies["g++"])
	}
	work := newWorkload(t.top, layer)
	for name, rects := range work {
		data, err := binary.Append(nil, binary.NativeEndian, rects)
		err = errors.Join(err, os.WriteFile(t.file(name), data, 0o644))
		if err != nil {
			return err
		}
	}
	printed, err := output(ctx, boost, t.folder, fmt.Sprint(t.runs))
	if err != nil {
		return err
	}
	var theirs lap
	if err := json.Unmarshal(printed, &theirs); err != nil {
		return err
	}
	ours := runLap(work, t.runs)
	if ours.Digest != theirs.Digest {
		return errors.New("the two indexes find different rectangles")
	}
	fmt.Fprintf(t.out, "layer %v: both agree on %s\n", layer, text.Count(len(work["rects"]), "rectangle"))
	for _, step := range []string{"build", "insert", "small", "medium", "large", "edit"} {
		t.printRatio(step, "Boost", theirs.Seconds[step], ours.Seconds[step])
	}
	return nil
}

func (t *track) chosenLayer() (layout.Layer, error) {
	const most = 50_000_000
	layers := slices.DeleteFunc(t.top.Summaries(), func(s layout.Summary) bool {
		return s.Shapes == 0 || s.Shapes > most || t.layer != "" && s.Layer.String() != t.layer
	})
	if len(layers) == 0 {
		return layout.Layer{}, fmt.Errorf("-layer must name a layer of 1 to %d shapes; layq info lists them", most)
	}
	return slices.MaxFunc(layers, func(a, b layout.Summary) int { return cmp.Compare(a.Shapes, b.Shapes) }).Layer, nil
}

// newWorkload centres each window on a corner of a shape, so that empty space flatters neither side.
func newWorkload(top *layout.Cell, layer layout.Layer) workload {
	var rects []geom.Rect
	for shape := range top.Window(geom.Everywhere(), layer) {
		rects = append(rects, shape.Bounds)
	}
	work, random := workload{"rects": rects}, rand.New(rand.NewPCG(1, 1))
	for _, size := range windowSizes {
		reach := int64(math.Round(size.side / 2 / top.Layout().Unit()))
		for range size.count {
			work[size.name] = append(work[size.name], corner(rects[random.IntN(len(rects))]).Grow(reach))
		}
	}
	return work
}

func corner(r geom.Rect) geom.Rect {
	return geom.Rect{MinX: r.MinX, MinY: r.MinY, MaxX: r.MinX, MaxY: r.MinY}
}

// runLap is step for step what scripts/boost.cpp does.
func runLap(work workload, runs int) lap {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	l, rects := lap{Seconds: map[string]float64{}}, slices.Clone(work["rects"])
	var ids []uint32
	record := func(index *dynbucket.Index, window geom.Rect) {
		l.Digest *= 31
		ids = index.AppendSearch(ids[:0], window)
		for _, id := range ids {
			l.Digest += (uint64(id) + 1) * (uint64(id) + 7)
		}
	}

	var packed *dynbucket.Index
	l.Seconds["build"] = least(runs, func() { packed = dynbucket.Build(rects) })
	l.Seconds["insert"] = least(runs, func() {
		grown := dynbucket.New()
		for id, r := range rects {
			grown.Insert(r, uint32(id))
			if id%64 == 0 {
				record(grown, corner(r).Grow(250))
			}
		}
	})
	for _, size := range windowSizes {
		windows := work[size.name]
		l.Seconds[size.name] = least(runs, func() {
			for _, window := range windows {
				ids = packed.AppendSearch(ids[:0], window)
			}
		})
		for _, window := range windows {
			record(packed, window)
		}
	}
	// An editor's work: move a shape, then look at where it went.
	l.Seconds["edit"] = least(1, func() {
		for step := range min(200_000, len(rects)) {
			id := step * 7919 % len(rects)
			r := &rects[id]
			packed.Delete(*r, uint32(id))
			*r = geom.Rect{MinX: r.MinX + 700, MinY: r.MinY - 300, MaxX: r.MaxX + 700, MaxY: r.MaxY - 300}
			packed.Insert(*r, uint32(id))
			record(packed, corner(*r).Grow(250))
		}
	})
	return l
}
