package dynbucket

import "github.com/layq/layq/geom"

// A grid is one bucketing structure: a horizontal directory of strips.
type grid struct {
	bounds geom.Rect // holds every rectangle; deletes do not shrink it
	directory
	strips []strip
	rank   rank
	count  int // rectangles, each counted once
}

// mostBuckets is how many buckets a rectangle may meet when it enters a grid.
// One that would meet more goes on to a coarser grid.
const mostBuckets = 12

// A rank identifies a grid. Rectangles too large for the main grid go to a chain of ever
// coarser grids, one chain each for horizontal wires, vertical wires and the rest.
// The last grid of a chain is never split, so anything fits it.
type rank uint8

const (
	mainRank    rank = 0
	chainLength      = 6
	ranks            = 1 + chainLength*shapes
)

type shape = rank

const (
	horizontalWire shape = iota
	verticalWire
	notAWire
	shapes
)

func shapeOf(r geom.Rect) shape {
	const wireAspect = 4
	switch {
	case r.Width() > wireAspect*r.Height():
		return horizontalWire
	case r.Height() > wireAspect*r.Width():
		return verticalWire
	}
	return notAWire
}

// next returns where r goes if it is too large for this grid.
func (at rank) next(r geom.Rect) rank {
	if at == mainRank {
		return 1 + shapeOf(r)
	}
	return at + shapes
}

func (at rank) isLast() bool { return at >= ranks-shapes }

// A place is where a bucket is in its grid.
type place struct{ strip, bucket int }

// appendPlaces appends the buckets that r meets, but stops once dst holds more than most.
func (g *grid) appendPlaces(dst []place, r geom.Rect, most int) []place {
	left, right := g.span(r.MinX, r.MaxX)
	for k := left; k <= right; k++ {
		bottom, top := g.strips[k].span(r.MinY, r.MaxY)
		for i := bottom; i <= top; i++ {
			dst = append(dst, place{k, i})
			if len(dst) > most {
				return dst
			}
		}
	}
	return dst
}

func (g *grid) region(p place) geom.Rect {
	s := &g.strips[p.strip]
	return geom.Rect{MinX: g.start(p.strip), MinY: s.start(p.bucket), MaxX: g.ends[p.strip], MaxY: s.ends[p.bucket]}
}

// remove takes e out of every bucket that it meets. Buckets hold whole
// rectangles, so e is in all of them or in none.
func (g *grid) remove(e entry) bool {
	left, right := g.span(e.MinX, e.MaxX)
	for k := left; k <= right; k++ {
		s := &g.strips[k]
		bottom, top := s.span(e.MinY, e.MaxY)
		for i := bottom; i <= top; i++ {
			if !s.remove(i, e) {
				return false
			}
		}
	}
	g.count--
	return true
}
