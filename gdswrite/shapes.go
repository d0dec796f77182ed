package gdswrite

import (
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/cut"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/model"
)

// mostCorners is how many corners one XY record holds, beside the repeat of the first.
const mostCorners = maxData/8 - 1

func (w *writer) shapes(layer model.Layer, s *model.Shapes) {
	if max(layer.Number, layer.Datatype) > math.MaxUint16 {
		w.failf("layer %v has a number over 65535, which GDSII cannot hold; leave that layer out", layer)
	}
	for i := 0; i < len(s.Bounds) && w.err == nil; i++ {
		w.properties = s.ShapeAnnotation(uint32(i)).Properties()
		path, drawn := s.SpineIn(w.ring, uint32(i))
		w.ring = path.Spine
		_, outline := s.Outline(uint32(i))
		switch corners := s.Bounds[i].Corners(); {
		case drawn && gds.HoldsPath(path):
			w.path(layer, path)
		case outline == nil:
			w.boundary(layer, corners[:])
		case len(outline) <= mostCorners:
			w.boundary(layer, outline)
		default:
			for _, piece := range cut.Split(outline, mostCorners) {
				w.boundary(layer, piece)
			}
		}
	}
	for i := 0; i < s.Labels() && w.err == nil; i++ {
		text, at := s.Label(uint32(i))
		style, properties := s.LabelAnnotation(uint32(i)).CutStyle()
		w.properties = properties.Properties()
		w.begin(gds.Text, layer, gds.TextType)
		if style.Aligned {
			w.bits(gds.Presentation, style.Presentation)
		}
		w.transform(style.Mirror, style.Degrees, style.Size)
		w.points(at)
		w.text(gds.String, string(text))
		w.end()
	}
}

func (w *writer) boundary(layer model.Layer, outline geom.Polygon) {
	w.ring = append(w.ring[:0], outline...)
	for len(w.ring) < 3 { // as a path of no width has
		w.ring = append(w.ring, outline[len(outline)-1])
	}
	w.ring = append(w.ring, outline[0])
	w.begin(gds.Boundary, layer, gds.Datatype)
	w.points(w.ring...)
	w.end()
}

func (w *writer) path(layer model.Layer, p geom.Path) {
	ends := gds.EndsOf(p)
	w.begin(gds.Path, layer, gds.Datatype)
	w.int16s(gds.PathType, ends)
	w.int32(gds.Width, p.Width)
	if ends == gds.CustomEnds {
		w.int32(gds.BgnExtn, p.Begin)
		w.int32(gds.EndExtn, p.End)
	}
	w.points(p.Spine...)
	w.end()
}

func (w *writer) begin(element gds.Type, layer model.Layer, datatype gds.Type) {
	w.empty(element)
	w.int16s(gds.Layer, uint16(layer.Number))
	w.int16s(datatype, uint16(layer.Datatype))
}
