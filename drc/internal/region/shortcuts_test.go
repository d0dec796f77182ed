package region

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

func sameEdges(t *testing.T, what string, got, want *Region) {
	t.Helper()
	if !slices.Equal(got.edges(), want.edges()) || !slices.Equal(got.next, want.next) {
		t.Fatalf("%s: got %v, want %v", what, got.edges(), want.edges())
	}
}

// anyBoundary returns boxes, or boxes and triangles.
func anyBoundary(rng *rand.Rand, w *Workspace) *Region {
	if rng.IntN(2) == 0 {
		return randomBoxes(rng, w)
	}
	return w.merged(everything, scatter(rng, 1+rng.IntN(30))...)
}

func TestTalliesMergeAsAnOverlayDoes(t *testing.T) {
	taken, refused := 0, 0
	eachSeed(t, 200, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		s, reach := w.NewSweep(randomFrame(rng)), 5+rng.Int32N(400)
		for range rng.IntN(600) {
			x, y := rng.Int32N(12), rng.Int32N(reach)
			s.AddBox(geom.Rect{MinX: x, MinY: y, MaxX: x + 1 + rng.Int32N(9), MaxY: y + 1 + rng.Int32N(1<<rng.IntN(9))},
				[...]int32{1, 1, 1, -1}[rng.IntN(4)])
		}
		got := w.mergeByTally(s.spans, geom.Everywhere())
		if got == nil {
			refused++
			return
		}
		taken++
		sameEdges(t, "merged", w.Link(got), w.mergeByOverlay(s, Positive, geom.Everywhere()))
	})
	if taken < 50 || refused == 0 {
		t.Errorf("%d sweeps were merged by tally, and %d were too deep", taken, refused)
	}
}

func TestBothSearchesFindTheSpansThatFace(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		var lists [2][]numberedSpan
		for i := range lists {
			for number := range 1 + rng.Int32N(90) {
				lo := rng.Int32N(60) - 30
				lists[i] = append(lists[i], numberedSpan{rng.Int32N(50) - 25, lo, lo + 1 + rng.Int32N(12), number})
			}
			slices.SortFunc(lists[i], func(s, t numberedSpan) int { return cmp.Compare(s.at, t.at) })
		}
		d, sideways, want := 1+rng.Int32N(9), rng.Int32N(5), map[[2]int32]int{}
		for _, s := range lists[0] {
			for _, b := range lists[1] {
				if s.at <= b.at && b.at-s.at < d && max(s.lo, b.lo)-min(s.hi, b.hi) <= max(sideways-1, 0) {
					want[[2]int32{s.number, b.number}] = 1
				}
			}
		}
		for _, search := range []func([]numberedSpan, []numberedSpan, int32, int32, func(i, j int32)){w.finder.file, w.finder.find} {
			found := 0
			search(lists[0], lists[1], d, sideways, func(i, j int32) {
				found++
				if want[[2]int32{i, j}] == 0 {
					t.Errorf("spans %d and %d do not face", i, j)
				}
			})
			if found != len(want) {
				t.Errorf("found %d pairs, want %d", found, len(want))
			}
		}
	})
}

func TestNoEdgeLiesWithinTheHeadroomOfAnother(t *testing.T) {
	const d = 9
	eachSeed(t, 60, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		s := Side{Region: anyBoundary(rng, w), Inward: rng.IntN(2) == 0}
		edges := s.edges()
		for i, room := range w.Headroom(s, d) {
			// Coordinates are doubled, so that a rectangle can hold just the open space ahead.
			twice := func(e geom.Edge) geom.Edge { return geom.Edge{A: pt(2*e.A.X, 2*e.A.Y), B: pt(2*e.B.X, 2*e.B.Y)} }
			if edges[i].Slanted() || room == 0 {
				continue
			}
			e := twice(s.facing(edges[i]))
			left := pt(int32(cmp.Compare(e.A.Y, e.B.Y)), int32(cmp.Compare(e.B.X, e.A.X)))
			ahead := geom.RectOf(e.A, pt(e.B.X+2*room*left.X, e.B.Y+2*room*left.Y)).Grow(-1)
			for _, f := range edges {
				if twice(f).Touches(ahead) {
					t.Fatalf("%v lies within %d ahead of %v", f, room, edges[i])
				}
			}
		}
	})
}

func TestAPackedRegionComesBackTheSameOrMoved(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		r, by := anyBoundary(rng, w), pt(rng.Int32N(2001)-1000, rng.Int32N(2001)-1000)
		if rng.IntN(4) == 0 {
			r = EdgeSet(append(r.edges()[:r.Len()/2], geom.Edge{A: pt(-50, -50), B: pt(-50, -50)}))
		}
		packed, _ := w.Pack(r)
		sameEdges(t, "unpacked", w.Link(w.Unpack(packed)), r)
		moved := w.Link(w.Unpack(packed.Moved(by)))
		if !slices.Equal(moved.edges(), MovedEdges(r.edges(), by)) || !slices.Equal(moved.next, r.next) ||
			!slices.EqualFunc(moved.Dots, r.Dots, func(p, q geom.Point) bool { return p == pt(q.X+by.X, q.Y+by.Y) }) {
			t.Errorf("%v is moved by %v to %v", r.edges(), by, moved.edges())
		}
	})
}

func TestStairsCombineAsSlantsDo(t *testing.T) {
	taken := 0
	eachSeed(t, 400, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		var cuts []geom.Polygon
		for range 1 + rng.IntN(4) {
			p := randomPoint(rng)
			cuts = append(cuts, shape.AppendBox(nil, geom.RectOf(p, p).Grow(1+rng.Int64N(3))))
		}
		a, b := w.merged(everything, cuts...), w.merged(everything, scatter(rng, 6)...)
		for _, rule := range []Rule{And, Not} {
			if got := w.CombineApart(a, b, rule, everything); got != nil && len(b.S) > 0 {
				taken++
				sameEdges(t, "combined", w.Link(got), w.Combine(a, b, rule))
			}
		}
	})
	if taken < 100 {
		t.Errorf("stairs served only %d times", taken)
	}
}

func TestWhatShrinksAwayAtAGlanceLeavesNothing(t *testing.T) {
	taken := 0
	eachSeed(t, 200, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		r, by, frame := anyBoundary(rng, w), Even(-1-rng.Int32N(20)), geom.Rect{
			MinX: -5, MinY: -5, MaxX: 45 + rng.Int32N(side), MaxY: rng.Int32N(2 * side),
		}
		if !w.ShrinksAway(r, by, frame) {
			return
		}
		taken++
		if left := w.Combine(w.Sized(r, by), w.Boundary(shape.Box(frame)), And); !left.Empty() {
			t.Errorf("%v is left of %v by %v", left.edges(), r.edges(), by)
		}
	})
	if taken < 40 {
		t.Errorf("only %d regions were seen to shrink away", taken)
	}
}

func TestShieldsHoldThePointsInside(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		shields := Shields{Region: anyBoundary(rng, w)}
		edges := shields.edges()
		for range 200 {
			p := pt(rng.Int32N(60), rng.Int32N(200)-50)
			if winding, clearance := probe(edges, p); clearance > 0 && shields.Holds(p) != (winding > 0) {
				t.Fatalf("at %v the winding number is %d", p, winding)
			}
		}
	})
}

func TestSizingGivesTheSameAnywhereInAQuadrant(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		shapes, by := scatter(rng, 12), Even(rng.Int32N(21)-8)
		sizedAt := func(offset int32) []geom.Edge {
			var moved []shape.Shape
			for _, outline := range shapes {
				moved = append(moved, shape.Of(geom.Place(geom.R0, pt(offset, offset)).AppendPolygon(nil, outline)))
			}
			return MovedEdges(w.Sized(w.Boundary(moved...), by).edges(), pt(-offset, -offset))
		}
		if near, far := sizedAt(100), sizedAt(900_000_000); !slices.Equal(near, far) {
			t.Errorf("got %v near the origin, and %v far from it", near, far)
		}
	})
}

func TestEachSearchFindsTheEdgesNearASlantOnce(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		scale, reach := int32(1)<<rng.IntN(8), rng.Int64N(40)
		draw := func() *Region {
			var edges []geom.Edge
			for range rng.IntN(150) {
				p, size := pt(rng.Int32N(300*scale), rng.Int32N(300*scale)), 2+rng.Int32N(scale<<rng.IntN(7))
				edges = append(edges, geom.Edge{A: p, B: pt(p.X+rng.Int32N(2)*(rng.Int32N(2*size)-size), p.Y+rng.Int32N(2)*rng.Int32N(size))})
			}
			return EdgeSet(edges)
		}
		a, b := draw(), draw()
		for _, compact := range []bool{true, false} {
			found := map[[2]int32]int{}
			a.slantTree().compact = compact
			w.eachNear(a.slantTree(), b, reach, func(i, j int32) { found[[2]int32{i, j}]++ })
			for i, e := range a.S {
				for j, f := range b.edges() {
					near := e.Meets(f) || min(e.Distance(f.A), e.Distance(f.B), f.Distance(e.A), f.Distance(e.B)) <= float64(reach)
					if times := found[[2]int32{int32(i), int32(j)}]; times > 1 || near && times == 0 {
						t.Fatalf("%v and %v, within %d, are found %d times", e, f, reach, times)
					}
				}
			}
		}
	})
}

func TestSortingByKeyIsStable(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, rng *rand.Rand, _ *Workspace) {
		items, major, minor := make([]Span, rng.IntN(1<<rng.IntN(13))), rng.IntN(32), rng.IntN(32)
		for i := range items {
			items[i] = Span{At: int32(rng.Uint32()) >> major, Lo: int32(rng.Uint32()) >> minor, Hi: int32(i)}
			if i%2 == 0 {
				items[i].At, items[i].Lo = items[i].At<<major, items[i].Lo<<minor
			}
		}
		want := slices.SortedStableFunc(slices.Values(items), func(s, t Span) int { return cmp.Compare(key(s.At, s.Lo), key(t.At, t.Lo)) })
		sortByKey(items, func(s *Span) uint64 { return key(s.At, s.Lo) })
		if !slices.Equal(items, want) {
			t.Errorf("got %v, want %v", items, want)
		}
	})
}

func TestEdgesRelateInOneWalkAsEachDoesToAll(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, rng *rand.Rand, w *Workspace) {
		var sets [2]*Region
		for i := range sets {
			edges := make([]geom.Edge, rng.IntN(80))
			for k := range edges {
				from, length := pt(rng.Int32N(24)-12, rng.Int32N(24)-12), rng.Int32N(11)-5
				step := [...]geom.Point{{X: 1}, {Y: 1}, {X: 1}, {Y: 1}, {X: 1, Y: 1}}[rng.IntN(5)]
				edges[k] = geom.Edge{A: from, B: pt(from.X+length*step.X, from.Y+length*step.Y)}
			}
			sets[i] = EdgeSet(edges)
		}
		a, b, window := sets[0], sets[1], geom.Rect{}.Grow(4+rng.Int64N(20))
		all := make([]uint32, b.Len())
		for i := range all {
			all[i] = uint32(i)
		}
		for _, wanted := range []Relation{Abuts, Overlaps, Uncovered} {
			for i, got := range w.RelateEdges(a, b, false, window, wanted)[:a.Len()] {
				if e := a.Edge(int32(i)); window.Contains(e.Bounds()) && got != b.relateAmong(e, window, all, wanted) {
					t.Fatalf("%v has the sign %b of %b among %v", e, got, wanted, b.edges())
				}
			}
		}
	})
}
