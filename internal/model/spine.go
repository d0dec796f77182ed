package model

import (
	"encoding/binary"

	"github.com/layq/layq/geom"
)

// A path's spine is kept in an annotationTable of its own, in bytes that do not depend
// on where the path lies, so that the wires of one width and direction share them. Saved
// indexes hold these bytes, so their form is a promise: see docs/saved-index.md.

// The flags that lead a spine.
const (
	roundFlag    = 1
	straightFlag = 2 // no points follow, as the shape's bounds give them
	uprightFlag  = 4 // of a straight spine: it runs along y
	backwardFlag = 8 // of a straight spine: it runs left or down
)

// appendSpine encodes p, whose outline has those bounds. Straight says that [straightWire] gives them.
func appendSpine(dst []byte, p geom.Path, bounds geom.Rect, straight bool) []byte {
	var flags byte
	points := p.Spine
	if p.Round {
		flags = roundFlag
	}
	if straight {
		a, b := points[0], points[1]
		flags, points = straightFlag, nil
		if a.X == b.X {
			flags |= uprightFlag
		}
		if a.X > b.X || a.Y > b.Y {
			flags |= backwardFlag
		}
	}
	dst = append(dst, flags)
	for _, v := range [...]int32{p.Width, p.Begin, p.End} {
		dst = binary.AppendVarint(dst, int64(v))
	}
	last := bounds.Min()
	for _, at := range points {
		dx, dy := geom.Edge{A: last, B: at}.Delta()
		dst, last = binary.AppendVarint(binary.AppendVarint(dst, dx), dy), at
	}
	return dst
}

// Spine returns shape i as it was drawn, if it is a path. A layout that was read
// without its spines, or from a saved index before version 3, knows only outlines.
func (s *Shapes) Spine(i uint32) (geom.Path, bool) { return s.SpineIn(nil, i) }

// SpineIn is like [Shapes.Spine], but puts the points in the memory of room if they fit.
func (s *Shapes) SpineIn(room []geom.Point, i uint32) (p geom.Path, known bool) {
	if kind, _ := s.Outline(i); kind != Path {
		return geom.Path{Spine: room[:0]}, false
	}
	return decodeSpine(room, s.spines.of(i), s.Bounds[i])
}

// decodeSpine undoes [appendSpine], and reports whether the bytes make sense.
func decodeSpine(room []geom.Point, data []byte, bounds geom.Rect) (p geom.Path, sound bool) {
	p.Spine = room[:0]
	if len(data) == 0 {
		return p, false
	}
	flags, data, sound := data[0], data[1:], true
	next := func() int32 {
		v, size := binary.Varint(data)
		if size <= 0 {
			sound, size = false, len(data)
		}
		data = data[size:]
		return int32(v) // a step may wrap around, and the sum is right all the same
	}
	p.Round, p.Width, p.Begin, p.End = flags&roundFlag != 0, next(), next(), next()
	if flags&straightFlag != 0 {
		from, to := straightEnds(p, bounds, flags)
		p.Spine = append(p.Spine, from, to)
	}
	for at := bounds.Min(); len(data) > 0; {
		at = geom.Point{X: at.X + next(), Y: at.Y + next()}
		p.Spine = append(p.Spine, at)
	}
	return p, sound && len(p.Spine) > 0
}

// straightEnds undoes [straightWire].
func straightEnds(p geom.Path, r geom.Rect, flags byte) (from, to geom.Point) {
	before, after, half := p.Begin, p.End, p.Width-p.Width/2
	if flags&backwardFlag != 0 {
		before, after = after, before
	}
	from, to = geom.Point{X: r.MinX + before, Y: r.MinY + half}, geom.Point{X: r.MaxX - after, Y: r.MinY + half}
	if flags&uprightFlag != 0 {
		from, to = geom.Point{X: r.MinX + half, Y: r.MinY + before}, geom.Point{X: r.MinX + half, Y: r.MaxY - after}
	}
	if flags&backwardFlag != 0 {
		return to, from
	}
	return from, to
}

// EachSpine yields the paths' spines, but only the first of a row that differ in no more than their place or length.
// Each is valid until the next.
func (s *Shapes) EachSpine(yield func(geom.Path) bool) {
	if s.spines == nil {
		return
	}
	var room []geom.Point
	t := s.spines()
	for k, r := range t.ranges {
		if int64(r.first) >= int64(len(s.Bounds)) {
			return
		}
		p, sound := decodeSpine(room, t.annotation(k), s.Bounds[r.first])
		if sound && !yield(p) {
			return
		}
		room = p.Spine
	}
}
