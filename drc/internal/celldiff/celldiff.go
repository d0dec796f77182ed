// Package celldiff finds where two cells may differ, from their hierarchies
// alone: what is equal and equally placed in both is passed over whole.
package celldiff

import (
	"encoding/binary"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// mostPlaces bounds the rectangles that one pair of cells yields. Past it they become one.
const mostPlaces = 1 << 16

// Between returns rectangles outside which a and b, which have one unit, are the same on a layer.
func Between(a, b *model.Cell, layer model.Layer) []geom.Rect {
	c := comparison{known: map[[2]*model.Cell][]geom.Rect{}}
	for side, cell := range [2]*model.Cell{a, b} {
		id, found := cell.Layout.LayerID(layer)
		c.layer[side] = id
		if !found {
			c.layer[side] = -1
		}
	}
	return c.between([2]*model.Cell{a, b})
}

type comparison struct {
	layer [2]model.LayerID
	known map[[2]*model.Cell][]geom.Rect
}

func (c *comparison) between(cells [2]*model.Cell) []geom.Rect {
	found, known := c.known[cells]
	if !known && cells[0].ContentHash(c.layer[0]) != cells[1].ContentHash(c.layer[1]) {
		var p places
		c.compareShapes(&p, cells)
		c.comparePlacements(&p, cells)
		found, c.known[cells] = p, p
	}
	return found
}

type places []geom.Rect

func (p *places) add(r geom.Rect) {
	if len(*p) == mostPlaces {
		for _, other := range *p {
			r = r.Union(other)
		}
		*p = (*p)[:0]
	}
	*p = append(*p, r)
}

// A shape's key is its bounds, and its points if it has any.
type shapeKey struct {
	bounds geom.Rect
	points string
}

func (c *comparison) compareShapes(p *places, cells [2]*model.Cell) {
	var own [2]*model.Shapes
	for side, cell := range cells {
		if layer := cell.Layer(c.layer[side]); layer != nil {
			own[side] = layer.Own()
		}
	}
	if own[0].Hash() == own[1].Hash() {
		return
	}
	keyOf := func(s *model.Shapes, i int) shapeKey {
		var text []byte
		_, points := s.Outline(uint32(i))
		for _, point := range points {
			text = binary.LittleEndian.AppendUint64(text, uint64(uint32(point.X))<<32|uint64(uint32(point.Y)))
		}
		return shapeKey{s.Bounds[i], string(text)}
	}
	var counts [2]int
	for side, s := range own {
		if s != nil {
			counts[side] = len(s.Bounds)
		}
	}
	for side, lone := range unmatched(counts, func(side, i int) (shapeKey, bool) { return keyOf(own[side], i), true }) {
		for _, i := range lone {
			p.add(own[side].Bounds[i])
		}
	}
}

// unmatched returns, for each of two lists, the positions of the keys that the other lacks.
func unmatched[K comparable](counts [2]int, keyOf func(side, i int) (key K, counted bool)) (lone [2][]int) {
	sides := make(map[K]uint8, counts[0])
	for side, count := range counts {
		for i := range count {
			if key, counted := keyOf(side, i); counted {
				sides[key] |= 1 << side
			}
		}
	}
	for side, count := range counts {
		for i := range count {
			if key, counted := keyOf(side, i); counted && sides[key] != 3 {
				lone[side] = append(lone[side], i)
			}
		}
	}
	return lone
}

func formOf(cell *model.Cell, i int) (*model.Cell, model.Form) {
	child, transform, array := cell.Placement(uint32(i))
	if array == nil {
		return child, model.Form{Transform: transform, Array: model.Single()}
	}
	return child, model.Form{Transform: transform, Array: *array}
}

// comparePlacements looks into cells that differ but are placed alike, and takes others whole.
func (c *comparison) comparePlacements(p *places, cells [2]*model.Cell) {
	type placementKey struct {
		model.Form
		content model.Hash
	}
	lone := unmatched([2]int{cells[0].Placements().Len(), cells[1].Placements().Len()}, func(side, i int) (placementKey, bool) {
		child, form := formOf(cells[side], i)
		content := child.ContentHash(c.layer[side])
		return placementKey{form, content}, content != model.Hash{}
	})
	place := func(r geom.Rect, form model.Form) {
		r, _ = form.Transform.Bounds(r)
		r, _ = form.Array.Bounds(r, form.Array.All())
		p.add(r)
	}
	partners := map[model.Form][]*model.Cell{}
	for _, i := range lone[1] {
		child, form := formOf(cells[1], i)
		partners[form] = append(partners[form], child)
	}
	for _, i := range lone[0] {
		child, form := formOf(cells[0], i)
		if len(partners[form]) == 0 {
			place(child.Layer(c.layer[0]).Extent, form)
			continue
		}
		for _, r := range c.between([2]*model.Cell{child, partners[form][0]}) {
			place(r, form)
		}
		partners[form] = partners[form][1:]
	}
	for _, i := range lone[1] {
		if _, form := formOf(cells[1], i); len(partners[form]) > 0 {
			place(partners[form][0].Layer(c.layer[1]).Extent, form)
			partners[form] = partners[form][1:]
		}
	}
}
