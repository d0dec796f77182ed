package main

import "github.com/layq/layq/drc/internal/shape"

// returned says what a method returns, where the table's line does not fit it. That line is for scripts too, which give
// optional arguments in the call. A key is a method's name, which may be led by its receiver's. The receiver is called a.
var returned = map[string]string{
	"AntennaCheck": "the metal of each net whose area on metal is more than ratio times its area on gate. " +
		"Each polygon has those values as properties",
	"AntennaValues": "a label for each net that [Netter.AntennaCheck] marks with the same gate, metal and ratio. " +
		"It gives the net's areas and ratio",
	"Box":  "the rectangle with the corners x1, y1 and x2, y2",
	"Nets": "the polygons of a, which netter must connect, each with its net as a property",

	"And":            "what lies in both a and other",
	"Edges.And":      "the stretches of a that lie in other, or on its outline",
	"Edges.AndEdges": "the stretches that both a and other have",
	"Labels.And":     "the labels that lie in other, or on its outline",
	"Not":            "what lies in a but not in other",
	"Edges.Not":      "the stretches of a that lie outside other, and not on its outline",
	"Edges.NotEdges": "the stretches of a that other lacks",
	"Labels.Not":     "the labels that lie outside other",
	"Or":             "what lies in a or in other",
	"Xor":            "what lies in just one of a and other",
	"Join":           "the shapes of a and of other, unmerged",
	"Merged":         "the shapes merged",
	"Intersections":  "the stretches that both a and other have, and a dot wherever else their edges meet",
	"InsidePart":     "the stretches of a that lie in other, and not on its outline",
	"OutsidePart":    "the stretches of a that lie outside other, or on its outline",

	"Sized":     "the polygons grown by distance, or shrunk if that is negative. A part exactly twice as wide as a shrink vanishes",
	"WiderThan": "the polygons that are somewhere wider than width, at any angle",
	"Snapped":   "the polygons with each vertex moved to the nearest multiple of grid",
	"Smoothed":  "the polygons without the vertices that move their outline by at most distance",
	"RoundedCorners": "the polygons with arcs for corners: of the radius inner where they are concave, and outer where convex. " +
		"A full circle would have sides edges",
	"Fill":    "the rectangles of width by height, in a regular pattern, that fit in the polygons",
	"Moved":   "the shapes moved by dx and dy",
	"Rotated": "the shapes rotated by degrees, counterclockwise about the origin",
	"Scaled":  "the shapes magnified by factor, about the origin",

	"WithHoles":               "the polygons that have holes",
	"WithoutHoles":            "the polygons that have no holes, or with options those that [Polygons.WithHoles] leaves",
	"Edges.WithLength":        "the edges with min <= length < max",
	"Edges.WithAngle":         "the edges with min <= angle < max. The angle to the x axis is over -90 and up to 90 degrees",
	"EdgePairs.WithLength":    "the pairs that have an edge with min <= length < max",
	"EdgePairs.WithoutLength": "the pairs that have an edge whose length is below min, or at least max",
	"EdgePairs.WithAngle":     "the pairs that have an edge with min <= angle < max, as for [Edges.WithAngle]",
	"EdgePairs.WithoutAngle":  "the pairs that have an edge whose angle is below min, or at least max, as for [Edges.WithAngle]",
	"Polygons.WithoutAngle":   "each corner whose inner angle is below min, or at least max, as the pair of its edges",
	"WithDistance":            "the pairs with min <= distance < max",
	"WithInternalAngle":       "the pairs with min <= angle < max between their edges. That is 0 if they are parallel, and at most 90",
	"WithDensity": "the windows of a grid in which the polygons cover from min to max of the area, as a share from 0 to 1. " +
		`The option "tile_size" must be given`,
	"WithoutDensity": `the windows that [Polygons.WithDensity] does not, for the same min and max. The option "tile_size" must be given`,

	"Interacting":    "the whole shapes that share a point with other",
	"NotInteracting": "the whole shapes that share no point with other",
	"Overlapping":    "the polygons that share some area with other",
	"NotOverlapping": "the polygons that share no area with other",
	"Covering":       "the polygons that wholly cover a polygon of other, and cover none only in part",
	"NotCovering":    "the polygons that [Polygons.Covering] does not, for the same other",

	"Separation": "edge pairs of a and other that are closer than distance, outside facing outside",
	"Overlap":    "edge pairs where a and other overlap by less than distance",
	"Enclosing":  "edge pairs where a reaches less than distance past other",
	"OnGrid":     "each vertex that is not at a multiple of grid, as a pair of four equal points",

	"Polygons.Edges":     "the outlines of the polygons",
	"Polygons.Corners":   "a square, two database units wide, around each corner",
	"Extents":            "the bounding box of each shape",
	"Labels.Extents":     "a square around each label, which reaches one database unit each way",
	"Labels.Polygons":    "a square around each label, which reaches one database unit each way",
	"EdgePairs.Polygons": "the area between the edges of each pair. One of no area is dropped",
	"FirstEdges":         "the first edge of each pair, which is of the checked layer. After a check of one layer, it gives both edges",
	"SecondEdges":        "the second edge of each pair. After a check of one layer, it gives both edges",
	"ExtentRefs":         "a mark at a place in each shape's bounding box, which the options name",
	"Extended": "a rectangle around each edge. It reaches begin before the edge's start, end past its end, " +
		"out to its outside and in to its inside",
	"ExtendedIn":    "a rectangle that reaches distance to the inside of each edge, which is to its right",
	"ExtendedOut":   "a rectangle that reaches distance to the outside of each edge, which is to its left",
	"StartSegments": "a stretch of that length at the start of each edge",
	"Centers":       "a stretch of that length at the middle of each edge",
	"EndSegments":   "a stretch of that length at the end of each edge",

	"Polygons.Texts": "a mark for each label that matches the glob pattern. The receiver must be a [Layer], whose labels are read",
	"Texts":          "the labels that match the glob pattern",
	"TextsNot":       "the labels that do not match the glob pattern",
	"SelectProps":    `the shapes with only the properties that the option "keys" names`,
	"Evaluated": "the shapes that formula does not skip, with the properties that it puts on them. " +
		"docs/script-classes.md describes formulas",
	"SelectedIf":     "the shapes for which formula is true. docs/script-classes.md describes formulas",
	"SelectedUnless": "the shapes for which formula is false. docs/script-classes.md describes formulas",
}

// options says what each option does, by "operation.option" or else by its name. Those with "" clash with a method's parameters.
var options = map[string]string{
	"direction": "", "text": "",

	"diodes": "layers that exempt a net. A pair, such as []any{diode, 400}, raises its limit by so much for each " +
		"square micrometre instead",
	"gate_thickness":       "adds the side walls of gate to its area",
	"gate_perimeter_only":  "only those walls count",
	"metal_thickness":      "adds the side walls of metal to its area",
	"metal_perimeter_only": "only those walls count",
	"name":                 "only the nets of a label or global net that matches this glob",
	"prop":                 "the property's key, which is 0 by default; false gives no property",

	"props":           "take shapes together whatever their properties, only if those are equal, or only if they differ",
	"props_copy":      "the result keeps the properties of a",
	"keys":            "ints or strings",
	"variables":       "numbers or strings that the formula reads by name",
	"keep_properties": "the shapes keep their earlier properties too",

	"overlap_count": "only where at least so many polygons overlap",
	"min_coherence": "polygons that touch only at a point stay apart",
	"distance_y":    "the distance along y, if it differs",
	"sized.mode":    "which corners are cut off",
	"size_inside":   "keeps the growth inside these",
	"size_outside":  "keeps the growth outside these",
	"steps":         "grows in so many steps, and keeps it inside or outside after each",
	"grid_y":        "the grid along y, if it differs",
	"hv_keep":       "axis-parallel edges stay",
	"edges.mode":    "only the edges between such corners",
	"enlarge":       "enlarges each by so much",
	"joined":        "edges that connect are one line, which turns right where it forks",
	"fraction":      "this share of the edge, if that is more",

	"min": "the least number of other's shapes that count as a match", "max": "the greatest number", "count": "the exact number",
	"with_holes.min": "the least number of holes", "without_holes.min": "the least number of holes",

	"touching":                    "which edges on one line that share a point violate the check",
	"whole_edges":                 "gives whole edges, not just the parts that are too close",
	"angle_limit":                 "edges that face each other at this angle or more are no pair; 90 by default",
	"projection_limits":           "only pairs whose edges project onto each other for so long",
	"negative":                    "gives the parts of edges that are in no pair instead",
	"opposite":                    "keeps, drops or keeps only the violations that have another across the polygon",
	"one_side_allowed":            "a rectangle may violate the check on one side",
	"two_sides_allowed":           "on any two sides",
	"two_connected_sides_allowed": "on two sides that meet",
	"two_opposite_sides_allowed":  "on two opposite sides",
	"three_sides_allowed":         "on three sides",
	"four_sides_allowed":          "on all four",

	"corners.min":      "only corners that turn by at least so many degrees. A convex corner turns by less than 0",
	"corners.max":      "only those that turn by at most so many",
	"angle":            "only those that turn by so many",
	"corners.negative": "gives the other corners",
	"absolute":         "ignores the sign of an angle",
	"both":             "both edges must pass",
	"form":             "the kind of mark. One that changes the result's type needs [Apply]",
	"from_":            "a point, in shares of the box's width and height; give both",
	"to":               "the opposite corner of the mark, likewise",
	"place":            "a named point or side",

	"hstep":        "the step from one rectangle to the next in a row; by default they abut",
	"vstep":        "the step from one row to the next, likewise",
	"fill.origin":  "where one rectangle has its corner",
	"fill.margin":  "the room around each that must fit too",
	"auto_origin":  "each polygon has an origin of its own",
	"multi_origin": "what is left is filled again, until nothing fits",
	"fill_margin":  "how far each such round keeps from the fill before it",

	"tile_size":     "the side of a window",
	"tile_step":     "the distance from one window to the next; their side by default",
	"tile_origin":   "where the grid begins",
	"tile_count":    "how many windows it has",
	"tile_boundary": "the grid spans these too",
	"padding":       "whether the part of a window beyond that boundary counts as empty, or is ignored",
}

// refused lists the options that an entry takes on polygons, but not on another kind of receiver.
var refused = map[shape.Kind][]string{
	shape.Edges: {
		"props", "props_copy", "overlap_count", "min_coherence", "opposite", "one_side_allowed", "two_sides_allowed",
		"two_connected_sides_allowed", "two_opposite_sides_allowed", "three_sides_allowed", "four_sides_allowed",
	},
}
