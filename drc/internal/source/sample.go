package source

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// AppendSamples appends one point for each stride of weight, so that the points are spread as the work is.
func (s *Source) AppendSamples(points []geom.Point, stride uint64) []geom.Point {
	picker := sampler{stride: stride, points: points}
	picker.enter(s, s.Top, s.Transform)
	return picker.points
}

// A sampler picks every stride-th unit of weight in a hierarchy, and enters only the instances that hold one.
type sampler struct {
	stride, skip uint64
	points       []geom.Point
}

func (p *sampler) enter(s *Source, c *model.Cell, t geom.Transform) {
	s.weighed(c, func(own *model.Shapes, few int) {
		p.pick(own.Boxes(), func(i uint64) geom.Point {
			r := own.Bounds[i]
			return t.Point(geom.Point{X: r.MinX + int32(r.Width()/2), Y: r.MinY + int32(r.Height()/2)})
		})
		for i := own.Boxes(); i < len(own.Bounds); i++ {
			_, points := own.Outline(uint32(i))
			p.pick(1, func(uint64) geom.Point { return t.Point(own.Bounds[i].Min()) })
			p.pick(max(len(points)-1, 0)/few, func(k uint64) geom.Point { return t.Point(points[int(k)*few]) })
		}
	})
	single := model.Single()
	for i := range uint32(c.Placements().Len()) {
		child, placed, array := c.Placement(i)
		if array == nil {
			array = &single
		}
		each := s.cells[child.ID].weight
		for element := uint64(0); ; element++ {
			if rest := (array.Size() - element) * each; p.skip >= rest {
				p.skip -= rest
				break
			}
			element, p.skip = element+p.skip/each, p.skip%each
			columns := uint64(array.Columns)
			p.enter(s, child, t.After(placed.Moved(array.Offset(uint32(element%columns), uint32(element/columns)))))
		}
	}
}

func (p *sampler) pick(count int, at func(i uint64) geom.Point) {
	for ; p.skip < uint64(count); p.skip += p.stride {
		p.points = append(p.points, at(p.skip))
	}
	p.skip -= uint64(count)
}
