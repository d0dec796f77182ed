package raster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A sketch builds a layout from the bottom up; the last cell is the top.
type sketch struct {
	model.Builder
	cells int
}

func (s *sketch) cell(t *testing.T, fill func(*model.Draft)) model.Ref {
	t.Helper()
	var d model.Draft
	fill(&d)
	s.cells++
	ref := s.Ref(fmt.Sprint(s.cells))
	if err := s.Define(ref, &d); err != nil {
		t.Fatal(err)
	}
	return ref
}

func (s *sketch) top(t *testing.T, fill func(*model.Draft)) *model.Cell {
	t.Helper()
	s.cell(t, fill)
	l, err := s.Finish(model.Header{Unit: 0.001})
	if err != nil {
		t.Fatal(err)
	}
	return l.Cell(fmt.Sprint(s.cells))
}

var metal = model.Layer{Number: 1}

func square(side int32) func(*model.Draft) {
	return func(d *model.Draft) { d.On(metal).Box(geom.Rect{MaxX: side, MaxY: side}) }
}

func grid(columns, rows uint32, column, row model.Step) model.Form {
	return model.Form{Array: model.Array{Columns: columns, Rows: rows, Column: column, Row: row}}
}

var white = []Ink{{Color: color.RGBA{0xff, 0xff, 0xff, 0xff}, Fill: 0.3}}

// coverage paints the first layer on a square canvas, and returns each pixel's share and the painter.
func coverage(t *testing.T, top *model.Cell, view View, side int) ([]float64, *painter) {
	t.Helper()
	p := newPainter(NewScene(top))
	p.ctx = t.Context()
	p.load(white)
	c, m := &canvas{side, side, make([]*plane, 1)}, view.affine()
	p.cell(c, top, &m, 1)
	if p.err != nil {
		t.Fatal(p.err)
	}
	shares := make([]float64, side*side)
	for i, cover := range c.plane(0).cover[:side*side] {
		shares[i] = float64(cover) / full
	}
	return shares, p
}

// bruteCoverage flattens the layout, and cuts every shape to every pixel that it meets.
func bruteCoverage(t *testing.T, top *model.Cell, view View, side int) []float64 {
	t.Helper()
	shares := make([]float64, side*side)
	var walker model.Walker
	err := walker.Walk(t.Context(), top, geom.Everywhere(), func(in *model.Instance) model.Next {
		own := in.Cell.Layer(0).Own()
		for i := 0; own != nil && i < len(own.Bounds); i++ {
			_, outline := own.Outline(uint32(i))
			if corners := own.Bounds[i].Corners(); outline == nil {
				outline = corners[:]
			}
			var points [][2]float64
			b := box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
			for _, p := range outline {
				x, y := view.At(in.Transform.Map(float64(p.X), float64(p.Y)))
				points, b = append(points, [2]float64{x, y}), box{min(b.x0, x), min(b.y0, y), max(b.x1, x), max(b.y1, y)}
			}
			for y := max(int(b.y0), 0); y <= min(int(b.y1), side-1); y++ {
				for x := max(int(b.x0), 0); x <= min(int(b.x1), side-1); x++ {
					shares[y*side+x] = min(shares[y*side+x]+areaInPixel(points, float64(x), float64(y)), 1)
				}
			}
		}
		return model.Descend
	})
	if err != nil {
		t.Fatal(err)
	}
	return shares
}

func areaInPixel(points [][2]float64, x, y float64) float64 {
	cut := func(axis int, limit, sign float64) {
		var kept [][2]float64
		for i, a := range points {
			b := points[(i+1)%len(points)]
			da, db := sign*(a[axis]-limit), sign*(b[axis]-limit)
			if da >= 0 {
				kept = append(kept, a)
			}
			if f := da / (da - db); da*db < 0 {
				kept = append(kept, [2]float64{a[0] + f*(b[0]-a[0]), a[1] + f*(b[1]-a[1])})
			}
		}
		points = kept
	}
	cut(0, x, 1)
	cut(0, x+1, -1)
	cut(1, y, 1)
	cut(1, y+1, -1)
	twice := 0.0
	for i, a := range points {
		b := points[(i+1)%len(points)]
		twice += a[0]*b[1] - a[1]*b[0]
	}
	return math.Abs(twice) / 2
}

func differences(a, b []float64) (worst, mean, bias float64) {
	for i := range a {
		worst, mean, bias = max(worst, math.Abs(a[i]-b[i])), mean+math.Abs(a[i]-b[i]), bias+a[i]-b[i]
	}
	return worst, mean / float64(len(a)), bias / float64(len(a))
}

// star returns a simple polygon about the origin.
func star(r *rand.Rand, radius float64) geom.Polygon {
	p := make(geom.Polygon, 4+r.IntN(8))
	for i := range p {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(p)))
		length := radius * (0.4 + 0.6*r.Float64())
		p[i] = geom.Point{X: int32(length * cos), Y: int32(length * sin)}
	}
	return p
}

func TestVisibleShapesCoverExactlyTheirArea(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		var s sketch
		leaf := s.cell(t, func(d *model.Draft) {
			d.On(metal).Polygon(star(r, 900))
			d.On(metal).Box(geom.Rect{MinX: 1000, MaxX: 1001 + r.Int32N(900), MaxY: 1 + r.Int32N(900)})
			d.On(metal).Polygon(geom.Polygon{{X: -2000}, {X: -2000, Y: 900}, {X: -1000, Y: 900}, {X: -1000, Y: 700}, {X: -1800, Y: 700}, {X: -1800}})
		})
		top := s.top(t, func(d *model.Draft) {
			d.Place(leaf, geom.Orientation(r.IntN(8)), geom.Point{X: r.Int32N(4000), Y: r.Int32N(4000)})
			form := grid(2, 3, model.Step{X: 4000, Y: 300}, model.Step{X: -500, Y: 2500})
			form.Transform = geom.NewTransform(r.IntN(2) == 0, 15*float64(r.IntN(24)), 0.5+r.Float64(), geom.Point{})
			d.PlaceForm(leaf, form, geom.Point{X: -1000, Y: -2000})
		})
		view := View{Left: -3000 + 4000*r.Float64(), Top: 5000 * r.Float64(), Pixel: 2 + 200*r.Float64()}
		got, _ := coverage(t, top, view, 40)
		if worst, _, _ := differences(got, bruteCoverage(t, top, view, 40)); worst > 1e-4 {
			t.Fatalf("seed %d: a pixel is off by %g", seed, worst)
		}
	}
}

// memory is four mirrored bit cells, in an array that is placed by the given transform.
func memory(t *testing.T, count uint32, skew float64, transform geom.Transform) *model.Cell {
	var s sketch
	bit := s.cell(t, func(d *model.Draft) {
		for i := range int32(6) {
			d.On(metal).Box(geom.Rect{MinX: 80 * i, MinY: 30 * i, MaxX: 80*i + 45, MaxY: 300})
		}
		d.On(metal).Polygon(geom.Polygon{{Y: 320}, {X: 500, Y: 320}, {X: 100, Y: 500}})
	})
	four := s.cell(t, func(d *model.Draft) {
		for _, o := range []geom.Orientation{geom.R0, geom.R180, geom.MirrorR0, geom.MirrorR180} {
			d.Place(bit, o, geom.Point{})
		}
	})
	bank := s.cell(t, func(d *model.Draft) {
		d.PlaceForm(four, grid(count, count, model.Step{X: 1000, Y: skew}, model.Step{Y: 1000}), geom.Point{})
	})
	return s.top(t, func(d *model.Draft) {
		d.PlaceForm(bank, model.Form{Transform: transform, Array: model.Single()}, geom.Point{})
	})
}

func TestSpritesAndDensitiesStayNearTheTruth(t *testing.T) {
	for name, top := range map[string]*model.Cell{
		"upright": memory(t, 24, 0, geom.Transform{}),
		"skewed":  memory(t, 24, 170, geom.Transform{}),
		"turned":  memory(t, 24, 0, geom.NewTransform(true, 70, 1.3, geom.Point{})),
	} {
		for _, pixel := range []float64{90, 333, 710, 1900, 5000, 90000} {
			view := View{Left: -700, Top: 24 * min(pixel, 1100), Pixel: pixel}
			got, p := coverage(t, top, view, 24)
			worst, mean, bias := differences(got, bruteCoverage(t, top, view, 24))
			// Each of two nested sprites may lie a sixteenth of a pixel off.
			if worst > 0.2 || mean > 0.06 || math.Abs(bias) > 0.005 {
				t.Errorf("%s at %g a pixel: off by %.3f at worst, %.3f on average, %.4f in sum", name, pixel, worst, mean, bias)
			}
			if pixel == 333 && len(p.sprites.byKey) == 0 {
				t.Errorf("%s: nothing was spriteed", name)
			}
		}
	}
}

func TestWorkFollowsPixels(t *testing.T) {
	const side, billion = 64, 1_000_000_000
	array := func(form model.Form) *model.Cell {
		var s sketch
		dot := s.cell(t, square(1))
		return s.top(t, func(d *model.Draft) { d.PlaceForm(dot, form, geom.Point{}) })
	}
	doubled := func(leaf int32, step func(level int) geom.Point) *model.Cell {
		var s sketch
		below := s.cell(t, square(leaf))
		for level := range 58 {
			below = s.cell(t, func(d *model.Draft) {
				d.Place(below, geom.R0, geom.Point{})
				d.Place(below, geom.R0, step(level))
			})
		}
		return s.top(t, func(d *model.Draft) { d.Place(below, geom.R0, geom.Point{}) })
	}
	for name, c := range map[string]struct {
		top  *model.Cell
		want float64
	}{
		"array":          {array(grid(billion, billion, model.Step{X: 2}, model.Step{Y: 2})), 0.25},
		"skewed array":   {array(grid(billion/2, billion/2, model.Step{X: 2, Y: 1}, model.Step{Y: 2})), 0.25},
		"rows far apart": {array(grid(billion, 20, model.Step{X: 1}, model.Step{Y: 1e8})), 0},
		"cells doubled": {doubled(1, func(l int) geom.Point {
			return geom.Point{X: int32(l%2) << (l/2 + 1), Y: int32(1-l%2) << (l/2 + 1)}
		}), 0.25},
		"cells coinciding": {doubled(billion, func(int) geom.Point { return geom.Point{} }), 1},
	} {
		for _, pixel := range []float64{100, 1e4, 1e6, 1e7} {
			got, p := coverage(t, c.top, View{Left: 1e8, Top: 9e8, Pixel: pixel}, side)
			if middle := got[side*side/2+side/2]; math.Abs(middle-c.want) > 0.05 {
				t.Errorf("%s at %g a pixel: coverage %.3f, want %g", name, pixel, middle, c.want)
			}
			if perPixel := p.work / (side * side); perPixel > 100*shapeWork {
				t.Errorf("%s at %g a pixel: %d work a pixel", name, pixel, perPixel)
			}
		}
	}
}

func draw(t *testing.T, s *Scene, r image.Rectangle, view View, inks []Ink, threads int) *image.RGBA {
	t.Helper()
	dst := image.NewRGBA(r)
	if _, err := s.Draw(t.Context(), dst, view, inks, threads); err != nil {
		t.Fatal(err)
	}
	return dst
}

func TestPictureDependsOnNeitherThreadsNorHistory(t *testing.T) {
	top := memory(t, 200, 0, geom.Transform{})
	r, view := image.Rect(0, 0, 600, 400), View{Top: 150000, Pixel: 317}
	want := draw(t, NewScene(top), r, view, white, 1)
	used := NewScene(top)
	draw(t, used, r, view, nil, 3)
	draw(t, used, r, View{Left: 77, Top: 9000, Pixel: 317}, white, 3)
	if got := draw(t, used, r, view, white, 3); !bytes.Equal(got.Pix, want.Pix) {
		t.Error("the pictures differ")
	}
}

func TestOutlinesAreThoseOfMergedShapes(t *testing.T) {
	var s sketch
	top := s.top(t, func(d *model.Draft) {
		d.On(metal).Box(geom.Rect{MinX: 100, MaxX: 1005, MaxY: 100})
		d.On(metal).Box(geom.Rect{MinX: 1005, MaxX: 4000, MaxY: 100})
	})
	picture := draw(t, NewScene(top), image.Rect(0, 0, 500, 10), View{Top: 100, Pixel: 10}, white, 0)
	inside := picture.RGBAAt(50, 5)
	for x := 11; x < 399; x++ { // across the joint, and the border between two blocks
		if got := picture.RGBAAt(x, 5); got != inside {
			t.Fatalf("pixel %d is %v, unlike %v", x, got, inside)
		}
	}
	if outside, edge := picture.RGBAAt(9, 5), picture.RGBAAt(10, 5); outside != Background || inside.R <= outside.R || edge.R <= inside.R {
		t.Errorf("outside %v, edge %v, inside %v", outside, edge, inside)
	}
}

func TestLaterInksLieOnTopInEveryPass(t *testing.T) {
	const layers = 2*layersPerPass + 3
	var s sketch
	top := s.top(t, func(d *model.Draft) {
		for i := range int32(layers) {
			d.On(model.Layer{Number: uint32(i)}).Box(geom.Rect{MinX: 4 * i, MaxX: 4 * layers, MaxY: 9})
		}
	})
	inks := make([]Ink, layers)
	for i := range inks {
		inks[i] = Ink{model.LayerID(i), color.RGBA{uint8(i), uint8(255 - i), 7, 0xff}, 1}
	}
	picture := draw(t, NewScene(top), image.Rect(0, 0, 4*layers, 9), View{Top: 9, Pixel: 1}, inks, 0)
	for i, ink := range inks {
		if got := picture.RGBAAt(4*i+2, 4); got != ink.Color {
			t.Fatalf("layer %d shows as %v, want %v", i, got, ink.Color)
		}
	}
}

func TestOnlyWhatIsInThePictureLeavesAMark(t *testing.T) {
	var s sketch
	scene := NewScene(s.top(t, square(10)))
	for left, want := range map[float64]bool{-19: true, -21: false, 9: true, 11: false} {
		marked, err := scene.Draw(t.Context(), image.NewRGBA(image.Rect(0, 0, 20, 20)), View{Left: left, Top: 10, Pixel: 1}, white, 1)
		if err != nil || marked[0] != want {
			t.Errorf("from %g: marked %v, error %v", left, marked, err)
		}
	}
}

func TestStackedCopiesAreDrawn(t *testing.T) {
	const side, copies = 64, 10_000
	triangle := func(d *model.Draft) { d.On(model.Layer{}).Polygon(geom.Polygon{{}, {X: 4e6}, {Y: 4e6}}) }
	view := View{Top: 1e6, Pixel: 1e6 / BlockSide}
	for name, leaf := range map[string]func(*model.Draft){"box": square(1e6), "polygon": triangle} {
		for _, step := range []int32{0, 1} {
			var s sketch
			below := s.cell(t, leaf)
			top := s.top(t, func(d *model.Draft) {
				for i := range int32(copies) {
					d.Place(below, geom.R0, geom.Point{X: -i * step})
				}
			})
			got, p := coverage(t, top, view, side)
			if got[side*side/2+side/2] != 1 || step == 0 && p.work > 2*copies*shapeWork {
				t.Errorf("%s, step %d: coverage %g, work %d", name, step, got[side*side/2+side/2], p.work)
			}
			if !testing.Short() {
				draw(t, NewScene(top), image.Rect(0, 0, BlockSide, BlockSide), view, white, 0)
			}
		}
	}
}

func TestWorkEnds(t *testing.T) {
	var s sketch
	plate := s.cell(t, square(1e6))
	scene := NewScene(s.top(t, func(d *model.Draft) {
		d.PlaceForm(plate, grid(1e6, 1e6, model.Step{X: 1}, model.Step{Y: 1}), geom.Point{})
	}))
	scene.budget = 1 << 20
	dst, view := image.NewRGBA(image.Rect(0, 0, 99, 99)), View{Top: 1e6, Pixel: 100}
	if _, err := scene.Draw(t.Context(), dst, view, white, 0); !errors.Is(err, ErrTooDense) {
		t.Errorf("over budget: %v", err)
	}
	abandoned, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := scene.Draw(abandoned, dst, view, white, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("abandoned: %v", err)
	}
}
