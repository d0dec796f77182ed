package geom

import (
	"math"
	"slices"

	"github.com/layq/layq/internal/stroke"
)

// A Path is a wire: a centre line with a width.
type Path struct {
	Spine      []Point
	Width      int32 // its sign is ignored
	Begin, End int32 // how far the wire runs on past its first and last points
	Round      bool  // the ends are half ellipses, not square
}

// AppendOutline appends the path's polygon to dst, and reports whether it lies
// within the coordinate range. A path of one point runs along the x axis.
//
// Each side is a segment moved sideways by half the width. Along the axes and
// diagonals that move is rounded, so that the side keeps its direction. Sides
// meet in a mitre, cut short at turns of over 90 degrees.
func (p Path) AppendOutline(dst Polygon) (outline Polygon, fits bool) {
	var few [16]Point
	spine := appendCorners(few[:0], p.Spine)
	if len(spine) == 0 {
		return dst, true
	}
	pen := pen{outline: dst, first: len(dst), half: math.Abs(float64(p.Width)) / 2, round: p.Round, fits: true}
	pen.side(spine, p.Begin, p.End, stroke.Vector{X: 1})
	slices.Reverse(spine)
	pen.side(spine, p.End, p.Begin, stroke.Vector{X: -1})
	if last := len(pen.outline) - 1; last > pen.first && pen.outline[last] == pen.outline[pen.first] {
		pen.outline = pen.outline[:last]
	}
	return pen.outline, pen.fits
}

// appendCorners appends a spine's ends and the points at which it turns.
func appendCorners(dst, spine []Point) []Point {
	for _, p := range spine {
		n := len(dst)
		if n > 0 && dst[n-1] == p {
			continue
		}
		if n > 1 {
			in, out := Edge{dst[n-2], dst[n-1]}, Edge{dst[n-1], p}
			if in.Turn(out) == 0 && in.Along(out) > 0 {
				dst = dst[:n-1]
			}
		}
		dst = append(dst, p)
	}
	return dst
}

// A pen draws a path's outline, counterclockwise.
type pen struct {
	outline Polygon
	first   int
	half    float64
	round   bool
	fits    bool
}

func (p *pen) draw(from Point, move stroke.Vector) {
	x, y := math.Round(float64(from.X)+move.X), math.Round(float64(from.Y)+move.Y)
	p.fits = p.fits && min(x, y) >= math.MinInt32 && max(x, y) <= math.MaxInt32
	if at := (Point{round(x), round(y)}); len(p.outline) == p.first || p.outline[len(p.outline)-1] != at {
		p.outline = append(p.outline, at)
	}
}

// side draws the right side of spine, with its half of each end.
func (p *pen) side(spine []Point, begin, end int32, lone stroke.Vector) {
	last := len(spine) - 1
	leaving, arriving := lone, lone
	if last > 0 {
		leaving, arriving = stroke.Heading(Edge{spine[0], spine[1]}.Delta()), stroke.Heading(Edge{spine[last-1], spine[last]}.Delta())
	}
	p.end(spine[0], leaving.Step(-float64(begin)), leaving.Right().Step(p.half))
	for i := 1; i < last; i++ {
		p.corner(Edge{spine[i-1], spine[i]}, Edge{spine[i], spine[i+1]})
	}
	p.end(spine[last], arriving.Right().Step(p.half), arriving.Step(float64(end)))
}

// end draws the part of an end that leads from at+from to at+to.
func (p *pen) end(at Point, from, to stroke.Vector) {
	if !p.round {
		p.draw(at, from.Plus(to))
		return
	}
	const vertices = 8 // to a quarter; the sides between them are tangents
	const pitch = math.Pi / 2 / vertices
	for i := range vertices {
		sin, cos := math.Sincos((float64(i) + 0.5) * pitch)
		p.draw(at, from.Times(cos).Plus(to.Times(sin)).Times(1/math.Cos(pitch/2)))
	}
}

// corner joins the right sides of two segments.
func (p *pen) corner(in, out Edge) {
	joint := stroke.Join(stroke.Heading(in.Delta()), stroke.Heading(out.Delta()), p.half)
	if joint.ShortIn > in.Length() || joint.ShortOut > out.Length() { // the sides end before they meet
		p.draw(in.B, joint.BesideIn)
		p.draw(in.B, stroke.Vector{})
		p.draw(in.B, joint.BesideOut)
		return
	}
	p.draw(in.B, joint.End)
	p.draw(in.B, joint.Start)
}
