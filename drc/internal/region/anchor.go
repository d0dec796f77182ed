package region

import (
	"cmp"
	"slices"

	"github.com/layq/layq/geom"
)

// An Anchor names an edge or a polygon in a way that holds in every frame
// around it. It is a slanted edge whole, one unit of an axis-parallel edge, or,
// where A is B, a point inside a polygon and on no edge.
type Anchor geom.Edge

// AnchorOf returns an anchor of e, which touches window. It lies within a unit
// of window, unless e is slanted, and does not depend on how e is cut beyond that.
func AnchorOf(e geom.Edge, window geom.Rect) Anchor {
	if e.Slanted() {
		return Anchor(e)
	}
	dx, dy := int32(cmp.Compare(e.B.X, e.A.X)), int32(cmp.Compare(e.B.Y, e.A.Y))
	p := clampTo(e.A, window.Intersect(e.Bounds()))
	if p == e.B {
		p = geom.Point{X: p.X - dx, Y: p.Y - dy}
	}
	return Anchor{p, geom.Point{X: p.X + dx, Y: p.Y + dy}}
}

// Moved returns w moved by an offset.
func (w Anchor) Moved(by geom.Point) Anchor {
	return Anchor{geom.Point{X: w.A.X + by.X, Y: w.A.Y + by.Y}, geom.Point{X: w.B.X + by.X, Y: w.B.Y + by.Y}}
}

// Find returns the edge that w names, or -1.
func (r *Region) Find(w Anchor) int32 {
	e := geom.Edge(w)
	if e.Slanted() {
		if i, found := slices.BinarySearchFunc(r.S, e, CompareEdges); found {
			return r.firstSlant() + int32(i)
		}
		return -1
	}
	s, vertical := spanOf(e)
	spans, first := r.H, r.firstHorizontal()
	if vertical {
		spans, first = r.V, 0
	}
	for i := firstFrom(spans, s.At, s.Hi) - 1; i >= 0 && spans[i].At == s.At; i-- {
		if spans[i].Sign == s.Sign && spans[i].Hi > s.Lo {
			return first + int32(i)
		}
	}
	return -1
}

// SpansLeaving returns the axis-parallel edges that touch a rectangle, and run on beyond it.
func (r *Region) SpansLeaving(box geom.Rect) *Region {
	leaving := func(spans []Span, box geom.Rect) (found []Span) {
		for _, s := range spans {
			if (s.Lo < box.MinY || s.Hi > box.MaxY) && box.Touches(s.vertical().Bounds()) {
				found = append(found, s)
			}
		}
		return found
	}
	return &Region{V: leaving(r.V, box), H: leaving(r.H, transposed(box))}
}

// Locate returns the polygon that w names, or -1.
func (p *Pieces) Locate(w Anchor) int32 {
	if w.A == w.B {
		if i := p.edgeLeftOf(w.A); i >= 0 && p.Edge(i).A.Y < p.Edge(i).B.Y {
			return p.Label[i]
		}
	} else if i := p.Find(w); i >= 0 {
		return p.Label[i]
	}
	return -1
}

// Anchors visits each polygon that touches window, with an anchor for each
// of its edges that does, or else with one for the window's lower left corner.
// Only the polygons that are wanted are visited; nil wants all.
func (p *Pieces) Anchors(window geom.Rect, wanted []bool, visit func(label int32, w Anchor)) {
	touched := false
	for i, label := range p.Label {
		visits := wanted == nil || wanted[label]
		if touched && !visits {
			continue
		}
		if e := p.Edge(int32(i)); e.Touches(window) {
			touched = true
			if visits {
				visit(label, AnchorOf(e, window))
			}
		}
	}
	if touched {
		return
	}
	corner := Anchor{window.Min(), window.Min()}
	if label := p.Locate(corner); label >= 0 && (wanted == nil || wanted[label]) {
		visit(label, corner)
	}
}

// EdgesOutside returns the edges that do not lie wholly within box.
func (r *Region) EdgesOutside(box geom.Rect) (edges []int32) {
	appendSpans := func(spans []Span, first int32, box geom.Rect) {
		for i := range spans {
			if s := &spans[i]; (s.At-box.MinX)|(box.MaxX-s.At)|(s.Lo-box.MinY)|(box.MaxY-s.Hi) < 0 {
				edges = append(edges, first+int32(i))
			}
		}
	}
	appendSpans(r.V, 0, box)
	for i, e := range r.S {
		if !box.Contains(e.Bounds()) {
			edges = append(edges, r.firstSlant()+int32(i))
		}
	}
	appendSpans(r.H, r.firstHorizontal(), transposed(box))
	return edges
}

// AnchorsAmong is like Anchors for all polygons, given at least the edges that touch window.
func (p *Pieces) AnchorsAmong(edges []int32, window geom.Rect, visit func(label int32, a Anchor)) {
	touched := false
	for _, i := range edges {
		if e := p.Edge(i); e.Touches(window) {
			touched = true
			visit(p.Label[i], AnchorOf(e, window))
		}
	}
	if corner := (Anchor{window.Min(), window.Min()}); !touched {
		if label := p.Locate(corner); label >= 0 {
			visit(label, corner)
		}
	}
}
