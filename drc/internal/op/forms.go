package op

import (
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/shape"
)

const geometry = shape.Polygons | shape.Edges | shape.Pairs

// forms is every term of a drc expression.
var forms = slices.Concat(
	[]*Form{
		{Name: "primary", Function: true, gives: shape.Polygons, Doc: "the polygon that is being visited"},
		{Name: "foreign", Function: true, gives: shape.Polygons, Doc: "the other polygons of its layer that lie near it"},
		{
			Name: "secondary", Function: true, params: []Param{{Name: "layer", Type: Layer, Kinds: shape.Polygons}},
			Doc: "the polygons of another layer that lie near it",
		},

		{Name: "&", On: areasOrEdges, Operands: 1, Doc: "what lies in both"},
		{Name: "-", On: areasOrEdges, Operands: 1, Doc: "what lies in the first but not in the second"},
		{Name: "|", On: areasOrEdges, Operands: 1, Doc: "what lies in either"},
		{Name: "+", On: geometry, Operands: 1, Doc: "the shapes of both"},
		{Name: "!", On: geometry, gives: shape.Polygons, Doc: "the primary, if the term gives nothing"},
		{Name: "if_all", Function: true, Operands: Several, gives: shape.Polygons, Doc: "the primary, if each term gives something"},
		{Name: "if_any", Function: true, Operands: Several, gives: shape.Polygons, Doc: "the primary, if some term gives something"},
		{Name: "if_none", Function: true, Operands: Several, gives: shape.Polygons, Doc: "the primary, if no term gives anything"},
		{
			Name: "switch", Function: true, Operands: Several,
			Doc: "of conditions and results in turn, the first result whose condition gives something; an odd last term is the default",
		},

		{Name: "count", On: geometry, Compares: Counts, needsTest: true, Doc: "all the shapes, if their number meets the condition"},
		{
			Name: "area_sum", On: shape.Polygons, Compares: Areas, needsTest: true, Doc: "all the polygons, if their total area meets the condition",
		},
		{
			Name: "perimeter_sum", On: shape.Polygons, Compares: Lengths, needsTest: true,
			Doc: "all the polygons, if their total perimeter meets the condition",
		},
		{
			Name: "length_sum", On: geometry, Compares: Lengths, needsTest: true, gives: shape.Edges,
			Doc: "all the edges, if their total length meets the condition",
		},
		{
			Name: "length", On: geometry, Function: true, Compares: Lengths, needsTest: true, gives: shape.Edges,
			Doc: "the edges whose length meets the condition",
		},
		{
			Name: "angle", On: geometry, Function: true, Compares: Angles, needsTest: true, gives: shape.Edges,
			params: []Param{Option("absolute", Flag)},
			Doc:    "the edges whose angle to the x axis, above -90 and up to 90, meets the condition",
		},
		{
			Name: "corners", On: shape.Polygons, Function: true, Compares: Angles,
			params: []Param{Option("as", Word, "as_boxes", "as_dots", "as_edge_pairs"), Option("absolute", Flag)},
			Doc:    "the corners, or those whose turn meets the condition",
		},
		{
			Name: "merged", On: shape.Polygons, params: []Param{{Name: "overlap_count", Type: Count, Optional: true}},
			Doc: "the polygons merged; with a count, only where at least that many overlap",
		},
		{Name: "first_edges", On: shape.Pairs, gives: shape.Edges, Doc: "as for a layer"},
		{Name: "second_edges", On: shape.Pairs, gives: shape.Edges, Doc: "as for a layer"},
		{Name: "edges", On: geometry, gives: shape.Edges, like: shape.Polygons, Doc: "as for a layer"},
		{Name: "polygons", On: geometry, gives: shape.Polygons, like: shape.Pairs, Doc: "as for a layer"},
		{Name: "extents", On: geometry, Function: true, gives: shape.Polygons, like: shape.Polygons, Doc: "as for a layer"},
	},
	alike(Form{On: shape.Polygons, Function: true, like: shape.Polygons, Doc: "as for a layer"},
		"rectangles", "squares", "rectilinear", "holes", "hulls", "sized", "smoothed", "rounded_corners", "middle", "extent_refs"),
	alike(Form{On: shape.Edges, like: shape.Edges, Doc: "as for a layer"}, "start_segments", "end_segments", "centers"),
	alike(Form{On: shape.Edges, gives: shape.Polygons, like: shape.Edges, Doc: "as for a layer"}, "extended", "extended_in", "extended_out"),

	alike(measureForm(Areas), "area"),
	alike(measureForm(Lengths), "perimeter", "bbox_min", "bbox_max", "bbox_width", "bbox_height"),
	alike(measureForm(Ratios), "area_ratio", "bbox_aspect_ratio", "relative_height"),
	alike(measureForm(Counts), "with_holes"),

	alike(Form{
		On: shape.Polygons, Function: true, Operands: 1, Compares: Counts, Doc: "as for a layer; the condition counts the other shapes",
	},
		"interacting", "overlapping", "covering"),
	alike(Form{On: shape.Polygons, Function: true, Operands: 1, Doc: "as for a layer"}, "inside", "outside"),

	checkForms(),
)

// alike returns a copy of a form for each name.
func alike(form Form, names ...string) (all []*Form) {
	for _, name := range names {
		named := form
		named.Name = name
		all = append(all, &named)
	}
	return all
}

func measureForm(unit Type) Form {
	return Form{
		On: shape.Polygons, Function: true, Compares: unit, needsTest: true, Doc: "the polygons whose measure of that name meets the condition",
	}
}

func checkForms() (all []*Form) {
	for _, o := range checks {
		f := &Form{
			Name: o.Name, Aliases: o.Aliases, Function: true, Compares: Lengths, needsTest: true, gives: shape.Pairs,
			params: slices.DeleteFunc(slices.Clone(o.Params), func(p Param) bool {
				return !p.Named || p.Name == "negative" || strings.HasPrefix(p.Name, "props")
			}),
			Doc: "the check of the primary. With one limit it gives edge pairs; with two, or with == or !=, the primary's edges",
		}
		if o.Params[0].Type == Layer {
			f.Operands = 1
		}
		all = append(all, f)
	}
	return all
}
