package region

import (
	"slices"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// EdgeSet merges edges into a Region. Those on one line that overlap or continue
// each other become one, and those that run opposite ways cancel. Edges of no
// length become dots, unless they lie on another edge.
func EdgeSet(edges []geom.Edge) *Region {
	r := new(Region)
	for _, e := range edges {
		r.addLoose(e)
	}
	return combineEdges(r, new(Region), 1, sign).withDots(r.Dots)
}

func (r *Region) addLoose(e geom.Edge) {
	switch s, vertical := spanOf(e); {
	case e.A == e.B:
		r.Dots = append(r.Dots, e.A)
	case e.Slanted():
		r.S = append(r.S, e)
	case vertical:
		r.V = append(r.V, s)
	default:
		r.H = append(r.H, s)
	}
}

// withDots gives r those of the dots that lie on none of its edges.
func (r *Region) withDots(dots []geom.Point) *Region {
	if len(dots) > 0 {
		slices.SortFunc(dots, geom.Point.Compare)
		r.Dots = slices.DeleteFunc(slices.Compact(dots), NewIndex(r).Holds)
	}
	return r
}

// CombineEdges applies a boolean rule to two merged sets of edges, along each
// line. The rule Positive merges them. What is left of a keeps a's direction.
func CombineEdges(a, b *Region, rule Rule) *Region {
	if rule == Positive {
		return combineEdges(a, b, 1, sign).withDots(slices.Concat(a.Dots, b.Dots))
	}
	const weightOfB = 4
	r := combineEdges(a, b, weightOfB, func(sum int32) int32 {
		ofB := (sum + weightOfB/2) >> 2
		ofA := sum - weightOfB*ofB
		if ofA != 0 {
			return ofA * rule.holds(1+2*ofB*ofB)
		}
		return ofB * rule.holds(2)
	})
	if len(a.Dots)+len(b.Dots) == 0 {
		return r
	}
	var dots []geom.Point
	inA, inB := NewIndex(a), NewIndex(b)
	for _, dot := range slices.Concat(a.Dots, b.Dots) {
		winding := int32(0)
		for i, index := range [2]*Index{inA, inB} {
			if index.Holds(dot) {
				winding += int32(i + 1)
			}
		}
		if rule.holds(winding) != 0 {
			dots = append(dots, dot)
		}
	}
	return r.withDots(dots)
}

func sign(sum int32) int32 { return min(max(sum, -1), 1) }

// combineEdges sums the directions of edges along each line, and keeps the
// stretches to which direction gives a sign.
func combineEdges(a, b *Region, weightOfB int32, direction func(sum int32) int32) *Region {
	combine := func(a, b []Span) []Span {
		return directed(netOfTwo(a, b, weightOfB), direction)
	}
	var lines slantedLines
	slants := combine(lines.spans(a.S), lines.spans(b.S))
	return &Region{V: combine(a.V, b.V), S: lines.edges(slants), H: combine(a.H, b.H)}
}

// directed gives each of the sums along a line a sign, or drops it.
func directed(sums []Span, direction func(sum int32) int32) []Span {
	kept := sums[:0]
	for _, s := range sums {
		s.Sign = direction(s.Sign)
		if s.Sign != 0 {
			kept = append(kept, s)
		}
	}
	return unite(kept)
}

// netOfTwo is [net] for two lists. It is quick if each is sorted and apart.
func netOfTwo(a, b []Span, weightOfB int32) []Span {
	if weightOfB != 1 {
		b = slices.Clone(b)
		for i := range b {
			b[i].Sign *= weightOfB
		}
	}
	if !isApart(a) || !isApart(b) {
		return net(slices.Concat(a, b))
	}
	return appendSum(make([]Span, 0, len(a)+len(b)), a, b)
}

// isApart reports whether spans are sorted, and share no length.
func isApart(spans []Span) bool {
	for i := 1; i < len(spans); i++ {
		if key(spans[i].At, spans[i].Lo) < key(spans[i-1].At, spans[i-1].Hi) {
			return false
		}
	}
	return true
}

// slantedLines number the lines that slanted edges lie on, so that each edge can
// be a span: at its line's number, from one x to another.
type slantedLines struct {
	numbers map[slantedLine]int32
	lines   []slantedLine
}

// A slantedLine is the points with dy*x - dx*y = offset. Its dx is positive, and shares no factor with dy.
type slantedLine struct{ dx, dy, offset int64 }

func (l *slantedLines) spans(edges []geom.Edge) []Span {
	spans := make([]Span, len(edges))
	for i, e := range edges {
		way := int32(1)
		if e.B.X < e.A.X {
			e, way = e.Reversed(), -1
		}
		dx, dy := e.Delta()
		common := GCD(dx, abs(dy))
		dx, dy = dx/common, dy/common
		line := slantedLine{dx, dy, dy*int64(e.A.X) - dx*int64(e.A.Y)}
		number, known := l.numbers[line]
		if !known {
			if l.numbers == nil {
				l.numbers = map[slantedLine]int32{}
			}
			number = int32(len(l.lines))
			l.numbers[line], l.lines = number, append(l.lines, line)
		}
		spans[i] = Span{number, e.A.X, e.B.X, way}
	}
	return spans
}

func (l *slantedLines) edges(spans []Span) []geom.Edge {
	edges := make([]geom.Edge, len(spans))
	for i, s := range spans {
		line := l.lines[s.At]
		at := func(x int32) geom.Point {
			return geom.Point{X: x, Y: int32((line.dy*int64(x) - line.offset) / line.dx)}
		}
		edges[i] = (geom.Edge{A: at(s.Lo), B: at(s.Hi)})
		if s.Sign < 0 {
			edges[i] = edges[i].Reversed()
		}
	}
	slices.SortFunc(edges, CompareEdges)
	return edges
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// AsEdges returns the boundary r as [EdgeSet] would.
func (r *Region) AsEdges() *Region {
	if len(r.S) == 0 || len(r.pinches) == 0 {
		return r
	}
	return combineEdges(r, new(Region), 1, sign)
}

// MarkEdges returns whether a test accepts each edge, and then each dot. It must give
// the same for all edges of one length along one axis.
func (r *Region) MarkEdges(test func(geom.Edge) bool) []bool {
	marked := make([]bool, 0, r.Len()+len(r.Dots))
	markSpans := func(spans []Span, edge func(Span) geom.Edge) {
		var known [256]struct {
			length int32
			passes bool
		}
		for _, s := range spans {
			like := &known[uint8(s.Hi-s.Lo)]
			if like.length != s.Hi-s.Lo {
				like.length, like.passes = s.Hi-s.Lo, test(edge(s))
			}
			marked = append(marked, like.passes)
		}
	}
	markSpans(r.V, Span.vertical)
	for _, e := range r.S {
		marked = append(marked, test(e))
	}
	markSpans(r.H, Span.horizontal)
	for _, dot := range r.Dots {
		marked = append(marked, test(geom.Edge{A: dot, B: dot}))
	}
	return marked
}

// KeepEdges returns the edges, and then the dots, that are marked, as a set that is no longer a boundary.
func (w *Workspace) KeepEdges(r *Region, marked []bool) *Region {
	switch {
	case !slices.Contains(marked, true):
		return new(Region)
	case !slices.Contains(marked, false):
		return r
	}
	kept := w.filter(&Region{V: r.V, S: r.S, H: r.H}, marked[:r.Len()])
	for i, dot := range r.Dots {
		if marked[r.Len()+i] {
			kept.Dots = append(kept.Dots, dot)
		}
	}
	return kept
}

// unite joins sorted spans that continue each other.
func unite(spans []Span) []Span {
	united := spans[:0]
	for _, s := range spans {
		if last := len(united) - 1; last >= 0 && united[last].At == s.At && united[last].Sign == s.Sign && united[last].Hi >= s.Lo {
			united[last].Hi = max(united[last].Hi, s.Hi)
		} else {
			united = append(united, s)
		}
	}
	return united
}

// EdgeSetOf is [EdgeSet] for edges that are shapes.
func (w *Workspace) EdgeSetOf(shapes []shape.Shape) *Region {
	return w.EdgeSetFrom(len(shapes), func(i int) geom.Edge { return shapes[i].First() })
}

// EdgeSetFrom is [EdgeSet] for some edges by their numbers.
func (w *Workspace) EdgeSetFrom(count int, edge func(i int) geom.Edge) *Region {
	loose := Region{V: w.loose[0][:0], H: w.loose[1][:0]}
	for i := range count {
		loose.addLoose(edge(i))
	}
	w.loose = [2][]Span{loose.V, loose.H}
	r := combineEdges(&Region{S: loose.S}, new(Region), 1, sign)
	r.V, r.H = w.unitedSpans(loose.V), w.unitedSpans(loose.H)
	return r.withDots(loose.Dots)
}

// unitedSpans merges spans as [EdgeSet] does.
func (w *Workspace) unitedSpans(spans []Span) []Span {
	if len(spans) == 0 {
		return nil
	}
	sorted := fresh(w, &w.spanArena, len(spans))
	for i, s := range w.rankSpans(spans) {
		sorted[i] = Span{w.xs.values[s.At], w.ys.values[s.Lo], w.ys.values[s.Hi], s.Sign}
	}
	run := sorted[0]
	for _, s := range sorted[1:] {
		switch {
		case s.At != run.At || s.Lo >= run.Hi:
			run = s
		case s.Sign == run.Sign:
			run.Hi = max(run.Hi, s.Hi)
		default: // some cancel
			return directed(net(sorted), sign)
		}
	}
	return unite(sorted)
}

// AppendEdges appends r's edges and dots as shapes.
func (r *Region) AppendEdges(shapes []shape.Shape, arena *shape.Arena) []shape.Shape {
	for i := range int32(r.Len()) {
		shapes = append(shapes, arena.Edge(r.Edge(i)))
	}
	for _, dot := range r.Dots {
		shapes = append(shapes, arena.Of(dot, dot))
	}
	return shapes
}
