package model_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/layouttest"
)

func TestTheTreeAgreesWithAWalkOfEveryInstance(t *testing.T) {
	for seed := range uint64(10) {
		top := model.Unwrap(layouttest.Random(t, seed, layouttest.Options{OffGrid: seed%2 == 1}).Top)
		depth, wanted := int(seed%4)-1, func(c *model.Cell) bool { return c.Name != "c2" }
		copies, children := map[*model.Cell]uint64{}, map[*model.Cell]uint64{}
		var want, got []string
		err := new(model.Walker).Walk(t.Context(), top, geom.Everywhere(), func(in *model.Instance) model.Next {
			levels := 0
			for above := in.Parent; above != nil; above = above.Parent {
				levels++
			}
			copies[in.Cell]++
			if levels == 1 {
				children[in.Cell]++
			}
			if wanted(in.Cell) && (depth < 0 || levels <= depth) {
				want = append(want, fmt.Sprint(in.Cell.Name, in.Transform, levels))
			}
			return model.Descend
		})
		if err != nil || !maps.Equal(maps.Collect(model.Census(top)), copies) {
			t.Errorf("seed %d: the census differs: %v", seed, err)
		}
		if found := top.Children(); len(found) != len(children) || slices.ContainsFunc(found, func(c model.Child) bool {
			return children[c.Cell] != c.Copies
		}) {
			t.Errorf("seed %d: the children differ", seed)
		}
		err = top.EachCopy(t.Context(), depth, wanted, func(c *model.Copy) bool {
			got = append(got, fmt.Sprint(c.Cell.Name, c.Transform, len(c.Path)-1))
			return true
		})
		slices.Sort(got)
		slices.Sort(want)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("seed %d: %d copies, want %d: %v", seed, len(got), len(want), err)
		}
	}
}

func TestFoundLabelsMatchTheFlatOnes(t *testing.T) {
	for seed := range uint64(10) {
		s := layouttest.Random(t, seed, layouttest.Options{OffGrid: seed%2 == 1})
		var want, got []string
		for _, l := range s.Labels {
			if strings.HasSuffix(l.Text, "_1") {
				want = append(want, fmt.Sprint(l.Layer, l.Text, l.At, l.Cell))
			}
		}
		matches := func(text []byte) bool { return strings.HasSuffix(string(text), "_1") }
		err := model.Unwrap(s.Top).FindLabels(t.Context(), -1, matches, func(l model.PlacedLabel) bool {
			got = append(got, fmt.Sprint(l.Layer, l.Text, l.At, l.Cell.Name))
			return true
		})
		slices.Sort(got)
		slices.Sort(want)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("seed %d: %d labels, want %d: %v", seed, len(got), len(want), err)
		}
	}
}
