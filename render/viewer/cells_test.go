package viewer

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"slices"
	"testing"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

func serverOf(top *layout.Cell) *Server {
	return New(Options{Top: top, Styles: render.LayoutStyles(top)})
}

func viewQuery(r geom.Rect) string {
	return fmt.Sprintf("left=%d&bottom=%d&right=%d&top=%d", r.MinX, r.MinY, r.MaxX, r.MaxY)
}

func TestTheTreeAndTheSearchNameEveryCell(t *testing.T) {
	s, top := sample(t), url.QueryEscape("top"+script)
	if got := ask[some[node]](t, s, "children").Found; !slices.Equal(got, []node{{"top" + script, 0, true}}) {
		t.Errorf("the tops are %v", got)
	}
	if got := ask[some[node]](t, s, "children?of="+top).Found; !slices.Equal(got, []node{{script, 100, false}, {"pin", 1, false}}) {
		t.Errorf("the children are %v", got)
	}
	if got := ask[some[plainText]](t, s, "cells?text="+url.QueryEscape(script[:8])).Found; len(got) != 2 {
		t.Errorf("found %q", got)
	}
	got := ask[struct {
		Found []box
		Count int
	}](t, s, "copies?of="+url.QueryEscape(script))
	if got.Count != 100 || len(got.Found) != 100 || got.Found[11] != (box{1000, 1000, 1900, 1900}) {
		t.Errorf("the copies are %v", got)
	}
	if got := ask[frame](t, s, "frame?cell=pin"); got.Extent != (box{0, -1, 2, 1}) {
		t.Errorf("the pin's frame is %v", got)
	}
}

func TestOutlinesMatchAWalkOfEveryInstance(t *testing.T) {
	for seed := range uint64(8) {
		random := layouttest.Random(t, seed, layouttest.Options{})
		view := random.Window(rand.New(rand.NewPCG(seed, 0)))
		var want, got []string
		err := new(model.Walker).Walk(t.Context(), model.Unwrap(random.Top), geom.Everywhere(), func(in *model.Instance) model.Next {
			bounds, _ := in.Transform.Bounds(in.Cell.Extent)
			if in.Parent != nil && bounds.Touches(view) && 16*max(bounds.Width(), bounds.Height()) >= max(view.Width(), view.Height()) {
				want = append(want, fmt.Sprint(in.Cell.Name, bounds))
			}
			return model.Descend
		})
		for _, o := range ask[some[outline]](t, serverOf(random.Top), "outlines?"+viewQuery(view)).Found {
			got = append(got, fmt.Sprint(string(o.Name),
				geom.RectOf(geom.Point{X: o.Corners[0][0], Y: o.Corners[0][1]}, geom.Point{X: o.Corners[2][0], Y: o.Corners[2][1]})))
		}
		slices.Sort(got)
		slices.Sort(want)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("seed %d: %d outlines, want %d: %v", seed, len(got), len(want), err)
		}
	}
}

func TestLabelsOfSmallCellsAreLeftOutOfAView(t *testing.T) {
	s := sample(t)
	for view, want := range map[geom.Rect]int{{MaxX: 1500, MaxY: 1500}: 4, {MaxX: 9900, MaxY: 9900}: 101, {MaxX: 99_000, MaxY: 99_000}: 1} {
		if got := ask[some[label]](t, s, "texts?"+viewQuery(view)).Found; len(got) != want {
			t.Errorf("%v: %d labels, want %d", view, len(got), want)
		}
	}
}

func TestAVastLayoutIsAnswered(t *testing.T) {
	chip, err := layq.Open(t.Context(), "../../testdata/layouts/vast.gds")
	if err != nil {
		t.Fatal(err)
	}
	s := serverOf(chip.Cell)
	if got := ask[some[box]](t, s, "copies?of=dot"); len(got.Found) != mostOutlines || !got.More {
		t.Errorf("%d copies", len(got.Found))
	}
	if got := ask[some[outline]](t, s, "outlines?left=1&bottom=1&right=1e9&top=1e9").Found; len(got) > 0 {
		t.Errorf("%d outlines", len(got))
	}
}
