package op

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
)

func (k *compiler) boolean(s *step, name string, a, b *step) {
	rule := map[string]region.Rule{"&": region.And, "-": region.Not}[name]
	switch {
	case rule == 0 && a.kind != b.kind:
		k.Failf("%s needs two operands of one kind, not %s and %s", name, a.kind, b.kind)
	case b.kind == shape.Pairs && rule != 0 || a.kind == shape.Polygons && b.kind == shape.Edges:
		k.Unsupported("with " + a.kind.String() + " " + name + " " + b.kind.String())
	case a.isPrimary && b.isPrimary && name == "&":
		s.isPrimary, s.eval = true, logic("if_all", []*step{a, b})
	case a.isPrimary && b.isPrimary && rule == 0:
		s.isPrimary, s.eval = true, logic("if_any", []*step{a, b})
	case rule == 0:
		s.eval = func(p *primary) []shape.Shape { return shape.Distinct(slices.Concat(a.eval(p), b.eval(p))) }
	default:
		if a.kind == shape.Edges {
			s.near++ // what only touches an edge counts
		}
		s.eval = func(p *primary) []shape.Shape {
			ofA := a.eval(p)
			if len(ofA) == 0 {
				return nil
			}
			return p.combine(rule, ofA, a.kind, b.eval(p), b.kind)
		}
	}
}

// combine returns what lies in both a and b, or only in a.
func (p *primary) combine(rule region.Rule, a []shape.Shape, ofA shape.Kind, b []shape.Shape, ofB shape.Kind) []shape.Shape {
	switch {
	case len(b) == 0 && rule == region.And:
		return nil
	case len(b) == 0:
		return a
	case ofA == shape.Polygons:
		return p.Work.Polygons(p.Tester.Combine(rule, a, b)).AppendShapes(nil, nil, p.Arena)
	case ofB == shape.Edges:
		return region.CombineEdges(p.Work.EdgeSetOf(a), p.Work.EdgeSetOf(b), rule).AppendEdges(nil, p.Arena)
	}
	places, window := region.Outside, relate.Bounds(a)
	if rule == region.And {
		places, window = region.Inside|region.OnOutline, window.Intersect(relate.Bounds(b).Grow(1))
	}
	if window.Empty() {
		return nil
	}
	return p.Work.CutEdges(p.Work.EdgeSetOf(a), p.Tester.Merged(p.Tester.Frame(window, b), b), places).AppendEdges(nil, p.Arena)
}

func (k *compiler) relation(s *step, t *Term, a, b *step) {
	r := map[string]*relation{
		"interacting": interacting, "overlapping": overlapping, "covering": covering, "inside": inside, "outside": outside,
	}[t.Name]
	if b.kind != shape.Polygons && (r != interacting || b.kind != shape.Edges) {
		k.Failf("the other operand of %s cannot be %s", t.Name, b.kind)
	}
	counts := condition{Interval: atLeastOne, inverse: r == outside}
	if t.hasCondition() {
		counts = k.condition(t, Counts)
	}
	merges := r == inside || r == covering || t.hasCondition()
	s.near++
	s.isPrimary, s.reach, s.strays, s.slants = a.isPrimary, a.reach, a.strays, a.slants
	s.eval = func(p *primary) (picked []shape.Shape) {
		shapes, others := a.eval(p), b.eval(p)
		if merges && len(others) > 1 && len(shapes) > 0 {
			others = p.mergedOnce(others, b.kind)
		}
		for i := range shapes {
			count := r.count(p.Tester, &shapes[i], a.kind, others, b.kind, math.Inf(1))
			if related := counts.holds(count) && (count > 0 || r == outside); related != t.isInverted() {
				picked = append(picked, shapes[i])
			}
		}
		return picked
	}
}

// A condition is the measures that a term's comparisons let pass.
type condition struct {
	Interval
	inverse bool
}

func (c condition) holds(measure float64) bool { return c.Holds(measure) != c.inverse }

// condition returns a term's condition, in database units if it is on lengths or areas.
func (k *compiler) condition(t *Term, unit Type) condition {
	c := condition{Interval: Interval{math.Inf(-1), math.Inf(1)}}
	for _, comparison := range Comparisons {
		value, given := t.Args[comparison].(float64)
		at, past := value-hair, value+hair // the least measure that is not below value, and the least above it
		if scale, whole := map[Type]float64{Lengths: k.Unit, Areas: k.Unit * k.Unit, Counts: 1}[unit]; whole {
			at, past = k.bound(value/scale), -k.bound(-value/scale)+1
		}
		switch {
		case !given:
		case comparison == "<":
			c.Below = min(c.Below, at)
		case comparison == "<=":
			c.Below = min(c.Below, past)
		case comparison == ">":
			c.Least = max(c.Least, past)
		case comparison == ">=":
			c.Least = max(c.Least, at)
		default:
			c = condition{Interval{max(c.Least, at), min(c.Below, past)}, comparison == "!="}
		}
	}
	return c
}

// measureOf gives, by the name of a term, what it measures of one shape.
var measureOf = map[string]func(s *shape.Shape) float64{
	"count":             func(*shape.Shape) float64 { return 1 },
	"area":              func(s *shape.Shape) float64 { return float64(s.Facts().TwiceArea / 2) },
	"perimeter":         func(s *shape.Shape) float64 { return float64(s.Perimeter()) },
	"length":            func(s *shape.Shape) float64 { return math.Round(s.First().Length()) },
	"angle":             func(s *shape.Shape) float64 { return shape.Angle(s.First()) },
	"bbox_width":        func(s *shape.Shape) float64 { return float64(s.Bounds.Width()) },
	"bbox_height":       func(s *shape.Shape) float64 { return float64(s.Bounds.Height()) },
	"bbox_min":          func(s *shape.Shape) float64 { return float64(min(s.Bounds.Width(), s.Bounds.Height())) },
	"bbox_max":          func(s *shape.Shape) float64 { return float64(max(s.Bounds.Width(), s.Bounds.Height())) },
	"with_holes":        func(s *shape.Shape) float64 { return float64(len(s.Holes)) },
	"area_ratio":        ofFacts((*shape.Facts).AreaRatio),
	"bbox_aspect_ratio": ofFacts((*shape.Facts).AspectRatio),
	"relative_height":   ofFacts((*shape.Facts).RelativeHeight),
}

func ofFacts(measure func(*shape.Facts) float64) func(s *shape.Shape) float64 {
	return func(s *shape.Shape) float64 {
		facts := s.Facts()
		return measure(&facts)
	}
}

// ofOneOperand completes a step that filters or changes the shapes of another.
func (k *compiler) ofOneOperand(s *step, t *Term, form *Form, a *step) {
	name, isSum := strings.CutSuffix(form.Name, "_sum")
	switch measure := measureOf[name]; {
	case measure != nil:
		if form.gives == shape.Edges {
			a = k.asEdges(a)
		}
		k.measured(s, t, form, a, isSum || name == "count", measure)
	case name == "corners":
		s.reach, s.strays, s.eval = a.reach+2, a.strays || s.kind == shape.Pairs, k.corners(t, s.kind, a)
	case name == "merged":
		least := int32(min(max(arg[float64](&Expr{Args: t.Args}, "overlap_count"), 1), 1<<20))
		s.eval = func(p *primary) []shape.Shape { return p.merged(a.eval(p), least) }
	case name == "edges" && a.kind == shape.Edges, name == "polygons" && a.kind == shape.Polygons:
		*s = *a
	case name == "first_edges" || name == "second_edges":
		s.eval = func(p *primary) (edges []shape.Shape) {
			for _, pair := range a.eval(p) {
				if name == "first_edges" {
					edges = append(edges, p.Arena.Edge(pair.First()))
				}
				if pair.Symmetric == (name == "first_edges") { // both edges of a symmetric pair are its first
					edges = append(edges, p.Arena.Edge(pair.Second()))
				}
			}
			return edges
		}
	case name == "edges" && a.kind == shape.Pairs:
		*s = *k.asEdges(a)
	case name == "polygons" && a.kind == shape.Edges:
		by := arg[float64](&Expr{Args: t.Args}, "enlarge")
		k.likeLayers(s, "extended", Args{"begin": by, "end": by, "out": by, "in": by}, a)
	default:
		k.likeLayers(s, name, t.Args, a)
	}
}

func (k *compiler) asEdges(a *step) *step {
	if a.kind == shape.Edges {
		return a
	}
	s := derived(engine.KeyOf("edges"), shape.Edges, a)
	k.likeLayers(s, "edges", nil, a)
	return s
}

func (k *compiler) measured(s *step, t *Term, form *Form, a *step, summed bool, measure func(*shape.Shape) float64) {
	passes, absolute := k.condition(t, form.Compares), t.Args["absolute"] == true
	passes.inverse = passes.inverse != t.isInverted()
	s.isPrimary = a.isPrimary
	s.eval = func(p *primary) (picked []shape.Shape) {
		shapes, sum := a.eval(p), 0.0
		for i := range shapes {
			value := measure(&shapes[i])
			if absolute {
				value = math.Abs(value)
			}
			sum += value
			if !summed && passes.holds(value) {
				picked = append(picked, shapes[i])
			}
		}
		if summed && passes.holds(sum) {
			return shapes
		}
		return picked
	}
}

func (k *compiler) corners(t *Term, kind shape.Kind, a *step) func(p *primary) []shape.Shape {
	passes, absolute := k.condition(t, Angles), t.Args["absolute"] == true
	passes.inverse = passes.inverse != t.isInverted()
	return func(p *primary) (marks []shape.Shape) {
		for _, polygon := range a.eval(p) {
			for in, out := range polygon.Corners {
				turn := shape.Turn(in, out)
				if absolute {
					turn = math.Abs(turn)
				}
				if passes.holdsTurn(turn) != passes.inverse {
					marks = append(marks, p.Arena.Corner(kind, in, out))
					if last := &marks[len(marks)-1]; kind == shape.Polygons { // larger than a layer's, as in KLayout
						*last = p.Arena.Box(last.Bounds.Grow(1))
					}
				}
			}
		}
		return marks
	}
}

// merged returns where at least some of the polygons overlap.
func (p *primary) merged(polygons []shape.Shape, least int32) []shape.Shape {
	if len(polygons) < int(least) {
		return nil
	}
	frame := relate.Bounds(polygons).Grow(engine.Guard)
	return p.Work.Polygons(p.Work.Merge(overlapSweep(p.Work, polygons, frame, least), region.Positive)).AppendShapes(nil, nil, p.Arena)
}

var sampleOp = &Op{Name: "sample", Build: func(c *Call) *engine.Node { return c.Sample(c.Kind, c.Members(c.Arg("like"))) }}

// exactAnywhere are the operations whose results move with their input. So do the extensions of edges along the axes.
// The others may round by the signs of coordinates.
var exactAnywhere = []string{"edges", "polygons", "extents", "rectangles", "squares", "rectilinear", "holes", "hulls"}

// likeLayers completes a step that does to each shape what an operation of the table does to those of a raw layer.
func (k *compiler) likeLayers(s *step, name string, args Args, a *step) {
	slanted := a.slants || k.members.Slanted || slices.ContainsFunc(k.others, func(n *engine.Node) bool { return n.Slanted })
	k.rounds = k.rounds || !slices.Contains(exactAnywhere, name) && (slanted || !strings.HasPrefix(name, "extended"))
	sample := &Expr{Op: sampleOp, Kind: a.kind, Raw: true, Args: Args{"like": k.Receiver}}
	e, err := Find(name, a.kind).Apply(sample, maps.Clone(args))
	if err != nil {
		k.Failf("%s: %w", name, err)
		return
	}
	from, to := k.Bag(sample), k.Bag(e)
	switch {
	case to.Empty():
		s.eval = func(*primary) []shape.Shape { return nil }
	case to == from:
		s.isPrimary, s.eval = a.isPrimary, a.eval
	case to.EachOf(from) == nil:
		k.Unsupported("with " + name + " in that form")
	default:
		each := to.EachOf(from)
		grows := max(each.Reach, each.Near)
		s.near, s.reach, s.strays = a.near+grows, a.reach+grows, a.strays || each.Reach == engine.Anywhere
		s.isPrimary, s.slants = a.isPrimary && each.Filter, a.slants || !each.Filter && !each.Rectilinear
		s.eval = func(p *primary) []shape.Shape { return p.Apply(each, a.eval(p)) }
	}
}

// mergedOnce returns some neighbours merged. Large ones lie beside many primaries, so the visit remembers what they give.
func (p *primary) mergedOnce(shapes []shape.Shape, kind shape.Kind) []shape.Shape {
	if len(shapes) == 0 {
		return nil
	}
	merge := func() []shape.Shape { return mergeShapes(p.Work, p.Arena, kind, shapes, false) }
	if !slices.ContainsFunc(shapes, func(s shape.Shape) bool { return relate.IsLarge(&s) }) {
		return merge()
	}
	var all flat.Hash
	for i := range shapes {
		all.Add(p.Tester.Hash(&shapes[i]))
	}
	return engine.Recall(p.Visit, all, merge)
}
