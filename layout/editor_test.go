package layout_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/oasisread"
	"github.com/layq/layq/oasiswrite"
)

// An element is a shape, a label or a placement, as the plain editor of these tests keeps it.
type element struct {
	cell       string
	layer      layout.Layer
	outline    geom.Polygon
	text       string
	at         geom.Point
	child      string
	transform  geom.Transform
	array      layout.Array
	properties string
}

func (e element) under(t geom.Transform) element {
	turn := t.Moved(geom.Edge{A: t.Point(geom.Point{})}.Delta())
	switch {
	case e.child != "":
		e.transform, e.array.Column, e.array.Row = t.After(e.transform), turn.Point(e.array.Column), turn.Point(e.array.Row)
	case e.text != "":
		e.at = t.Point(e.at)
	default:
		e.outline = t.AppendPolygon(nil, e.outline)
	}
	return e
}

func (e element) String() string {
	corners := slices.Compact(slices.SortedFunc(slices.Values(e.outline), geom.Point.Compare))
	return fmt.Sprint(e.cell, e.layer, corners, e.text, e.at, e.child, e.transform, e.array, e.properties)
}

// A plainLayout is all the elements of a layout, in no index.
type plainLayout struct {
	cells    []string
	elements map[layout.ID]element
	ids      []layout.ID // in an order that the seed fixes
}

func (p *plainLayout) clone() plainLayout {
	return plainLayout{slices.Clone(p.cells), maps.Clone(p.elements), slices.Clone(p.ids)}
}

func (p *plainLayout) add(id layout.ID, e element) { p.elements[id], p.ids = e, append(p.ids, id) }

func plainOf(t *testing.T, l *layout.Layout) plainLayout {
	p := plainLayout{elements: map[layout.ID]element{}}
	for _, c := range l.Cells() {
		p.cells = append(p.cells, c.Name())
		for _, s := range collect(t, c.Search(t.Context(), layout.Query{Window: geom.Everywhere(), Own: true})) {
			p.add(s.ID(), element{cell: c.Name(), layer: s.Layer, outline: s.AppendOutline(nil), properties: fmt.Sprint(s.Properties())})
		}
		for _, s := range collect(t, c.OwnLabels(t.Context(), geom.Everywhere())) {
			p.add(s.ID(), element{cell: c.Name(), layer: s.Layer, text: s.Text, at: s.At, properties: fmt.Sprint(s.Properties())})
		}
		for _, s := range collect(t, c.Placements(t.Context(), geom.Everywhere())) {
			properties := fmt.Sprint(s.Properties())
			p.add(s.ID, element{cell: c.Name(), child: s.Cell.Name(), transform: s.Transform, array: s.Array, properties: properties})
		}
	}
	if len(p.ids) != len(p.elements) {
		t.Errorf("%d elements have %d ids", len(p.ids), len(p.elements))
	}
	return p
}

func (p *plainLayout) build() (*layout.Layout, error) {
	var b layout.Builder
	for _, name := range p.cells {
		b.Cell(name)
	}
	for _, e := range p.elements {
		switch d := b.Cell(e.cell); {
		case e.child != "":
			d.PlaceArray(b.Cell(e.child), e.transform, e.array)
		case e.text != "":
			d.Label(e.layer, e.text, e.at)
		default:
			d.Polygon(e.layer, e.outline)
		}
	}
	return b.Build()
}

// answers returns what some queries say of each cell.
func answers(t *testing.T, l *layout.Layout, seed uint64) (lines []string) {
	rng := rand.New(rand.NewPCG(seed, 1))
	for _, c := range l.Tops() {
		lines = append(lines, "top "+c.Name())
	}
	for _, c := range l.Cells() {
		q := layout.Query{Window: randomBox(rng, 200), Mode: layout.Mode(rng.IntN(3))}
		count, err := c.Count(t.Context(), q)
		lines = append(lines, fmt.Sprint(c.Name(), c.Extent(), c.Summaries(), count, err))
		for _, s := range collect(t, c.Search(t.Context(), q)) {
			lines = append(lines, fmt.Sprint(c.Name(), " has ", element{cell: s.Cell.Name(), layer: s.Layer, outline: s.AppendOutline(nil)}))
		}
		for _, s := range collect(t, c.Labels(t.Context(), q.Window)) {
			lines = append(lines, fmt.Sprint(c.Name(), " reads ", s.Cell.Name(), s.Layer, s.Text, s.At))
		}
		for _, s := range collect(t, c.Placements(t.Context(), q.Window)) {
			lines = append(lines, fmt.Sprint(c.Name(), " places ", s.Cell.Name(), s.Bounds))
		}
		for near, err := range c.Nearest(t.Context(), q.Window.Min()) {
			lines = append(lines, fmt.Sprintf("%s is %.6f away, %v", c.Name(), near.Distance, err))
			break
		}
	}
	slices.Sort(lines)
	return lines
}

func (p *plainLayout) compare(t *testing.T, l *layout.Layout, seed uint64) {
	got := plainOf(t, l)
	for id, e := range p.elements {
		if got.elements[id].String() != e.String() {
			t.Errorf("an id names %v, want %v", got.elements[id], e)
		}
	}
	if len(got.elements) != len(p.elements) {
		t.Errorf("there are %d elements, want %d", len(got.elements), len(p.elements))
	}
	built, err := p.build()
	if err != nil {
		t.Error(err)
		return
	}
	sameSet(t, seed, answers(t, l, seed), answers(t, built, seed))
}

func randomBox(rng *rand.Rand, side int32) geom.Rect {
	x, y := rng.Int32N(400)-100, rng.Int32N(400)-100
	return geom.Rect{MinX: x, MinY: y, MaxX: x + 1 + rng.Int32N(side), MaxY: y + 1 + rng.Int32N(side)}
}

// repeated returns a layout that holds repetitions, as the reader of OASIS makes them.
func repeated(t *testing.T) *layout.Layout {
	var b model.Builder
	define := func(ref model.Ref, draw func(*model.Draft)) model.Ref {
		var d model.Draft
		draw(&d)
		if err := b.Define(ref, &d); err != nil {
			t.Fatal(err)
		}
		return ref
	}
	one, two := model.Layer{Number: 1}, model.Layer{Number: 2}
	leaf := define(b.Ref("leaf"), func(d *model.Draft) { d.On(one).Box(geom.Rect{MaxX: 9, MaxY: 4}) })
	lattice := define(b.Inline("top", 1), func(d *model.Draft) { d.On(two).Box(geom.Rect{MaxX: 5, MaxY: 5}) })
	listed := define(b.Inline("top", 2), func(d *model.Draft) {
		d.On(one).Polygon(geom.Polygon{{}, {X: 7}, {Y: 7}})
		d.On(two).Label([]byte("pin"), geom.Point{X: 3})
		d.Place(leaf, geom.R90, geom.Point{X: 20})
	})
	define(b.Ref("top"), func(d *model.Draft) {
		d.PlaceUnder(lattice, geom.Transform{}, model.Array{Columns: 7, Rows: 6, Column: model.Step{X: 20}, Row: model.Step{X: 1, Y: 30}})
		for i := range int32(9) {
			d.Place(listed, geom.R0, geom.Point{X: i * i * 3, Y: i * 17})
		}
	})
	l, err := b.Finish(model.Header{Unit: 0.001})
	if err != nil {
		t.Fatal(err)
	}
	return (*layout.Layout)(l.Handle())
}

// editAtRandom makes one edit in both editors.
func editAtRandom(t *testing.T, rng *rand.Rand, e *layout.Editor, p *plainLayout) (err error) {
	made := element{cell: p.cells[rng.IntN(len(p.cells))], layer: layout.Layer{Number: rng.Uint32N(5)}}
	properties := []layout.Property{{Name: "7", Values: []any{fmt.Sprint("net", rng.IntN(9))}}}[:rng.IntN(2)]
	made.properties = fmt.Sprint(properties)
	box, some := randomBox(rng, 40), []layout.ID{}
	for n := rng.IntN(4); n >= 0 && len(p.ids) > 0; n-- {
		if id := p.ids[rng.IntN(len(p.ids))]; !slices.Contains(some, id) {
			some = append(some, id)
		}
	}
	var id layout.ID
	switch rng.IntN(12) {
	case 0:
		p.cells = append(p.cells, fmt.Sprint("added", rng.Uint32()))
		return e.AddCell(p.cells[len(p.cells)-1])
	case 1:
		corners := box.Corners()
		made.outline = corners[:]
		id, err = e.AddBox(made.cell, made.layer, box, properties...)
	case 2:
		made.outline = geom.Polygon{box.Min(), box.Max(), {X: box.MinX, Y: box.MaxY}}
		id, err = e.AddPolygon(made.cell, made.layer, made.outline, nil, properties...)
	case 3:
		path := geom.Path{Spine: []geom.Point{box.Min(), {X: box.MinX, Y: box.MaxY}, box.Max()}[:2+rng.IntN(2)], Width: 4}
		made.outline, _ = path.AppendOutline(nil)
		id, err = e.AddPath(made.cell, made.layer, path, properties...)
	case 4:
		made.text, made.at = "vdd", box.Min()
		id, err = e.AddLabel(made.cell, made.layer, made.text, made.at, properties...)
	case 5, 6:
		made.layer, made.child = layout.Layer{}, p.cells[rng.IntN(len(p.cells))]
		made.transform, made.array = geom.Place(geom.Orientation(rng.IntN(8)), box.Min()), layout.Array{Columns: 1, Rows: 1}
		if rng.IntN(3) == 0 {
			made.array = layout.Array{Columns: 2, Rows: 1, Column: geom.Point{X: 50, Y: 3}}
		}
		id, err = e.PlaceArray(made.cell, made.child, made.transform, made.array, properties...)
		with := p.clone()
		with.add(id, made)
		_, cycle := with.build()
		if (cycle == nil) != (err == nil) {
			t.Errorf("placing gave %v, and building %v", err, cycle)
		}
		if id != (layout.ID{}) {
			*p = with
		}
		return nil
	case 7, 8:
		by := geom.Place(geom.Orientation(rng.IntN(8)), geom.Point{X: rng.Int32N(50), Y: -rng.Int32N(50)})
		for _, id := range some {
			p.elements[id] = p.elements[id].under(by)
		}
		return e.Move(by, some...)
	default:
		for _, id := range some {
			delete(p.elements, id)
		}
		p.ids = slices.DeleteFunc(p.ids, func(id layout.ID) bool { return slices.Contains(some, id) })
		return e.Delete(some...)
	}
	p.add(id, made)
	return err
}

func TestAnEditedLayoutAnswersAsOneThatIsBuiltAnew(t *testing.T) {
	for seed := range uint64(24) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			start, rng := repeated(t), rand.New(rand.NewPCG(seed, 0))
			if seed%3 > 0 { // the larger has indexes
				many := int(seed%3-1) * 300
				start = layouttest.Random(t, seed, layouttest.Options{Cells: 3, TopShapes: 9 + many, Placements: 4 + many/3}).Top.Layout()
			}
			type state struct {
				layout.Snapshot
				plainLayout
			}
			e, p := layout.NewEditor(start), plainOf(t, start)
			states := []state{{e.Snapshot(), p.clone()}}
			var readers sync.WaitGroup
			defer readers.Wait()
			for step := uint64(0); step < 50 && !t.Failed(); step++ {
				if err := editAtRandom(t, rng, e, &p); err != nil {
					t.Fatal(err)
				}
				states = append(states, state{e.Snapshot(), p.clone()})
				earlier := states[rng.IntN(len(states))]
				switch rng.IntN(8) {
				case 0:
					e.Restore(earlier.Snapshot)
					p = earlier.clone()
				case 1:
					e = layout.NewEditor(e.Layout())
				case 2, 3:
					readers.Go(func() { earlier.compare(t, earlier.Layout(), step) })
				}
			}
			p.compare(t, e.Layout(), seed)
			var file bytes.Buffer
			err := oasiswrite.Write(t.Context(), &file, e.Layout())
			read, readErr := oasisread.Read(t.Context(), &file, oasisread.Options{})
			if err := cmp.Or(err, readErr); err != nil {
				t.Fatal(err)
			}
			isPlacement := func(line string) bool { return strings.Contains(line, " places ") } // the writer joins those into arrays
			sameSet(t, seed, slices.DeleteFunc(answers(t, read, seed), isPlacement), slices.DeleteFunc(answers(t, e.Layout(), seed), isPlacement))
		})
	}
}

func TestTakenCellsKeepAllButTheirNamesAndLayers(t *testing.T) {
	block, e := layouttest.Annotated(t), layout.NewEditor(repeated(t))
	if err := e.Take(layout.Mapping{}, block); err == nil || !strings.Contains(err.Error(), `"leaf" already`) {
		t.Errorf("taking a cell whose name is in use gave %v", err)
	}
	if err := e.Take(layout.Mapping{Name: func(name string) string { return "a_" + name }}, block); err != nil {
		t.Fatal(err)
	}
	for _, c := range block.Layout().Cells() {
		taken, err := e.Layout().Top("a_" + c.Name())
		if err != nil {
			t.Fatal(err)
		}
		if got, want := strings.ReplaceAll(layouttest.DumpCell(taken), "place a_", "place "), layouttest.DumpCell(c); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}

	sample, joined := layouttest.Random(t, 1, layouttest.Options{}), layout.Layer{Number: 0, Datatype: 9}
	err := e.Take(layout.Mapping{
		Name:  func(name string) string { return "b_" + name },
		Layer: func(from layout.Layer) (layout.Layer, bool) { return joined, from.Number < 3 },
	}, sample.Top)
	_, placeErr := e.Place("top", "b_top", geom.Transform{})
	top, topErr := e.Layout().Top("top")
	if err := cmp.Or(err, placeErr, topErr); err != nil {
		t.Fatal(err)
	}
	want := len(slices.DeleteFunc(sample.Shapes, func(s layouttest.Shape) bool { return s.Layer.Number == 3 }))
	if got := len(slices.Collect(top.Window(geom.Everywhere(), joined))); got != want {
		t.Errorf("the joined layer has %d shapes, want %d", got, want)
	}
	p := plainOf(t, e.Layout())
	p.compare(t, e.Layout(), 1)
}

func TestBadEditsAreErrorsAndChangeNothing(t *testing.T) {
	e, metal := layout.NewEditor(repeated(t)), layout.Layer{Number: 1}
	square := func(from, to int32) geom.Polygon {
		return geom.Polygon{{X: from, Y: from}, {X: to, Y: from}, {X: to, Y: to}, {X: from, Y: to}}
	}
	second := func(_ layout.ID, err error) error { return err }
	gone, _ := e.AddBox("top", metal, geom.Rect{MaxX: 1, MaxY: 1})
	kept, _ := e.AddBox("leaf", metal, geom.Rect{MaxX: 1, MaxY: 1})
	if err := e.Delete(gone); err != nil {
		t.Fatal(err)
	}
	coarse := layout.Builder{Unit: 0.01}
	coarse.Cell("coarse")
	before := e.Snapshot()
	for want, err := range map[string]error{
		`"leaf"?`:                second(e.Place("top", "lief", geom.Transform{})),
		`no cell is named "tpo"`: second(e.AddBox("tpo", metal, geom.Rect{})),
		"cycle":                  second(e.Place("leaf", "top", geom.Transform{})),
		"0 columns":              second(e.PlaceArray("top", "leaf", geom.Transform{}, layout.Array{})),
		"is empty":               second(e.AddBox("top", metal, geom.Nowhere())),
		"at least 3":             second(e.AddPolygon("top", metal, geom.Polygon{{}, {X: 5}, {}}, nil)),
		"outside":                second(e.AddPolygon("top", metal, square(0, 9), []geom.Polygon{square(20, 30)})),
		"cross":                  second(e.AddPolygon("top", metal, square(0, 99), []geom.Polygon{square(5, 20), square(9, 30)})),
		"no points":              second(e.AddPath("top", metal, geom.Path{Width: 4})),
		"type bool":              second(e.AddLabel("top", metal, "a", geom.Point{}, layout.Property{Values: []any{true}})),
		"already":                e.AddCell("leaf"),
		"as placed in":           e.Move(geom.Transform{}.Moved(math.MaxInt32-5, 0), kept),
		"would leave":            e.Move(geom.Transform{}.Moved(math.MaxInt32, 0), kept),
		"element 2 of 2":         e.Delete(kept, gone),
		"database unit":          e.Take(layout.Mapping{}, layouttest.Build(t, &coarse, "coarse")),
		"one layout":             e.Take(layout.Mapping{}, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for _, id := range []layout.ID{{}, gone, plainOf(t, repeated(t)).ids[0]} {
		if err := e.Delete(id); !errors.Is(err, layout.ErrNoElement) {
			t.Errorf("deleting what is not there gave %v", err)
		}
	}
	if e.Snapshot() != before {
		t.Error("the layout has changed")
	}
}

func TestAPolygonKeepsItsHolesAndAPathItsSpine(t *testing.T) {
	var e layout.Editor
	metal, wire := layout.Layer{Number: 1}, geom.Path{Spine: []geom.Point{{}, {X: 30}, {X: 30, Y: 9}}, Width: 4, End: 2}
	outline, hole := geom.Polygon{{}, {X: 10}, {X: 10, Y: 10}, {Y: 10}}, geom.Polygon{{X: 2, Y: 2}, {X: 2, Y: 5}, {X: 5, Y: 5}, {X: 5, Y: 2}}
	err := errors.Join(e.AddCell("top"), e.AddCell("leaf"))
	_, ringErr := e.AddPolygon("top", metal, outline, []geom.Polygon{hole})
	_, pathErr := e.AddPath("leaf", metal, wire)
	turn := geom.Place(geom.MirrorR90, geom.Point{X: 100, Y: 7})
	_, placeErr := e.Place("top", "leaf", turn)
	top, topErr := e.Layout().Top("")
	if err := errors.Join(err, ringErr, pathErr, placeErr, topErr); err != nil {
		t.Fatal(err)
	}
	shapes := slices.Collect(top.Window(geom.Everywhere()))
	if area := math.Abs(shapes[0].AppendOutline(nil).Area()); area != 91 {
		t.Errorf("the ring has an area of %g, want 91", area)
	}
	wire.Spine = turn.AppendPolygon(nil, wire.Spine)
	if got, known := shapes[1].Path(); !known || fmt.Sprint(got) != fmt.Sprint(wire) {
		t.Errorf("the path is %v, want %v", got, wire)
	}
}
