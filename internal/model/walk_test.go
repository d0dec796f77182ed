package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
)

// Steps that are not whole come only from files, so package layout's tests do not reach them.
func TestWalksOfAnyArrayAgreeWithItsElements(t *testing.T) {
	rng, dot := rand.New(rand.NewPCG(1, 0)), geom.Rect{MaxX: 3, MaxY: 2}
	length := func() float64 { return float64(rng.IntN(2)*(rng.IntN(61)-30)) / float64(1+rng.IntN(3)) }
	for range 1500 {
		array := Array{Columns: 1 + rng.Uint32N(12), Rows: 1 + rng.Uint32N(12), Column: Step{length(), length()}, Row: Step{length(), length()}}
		top := arrayOf(t, dot, array)
		window := geom.RectOf(geom.Point{X: rng.Int32N(200) - 100, Y: rng.Int32N(200) - 100}, geom.Point{X: rng.Int32N(9), Y: rng.Int32N(9)})
		var want, got []geom.Point
		for i := range uint32(array.Size()) {
			at := geom.Transform{}.Moved(array.Offset(i%array.Columns, i/array.Columns))
			if bounds, _ := at.Bounds(dot); bounds.Touches(window) {
				want = append(want, bounds.Min())
			}
		}
		walk := func(w Walker, visit func(*Instance) Next) {
			if err := w.Walk(t.Context(), top, window, func(in *Instance) Next {
				if in.Parent == nil {
					return Descend
				}
				return visit(in)
			}); err != nil {
				t.Fatal(err)
			}
		}
		copies := 0
		walk(Walker{Bulk: true, Alike: true}, func(in *Instance) Next {
			copies += int(in.Copies)
			return Skip
		})
		walk(Walker{Bulk: true}, func(in *Instance) Next {
			if in.Copies > 1 {
				return Split
			}
			got = append(got, in.Transform.Point(geom.Point{}))
			return Descend
		})
		slices.SortFunc(got, geom.Point.Compare)
		slices.SortFunc(want, geom.Point.Compare)
		if !slices.Equal(got, want) || copies != len(want) {
			t.Fatalf("%+v in %v: got %v and %d copies, want %v", array, window, got, copies, want)
		}
	}
}

func arrayOf(t *testing.T, box geom.Rect, array Array) *Cell {
	var b Builder
	var child, top Draft
	child.On(Layer{}).Box(box)
	top.PlaceForm(b.Ref("child"), Form{Array: array}, geom.Point{})
	return finish(t, &b, &child, &top)
}

// finish defines the cells "child" and "top", and returns the second.
func finish(t *testing.T, b *Builder, child, top *Draft) *Cell {
	if b.Define(b.Ref("child"), child) != nil || b.Define(b.Ref("top"), top) != nil {
		t.Fatal("a cell cannot be defined")
	}
	l, err := b.Finish(Header{})
	if err != nil {
		t.Fatal(err)
	}
	return l.Cell("top")
}

func TestCountsStopAtTheLargestNumber(t *testing.T) {
	if a, b, c := AddCopies(1, 2, 3), AddCopies(0, 1<<32, 1<<32), AddCopies(2, math.MaxUint64-1, 1); a != 7 || b != math.MaxUint64 || c != b {
		t.Errorf("got %d, %d and %d", a, b, c)
	}
}
