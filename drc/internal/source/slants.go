package source

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/geom"
)

// LongestSlant returns how long a layer's slanted edges that touch frame are, along either axis. It need not look beyond enough.
func (r *Reader) LongestSlant(l *Layer, frame geom.Rect, enough int64) (longest int64) {
	r.eachSlant(l, frame, 0, func(e geom.Edge) int64 {
		longest = max(longest, e.Bounds().Width(), e.Bounds().Height())
		if longest >= enough {
			return 2 * region.MaxCoordinate
		}
		return longest
	})
	return min(longest, enough)
}

// SlantsAt returns the least rectangle around those slanted edges of a layer that touch frame and are longer than short.
func (r *Reader) SlantsAt(l *Layer, frame geom.Rect, short int64) geom.Rect {
	around := geom.Nowhere()
	r.eachSlant(l, frame, short, func(e geom.Edge) int64 {
		around = around.Union(e.Bounds())
		return short
	})
	return around
}

// eachSlant visits the slanted edges that touch frame and are longer than short. Each visit says what is short from then on.
func (r *Reader) eachSlant(l *Layer, frame geom.Rect, short int64, visit func(geom.Edge) (short int64)) {
	take := func(points geom.Polygon, t geom.Transform) {
		for i := range points {
			if e := points.Edge(i); e.Slanted() && max(e.Bounds().Width(), e.Bounds().Height()) > short {
				if placed := (geom.Edge{A: t.Point(e.A), B: t.Point(e.B)}); placed.Touches(frame) {
					short = visit(placed)
				}
			}
		}
	}
	for group, p := range r.layerIn(&Layer{Source: l.Source, ID: l.ID}, frame) {
		slanted := &p.own.slanted
		if group.whole {
			slanted = &p.merged.slanted
		}
		if slanted.longest <= short {
			continue
		}
		for at := range group.touching(slanted.extent, frame) {
			t := group.transform(at)
			r.hits = slanted.appendSearch(r.hits[:0], t.Preimage(frame))
			for _, i := range r.hits {
				take(slanted.outlines[i].points, t)
			}
			if slanted.longest <= short {
				break
			}
		}
	}
}
