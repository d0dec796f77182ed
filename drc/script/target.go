package script

import (
	"fmt"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/keyhole"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A target is a layout file that a script outputs layers to.
type target struct {
	Path, Cell string
	Outputs    []layerOutput
	Changes    changes // its fill
}

// A layerOutput puts shapes on a layer of a target's cell.
type layerOutput struct {
	Cell, Name string
	Layer      [2]uint32
	Shapes     reference
	Line       int // as in a category
}

func (o *layerOutput) layer() model.Layer {
	return model.Layer{Number: o.Layer[0], Datatype: o.Layer[1]}
}

// build returns the target's layout, whose cells are flat. An edge is a path of no width, as in KLayout's files.
func (t *target) build(unit float64, found results) (*layout.Layout, error) {
	header := model.Header{Unit: unit, LayerNames: map[model.Layer][]string{}}
	drafts := map[string]*model.Draft{t.Cell: {}}
	for _, o := range t.Outputs {
		if drafts[o.Cell] == nil {
			drafts[o.Cell] = &model.Draft{}
		}
		layer := o.layer()
		if o.Name != "" {
			header.LayerNames[layer] = []string{o.Name}
		}
		for kind, s := range found.of(o.Shapes) {
			draw(drafts[o.Cell].On(layer), kind, s)
		}
	}
	var b model.Builder
	for name, draft := range drafts {
		if err := b.Define(b.Ref(name), draft); err != nil {
			return nil, err
		}
	}
	l, err := b.Finish(header)
	return (*layout.Layout)(l.Handle()), err
}

func draw(on *model.LayerDraft, kind shape.Kind, s *shape.Shape) {
	mark := on.Mark()
	switch {
	case kind == shape.Labels:
		on.Label([]byte(s.Text), s.Points[0])
	case kind == shape.Edges:
		on.Path(geom.Path{Spine: s.Points})
	case len(s.Holes) == 0:
		on.Polygon(s.Points)
	default:
		holes := make([][]geom.Point, len(s.Holes))
		for i, hole := range s.Holes {
			holes[i] = hole
		}
		on.Polygon(keyhole.Join(s.Points, holes))
	}
	properties := model.Annotation{}.AppendStyle(model.LabelStyle{}.Under(geom.Place(s.Orientation, geom.Point{})))
	for key, value := range s.Props.All {
		properties = properties.AppendName(fmt.Append(nil, key))
		switch value := value.(type) {
		case int64:
			properties = properties.AppendSigned(value)
		case float64:
			properties = properties.AppendReal(value)
		default:
			properties = properties.AppendText(fmt.Append(nil, value))
		}
	}
	on.Annotate(mark, properties)
}
