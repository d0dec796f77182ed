package drc_test

import (
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func TestOneConductorIsWhatIsMadeAlike(t *testing.T) {
	var b layout.Builder
	b.Cell("top").Box(metal, box(0, 0, 2100, 1000))
	b.Cell("top").Box(layout.Layer{Number: 2}, box(0, 0, 1000, 1000))
	b.Cell("top").Box(layout.Layer{Number: 3}, box(1100, 0, 1000, 1000))
	top, m, x, y := layouttest.Build(t, &b, "top"), drc.Layer(1, 0), drc.Layer(2, 0), drc.Layer(3, 0)
	for name, c := range map[string]struct {
		first, second drc.Polygons
		twoNets       int64
	}{
		"read twice":         {m, drc.Layer(1, 0), 0},
		"merged":             {m, m.Merged(), 0},
		"made twice":         {m.Not(drc.Layer(9, 0)), m.Not(drc.Layer(9, 0)), 0},
		"sized otherwise":    {m.Sized(0.01), m.Sized(0.02), 1},
		"filtered":           {m, m.Rectilinear(), 1},
		"less a lacking one": {m, m.Not(drc.Layer(9, 0)), 1},
	} {
		nets := drc.Netter{}.Connect(c.first, x).Connect(c.second, y)
		deck := oneRule(x.Nets(nets).Separation(y.Nets(nets), 0.2).Using(drc.Args{"props": "props_ne"}))
		for _, plain := range []bool{false, true} {
			if got := run(t, top, deck, drc.Options{Plain: plain}).Rules[0].Count; got != c.twoNets {
				t.Errorf("%s, plain %v: %d violations, want %d", name, plain, got, c.twoNets)
			}
		}
	}
}
