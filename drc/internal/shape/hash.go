package shape

import (
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/geom"
)

// Hash returns the hash of all that a shape is.
func (s *Shape) Hash() flat.Hash {
	h := flat.HashOf(flat.Bytes(s.Points))
	for _, hole := range s.Holes {
		h = h.With(flat.HashOf(flat.Bytes(hole)))
	}
	if s.Text != "" || s.Props != "" || s.Symmetric {
		h = h.With(flat.HashOf([]byte(s.Text))).With(flat.HashOf([]byte(s.Props))).With(flat.HashOf(flat.BytesOf(&s.Symmetric)))
	}
	if s.Orientation != geom.R0 {
		h = h.With(flat.HashOf(flat.BytesOf(&s.Orientation)))
	}
	return h
}

// A Content is the hash of the shapes that touch a window, as they are drawn and as they are seen from an origin.
// Their order does not matter.
type Content struct {
	Origin geom.Point
	Window geom.Rect
	// Cut has rectangles only as far as they lie in the window, as long wires cross many tiles. Rest has those that leave it, whole.
	Cut, Rest flat.Hash

	Arena Arena // for the next shape to be added
}

// AddBox adds a rectangle that has no properties.
func (c *Content) AddBox(box geom.Rect) {
	if !box.Touches(c.Window) {
		return
	}
	c.Cut.Add(c.hashOf(box.Intersect(c.Window)))
	if !c.Window.Contains(box) {
		c.Rest.Add(c.hashOf(box))
	}
}

// Add adds a shape.
func (c *Content) Add(s *Shape, kind Kind) {
	switch {
	case !s.Bounds.Touches(c.Window):
	case kind == Polygons && s.Props == "" && s.IsBox():
		c.AddBox(s.Bounds)
	default:
		moved := c.Arena.Moved(s, geom.Point{X: -c.Origin.X, Y: -c.Origin.Y})
		c.Cut.Add(moved.Hash())
	}
	c.Arena.Reset()
}

// AddCell adds all the shapes of a placed cell, by their hash and their placed bounds. Some copies may be stacked there.
func (c *Content) AddCell(shapes flat.Hash, turned geom.Orientation, bounds geom.Rect, stacked uint64) {
	placed := struct {
		flat.Hash
		stacked uint64
		seen    [3]int32
	}{shapes, stacked, [3]int32{bounds.MinX - c.Origin.X, bounds.MinY - c.Origin.Y, int32(turned)}}
	c.Cut.Add(flat.HashOf(flat.BytesOf(&placed)[:36])) // without padding; no list of points is as long
}

// hashOf returns the hash of a rectangle, as it is seen from the origin.
func (c *Content) hashOf(r geom.Rect) flat.Hash {
	o := c.Origin
	return flat.HashOf(flat.BytesOf(&[5]int32{r.MinX - o.X, r.MinY - o.Y, r.MaxX - o.X, r.MaxY - o.Y})) // nor as this
}
