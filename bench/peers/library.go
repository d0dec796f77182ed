package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// A call is one use of the library. scripts/library.rb does the same under the same name.
type call struct {
	name  string
	times int // how many calls run makes; the table gives the time of one
	// run returns a number that sums up its results, such as their count or area.
	run func(ctx context.Context) (sum float64, err error)
}

// A timing is the seconds that one run of a call took, with its sum.
type timing struct{ Seconds, Sum float64 }

// A course is the inputs of the calls, which both sides get.
type course struct {
	Path, Top, Folder string
	First, Second     layout.Layer // the layer that -layer names or that has most shapes, and the next
	Points            []geom.Point // on shapes of First, so that empty space flatters neither side
	Micron            int32
	Label, Cell       string         // to look for
	Stack             []layout.Level // without resistors and capacitors, which KLayout's tracer does not know
	NetLayer          layout.Layer
	NetPoints         []geom.Point
	Boxes             [][4]int32

	top *layout.Cell
}

// raceLibrary times the library's calls, and then the commands, against the same work in KLayout's Ruby.
func (t *track) raceLibrary(ctx context.Context) error {
	c, err := t.newCourse(ctx)
	if err != nil {
		return err
	}
	calls := c.calls()
	names := make([]string, len(calls))
	for i := range calls {
		names[i] = calls[i].name
	}
	text, err := json.Marshal(map[string]any{"course": c, "calls": names, "runs": t.runs})
	if err := cmp.Or(err, os.WriteFile(t.file("course.json"), text, 0o644)); err != nil {
		return err
	}
	theirs, err := t.klayout(ctx, "library.rb", "course="+t.file("course.json"))
	if err != nil {
		return err
	}
	var disagreements []error
	theirSeconds := map[string]float64{} // of one call
	for _, call := range calls {
		ours, err := call.time(ctx, t.runs)
		if err != nil {
			return fmt.Errorf("%s: %w", call.name, err)
		}
		if peer := theirs.Calls[call.name]; agree(peer.Sum, ours.Sum) {
			theirSeconds[call.name] = peer.Seconds / float64(call.times)
			t.printRatio(call.name, t.klayoutName, theirSeconds[call.name], ours.Seconds/float64(call.times))
		} else {
			disagreements = append(disagreements, fmt.Errorf("%s: KLayout's results sum to %g, and layq's to %g", call.name, peer.Sum, ours.Sum))
		}
	}
	if disagreements != nil {
		return errors.Join(disagreements...)
	}
	return t.raceCommands(ctx, c, theirSeconds)
}

// agree allows one part in a thousand, as sameCounts does.
func agree(theirs, ours float64) bool { return math.Abs(theirs-ours) <= math.Abs(theirs)/1000 }

// time returns the quickest of some runs. As on KLayout's side, short calls get more, and none begins after a second.
func (c call) time(ctx context.Context, runs int) (best timing, err error) {
	best.Seconds = math.Inf(1)
	for i, start := 0, time.Now(); err == nil && time.Since(start) < time.Second && (i < runs || time.Since(start) < time.Second/20); i++ {
		best.Seconds = min(best.Seconds, least(1, func() { best.Sum, err = c.run(ctx) }))
	}
	return best, err
}

func (t *track) newCourse(ctx context.Context) (*course, error) {
	first, err := t.chosenLayer()
	if err != nil {
		return nil, err
	}
	c := &course{Path: t.path, Top: t.top.Name(), Folder: t.folder, First: first, Second: first, top: t.top}
	c.Micron = int32(max(math.Round(1/t.top.Layout().Unit()), 1))
	most := uint64(0)
	for _, s := range t.top.Summaries() {
		if s.Layer != first && s.Shapes > most {
			c.Second, most = s.Layer, s.Shapes
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	c.Points = c.pointsOn(first, 200, random)
	for range 100_000 {
		x, y := random.Int32N(300_000), random.Int32N(300_000)
		c.Boxes = append(c.Boxes, [4]int32{x, y, x + 1 + random.Int32N(1000), y + 1 + random.Int32N(1000)})
	}
	for label, err := range t.top.Labels(ctx, geom.Everywhere()) {
		c.Label = label.Text
		if err != nil {
			return nil, err
		}
		break
	}
	census := layout.Census(t.top)
	const mostCopies = 10_000
	c.Cell = slices.MaxFunc(t.top.Layout().Cells(), func(a, b *layout.Cell) int {
		listed := func(cell *layout.Cell) uint64 { return census[cell] * min(mostCopies/max(census[cell], 1), 1) }
		return cmp.Compare(listed(a), listed(b))
	}).Name()
	return c, c.chooseNets(ctx, random)
}

// pointsOn returns the middles of n of a layer's shapes, or of all if it has fewer.
func (c *course) pointsOn(layer layout.Layer, n int, random *rand.Rand) (points []geom.Point) {
	seen := 0
	for shape := range c.top.Window(geom.Everywhere(), layer) {
		b := shape.Bounds
		middle := geom.Point{X: b.MinX + int32(b.Width()/2), Y: b.MinY + int32(b.Height()/2)}
		seen++
		if seen <= n {
			points = append(points, middle)
		} else if i := random.IntN(seen); i < n {
			points[i] = middle
		}
	}
	random.Shuffle(len(points), func(i, k int) { points[i], points[k] = points[k], points[i] })
	return points
}

// chooseNets picks points on signal nets, if the process is known. KLayout would take hours over a supply.
func (c *course) chooseNets(ctx context.Context, random *rand.Rand) error {
	const mostShapes, mostNets, metal = 200, 10, 4
	for _, level := range c.top.Layout().Stack() {
		c.Stack = append(c.Stack, layout.Level{Layers: level.Layers})
	}
	if len(c.Stack) <= metal {
		return nil
	}
	c.NetLayer = c.Stack[metal].Layers[0]
	for _, p := range c.pointsOn(c.NetLayer, 200, random) {
		count, _, err := c.net(ctx, p, mostShapes)
		if err != nil {
			return err
		}
		if count > 0 && count < mostShapes && len(c.NetPoints) < mostNets {
			c.NetPoints = append(c.NetPoints, p)
		}
	}
	return nil
}

// net returns the number and the bounds of the shapes on the net under a point, up to some number.
func (c *course) net(ctx context.Context, p geom.Point, most int) (count int, bounds geom.Rect, err error) {
	bounds = geom.Nowhere()
	seeds := slices.Collect(c.top.Window(geom.RectOf(p, p), c.NetLayer))
	for shape, err := range c.top.Net(ctx, c.Stack, seeds...) {
		if err != nil || count == most {
			return count, bounds, err
		}
		count, bounds = count+1, bounds.Union(shape.Bounds)
	}
	return count, bounds, nil
}

// around returns the window of some side, in micrometres, around a point.
func (c *course) around(p geom.Point, side int32) geom.Rect {
	return geom.RectOf(p, p).Grow(int64(side) * int64(c.Micron) / 2)
}
