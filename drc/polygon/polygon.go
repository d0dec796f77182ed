// Package polygon computes booleans and sizings, of a layout's layers and of your own polygons.
//
// A [Set] only describes an area, and [Set.Polygons] computes the part of it in a window. That is
// what the same operations give in a deck. Coordinates and distances are database units.
package polygon

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A Polygon covers what its hull runs around, less what any of its holes does.
type Polygon struct {
	Hull  geom.Polygon
	Holes []geom.Polygon
}

// A Set describes an area. It never changes, and any number of goroutines may use it at once. The zero Set
// is empty. A mistake in making a set, or one that it is made from, is the error of [Set.Polygons].
type Set struct {
	root *node // nil if it is empty or faulty
	err  error
}

// A node is a layer, a drawing, a boolean of a and b, or a sizing of a.
type node struct {
	cell  *layout.Cell
	layer layout.Layer
	given *drawing
	a, b  *node
	rule  region.Rule
	by    int32

	extent geom.Rect // around all that the node reads
	reach  int64     // how far from a point the shapes can lie that decide it
	unit   float64   // of the layouts that it reads; 0 if there is none
}

// Layer returns what the shapes on a layer cover, in and below a cell.
func Layer(cell *layout.Cell, layer layout.Layer) Set {
	inner := model.Unwrap(cell)
	if inner == nil || inner.Layout == nil {
		return Set{err: errors.New("there is no cell to take a layer from")}
	}
	n := &node{cell: cell, layer: layer, extent: geom.Nowhere(), unit: inner.Layout.Unit}
	if id, found := inner.Layout.LayerID(model.Layer(layer)); found && inner.Layer(id) != nil {
		n.extent = inner.Layer(id).Extent
	}
	return Set{root: n}
}

// Boxes returns what some rectangles cover. An empty one is a mistake, but one of no area is not.
func Boxes(boxes ...geom.Rect) Set {
	n := &node{given: &drawing{boxes: slices.Clone(boxes)}, extent: geom.Nowhere()}
	for i, box := range boxes {
		if box.Empty() {
			return Set{err: fmt.Errorf("box %d is empty: %v", i, box)}
		}
		n.extent = n.extent.Union(box)
	}
	return Set{root: n}
}

// Of returns what copies of some polygons cover. They may overlap. A hull or a hole may run either way and
// cross itself, but must have three points.
func Of(polygons ...Polygon) Set {
	n := &node{given: new(drawing), extent: geom.Nowhere()}
	for i, p := range polygons {
		if len(p.Hull) < 3 {
			return Set{err: fmt.Errorf("polygon %d has %d points, and needs 3", i, len(p.Hull))}
		}
		n.extent = n.extent.Union(p.Hull.Bounds())
		for k, hole := range p.Holes {
			if len(hole) < 3 {
				return Set{err: fmt.Errorf("hole %d of polygon %d has %d points, and needs 3", k, i, len(hole))}
			}
			n.extent = n.extent.Union(hole.Bounds())
		}
		n.given.add(p)
	}
	return Set{root: n}
}

// And returns what lies in both sets.
func (s Set) And(other Set) Set { return s.combined(other, region.And) }

// Or returns what lies in either set.
func (s Set) Or(other Set) Set { return s.combined(other, region.Positive) }

// Not returns what lies in s, but not in other.
func (s Set) Not(other Set) Set { return s.combined(other, region.Not) }

// Xor returns what lies in just one of the sets.
func (s Set) Xor(other Set) Set { return s.combined(other, region.Xor) }

var nothing = Boxes().root

func (s Set) combined(other Set, rule region.Rule) Set {
	if err := cmp.Or(s.err, other.err); err != nil {
		return Set{err: err}
	}
	a, b := cmp.Or(s.root, nothing), cmp.Or(other.root, nothing)
	if a.unit != b.unit && a.unit != 0 && b.unit != 0 {
		return Set{err: fmt.Errorf("layouts with database units of %g and %g um cannot be combined", a.unit, b.unit)}
	}
	reach := max(a.reach, b.reach) + 1 // a crossing is rounded, and may move an edge by a unit
	return Set{root: &node{a: a, b: b, rule: rule, extent: a.extent.Union(b.extent), reach: reach, unit: max(a.unit, b.unit)}}
}

// Sized returns s with its edges moved outward by a distance, or inward if that is negative. A part that is at most twice
// as wide as a shrink vanishes. Corners of 90 degrees or more stay whole, and sharper ones are cut off.
func (s Set) Sized(distance int32) Set {
	if s.root == nil || distance == 0 {
		return s
	}
	a := s.root
	return Set{root: &node{a: a, by: distance, extent: a.extent, reach: a.reach + region.Even(distance).Reach(true), unit: a.unit}}
}
