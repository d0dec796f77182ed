package geom

import (
	"math"
	"slices"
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
	pen.side(spine, p.Begin, p.End, vector{1, 0})
	slices.Reverse(spine)
	pen.side(spine, p.End, p.Begin, vector{-1, 0})
	if last := len(pen.outline) - 1; last > pen.first && pen.outline[last] == pen.outline[pen.first] {
		pen.outline = pen.outline[:last]
	}
	return pen.outline, pen.fits
}

// appendCorners leaves out the points at which a spine neither turns nor ends.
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

type vector struct{ x, y float64 }

func (v vector) plus(w vector) vector   { return vector{v.x + w.x, v.y + w.y} }
func (v vector) times(f float64) vector { return vector{float64(v.x * f), float64(v.y * f)} }
func (v vector) cross(w vector) float64 { return float64(v.x*w.y) - float64(v.y*w.x) }
func (v vector) right() vector          { return vector{v.y, -v.x} }
func (v vector) length() float64        { return math.Hypot(v.x, v.y) }

// heading returns the unit vector along e.
func heading(e Edge) vector {
	dx, dy := e.Delta()
	length := e.Length()
	return vector{float64(dx) / length, float64(dy) / length}
}

// step returns a move of the given length along the unit vector v, rounded if v follows an axis or a diagonal.
func (v vector) step(length float64) vector {
	move := v.times(length)
	if v.x == 0 || v.y == 0 || math.Abs(v.x) == math.Abs(v.y) {
		return vector{math.Round(move.x), math.Round(move.y)}
	}
	return move
}

// A pen draws a path's outline, counterclockwise.
type pen struct {
	outline Polygon
	first   int
	half    float64
	round   bool
	fits    bool
}

func (p *pen) draw(from Point, move vector) {
	x, y := math.Round(float64(from.X)+move.x), math.Round(float64(from.Y)+move.y)
	p.fits = p.fits && min(x, y) >= math.MinInt32 && max(x, y) <= math.MaxInt32
	if at := (Point{round(x), round(y)}); len(p.outline) == p.first || p.outline[len(p.outline)-1] != at {
		p.outline = append(p.outline, at)
	}
}

// side draws the right side of spine, with its half of each end.
func (p *pen) side(spine []Point, begin, end int32, lone vector) {
	last := len(spine) - 1
	leaving, arriving := lone, lone
	if last > 0 {
		leaving, arriving = heading(Edge{spine[0], spine[1]}), heading(Edge{spine[last-1], spine[last]})
	}
	p.end(spine[0], leaving.step(-float64(begin)), leaving.right().step(p.half))
	for i := 1; i < last; i++ {
		p.corner(Edge{spine[i-1], spine[i]}, Edge{spine[i], spine[i+1]})
	}
	p.end(spine[last], arriving.right().step(p.half), arriving.step(float64(end)))
}

// end draws the part of an end that leads from at+from to at+to.
func (p *pen) end(at Point, from, to vector) {
	if !p.round {
		p.draw(at, from.plus(to))
		return
	}
	const vertices = 8 // to a quarter; the sides between them are tangents
	const pitch = math.Pi / 2 / vertices
	for i := range vertices {
		sin, cos := math.Sincos((float64(i) + 0.5) * pitch)
		p.draw(at, from.times(cos).plus(to.times(sin)).times(1/math.Cos(pitch/2)))
	}
}

// corner joins the right sides of two segments.
func (p *pen) corner(in, out Edge) {
	const slack = 1e-5
	at, u, v := in.B, heading(in), heading(out)
	besideIn, besideOut := u.right().step(p.half), v.right().step(p.half)
	reachIn, reachOut := besideIn.length(), besideOut.length()

	// The sides cross runIn past the end of the first, and runOut before the start of the second.
	runIn, runOut := math.Inf(1), math.Inf(1)
	if in.Turn(out) != 0 {
		gap := besideOut.plus(besideIn.times(-1))
		runIn, runOut = gap.cross(v)/u.cross(v), u.cross(gap)/u.cross(v)
	}
	switch {
	case (runIn < -slack) != (runOut < -slack): // a slight turn between sides rounded differently
		p.draw(at, besideIn)
		p.draw(at, besideOut)
	case runIn < -in.Length()-reachIn-slack || runOut < -out.Length()-reachOut-slack: // too short to meet
		p.draw(at, besideIn)
		p.draw(at, vector{})
		p.draw(at, besideOut)
	case runIn < reachIn+slack && runOut < reachOut+slack:
		p.draw(at, besideIn.plus(u.times(runIn)))
	default:
		p.draw(at, besideIn.plus(u.times(min(runIn, reachIn))))
		p.draw(at, besideOut.plus(v.times(-min(runOut, reachOut))))
	}
}
