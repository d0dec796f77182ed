package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// WriteLyrdb writes o as KLayout's report database: a category for each rule,
// and an item for each marker, all in the top cell. An item's comment says where
// it lies in a lower cell, and names its instance and nets. The database's description holds the verdict and the warnings.
// An outcome of several top cells lists them all, and names none as the top.
func WriteLyrdb(w io.Writer, o *drc.Outcome) error {
	head := lyrdb.Head{Description: text.Terminal(strings.Join(append(Verdict(o), warningLines(o)...), " ")), Generator: "layq"}
	if o.Tops == nil {
		head.Top = text.Terminal(o.Top)
		head.Cells = []string{head.Top}
	}
	for _, top := range o.Tops {
		head.Cells = append(head.Cells, text.Terminal(top))
	}
	for _, rule := range o.Rules {
		description := rule.Description
		if kept := int64(len(rule.Markers)); kept < rule.Count {
			description += fmt.Sprintf(" (the first %s of %s)", text.Number(kept), text.Number(rule.Count))
		}
		description = withSource(description, rule.Source)
		head.Categories = append(head.Categories, lyrdb.Category{Name: text.Terminal(rule.ID), Description: text.Terminal(description)})
	}
	head.Tags = lyrdb.Tags(valueNames(o))
	out, scale := lyrdb.NewWriter(w, head), text.Micrometres(o.Unit)
	var comment []byte
	values := [][]byte{nil}
	for k, rule := range o.Rules {
		category := lyrdb.Quoted(head.Categories[k].Name)
		for i := range rule.Markers {
			m, cell := &rule.Markers[i], head.Top
			if cell == "" {
				cell = text.Terminal(m.Top)
			}
			comment, values = appendComment(comment[:0], scale, o.Top, m), append(values[:0], appendValue(values[0][:0], scale, m))
			for _, v := range m.Values {
				values = append(values, lyrdb.AppendTagged(nil, v.Name, v.Value))
			}
			if err := out.Item(category, cell, comment, values...); err != nil {
				return err
			}
		}
	}
	return out.Close()
}

// valueNames returns the names of all values on o's markers.
func valueNames(o *drc.Outcome) []string {
	names := map[string]bool{}
	for _, rule := range o.Rules {
		for i := range rule.Markers {
			for _, v := range rule.Markers[i].Values {
				names[v.Name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}

var shapeKinds = []shape.Kind{
	drc.EdgePairMarker: shape.Pairs, drc.PolygonMarker: shape.Polygons, drc.EdgeMarker: shape.Edges, drc.LabelMarker: shape.Labels,
}

// appendValue appends a marker in KLayout's notation.
func appendValue(dst []byte, scale text.Scale, m *drc.Marker) []byte {
	s := shape.Shape{Points: m.Points, Text: m.Text}
	for _, hole := range m.Holes {
		s.Holes = append(s.Holes, hole)
	}
	return lyrdb.AppendShape(dst, scale, shapeKinds[m.Kind], &s)
}

func appendBox(dst []byte, scale text.Scale, r geom.Rect) []byte {
	return append(lyrdb.AppendPoints(append(dst, '('), scale, r.Min(), r.Max()), ')')
}
