package op

import (
	"cmp"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/lattice"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A room is where a pattern may go. A rectangle fits in a & b - (c | d) if it lies inside a and b, and outside c and d.
// So the booleans are never computed, and no crossing of slanted edges is rounded.
type room struct {
	pattern
	extent geom.Rect
	fences []fence // the cheapest first, since the others are not read where those leave no site
}

// A fence is merged polygons that each footprint must lie inside, or else outside.
type fence struct {
	*engine.Node
	inside bool
}

// roomOf returns the room that is the receiver of a call of fill.
func roomOf(c *Call, p pattern) *room {
	type side struct {
		*Expr
		inside bool
	}
	r := &room{pattern: p, extent: c.Bag(c.Receiver).Extent}
	seen, whole := map[side]bool{}, widener{c, map[widening]*Expr{}}
	var split func(e *Expr, inside bool)
	split = func(e *Expr, inside bool) {
		if seen[side{e, inside}] {
			return
		}
		seen[side{e, inside}] = true
		switch name := e.Op.Name; {
		case isBoolean(e) && inside == (name == "and" || name == "not") && name != "xor":
			split(e.Receiver, inside)
			split(e.Arg("other"), name == "and")
		default:
			r.fences = append(r.fences, fence{c.Geometry(whole.within(e, r.extent)), inside})
		}
	}
	split(c.Receiver, true)
	r.fences = slices.DeleteFunc(r.fences, func(f fence) bool { return f.Empty() && !f.inside })
	slices.SortStableFunc(r.fences, func(a, b fence) int { return cmp.Compare(a.Cost, b.Cost) })
	return r
}

// isBoolean reports whether e combines the areas of two layers, whatever their properties.
func isBoolean(e *Expr) bool {
	return slices.Contains([]string{"and", "not", "or", "xor", "join"}, e.Op.Name) && e.Kind == shape.Polygons && propsRuleOf(e) == propsRule{}
}

// kernel returns the start of a kernel that calls [room.sitesIn].
func (r *room) kernel(key engine.Key) engine.Kernel {
	k := engine.Kernel{Form: engine.Form{Kind: shape.Polygons}, Straight: true, Extent: r.extent}
	k.Reach = max(r.footprint.Width(), r.footprint.Height())
	var sides []bool
	for _, f := range r.fences {
		k.Inputs, sides = append(k.Inputs, f.Node), append(sides, f.inside)
		if f.inside {
			k.Needs = append(k.Needs, f.Node)
		}
	}
	k.Key = engine.KeyOf("fill", key, sides)
	return k
}

// sitesIn returns the sites in a window, of which those are free whose footprints fit.
func (r *room) sitesIn(s *engine.Scope, window geom.Rect) *lattice.Sites {
	window = window.Intersect(r.sitesWithin(r.extent))
	sites := r.In(window)
	for i := 0; i < len(r.fences) && sites.Free() > 0; i++ {
		f := r.fences[i]
		if boundary := s.Patch(f.Node, r.needs(window)).Region; f.inside || !boundary.Empty() {
			sites.Keep(boundary, r.footprint, f.inside)
		}
	}
	return sites
}

// A widener undoes the work of a script's tiling processor, which narrows each input to a tile and its border. Where that border
// is as wide as the distances of the sizings that follow, the whole input stands in. All the script's tiles then read the same nodes.
type widener struct {
	*Call
	done map[widening]*Expr
}

type widening struct {
	*Expr
	window geom.Rect
}

// within returns a layer that covers the same as e in a window.
func (w widener) within(e *Expr, window geom.Rect) *Expr {
	key := widening{e, window}
	if w.done[key] == nil {
		w.done[key] = w.widened(e, window)
	}
	return w.done[key]
}

func (w widener) widened(e *Expr, window geom.Rect) *Expr {
	changed := *e
	changed.flagged = nil
	switch {
	case e.Op.Name == "narrowed" && arg[Narrowing](e, "how") == Touching && arg[geom.Rect](e, "box").Contains(window):
		return w.within(e.Receiver, window).AsRaw(e.Raw).WithMinCoherence(e.MinCoherence())
	case e.Op.Name == "sized" && isFree(w.session.call(e)):
		by := biasOf(w.session.call(e))
		x, y := max(by.X, -by.X), max(by.Y, -by.Y)
		wide, high := window.Grow(int64(x)), window.Grow(int64(y))
		changed.Receiver = w.within(e.Receiver, geom.Rect{MinX: wide.MinX, MinY: high.MinY, MaxX: wide.MaxX, MaxY: high.MaxY})
	case isBoolean(e):
		changed.Receiver, changed.Args = w.within(e.Receiver, window), Args{"other": w.within(e.Arg("other"), window)}
	}
	if changed.Receiver == e.Receiver && changed.Arg("other") == e.Arg("other") {
		return e
	}
	return &changed
}
