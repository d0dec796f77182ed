package op

import (
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/lattice"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// filledOneByOne fills each polygon from an origin of its own. With multi_origin it goes on with what is left, a gap away.
func filledOneByOne(c *Call, p pattern, gap geom.Point) *engine.Node {
	again := c.Flag("multi_origin")
	each := engine.Each{Key: c.Key(), Kind: shape.Polygons, Subject: c.Geometry(c.Receiver), Reach: engine.Anywhere, Rectilinear: true}
	each.Do = func(v *engine.Visit, whole *shape.Shape) {
		// Unlike the tile's workspace, this one lets go of each round's results.
		w := engine.Recall(v, nil, func() *region.Workspace { return new(region.Workspace) })
		if p.sitesWithin(whole.Bounds).Empty() {
			return
		}
		var taken takenRoom
		for left := []leftover{{Shape: *whole}}; len(left) > 0; left = left[1:] {
			piece, boundary := left[0], w.Boundary(left[0].Shape)
			if cuts := taken.since(piece.cutBy, piece.Bounds); cuts != nil {
				for _, part := range w.Polygons(w.Combine(boundary, w.Boundary(cuts...), region.Not)).AppendShapes(nil, nil, v.Arena) {
					left = append(left, leftover{part, len(taken.boxes)})
				}
				continue
			}
			sites := p.bestSites(w, boundary, piece.Bounds)
			if sites == nil {
				continue
			}
			for site := range sites.Points {
				r := p.at(site)
				v.Emit(v.Arena.Box(r))
				if again {
					taken.add(geom.Rect{MinX: r.MinX - gap.X, MinY: r.MinY - gap.Y, MaxX: r.MaxX + gap.X, MaxY: r.MaxY + gap.Y})
				}
			}
			if again {
				left = append(left, piece)
			}
		}
	}
	return c.Each(each)
}

// A leftover is a part of a polygon that may still be filled. The fill of one may reach into another, with its gap.
type leftover struct {
	shape.Shape
	cutBy int // how many boxes had been taken when it was cut out
}

// takenRoom is the rectangles that have been placed, each with its gap.
type takenRoom struct {
	boxes []geom.Rect
	index dynbucket.Index
}

func (t *takenRoom) add(r geom.Rect) {
	t.index.Insert(r, uint32(len(t.boxes)))
	t.boxes = append(t.boxes, r)
}

// since returns the boxes that overlap a window, but for the first so many.
func (t *takenRoom) since(first int, window geom.Rect) (boxes []shape.Shape) {
	for i := range t.index.Search(window) {
		if int(i) >= first && t.boxes[i].Overlaps(window) {
			boxes = append(boxes, shape.Box(t.boxes[i]))
		}
	}
	return boxes
}

// bestSites tries origins that put a footprint into a corner of a polygon, and returns the sites of the one that fits most; or nil.
func (p pattern) bestSites(w *region.Workspace, boundary *region.Region, bounds geom.Rect) (best *lattice.Sites) {
	const enough = 8 // origins at which something fits
	window := p.sitesWithin(bounds)
	if window.Empty() {
		return nil
	}
	// The centre of a footprint that fits lies in the polygon shrunk by just under half of it.
	half := geom.Point{X: int32(p.footprint.Width()-1) / 2, Y: int32(p.footprint.Height()-1) / 2}
	centres := w.Link(w.Sized(boundary, region.Bias{X: -half.X, Y: -half.Y, Mitre: 1}))
	tried, fitted := map[geom.Point]bool{}, 0
	for i := int32(0); i < int32(centres.Len()) && fitted < enough; i++ {
		corner := centres.Edge(i).A
		l, _ := p.Through(geom.Point{X: corner.X - half.X - p.footprint.MinX, Y: corner.Y - half.Y - p.footprint.MinY})
		if tried[l.Origin] {
			continue
		}
		tried[l.Origin] = true
		sites := l.In(window)
		sites.Keep(boundary, p.footprint, true)
		if sites.Free() == 0 {
			continue
		}
		fitted++
		if best == nil || sites.Free() > best.Free() {
			best = sites
		}
	}
	return best
}
