package script

import (
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A conductor is a layer of one netter.
type conductor struct {
	netter int
	layer  *op.Expr
}

// A probed is a conductor's polygons with their nets, indexed for a script that asks at many points.
type probed struct {
	polygons []shape.Shape
	index    *dynbucket.Index
}

// probe returns the number and the name of the net that a layer has within one database unit of a point, or nil.
func (s *server) probe(netter int, layer *op.Expr, x, y int32) ([]any, error) {
	key := conductor{netter, layer}
	if s.probed[key] == nil {
		polygons, err := s.listed(op.WithNets(layer, s.netters[netter]), "drawn")
		if err != nil {
			return nil, computed(err)
		}
		bounds := make([]geom.Rect, len(polygons))
		for i := range polygons {
			bounds[i] = polygons[i].Bounds
		}
		s.probed[key] = &probed{polygons, dynbucket.Build(bounds)}
	}
	p, at := s.probed[key], geom.Rect{MinX: x, MinY: y, MaxX: x, MaxY: y}
	for _, window := range []geom.Rect{at, at.Grow(1)} { // the end of a marker on a slanted edge is rounded
		for _, i := range p.index.AppendSearch(nil, window) {
			if polygon := &p.polygons[i]; polygon.Touches(shape.Polygons, window) {
				return []any{polygon.Props.Get("id"), polygon.Props.Get("name")}, nil
			}
		}
	}
	return nil, nil
}
