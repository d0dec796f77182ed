package script

import (
	"cmp"
	"context"
	"fmt"
	"maps"

	"github.com/layq/layq"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/output"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// changes are what a script adds to a layout, as ruby/layq/changes.rb gathers them. Lengths are in database units.
type changes struct {
	Cells      []string    // that are new
	Cleared    [][2]uint32 // layers that first lose their shapes
	Shapes     []layerOutput
	Placements []placement
	Fills      []filling
}

// A placement puts a child into a cell, once or as an array.
type placement struct {
	Cell, Child            string
	Magnification, Degrees float64
	Mirror                 bool
	At                     [2]int32
	Steps                  [2][2]int32
	Counts                 [2]uint32
}

// A filling puts a child into a cell at each rectangle that the operation fill has given.
type filling struct {
	Cell, Child string
	Corner      [2]int32 // of the footprint, within the child
	Footprints  reference
	Pattern     bool // the child is there only for this, and is left out if it fits nowhere
}

func pointOf(p [2]int32) geom.Point { return geom.Point{X: p[0], Y: p[1]} }

// edit makes a changed copy of a layout, or for nil of an empty one.
func (s *server) edit(id *int, c *changes) (*layoutFacts, error) {
	s.asked = true
	from := &file{drawn: (&layout.Builder{Unit: s.session.Unit}).Build}
	if id != nil {
		if _, err := s.files.layout(*id); err != nil {
			return nil, err
		}
		from = s.files.all[*id]
	}
	l, err := from.drawn()
	if err == nil {
		l, err = s.changed(l, c)
	}
	if err != nil {
		return nil, computed(err)
	}
	return s.files.facts(s.files.add(l, from))
}

// changed computes the changes, and returns a layout with them. It shares all that they leave alone.
func (s *server) changed(l *layout.Layout, c *changes) (*layout.Layout, error) {
	var layers []reference
	for i := range c.Shapes {
		if err := s.fitForLayout(&c.Shapes[i].Shapes); err != nil {
			return nil, err
		}
		layers = append(layers, c.Shapes[i].Shapes)
	}
	if err := s.find(layers); err != nil {
		return nil, err
	}
	fills := make([]*op.Expr, len(c.Fills))
	for i, f := range c.Fills {
		fills[i] = s.nodes[f.Footprints.node].Expr
	}
	arrays, err := s.session.Arrays(s.ctx, fills, s.options.Progress)
	if err != nil {
		return nil, err
	}
	for _, layer := range c.Cleared {
		l, err = without(s.ctx, l, layout.Layer{Number: layer[0], Datatype: layer[1]})
		if err != nil {
			return nil, err
		}
	}
	return c.apply(l, s.found, arrays)
}

// apply returns a layout with the changes, given their shapes and the arrays of each fill.
func (c *changes) apply(l *layout.Layout, found results, arrays []op.Arrays) (*layout.Layout, error) {
	unused := map[string]bool{}
	var bulks []model.Bulk
	for _, p := range c.Placements {
		bulks = append(bulks, p.bulk())
	}
	for i, f := range c.Fills {
		unused[f.Child] = f.Pattern && len(arrays[i].List) == 0
		bulks = append(bulks, arrays[i].Bulk(f.Cell, f.Child, pointOf(f.Corner)))
	}
	names := map[model.Layer][]string{}
	drawn, err := model.Unwrap(l).Snapshot().Edit(func(e *model.Edit) (err error) {
		for _, name := range c.Cells {
			if !unused[name] {
				err = cmp.Or(err, e.AddCell(name))
			}
		}
		for _, o := range c.Shapes {
			if !unused[o.Cell] {
				err = cmp.Or(err, o.drawIn(e, found))
			}
			if o.Name != "" {
				names[o.layer()] = []string{o.Name}
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	placed, err := drawn.Layout().With(bulks...)
	if err != nil {
		return nil, err
	}
	maps.Copy(names, placed.LayerNames)
	placed.LayerNames = names
	return (*layout.Layout)(placed.Handle()), nil
}

func (o *layerOutput) drawIn(e *model.Edit, found results) error {
	for kind, s := range found.of(o.Shapes) {
		var one model.LayerDraft
		draw(&one, kind, s)
		if one.Mark() == (model.Mark{}) { // it has no outline
			continue
		}
		if _, err := e.Draw(o.Cell, o.layer(), &one); err != nil {
			return err
		}
	}
	return nil
}

func (p placement) bulk() model.Bulk {
	return model.Bulk{Cell: p.Cell, Child: p.Child, Arrays: func(yield func(geom.Transform, model.Array) bool) {
		step := func(i int) model.Step { return model.Step{X: float64(p.Steps[i][0]), Y: float64(p.Steps[i][1])} }
		array := model.Array{Columns: p.Counts[0], Rows: p.Counts[1], Column: step(0), Row: step(1)}
		yield(geom.NewTransform(p.Mirror, p.Degrees, p.Magnification, pointOf(p.At)), array.Trimmed())
	}}
}

// without returns a layout that has nothing on a layer.
func without(ctx context.Context, l *layout.Layout, layer layout.Layer) (*layout.Layout, error) {
	var ids []layout.ID
	for _, c := range l.Cells() {
		for s, err := range c.Search(ctx, layout.Query{Window: geom.Everywhere(), Layers: []layout.Layer{layer}, Own: true}) {
			if err != nil {
				return nil, err
			}
			ids = append(ids, s.ID())
		}
		for label, err := range c.OwnLabels(ctx, geom.Everywhere(), layer) {
			if err != nil {
				return nil, err
			}
			ids = append(ids, label.ID())
		}
	}
	editor := layout.NewEditor(l)
	err := editor.Delete(ids...)
	return editor.Layout(), err
}

// writeLayout writes a layout at once, since the script may go on to use the file, which it has claimed. A deck writes none.
func (s *server) writeLayout(id int, path string) error {
	s.asked = true
	if _, err := s.files.layout(id); err != nil {
		return err
	}
	f := s.files.all[id]
	switch {
	case s.fills && f.path == s.files.all[0].path && f.edited:
		s.filled, _ = f.drawn() // one that was edited is at hand
		return nil
	case s.fills:
		return nil
	case s.checked != nil:
		s.options.Warn(fmt.Sprintf("a deck writes no layout, so %s is left as it is", path))
		return nil
	}
	l, err := f.drawn()
	if err == nil {
		err = layq.Write(s.ctx, path, l)
	}
	if err == nil {
		s.savedPaths = append(s.savedPaths, path)
		for _, loss := range output.Losses(path, l) {
			s.options.Warn(path + ": " + loss)
		}
	}
	return computed(err)
}
