package viewer

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render/internal/raster"
)

// mostSnapped is how many of a layer's shapes may lie near a point. Where there are more, no edge can be told apart on the screen.
const mostSnapped = 500

// A border is a straight part of the outline of a merged layer: it has the layer on one side only.
// An edge that is buried in other shapes, or lies between two that abut, is none.
type border struct {
	segment
	along geom.Edge // one of the edges that it is drawn with
}

// nearestBorder returns a layer's nearest border within reach of a point, or nil. It is cut off beyond reach.
func nearestBorder(ctx context.Context, in *layout.Cell, layer layout.Layer, at position, reach float64) (nearest *border, _ error) {
	n := neighbourhood{at: at, span: reach + 1}
	half := math.Sqrt2*n.span + 1
	window := raster.Rect(at[0]-half, at[1]-half, at[0]+half, at[1]+half)
	for s, err := range in.Search(ctx, layout.Query{Window: window, Layers: []layout.Layer{layer}}) {
		if err != nil || len(n.shapes) == mostSnapped {
			return nil, err
		}
		n.add(s.AppendOutline(nil), window)
	}
	distance := func(s segment) float64 { return s.nearest(at).distance(at) }
	slices.SortStableFunc(n.edges, func(e, f geom.Edge) int { return cmp.Compare(distance(segmentOf(e)), distance(segmentOf(f))) })
	for _, e := range n.edges {
		if distance(segmentOf(e)) > reach || ctx.Err() != nil {
			break
		}
		for _, s := range n.bordersAlong(e) {
			if d := distance(s); d < reach || nearest == nil && d == reach {
				nearest, reach = &border{s, e}, d
			}
		}
	}
	return nearest, ctx.Err()
}

// A neighbourhood is the shapes of one layer around a point.
type neighbourhood struct {
	at     position
	span   float64 // how far a border is followed each way
	shapes []geom.Polygon
	edges  []geom.Edge // those that come near
}

func (n *neighbourhood) add(outline geom.Polygon, window geom.Rect) {
	n.shapes = append(n.shapes, outline)
	for i := range outline {
		if e := outline.Edge(i); e.A != e.B && e.Touches(window) {
			n.edges = append(n.edges, e)
		}
	}
}

// bordersAlong returns the borders on the line through an edge. Other edges cut the line
// into pieces, and each is judged by what lies just to either side of its middle.
func (n *neighbourhood) bordersAlong(e geom.Edge) (borders []segment) {
	const hair = 1e-3
	origin, length := positionOf(e.A), e.Length()
	dx, dy := (float64(e.B.X)-origin[0])/length, (float64(e.B.Y)-origin[1])/length
	along := func(p position) float64 { return (p[0]-origin[0])*dx + (p[1]-origin[1])*dy }
	across := func(p position) float64 { return (p[1]-origin[1])*dx - (p[0]-origin[0])*dy }
	place := func(t, aside float64) position {
		return position{origin[0] + t*dx - aside*dy, origin[1] + t*dy + aside*dx}
	}

	first, last := along(n.at)-n.span, along(n.at)+n.span
	cuts := []float64{first, last}
	for _, f := range n.edges {
		if a, b := positionOf(f.A), positionOf(f.B); e.Side(f.A) != e.Side(f.B) {
			cut := along(a) + (along(b)-along(a))*across(a)/(across(a)-across(b))
			if cut > first && cut < last {
				cuts = append(cuts, cut)
			}
		}
	}
	slices.Sort(cuts)
	cuts = slices.CompactFunc(cuts, func(s, t float64) bool { return math.Abs(s-t) < hair })

	var before [2]bool
	for i := 1; i < len(cuts); i++ {
		middle, end := (cuts[i-1]+cuts[i])/2, place(cuts[i], 0).tidy()
		sides := [2]bool{n.covers(place(middle, hair)), n.covers(place(middle, -hair))}
		switch {
		case sides[0] == sides[1]:
		case sides == before:
			borders[len(borders)-1][1] = end
		default:
			borders = append(borders, segment{place(cuts[i-1], 0).tidy(), end})
		}
		before = sides
	}
	return borders
}

// covers reports whether some shape winds round a point, which may lie between those of the grid.
func (n *neighbourhood) covers(p position) bool {
	return slices.ContainsFunc(n.shapes, func(outline geom.Polygon) bool {
		winding := 0
		for i := range outline {
			s := segmentOf(outline.Edge(i))
			a, b := s[0], s[1]
			switch side := (b[0]-a[0])*(p[1]-a[1]) - (b[1]-a[1])*(p[0]-a[0]); {
			case a[1] <= p[1] && p[1] < b[1] && side > 0:
				winding++
			case b[1] <= p[1] && p[1] < a[1] && side < 0:
				winding--
			}
		}
		return winding != 0
	})
}
