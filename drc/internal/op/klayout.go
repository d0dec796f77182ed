package op

import (
	"slices"
	"strings"
)

// KLayoutMethods are the operations that KLayout's layers have, whether the table has them or not.
var KLayoutMethods = strings.Fields(`
	and andnot centers corners covering drc edges enc enclosed enclosing end_segments evaluate evaluated extended extended_in
	extended_out extent_refs extents fill first_edges holes hulls in in_and_out inside inside_outside_part inside_part
	interacting intersections iso isolated join map_props merge merge_props merged merged_props middle move moved non_rectangles
	non_rectilinear non_squares not not_covering not_in not_inside not_interacting not_outside not_overlapping notch odd_polygons
	ongrid or outside outside_part overlap overlapping polygons pull_inside pull_interacting pull_overlapping rectangles rectilinear
	remove_props rotate rotated rounded_corners scale scaled second_edges select_covering select_if select_inside select_interacting
	select_not_covering select_not_inside select_not_interacting select_not_outside select_not_overlapping select_outside
	select_overlapping select_props selected_if sep separation size sized smoothed snap snapped space split_covering split_if
	split_inside split_interacting split_outside split_overlapping squares start_segments texts texts_not transform transformed width
	with_angle with_area with_area_ratio with_bbox_aspect_ratio with_bbox_height with_bbox_max with_bbox_min with_bbox_width
	with_density with_distance with_holes with_internal_angle with_length with_perimeter with_relative_height without_angle
	without_area without_area_ratio without_bbox_aspect_ratio without_bbox_height without_bbox_max without_bbox_min
	without_bbox_width without_density without_distance without_holes without_internal_angle without_length without_perimeter
	without_relative_height xor
`)

// Lacking returns those of [KLayoutMethods] that the table has on no kind of layer.
func Lacking() []string {
	return slices.DeleteFunc(slices.Clone(KLayoutMethods), func(name string) bool {
		return byName[name] != nil || slices.ContainsFunc(table, func(o *Op) bool { return o.InPlace == name })
	})
}
