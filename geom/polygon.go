package geom

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A Polygon is one closed outline, in either direction, without a repeat of
// its first point. It covers its edges and every point that it winds around.
// A hole is reached by a cut line, as in GDSII.
type Polygon []Point

// String returns "(x,y;x,y;...)".
func (p Polygon) String() string {
	points := make([]string, len(p))
	for i, point := range p {
		points[i] = point.String()
	}
	return "(" + strings.Join(points, ";") + ")"
}

// Edge returns the edge that leaves point i.
func (p Polygon) Edge(i int) Edge {
	if i+1 == len(p) {
		return Edge{p[i], p[0]}
	}
	return Edge{p[i], p[i+1]}
}

// Bounds returns the least rectangle around p, or [Nowhere] if it has no points.
func (p Polygon) Bounds() Rect {
	bounds := Nowhere()
	for _, point := range p {
		bounds = bounds.Union(Rect{point.X, point.Y, point.X, point.Y})
	}
	return bounds
}

// Rectilinear reports whether every edge is parallel to an axis.
func (p Polygon) Rectilinear() bool {
	for i := range p {
		if p.Edge(i).Slanted() {
			return false
		}
	}
	return true
}

// IsRect reports whether p is the four corners of its bounds, in order.
func (p Polygon) IsRect() bool {
	return len(p) == 4 &&
		(p[0].X == p[1].X && p[1].Y == p[2].Y && p[2].X == p[3].X && p[3].Y == p[0].Y ||
			p[0].Y == p[1].Y && p[1].X == p[2].X && p[2].Y == p[3].Y && p[3].X == p[0].X)
}

// Area returns the area within p: positive if it runs counterclockwise, negative if clockwise.
func (p Polygon) Area() float64 {
	twice := 0.0
	for i := 2; i < len(p); i++ {
		ax, ay := Edge{p[0], p[i-1]}.Delta()
		bx, by := Edge{p[0], p[i]}.Delta()
		twice += float64(float64(ax)*float64(by)) - float64(float64(ay)*float64(bx))
	}
	return twice / 2
}

// Touches reports whether p and r share a point.
func (p Polygon) Touches(r Rect) bool {
	for i := range p {
		if p.Edge(i).Touches(r) {
			return true
		}
	}
	return !r.Empty() && p.winding(r.Min()) != 0
}

// Overlaps reports whether p and r share some area.
func (p Polygon) Overlaps(r Rect) bool {
	if r.MinX >= r.MaxX || r.MinY >= r.MaxY {
		return false
	}
	if p.winding(r.Min()) != 0 {
		return true
	}
	for i := range p {
		if e := p.Edge(i); e.enters(r) && p.dividesOnLine(e, r) {
			return true
		}
	}
	return false
}

// dividesOnLine reports whether, somewhere within r, the winding number differs on the two
// sides of the infinite line through line. Along a spike it does not, because its edges cancel.
func (p Polygon) dividesOnLine(line Edge, r Rect) bool {
	type end struct {
		at     Point
		change int
	}
	ends := make([]end, 0, 8)
	for i := range p {
		if e := p.Edge(i); line.Side(e.A) == 0 && line.Side(e.B) == 0 {
			ends = append(ends, end{e.A, 1}, end{e.B, -1})
		}
	}
	slices.SortFunc(ends, func(a, b end) int { return a.at.Compare(b.at) })
	net := 0
	for i, e := range ends[:len(ends)-1] {
		net += e.change
		if net != 0 && (Edge{e.at, ends[i+1].at}).enters(r) {
			return true
		}
	}
	return false
}

// Distance returns how far q is from the nearest point that p covers.
func (p Polygon) Distance(q Point) float64 {
	if p.winding(q) != 0 {
		return 0
	}
	least := math.Inf(1)
	for i := range p {
		least = min(least, p.Edge(i).Distance(q))
	}
	return least
}

// winding returns the winding number at a point infinitesimally right of q, and even less above it.
func (p Polygon) winding(q Point) int {
	n := 0
	for i := range p {
		switch e := p.Edge(i); {
		case e.A.Y <= q.Y && q.Y < e.B.Y && e.Side(q) > 0:
			n++
		case e.B.Y <= q.Y && q.Y < e.A.Y && e.Side(q) < 0:
			n--
		}
	}
	return n
}

// Compare orders points from left to right, and then upward.
func (p Point) Compare(q Point) int {
	if p.X != q.X {
		return cmp.Compare(p.X, q.X)
	}
	return cmp.Compare(p.Y, q.Y)
}
