package op

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/lattice"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

var fillOps = []*Op{{
	Name: "fill", On: shape.Polygons, Build: buildFill,
	Params: []Param{
		{Name: "width", Type: Limit}, {Name: "height", Type: Limit},
		Option("hstep", Distances), Option("vstep", Distances), Option("origin", Distances), Option("margin", Distances),
		Option("auto_origin", Flag), Option("multi_origin", Flag), Option("fill_margin", Distances),
	},
	Doc: "the rectangles of a regular pattern that fit in the polygons, with a margin around each. One has its corner at the origin. " +
		"A step is a distance or a vector, and by default the rectangles abut. With auto_origin each polygon has an origin of its own. " +
		"With multi_origin what is left is filled again, fill_margin away, until nothing fits",
}}

// A pattern is the arguments of fill, in database units.
type pattern struct {
	lattice.Lattice
	size      geom.Point
	footprint geom.Rect // what must fit, for a site at (0, 0)
}

// at returns the rectangle of a site.
func (p *pattern) at(site geom.Point) geom.Rect {
	return geom.Rect{MinX: site.X, MinY: site.Y, MaxX: site.X + p.size.X, MaxY: site.Y + p.size.Y}
}

// needs returns what the footprints of the sites in a rectangle may cover.
func (p *pattern) needs(sites geom.Rect) geom.Rect {
	f := p.footprint
	return geom.Rect{MinX: sites.MinX + f.MinX, MinY: sites.MinY + f.MinY, MaxX: sites.MaxX + f.MaxX, MaxY: sites.MaxY + f.MaxY}
}

// sitesWithin returns where the sites lie whose footprints fit in a rectangle.
func (p *pattern) sitesWithin(r geom.Rect) geom.Rect {
	f := p.footprint
	if r.Empty() || r.Width() < f.Width() || r.Height() < f.Height() {
		return geom.Nowhere()
	}
	return geom.Rect{MinX: r.MinX - f.MinX, MinY: r.MinY - f.MinY, MaxX: r.MaxX - f.MaxX, MaxY: r.MaxY - f.MaxY}
}

// mostSites bounds a fill, so that a step in the wrong unit fails at once.
const mostSites = 1 << 30

func patternOf(c *Call) (p pattern) {
	p.size = geom.Point{X: c.Distance("width"), Y: c.Distance("height")}
	p.Column, p.Row = geom.Point{X: p.size.X}, geom.Point{Y: p.size.Y}
	if c.Has("hstep") {
		p.Column.X, p.Column.Y = c.Distances("hstep")
	}
	if c.Has("vstep") {
		p.Row.X, p.Row.Y = c.Distances("vstep")
	}
	if len(arg[[]float64](c.Expr, "hstep")) == 1 {
		p.Column.Y = 0
	}
	if len(arg[[]float64](c.Expr, "vstep")) == 1 {
		p.Row.X = 0
	}
	p.Origin.X, p.Origin.Y = c.Distances("origin")
	x, y := c.Distances("margin")
	p.footprint = geom.Rect{MinX: -x, MinY: -y, MaxX: p.size.X + x, MaxY: p.size.Y + y}
	return p
}

func choosesOrigins(e *Expr) bool { return e.Flag("auto_origin") || e.Flag("multi_origin") }

func buildFill(c *Call) *engine.Node {
	p, extent := patternOf(c), c.Bag(c.Receiver).Extent
	gapX, gapY := c.Distances("fill_margin")
	switch err := p.Check(); {
	case min(p.size.X, p.size.Y) < 1:
		return c.Failf("the width and the height must be more than 0")
	case err != nil:
		return c.Failf("%w", err)
	case p.footprint.MinX > 0 || p.footprint.MinY > 0 || min(gapX, gapY) < 0:
		return c.Failf("a margin must be 0 or more")
	case c.Has("origin") && choosesOrigins(c.Expr):
		return c.Failf("give an origin, or have it chosen, not both")
	case c.Has("fill_margin") && !c.Flag("multi_origin"):
		return c.Failf("fill_margin needs multi_origin")
	case p.sitesWithin(extent).Empty():
		return c.nothing()
	case float64(extent.Width())*float64(extent.Height()) > mostSites*float64(p.Area()):
		return c.Failf("the pattern has over %d places in the layer's extent; its steps are in micrometres", mostSites)
	case choosesOrigins(c.Expr):
		return filledOneByOne(c, p, geom.Point{X: gapX, Y: gapY})
	}
	r := roomOf(c, p)
	k := r.kernel(c.Key())
	k.Shapes = func(s *engine.Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
		window = window.Intersect(r.extent)
		window.MinX, window.MinY = window.MinX-p.size.X, window.MinY-p.size.Y
		for site := range r.sitesIn(s, window).Points {
			shapes = append(shapes, s.Arena.Box(p.at(site)))
		}
		return shapes
	}
	return c.Add(k)
}

// Arrays are the rectangles of a fill, by their lower left corners.
type Arrays struct {
	Size        geom.Point // of each rectangle
	Column, Row geom.Point // the steps of each array
	List        []lattice.Array
}

// Bulk returns the placements that put a point of a child on each rectangle's corner.
func (a *Arrays) Bulk(cell, child string, corner geom.Point) model.Bulk {
	return model.Bulk{Cell: cell, Child: child, Arrays: func(yield func(geom.Transform, model.Array) bool) {
		step := func(p geom.Point) model.Step { return model.Step{X: float64(p.X), Y: float64(p.Y)} }
		for _, one := range a.List {
			array := model.Array{Columns: one.Columns, Rows: one.Rows, Column: step(a.Column), Row: step(a.Row)}
			if !yield(geom.Place(geom.R0, one.At).Moved(-int64(corner.X), -int64(corner.Y)), array.Trimmed()) {
				return
			}
		}
	}}
}

// CheckFill is like [Session.Check], for an expression that is to be given to [Session.Arrays].
func (s *Session) CheckFill(e *Expr) error {
	if e == nil || e.Op.Name != "fill" {
		return errors.New("the result must come straight from fill")
	}
	return s.Check(e)
}

// Arrays computes some results of fill in one pass. It builds no rectangle where the origin is given.
func (s *Session) Arrays(ctx context.Context, fills []*Expr, progress func(done, total int64)) ([]Arrays, error) {
	gatherers, stages := make([]gatherer, len(fills)), make([]*engine.Node, len(fills))
	for i, e := range fills {
		if err := s.CheckFill(e); err != nil {
			return nil, err
		}
		stages[i] = gatherers[i].stage(s.call(e), s.built[e].node)
	}
	if err := s.graph.Run(ctx, stages, engine.Job{Progress: progress}); err != nil {
		return nil, err
	}
	all := make([]Arrays, len(fills))
	for i := range gatherers {
		all[i] = gatherers[i].arrays()
	}
	return all, nil
}

// A gatherer collects the sites of one fill from all tiles.
type gatherer struct {
	pattern
	mu   sync.Mutex
	runs map[geom.Point][]lattice.Run // by the origin of their lattice
}

// stage returns a node that has no shapes, and whose pass gathers the sites of a fill.
func (g *gatherer) stage(c *Call, fill *engine.Node) *engine.Node {
	g.pattern, g.runs = patternOf(c), map[geom.Point][]lattice.Run{}
	if fill.Empty() {
		return fill
	}
	if choosesOrigins(c.Expr) {
		return c.session.visiting(engine.On(fill, c.Key(), c.Kind), func(t engine.Tile) {
			for _, box := range t.Own(fill) {
				l, site := g.Through(box.Bounds.Min())
				g.add(l.Origin, site)
			}
		})
	}
	r := roomOf(c, g.pattern)
	return c.session.visiting(r.kernel(c.Key()), func(t engine.Tile) { g.add(g.Origin, slices.Collect(r.sitesIn(t.Scope, t.Part()).Runs)...) })
}

func (g *gatherer) add(origin geom.Point, runs ...lattice.Run) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.runs[origin] = append(g.runs[origin], runs...)
}

func (g *gatherer) arrays() Arrays {
	all, l := Arrays{Size: g.size, Column: g.Column, Row: g.Row}, g.Lattice
	for _, l.Origin = range slices.SortedFunc(maps.Keys(g.runs), geom.Point.Compare) {
		all.List = append(all.List, l.Arrays(g.runs[l.Origin])...)
	}
	g.runs = nil // the graph keeps the stage, and so g
	return all
}
