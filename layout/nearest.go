package layout

import (
	"container/heap"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// mostLeads bounds the memory of a search among array elements that lie on one another.
const mostLeads = 1 << 22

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
		s := nearSearch{from: p, layers: layerSet(top.Layout, layers)}
		s.addCell(&model.Instance{Cell: top})
		for len(s.leads) > 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if len(s.leads) > mostLeads {
				return fmt.Errorf("over %d shapes are about equally near; ask for fewer shapes or layers", mostLeads)
			}
			if next := heap.Pop(&s.leads).(lead); next.follow != nil {
				next.follow()
			} else if top.Layout.Err() != nil || !yield(Neighbor{*next.shape, next.distance}) {
				break
			}
		}
		return top.Layout.Err()
	})
}

// A nearSearch goes best first: it always follows the nearest lead, so a shape
// that comes to the front has none nearer left.
type nearSearch struct {
	placer
	from   geom.Point
	layers model.LayerSet
	leads  leads
	serial int
	ids    []uint32
}

// A lead is a shape at its distance, or a way to more leads, of which none is nearer than that.
type lead struct {
	distance float64
	serial   int
	shape    *Shape
	follow   func()
}

func (s *nearSearch) add(l lead) {
	s.serial++
	l.serial = s.serial
	heap.Push(&s.leads, l)
}

// addBounded adds a lead to what lies within bounds, in an instance's frame.
func (s *nearSearch) addBounded(in *model.Instance, bounds geom.Rect, follow func()) {
	placed, _ := in.Transform.Bounds(bounds)
	s.add(lead{distance: placed.Distance(s.from), follow: follow})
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
	s.addRing(&rings{
		in: in, extent: c.Extent, bounds: c.PlacementBounds(), search: c.AppendPlacements,
		add: func(i uint32) { s.addPlacement(in, i) },
	})
}

func (s *nearSearch) addShapes(in *model.Instance, layer *model.CellLayer) {
	l, own := in.Cell.Layout, layer.Own()
	if own == nil {
		return
	}
	s.addRing(&rings{
		in: in, extent: layer.Extent, bounds: own.Bounds,
		search: func(dst []uint32, window geom.Rect) []uint32 { return l.AppendShapes(dst, own, window) },
		add: func(i uint32) {
			shape := &Shape{Layer: Layer(l.Layers[layer.ID]), Cell: (*Cell)(in.Owner().Handle())}
			s.place(shape, own, i, &in.Transform)
			s.add(lead{distance: shape.distance(s.from), shape: shape})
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
			s.addCell(&model.Instance{Cell: child, Transform: parent.Transform.After(element), Parent: parent})
		})
	}
	addBlock(array.All())
}

// Rings are a cell's shapes or placements, taken in ever larger squares around
// the point, so that a large cell is searched by its index and not sorted whole.
type rings struct {
	in     *model.Instance
	extent geom.Rect
	bounds []geom.Rect
	search func(dst []uint32, window geom.Rect) []uint32
	add    func(i uint32)

	width int64 // of the next square, beyond the extent's own distance; 0 before the first
	inner geom.Rect
}

// addRing adds what the next square touches and the last did not, and a lead to the rest.
func (s *nearSearch) addRing(r *rings) {
	if len(r.bounds) == 0 {
		return
	}
	placed, _ := r.in.Transform.Bounds(r.extent)
	if r.width == 0 {
		spacing := float64(max(placed.Width(), placed.Height())) / math.Sqrt(float64(len(r.bounds)))
		r.width, r.inner = 1+int64(2*spacing), geom.Nowhere()
	}
	radius := int64(placed.Distance(s.from)) + r.width
	square := geom.RectOf(s.from, s.from).Grow(radius)
	window := r.in.Transform.Preimage(square)
	if square.Contains(placed) {
		window = geom.Everywhere()
	} else {
		s.add(lead{distance: float64(radius), follow: func() { s.addRing(r) }})
	}
	s.ids = r.search(s.ids[:0], window)
	slices.Sort(s.ids)
	for _, i := range slices.Backward(s.ids) {
		if !r.bounds[i].Touches(r.inner) {
			r.add(i)
		}
	}
	r.width, r.inner = 2*r.width, window
}

// leads is a heap. Of equally near ones the newest is first, so that a search goes deep before it goes wide.
type leads []lead

func (h leads) Len() int      { return len(h) }
func (h leads) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *leads) Push(l any)   { *h = append(*h, l.(lead)) }

func (h leads) Less(i, j int) bool {
	return h[i].distance < h[j].distance || h[i].distance == h[j].distance && h[i].serial > h[j].serial
}

func (h *leads) Pop() any {
	last := len(*h) - 1
	l := (*h)[last]
	*h = (*h)[:last]
	return l
}
