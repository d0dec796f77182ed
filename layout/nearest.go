package layout

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// mostCandidates bounds the memory of a search in which many things are about equally near.
const mostCandidates = 1 << 22

// A Neighbor is a shape with its distance from a point.
type Neighbor struct {
	Shape
	Distance float64 // to the nearest point that the shape covers, in database units
}

// Nearest yields every shape on the layers by its true distance from p,
// nearest first. It works as it goes, so stop when you have enough. No layers
// means all. An error is the last result.
func (c *Cell) Nearest(ctx context.Context, p geom.Point, layers ...Layer) iter.Seq2[Neighbor, error] {
	return untilError(func(yield func(Neighbor) bool) error {
		top := model.Unwrap(c)
		s := nearSearch{from: p, layers: layerSet(top.Layout, layers), candidates: make(candidates, 0, 64)}
		s.addCell(&model.Instance{Cell: top})
		for len(s.candidates) > 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if len(s.candidates) > mostCandidates {
				return fmt.Errorf("over %d shapes are about equally near; ask for fewer shapes or layers", mostCandidates)
			}
			if next := s.candidates.pop(); next.expand != nil {
				next.expand()
			} else if top.Layout.Err() != nil || !yield(Neighbor{*next.shape, next.distance}) {
				break
			}
		}
		return top.Layout.Err()
	})
}

// A nearSearch is a best-first search. It always takes the nearest candidate from a heap,
// so when that is a shape, no nearer shape is left.
type nearSearch struct {
	placer
	from       geom.Point
	layers     model.LayerSet
	candidates candidates
	serial     int
	ids        []uint32
}

// A candidate is either a shape at its true distance, or a part of the hierarchy
// at a lower bound of its distance, which expand replaces by more candidates.
type candidate struct {
	distance float64
	serial   int
	shape    *Shape
	expand   func()
}

func (s *nearSearch) add(c candidate) {
	s.serial++
	c.serial = s.serial
	s.candidates.push(c)
}

// addBounded adds a candidate for whatever lies within bounds, given in an instance's frame.
func (s *nearSearch) addBounded(in *model.Instance, bounds geom.Rect, expand func()) {
	placed, _ := in.Transform.Bounds(bounds)
	s.add(candidate{distance: placed.Distance(s.from), expand: expand})
}

// extent returns that of the cell's wanted layers.
func (s *nearSearch) extent(c *model.Cell) geom.Rect {
	extent := geom.Nowhere()
	for i := range c.Layers {
		if layer := &c.Layers[i]; s.layers.Has(layer.ID) && layer.Shapes > 0 {
			extent = extent.Union(layer.Extent)
		}
	}
	return extent
}

func (s *nearSearch) addCell(in *model.Instance) {
	c := in.Cell
	for i := range c.Layers {
		if layer := &c.Layers[i]; s.layers.Has(layer.ID) && layer.Shapes > 0 {
			s.addBounded(in, layer.Extent, func() { s.addShapes(in, layer) })
		}
	}
	s.addNextWindow(&windowSearch{
		in: in, extent: c.Extent, count: c.Placements().Len(), search: c.AppendPlacements,
		bounds: c.PlacedBounds,
		add:    func(i uint32) { s.addPlacement(in, i) },
	})
}

func (s *nearSearch) addShapes(in *model.Instance, layer *model.CellLayer) {
	l, drawn := in.Cell.Layout, layer.Drawn()
	if drawn.Flat == nil {
		return
	}
	s.addNextWindow(&windowSearch{
		in: in, extent: layer.Extent, count: drawn.Len(),
		search: func(dst []uint32, window geom.Rect) []uint32 { return drawn.AppendShapes(dst, l, window) },
		bounds: func(n uint32) geom.Rect {
			own, i := drawn.Shape(n)
			return own.Bounds[i]
		},
		add: func(n uint32) {
			own, i := drawn.Shape(n)
			shape := &Shape{Layer: Layer(l.Layers[layer.ID]), Cell: (*Cell)(in.Owner().Handle())}
			shape.member = in.Member()
			s.place(shape, own, i, &in.Transform)
			s.add(candidate{distance: shape.distance(s.from), shape: shape})
		},
	})
}

func (s *nearSearch) addPlacement(parent *model.Instance, i uint32) {
	child, transform, array := parent.Cell.Placement(i)
	extent := s.extent(child)
	if extent.Empty() {
		return
	}
	if array == nil {
		array = new(model.Single())
	}
	first, _ := transform.Bounds(extent)
	var addBlock func(model.Block)
	addBlock = func(b model.Block) {
		bounds, _ := array.Bounds(first, b)
		s.addBounded(parent, bounds, func() {
			if b.Size() > 1 {
				low, high := array.Halve(b)
				addBlock(high)
				addBlock(low)
				return
			}
			element := transform.Moved(array.Offset(b.FirstColumn, b.FirstRow))
			s.addCell(&model.Instance{Cell: child, Transform: parent.Transform.After(element), Parent: parent, Placement: i, Block: b})
		})
	}
	addBlock(array.All())
}

// A windowSearch takes a cell's shapes or placements in ever larger square windows around
// the point. So a large cell is searched through its index, and never sorted whole.
type windowSearch struct {
	in     *model.Instance
	extent geom.Rect
	count  int
	bounds func(i uint32) geom.Rect
	search func(dst []uint32, window geom.Rect) []uint32
	add    func(i uint32)

	width int64 // of the next square, beyond the extent's own distance; 0 before the first
	inner geom.Rect
}

// addNextWindow adds what the next window touches and the last did not, and one candidate for all the rest.
func (s *nearSearch) addNextWindow(r *windowSearch) {
	if r.count == 0 {
		return
	}
	placed, _ := r.in.Transform.Bounds(r.extent)
	if r.width == 0 {
		spacing := float64(max(placed.Width(), placed.Height())) / math.Sqrt(float64(r.count))
		r.width, r.inner = 1+int64(2*spacing), geom.Nowhere()
	}
	radius := int64(placed.Distance(s.from)) + r.width
	square := geom.RectOf(s.from, s.from).Grow(radius)
	window := r.in.Transform.Preimage(square)
	if square.Contains(placed) {
		window = geom.Everywhere()
	} else {
		s.add(candidate{distance: float64(radius), expand: func() { s.addNextWindow(r) }})
	}
	s.ids = r.search(s.ids[:0], window)
	slices.Sort(s.ids)
	for _, i := range slices.Backward(s.ids) {
		if !r.bounds(i).Touches(r.inner) {
			r.add(i)
		}
	}
	r.width, r.inner = 2*r.width, window
}

// candidates is a heap. Among equally near ones the newest comes first, so that a search goes deep before it goes wide.
type candidates []candidate

func (c *candidate) precedes(other *candidate) bool {
	return c.distance < other.distance || c.distance == other.distance && c.serial > other.serial
}

// push and pop do without package heap, which would allocate for each candidate.
func (h *candidates) push(c candidate) {
	*h = append(*h, c)
	all, i := *h, len(*h)-1
	for ; i > 0 && c.precedes(&all[(i-1)/2]); i = (i - 1) / 2 {
		all[i] = all[(i-1)/2]
	}
	all[i] = c
}

func (h *candidates) pop() candidate {
	all, last := *h, len(*h)-1
	first, i := all[0], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && all[child+1].precedes(&all[child]) {
			child++
		}
		if !all[child].precedes(&all[last]) {
			break
		}
		all[i] = all[child]
	}
	all[i], *h = all[last], all[:last]
	return first
}
