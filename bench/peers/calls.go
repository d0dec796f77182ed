package main

import (
	"cmp"
	"context"
	"io"
	"iter"
	"math"
	"path/filepath"
	"slices"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/polygon"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

// The calls that commands are compared with too.
const (
	openCall     = "`Open`"
	gdsCall      = "`Write`, GDSII"
	oasisCall    = "`Write`, OASIS"
	pictureCall  = "`WritePNG`, 1000 pixels"
	diffCall     = "`Open` twice and `Diff`"
	summaryCall  = "`Summaries`"
	windowCall   = "`Search`, 10 um"
	atCall       = "`At`"
	nearestCall  = "`Nearest`"
	labelCall    = "`FindLabels`"
	netCall      = "`Net`"
	clipCall     = "`Clip`, 100 um"
	censusCall   = "`Census`"
	copiesCall   = "`Copies`"
	smallSide    = 10 // micrometres
	largeSide    = 100
	largeWindows = 3
)

func (c *course) calls() []call {
	return slices.Concat(c.fileCalls(), c.queryCalls(), c.treeCalls(), c.polygonCalls(), c.editCalls())
}

func once(name string, run func(context.Context) (float64, error)) call { return call{name, 1, run} }

// atEach returns a call that is made at each of some points.
func atEach(name string, points []geom.Point, run func(context.Context, geom.Point) (float64, error)) call {
	return call{name, len(points), func(ctx context.Context) (sum float64, err error) {
		for _, p := range points {
			one, err := run(ctx, p)
			if err != nil {
				return 0, err
			}
			sum += one
		}
		return sum, nil
	}}
}

func counted[T any](results iter.Seq2[T, error]) (count float64, err error) {
	for _, err = range results {
		count++
	}
	return count, err
}

func girth(r geom.Rect) float64 { return float64(r.Width() + r.Height()) }

func (c *course) few() []geom.Point { return c.Points[:min(len(c.Points), largeWindows)] }

func (c *course) rects() []geom.Rect {
	rects := make([]geom.Rect, len(c.Boxes))
	for i, b := range c.Boxes {
		rects[i] = geom.Rect{MinX: b[0], MinY: b[1], MaxX: b[2], MaxY: b[3]}
	}
	return rects
}

// fileCalls are those that make or take a whole layout. A sum of 0 compares nothing.
func (c *course) fileCalls() []call {
	rects := c.rects()
	write := func(name string) func(context.Context) (float64, error) {
		return func(ctx context.Context) (float64, error) {
			return 0, layq.Write(ctx, filepath.Join(c.Folder, name), c.top.Layout())
		}
	}
	return []call{
		once(openCall, func(ctx context.Context) (float64, error) {
			chip, err := layq.Open(ctx, c.Path, layq.Top(c.Top))
			if err != nil {
				return 0, err
			}
			return girth(chip.Extent()), nil
		}),
		once(diffCall, func(ctx context.Context) (float64, error) {
			a, errA := layq.Open(ctx, c.Path, layq.Top(c.Top)) // anew, since cells keep their hashes
			b, errB := layq.Open(ctx, c.Path, layq.Top(c.Top))
			if err := cmp.Or(errA, errB); err != nil {
				return 0, err
			}
			outcome, err := drc.Diff(ctx, a.Cell, b.Cell, drc.DiffOptions{})
			if err != nil {
				return 0, err
			}
			return float64(outcome.Violations()), nil
		}),
		once(gdsCall, write("ours.gds")),
		once(oasisCall, write("ours.oas")),
		once(pictureCall, func(ctx context.Context) (float64, error) {
			return 0, render.New(c.top).WritePNG(ctx, io.Discard, render.Options{Size: 1000, Bare: true})
		}),
		once("`Builder`, 100,000 boxes", func(context.Context) (float64, error) {
			var b layout.Builder
			top := b.Cell("top")
			for _, r := range rects {
				top.Box(c.First, r)
			}
			l, err := b.Build()
			if err != nil {
				return 0, err
			}
			return girth(l.Tops()[0].Extent()), nil
		}),
	}
}

func (c *course) queryCalls() []call {
	search := func(side int32) func(context.Context, geom.Point) (float64, error) {
		return func(ctx context.Context, p geom.Point) (float64, error) {
			return counted(c.top.Search(ctx, layout.Query{Window: c.around(p, side), ByBounds: true}))
		}
	}
	calls := []call{
		once(summaryCall, func(context.Context) (sum float64, _ error) {
			for _, s := range c.top.Summaries() {
				sum += float64(s.Shapes)
			}
			return sum, nil
		}),
		atEach(windowCall, c.Points, search(smallSide)),
		atEach("`Search`, 100 um", c.few(), search(largeSide)),
		atEach("`Count`, 100 um", c.few(), func(ctx context.Context, p geom.Point) (float64, error) {
			count, err := c.top.Count(ctx, layout.Query{Window: c.around(p, largeSide), ByBounds: true})
			return float64(count), err
		}),
		atEach(atCall, c.Points, func(ctx context.Context, p geom.Point) (float64, error) { return counted(c.top.At(ctx, p)) }),
		atEach(nearestCall, c.Points, func(ctx context.Context, p geom.Point) (float64, error) {
			for found, err := range c.top.Nearest(ctx, p, c.Second) {
				return found.Distance, err
			}
			return 0, nil
		}),
		atEach("`Labels`, 100 um", c.few(), func(ctx context.Context, p geom.Point) (float64, error) {
			return counted(c.top.Labels(ctx, c.around(p, largeSide)))
		}),
		once(labelCall, func(ctx context.Context) (float64, error) {
			return counted(c.top.FindLabels(ctx, geom.Everywhere(), func(text string) bool { return text == c.Label }))
		}),
		atEach(clipCall, c.few(), func(ctx context.Context, p geom.Point) (float64, error) {
			clip, err := c.top.Clip(ctx, c.around(p, largeSide))
			if err != nil {
				return 0, err
			}
			return girth(clip.Extent()), nil
		}),
	}
	if c.NetPoints == nil {
		return calls
	}
	return append(calls, atEach(netCall, c.NetPoints, func(ctx context.Context, p geom.Point) (float64, error) {
		_, bounds, err := c.net(ctx, p, math.MaxInt)
		return girth(bounds), err
	}))
}

func (c *course) treeCalls() []call {
	return []call{
		once("`Children`", func(context.Context) (sum float64, _ error) {
			for _, child := range c.top.Children() {
				sum += float64(child.Copies)
			}
			return sum, nil
		}),
		atEach("`Placements`, 10 um", c.Points, func(ctx context.Context, p geom.Point) (float64, error) {
			return counted(c.top.Placements(ctx, c.around(p, smallSide)))
		}),
		once(censusCall, func(context.Context) (sum float64, _ error) {
			for _, copies := range layout.Census(c.top) {
				sum += float64(copies)
			}
			return sum, nil
		}),
		once(copiesCall, func(ctx context.Context) (float64, error) {
			return counted(c.top.Copies(ctx, -1, func(cell *layout.Cell) bool { return cell.Name() == c.Cell }))
		}),
	}
}

// polygonCalls sum up their results by area.
func (c *course) polygonCalls() []call {
	area := func(ctx context.Context, s polygon.Set, window geom.Rect) (sum float64, err error) {
		polygons, err := s.Polygons(ctx, window)
		for _, p := range polygons {
			sum -= p.Hull.Area()
			for _, hole := range p.Holes {
				sum -= hole.Area()
			}
		}
		return sum, err
	}
	first, second, rects := polygon.Layer(c.top, c.First), polygon.Layer(c.top, c.Second), c.rects()
	var triangles []polygon.Polygon
	for _, r := range rects[:20_000] {
		triangles = append(triangles, polygon.Polygon{Hull: geom.Polygon{r.Min(), {X: r.MaxX, Y: r.MinY - 100}, {X: r.MinX - 50, Y: r.MaxY}}})
	}
	inWindow := func(s polygon.Set, side int32) func(context.Context, geom.Point) (float64, error) {
		return func(ctx context.Context, p geom.Point) (float64, error) { return area(ctx, s, c.around(p, side)) }
	}
	return []call{
		atEach("`And`, two boxes", c.Points, func(ctx context.Context, p geom.Point) (float64, error) {
			a, b := polygon.Boxes(c.around(p, 2)), polygon.Boxes(c.around(geom.Point{X: p.X + c.Micron, Y: p.Y + c.Micron}, 2))
			return area(ctx, a.And(b), geom.Everywhere())
		}),
		once("`Xor`, 100,000 boxes", func(ctx context.Context) (float64, error) {
			return area(ctx, polygon.Boxes(rects[:len(rects)/2]...).Xor(polygon.Boxes(rects[len(rects)/2:]...)), geom.Everywhere())
		}),
		once("`Of`, 20,000 triangles", func(ctx context.Context) (float64, error) {
			return area(ctx, polygon.Of(triangles...), geom.Everywhere())
		}),
		atEach("`Not`, 10 um", c.Points, inWindow(first.Not(second), smallSide)),
		atEach("`Sized`, 100 um", c.few(), inWindow(first.Sized(c.Micron/5), largeSide)),
		atEach("`Or`, 400 um", c.Points[:1], inWindow(first.Or(second), 4*largeSide)),
		once("`Measure`, a layer", func(ctx context.Context) (float64, error) {
			totals, err := drc.Measure(ctx, c.top, drc.Layer(c.First.Number, c.First.Datatype))
			return totals.Area, err
		}),
	}
}
