// Package relate tells how two whole shapes lie to each other. A test costs what
// lies near the smaller shape, so a via can be tested against a power mesh.
package relate

import (
	"math"
	"sync"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

// A polygon gets an index from manyEdges on. From hugeEdges on, all testers share that.
const (
	manyEdges = 96
	hugeEdges = 4096
)

// A Tester tests shapes, for one goroutine. It knows a polygon by the address
// of its points, so those must not be used again while it lives.
type Tester struct {
	*region.Workspace
	Shared *Indexes // may be nil

	indexes map[*geom.Point]*outline
	hits    []uint32
	edges   [2][]geom.Edge
}

// Indexes holds the indexes of huge polygons, for many goroutines. The zero value is ready to use.
type Indexes struct{ outlines sync.Map }

// Clear forgets all polygons. After an edit, another may have the same address, bounds and size.
func (x *Indexes) Clear() { x.outlines.Clear() }

// An outline is the edges of a polygon, indexed.
type outline struct {
	once  sync.Once
	edges []geom.Edge
	index *dynbucket.Index
	hash  flat.Hash
}

type outlineKey struct {
	points *geom.Point
	bounds geom.Rect
	size   int
}

// IsLarge reports whether a polygon has so many edges that it is searched through an index.
func IsLarge(polygon *shape.Shape) bool { return len(polygon.Points)+4*len(polygon.Holes) >= manyEdges }

func (t *Tester) outline(polygon *shape.Shape) *outline {
	o := t.indexes[&polygon.Points[0]]
	if o != nil {
		return o
	}
	o = new(outline)
	if size := len(polygon.Points) + 4*len(polygon.Holes); size >= hugeEdges && t.Shared != nil {
		shared, _ := t.Shared.outlines.LoadOrStore(outlineKey{&polygon.Points[0], polygon.Bounds, size}, o)
		o = shared.(*outline)
	}
	o.once.Do(func() {
		var bounds []geom.Rect
		for e := range polygon.Edges {
			o.edges, bounds = append(o.edges, e), append(bounds, e.Bounds())
		}
		o.index, o.hash = dynbucket.Build(bounds), polygon.Hash()
	})
	if t.indexes == nil {
		t.indexes = map[*geom.Point]*outline{}
	}
	t.indexes[&polygon.Points[0]] = o
	return o
}

// AppendEdges appends the edges of a polygon whose bounds touch window.
func (t *Tester) AppendEdges(edges []geom.Edge, polygon *shape.Shape, window geom.Rect) []geom.Edge {
	switch {
	case !polygon.Bounds.Touches(window):
	case IsLarge(polygon) && !window.Contains(polygon.Bounds):
		o := t.outline(polygon)
		t.hits = o.index.AppendSearch(t.hits[:0], window)
		for _, i := range t.hits {
			edges = append(edges, o.edges[i])
		}
	default:
		edges = appendRing(edges, polygon.Points, window)
		for _, hole := range polygon.Holes {
			edges = appendRing(edges, hole, window)
		}
	}
	return edges
}

func appendRing(edges []geom.Edge, ring geom.Polygon, window geom.Rect) []geom.Edge {
	if len(ring) == 0 {
		return edges
	}
	from := ring[len(ring)-1]
	for _, to := range ring {
		if max(from.X, to.X) >= window.MinX && min(from.X, to.X) <= window.MaxX && max(from.Y, to.Y) >= window.MinY &&
			min(from.Y, to.Y) <= window.MaxY {
			edges = append(edges, geom.Edge{A: from, B: to})
		}
		from = to
	}
	return edges
}

// near is AppendEdges into one of the tester's own lists.
func (t *Tester) near(list int, polygon *shape.Shape, window geom.Rect) []geom.Edge {
	t.edges[list] = t.AppendEdges(t.edges[list][:0], polygon, window)
	return t.edges[list]
}

// covers reports whether a polygon holds the point halfway from p to q, which must not lie on its outline.
func (t *Tester) covers(polygon *shape.Shape, p, q geom.Point) bool {
	twiceX, twiceY := int64(p.X)+int64(q.X), int64(p.Y)+int64(q.Y)
	x, y := int32(twiceX>>1), int32(twiceY>>1)
	if !polygon.Bounds.ContainsPoint(geom.Point{X: x, Y: y}) {
		return false
	}
	// A polygon with holes never overlaps itself, so the nearest edge on the left decides.
	reach, nearestDecides := polygon.Bounds.Width(), len(polygon.Holes) > 0 && IsLarge(polygon)
	if nearestDecides {
		reach = 256
	}
	for ; ; reach *= 8 {
		from := max(int64(x)-reach, int64(polygon.Bounds.MinX))
		winding, nearest, rises := 0, math.Inf(-1), false
		for _, e := range t.near(1, polygon, geom.Rect{MinX: int32(from), MinY: y, MaxX: x + 1, MaxY: y}) {
			way := 1
			if e.A.Y > e.B.Y {
				e, way = e.Reversed(), -1
			}
			dx, dy := e.Delta()
			if y < e.A.Y || y >= e.B.Y || dx*(twiceY-2*int64(e.A.Y)) >= dy*(twiceX-2*int64(e.A.X)) {
				continue
			}
			winding += way
			if at := float64(e.A.X) + float64(dx)*(float64(twiceY)/2+1e-4-float64(e.A.Y))/float64(dy); at > nearest {
				nearest, rises = at, way > 0
			}
		}
		if from == int64(polygon.Bounds.MinX) {
			return winding != 0
		}
		if nearest >= float64(from) {
			return rises
		}
	}
}

// Frame returns a frame in which a sweep of some polygons is true within window.
func (t *Tester) Frame(window geom.Rect, polygons []shape.Shape) geom.Rect {
	frame := window
	for i := range polygons {
		if polygons[i].IsBox() {
			continue
		}
		for _, e := range t.near(1, &polygons[i], window) {
			if e.Slanted() { // the frame would bend it
				frame = frame.Union(e.Bounds())
			}
		}
	}
	return frame.Grow(2)
}

// Merged returns the boundary of some polygons, merged. It is true within a frame.
func (t *Tester) Merged(frame geom.Rect, polygons []shape.Shape) *region.Region {
	sweep := t.NewSweep(frame)
	for i := range polygons {
		switch polygon := &polygons[i]; {
		case !polygon.Bounds.Touches(frame) || len(polygon.Points) < 3:
		case len(polygon.Points)+4*len(polygon.Holes) < hugeEdges:
			t.AddShape(sweep, polygon)
		default:
			sweep.AddEdges(t.near(1, polygon, geom.Rect{
				MinX: polygon.Bounds.MinX, MinY: frame.MinY, MaxX: polygon.Bounds.MaxX, MaxY: frame.MaxY,
			}), 1)
		}
	}
	return t.Merge(sweep, region.Positive)
}

// Combine returns the boundary of what two sets of polygons have in common, or of what only the first has.
func (t *Tester) Combine(rule region.Rule, a, b []shape.Shape) *region.Region {
	window := Bounds(a)
	if others := Bounds(b); rule == region.And &&
		float64(others.Width())*float64(others.Height()) < float64(window.Width())*float64(window.Height()) {
		a, b, window = b, a, others
	}
	frame := t.Frame(window, b)
	first, second := t.Merged(frame, a), t.Merged(frame, b)
	sweep := t.NewSweep(frame)
	sweep.AddRegion(first, 1)
	sweep.AddRegion(second, 2)
	return t.Merge(sweep, rule)
}

// Bounds returns the least rectangle around some shapes.
func Bounds(shapes []shape.Shape) geom.Rect {
	bounds := geom.Nowhere()
	for i := range shapes {
		bounds = bounds.Union(shapes[i].Bounds)
	}
	return bounds
}

// Hash returns the hash of a shape. That of a large polygon is computed once.
func (t *Tester) Hash(s *shape.Shape) flat.Hash {
	if IsLarge(s) {
		return t.outline(s).hash
	}
	return s.Hash()
}
