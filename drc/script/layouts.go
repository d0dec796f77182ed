package script

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"sync"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A file is a layout that is open, or being opened.
type file struct {
	path   string
	read   func() (*layout.Layout, error)
	drawn  func() (*layout.Layout, error) // with the spines of its paths, which few scripts want
	used   bool                           // a script has asked for it
	edited bool                           // it is not what the file holds, but what a script has made of that
}

// files are the layouts of a run. Ruby knows each by its position.
type files struct {
	all  []*file
	warn func(string)
}

// open returns the number of the file at a path, and begins to read it if it is new.
func (fs *files) open(ctx context.Context, path string) int {
	if i := slices.IndexFunc(fs.all, func(f *file) bool { return f.path == absolute(path) && !f.edited }); i >= 0 {
		return i
	}
	f := &file{path: absolute(path), read: reader(decode.WithoutSpines(ctx), path), drawn: reader(ctx, path)}
	go f.read() //nolint:errcheck // whoever needs the layout gets the error
	fs.all = append(fs.all, f)
	return len(fs.all) - 1
}

// add adds a layout that a script has made from another, or from nothing.
func (fs *files) add(l *layout.Layout, from *file) int {
	made := func() (*layout.Layout, error) { return l, nil }
	fs.all = append(fs.all, &file{path: from.path, read: made, drawn: made, used: true, edited: true})
	return len(fs.all) - 1
}

// adopt adds a layout that is open already, and whose warnings have been given.
func (fs *files) adopt(ctx context.Context, path string, l *layout.Layout) {
	read := func() (*layout.Layout, error) { return l, nil }
	f := &file{path: absolute(path), read: read, drawn: reader(ctx, path), used: true}
	if model.Unwrap(l).Edited() { // the file lacks the edits
		f.drawn = read
	}
	fs.all = append(fs.all, f)
}

func reader(ctx context.Context, path string) func() (*layout.Layout, error) {
	path = absolute(path)
	return sync.OnceValues(func() (*layout.Layout, error) { return layq.Read(ctx, path) })
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

func (fs *files) layout(id int) (*layout.Layout, error) {
	if id < 0 || id >= len(fs.all) {
		return nil, errors.New("there is no such layout")
	}
	f := fs.all[id]
	l, err := f.read()
	if err == nil && !f.used {
		f.used = true
		for _, warning := range l.Warnings() {
			fs.warn(f.path + ": " + warning)
		}
	}
	return l, err
}

// cell returns a layout's cell, or for "" its only top cell.
func (fs *files) cell(id int, name string) (*layout.Cell, error) {
	l, err := fs.layout(id)
	if err != nil {
		return nil, err
	}
	c, err := l.Top(name)
	if err != nil {
		return nil, ownFault{fmt.Errorf("%s: %w", fs.all[id].path, err)}
	}
	return c, nil
}

func (fs *files) topName(id int, name string) (string, error) {
	c, err := fs.cell(id, name)
	if err != nil {
		return "", err
	}
	return c.Name(), nil
}

// paths returns those of the files that were used.
func (fs *files) paths() (paths []string) {
	for _, f := range fs.all {
		if f.used && !f.edited {
			paths = append(paths, f.path)
		}
	}
	return paths
}

// layoutFacts are what RBA::Layout knows from the start.
type layoutFacts struct {
	ID     int      `json:"id"`
	Unit   float64  `json:"unit"`
	Tops   []string `json:"tops"`
	Layers [][]any  `json:"layers"` // number, datatype and name
}

func (fs *files) facts(id int) (*layoutFacts, error) {
	l, err := fs.layout(id)
	if err != nil {
		return nil, err
	}
	facts := &layoutFacts{ID: id, Unit: roundUnit(l.Unit()), Tops: namesOf(l.Tops()), Layers: [][]any{}}
	for _, layer := range l.Layers() {
		facts.Layers = append(facts.Layers, []any{layer.Number, layer.Datatype, l.LayerName(layer)})
	}
	return facts, nil
}

// roundUnit drops the noise of a file's binary fraction.
func roundUnit(unit float64) float64 {
	scale := math.Pow(10, 9-math.Ceil(math.Log10(unit)))
	return math.Round(unit*scale) / scale
}

func namesOf(cells []*layout.Cell) []string {
	names := make([]string, len(cells))
	for i, c := range cells {
		names[i] = c.Name()
	}
	return names
}

func (fs *files) cellNames(id int) ([]string, error) {
	l, err := fs.layout(id)
	if err != nil {
		return nil, err
	}
	return namesOf(l.Cells()), nil
}

// cellFacts are what RBA::Cell knows.
func (fs *files) cellFacts(id int, name string) (map[string]any, error) {
	c, err := fs.cell(id, name)
	if err != nil {
		return nil, err
	}
	layers := map[string]any{}
	for _, s := range c.Summaries() {
		own := false
		inner := model.Unwrap(c)
		id, _ := inner.Layout.LayerID(model.Layer(s.Layer))
		eachOwn(inner, id, geom.Point{}, func(*model.Shapes, geom.Point) bool { own = true; return false })
		layers[s.Layer.String()] = map[string]any{"extent": rectRow(s.Extent), "own": own}
	}
	return map[string]any{"extent": rectRow(c.Extent()), "layers": layers}, nil
}

// eachOwn visits what a cell itself holds on a layer, which includes the inline cells that stand for its repetitions.
func eachOwn(c *model.Cell, layer model.LayerID, at geom.Point, visit func(*model.Shapes, geom.Point) bool) bool {
	here := c.Layer(layer)
	if here == nil {
		return true
	}
	if own := here.Own(); own != nil && !visit(own, at) {
		return false
	}
	for i := range c.Placements().Len() {
		child, transform, array := c.Placement(uint32(i))
		if !child.Inline || child.Layer(layer) == nil {
			continue
		}
		if array == nil {
			array = new(model.Single())
		}
		for k := range array.Size() {
			dx, dy := array.Offset(uint32(k%uint64(array.Columns)), uint32(k/uint64(array.Columns)))
			if !eachOwn(child, layer, transform.Moved(dx, dy).Point(at), visit) {
				return false
			}
		}
	}
	return true
}

// ownShapes returns a row for each of a cell's own shapes on a layer: its kind, its area, its coordinates, and its spine or text.
func (fs *files) ownShapes(id int, cell, layerText string) (rows [][]any, err error) {
	if _, err := fs.cell(id, cell); err != nil {
		return nil, computed(err)
	}
	l, err := fs.all[id].drawn()
	if err != nil {
		return nil, computed(err)
	}
	inner := model.Unwrap(l)
	c, layer := inner.Cell(cell), slices.IndexFunc(inner.Layers, func(l model.Layer) bool { return l.String() == layerText })
	if c == nil || layer < 0 {
		return nil, fatal{fmt.Errorf("%s changed while it was read", fs.all[id].path)}
	}
	eachOwn(c, model.LayerID(layer), geom.Point{}, func(own *model.Shapes, at geom.Point) bool {
		rows = appendOwnRows(rows, own, geom.Place(geom.R0, at))
		return len(rows) <= mostShapes
	})
	if len(rows) > mostShapes {
		return nil, errTooManyShapes
	}
	return rows, computed(l.Err())
}

func appendOwnRows(rows [][]any, own *model.Shapes, place geom.Transform) [][]any {
	for i, bounds := range own.Bounds {
		kind, outline := own.Outline(uint32(i))
		if corners := bounds.Corners(); outline == nil {
			outline = corners[:]
		}
		outline = place.AppendPolygon(nil, outline)
		row := []any{layout.Kind(kind).String(), int64(math.Abs(outline.Area())), pointsRow(outline), nil}
		if kind == model.Box {
			row[2] = rectRow(outline.Bounds())
		} else if path, drawn := own.Spine(uint32(i)); drawn {
			row[3] = pathRow(path, place)
		}
		rows = append(rows, row)
	}
	for i := range own.Labels() {
		label, at := own.Label(uint32(i))
		rows = append(rows, []any{"text", 0, pointsRow(geom.Polygon{place.Point(at)}), string(label)})
	}
	return rows
}
