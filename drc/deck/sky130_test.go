package deck_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

func sky130(t *testing.T) *drc.Deck {
	t.Helper()
	d, err := deck.Load(t.Context(), "sky130", deck.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// A pen draws on layers by their names in the deck, in nanometres.
type pen struct {
	*layout.Draft
	layers map[string]layout.Layer
}

func (p pen) box(layer string, x, y, width, height int32) {
	p.Box(p.layers[layer], geom.Rect{MinX: x, MinY: y, MaxX: x + width, MaxY: y + height})
}

func (p pen) ring(layer string, side, width int32) {
	p.box(layer, 0, 0, side, width)
	p.box(layer, 0, 0, width, side)
	p.box(layer, 0, side-width, side, width)
	p.box(layer, side-width, 0, width, side)
}

// gap draws two boxes side by side.
func (p pen) gap(layer string, width, height, gap int32) {
	p.box(layer, 0, 0, width, height)
	p.box(layer, width+gap, 0, width, height)
}

func (p pen) cover(layers ...string) {
	for _, layer := range layers {
		p.box(layer, -9000, -9000, 18000, 18000)
	}
}

// Each case is at its rule's limit when s is 0, and one grid step past it when s is 5.
var limits = map[string]func(p pen, s int32){
	"m1.1":  func(p pen, s int32) { p.box("m1", 0, 0, 140-s, 2000) },
	"li.1":  func(p pen, s int32) { p.box("li", 0, 0, 170-s, 2000); p.box("areaid_ce", -500, 0, 1000, 1000) },
	"li.8":  func(p pen, s int32) { p.box("li", 0, 0, 140-s, 2000); p.box("areaid_ce", -500, -500, 3000, 3000) },
	"m1.2":  func(p pen, s int32) { p.box("m1", 0, 0, 500, 500); p.box("m1", 640-s, 0, 500, 500) },
	"npc.2": func(p pen, s int32) { p.box("npc", 0, 0, 500, 500); p.box("npc", 695-s, 695-s, 500, 500) },
	"m1.3ab": func(p pen, s int32) {
		p.box("m1", 0, 0, 3005, 4000)
		p.box("m1", 3285-s, 0, 500, 500)
	},
	"m2.3ab": func(p pen, s int32) { p.box("m2", 0, 0, 3000+s, 4000); p.box("m2", 3200, 0, 500, 500) },
	"m3.6":   func(p pen, s int32) { p.box("m3", 0, 0, 400, 600-s) },
	"li.6":   func(p pen, s int32) { p.box("li", 0, 0, 170, 330-s) },
	"m3.7": func(p pen, s int32) {
		p.ring("m3", 1500, 500)
		p.box("m3", 0, 0, 600+s, 1500)
	},
	"licon.1": func(p pen, s int32) { p.box("licon", 0, 0, 170, 170+s) },
	"ct.1":    func(p pen, s int32) { p.box("mcon", 0, 0, 170, 170); p.box("mcon", 0, 0, 100, 170+s) },
	"ct.1_a":  func(p pen, s int32) { p.box("mcon", 0, 0, 170, 170-s) },
	"ct.1_b":  func(p pen, s int32) { p.box("mcon", 0, 0, 170, 170+s) },
	"ct.3":    func(p pen, s int32) { p.ring("mcon", 9000, 170-s) },
	"ct.3_a":  func(p pen, s int32) { p.ring("mcon", 9000, 170+s) },
	"ct.3_b":  func(p pen, s int32) { p.ring("mcon", 9000, 170); p.box("areaid_sl", s, 0, 9000, 9000) },
	"m2.4":    func(p pen, s int32) { p.box("via", 55-s, 200, 150, 150); p.box("m2", 0, 0, 600, 600) },
	"via.4a":  func(p pen, s int32) { p.box("via", 55-s, 200, 150, 150); p.box("m1", 0, 0, 600, 600) },
	"ct.4":    func(p pen, s int32) { p.box("mcon", -s, 0, 170, 170); p.box("li", 0, 0, 600, 600) },
	"m1.5":    func(p pen, s int32) { p.box("mcon", 30, 60-s, 170, 170); p.box("m1", 0, 0, 230, 600) },
	"licon.6": func(p pen, s int32) {
		p.box("licon", 45-s, 100, 170, 170)
		for _, layer := range []string{"npc", "poly", "areaid_ce"} {
			p.box(layer, 0, 0, 600, 600)
		}
	},
	"nwell.6": func(p pen, s int32) { p.ring("nwell", 9000, 1500); p.box("dnwell", 470+s, 400, 8200, 8200) },
	"nwell.9": func(p pen, s int32) { p.box("nwell", -s, 0, 1000, 1000); p.box("hvi", 0, 0, 2000, 2000) },
	"MR_lvtn.OVL.2": func(p pen, s int32) {
		p.box("lvtn", -s, 100, 500, 500)
		p.box("nwell", 0, 0, 2000, 2000)
	},
	"nsdm_psdm_overlap": func(p pen, s int32) {
		p.box("nsdm", 0, 0, 500+s, 500)
		p.box("psdm", 500, 0, 500, 500)
		p.box("diff", 0, 0, 1000, 500)
	},
	"licon.13": func(p pen, s int32) {
		p.box("licon", 100, 100, 170, 170)
		p.box("diff", 0, 0, 400, 400)
		p.box("npc", 360-s, 0, 400, 400)
	},
	"capm.2b": func(p pen, s int32) {
		for _, x := range []int32{0, 3480 - s} {
			p.box("capm", x, 0, 2000, 2000)
			p.box("m3", x-140, -140, 2280, 2280)
		}
	},
	"capm.11": func(p pen, s int32) { p.box("capm", 0, 0, 2000, 2000); p.box("m3", 2500-s, 0, 500, 500) },
	"MR_rdl.CON.1": func(p pen, s int32) {
		p.box("rdl", 0, 0, s, 20000)
	},
	"difftap.1":   func(p pen, s int32) { p.box("diff", 0, 0, 150-s, 1000); p.box("areaid_ce", -500, 500, 2000, 2000) },
	"difftap.1_b": func(p pen, s int32) { p.box("tap", 0, 0, 150-s, 1000); p.box("areaid_ce", -500, 500, 2000, 2000) },
	"nsdm.3":      func(p pen, s int32) { p.box("nsdm", 0, 0, 380-s, 1000); p.box("areaid_ce", -500, 500, 2000, 2000) },
	"psdm.4":      func(p pen, s int32) { p.gap("psdm", 500, 500, 380-s); p.box("areaid_ce", 600, -500, 2000, 2000) },
	"psdm.6a":     func(p pen, s int32) { p.gap("psdm", 500, 500, 380-s); p.cover("areaid_ce") },
	"poly.3":      func(p pen, s int32) { p.gap("poly", 500, 150, 160-s); p.cover("areaid_ce") },

	"MR_poly.WID.3":   func(p pen, s int32) { p.box("poly_rs", 0, 0, 330-s, 1000) },
	"MR_poly.LEN.2":   func(p pen, s int32) { p.box("poly_rs", 0, 0, 330, 660-s) },
	"MR_licon.CON.xx": func(p pen, s int32) { p.box("licon", 0, 0, 170, 170); p.box("urpm", 175-s, 0, 2000, 2000) },
	"MR_licon.SP.2":   func(p pen, s int32) { p.gap("licon", 2000, 190, 350-s); p.cover("rpm", "psdm", "poly", "poly_rs") },
	"MR_licon.SP.3":   func(p pen, s int32) { p.gap("licon", 190, 2000, 510-s); p.cover("rpm", "psdm", "poly", "poly_rs") },
	"MR_licon.SP.4": func(p pen, s int32) {
		p.box("licon", -190, 0, 190, 2000)
		p.box("licon", 510-s, 0, 170, 170)
		p.cover("rpm", "psdm", "poly", "poly_rs")
	},
	"MR_licon.SP.5": func(p pen, s int32) {
		p.box("licon", -230+s, 100, 170, 170)
		p.box("tap", -500, 0, 500, 500)
		p.box("diff", 0, 0, 500, 500)
	},
	"MR_licon.SP.6": func(p pen, s int32) {
		p.box("licon", 0, 0, 170, 170)
		p.box("psdm", 280-s, 0, 500, 500)
		p.cover("poly")
	},
	"MR_licon.SP.8": func(p pen, s int32) {
		p.box("licon", 0, 0, 170, 170)
		p.box("poly", 225-s, 0, 150, 500)
		p.cover("diff")
	},
	"MR_hv.SP.10": func(p pen, s int32) {
		p.gap("diff", 500, 500, 1070-s)
		p.box("tap", 900, 0, 200, 500)
		p.cover("hvi", "nsdm", "psdm")
	},
	"hvi_across_diff": func(p pen, s int32) { p.box("hvi", -s, 100, 700, 700); p.box("diff", 0, 0, 2000, 2000) },
	"nwell_urpm":      func(p pen, s int32) { p.box("nwell", -2000, 0, 2000, 2000); p.box("urpm", 700-s, 0, 2000, 2000) },
	"cap2m.3":         func(p pen, s int32) { p.box("cap2m", 140-s, 500, 2000, 2000); p.box("m4", 0, 0, 3000, 3000) },
	"m2_pin": func(p pen, s int32) {
		p.Box(layout.Layer{Number: 69, Datatype: 16}, geom.Rect{MaxX: 500 + s, MaxY: 500})
		p.box("m2", 0, 0, 500, 500)
	},
	"zero_area": func(p pen, s int32) { p.Box(layout.Layer{Number: 200}, geom.Rect{MaxX: 5 - s, MaxY: 500}) },

	"m1_OFFGRID": func(p pen, s int32) { p.box("m1", 0, 0, 500, 500+s/5) },
	"m1_angle": func(p pen, s int32) {
		p.Polygon(p.layers["m1"], geom.Polygon{{}, {X: 1000}, {Y: 1000 - s}})
	},
	"poly_angle": func(p pen, s int32) {
		p.Polygon(p.layers["poly"], geom.Polygon{{}, {X: 1000}, {X: 1000 - s, Y: 1000}, {Y: 1000}})
	},
}

func TestSky130PassesAtEachLimitAndFailsOneStepPast(t *testing.T) {
	d, layers := sky130(t), map[string]layout.Layer{}
	for layer, name := range d.LayerNames {
		layers[name] = layer
	}
	for id, draw := range limits {
		for _, step := range []int32{0, 5} {
			var b layout.Builder
			draw(pen{b.Cell("top"), layers}, step)
			outcome, err := drc.Run(t.Context(), layouttest.Build(t, &b, "top"), d, drc.Options{Select: func(r drc.Rule) bool { return r.ID == id }})
			if err != nil {
				t.Errorf("%s: %v", id, err)
			} else if got := outcome.Violations(); got > 0 != (step > 0) {
				t.Errorf("%s, %d nm past its limit: %d violations", id, step, got)
			}
		}
	}
}

func TestSky130ExemptsMemoriesFromNwell6(t *testing.T) {
	for cell, want := range map[string]int64{"mine": 4, "my_sky130_sram_1kbyte_1rw": 0} {
		var b layout.Builder
		p := pen{b.Cell(cell), map[string]layout.Layer{"nwell": {Number: 64, Datatype: 20}, "dnwell": {Number: 64, Datatype: 18}}}
		p.ring("nwell", 9000, 1500)
		p.box("dnwell", 1000, 1000, 7000, 7000)
		b.Cell("top").Place(p.Draft, geom.Transform{})
		outcome, err := drc.Run(t.Context(), layouttest.Build(t, &b, "top"), sky130(t), drc.Options{})
		if err != nil || outcome.Violations() != want {
			t.Errorf("%s: got %v, %v; want %d violations", cell, outcome, err, want)
		}
	}
}

func TestSky130AllowsLessM1AroundMconInSomeCells(t *testing.T) {
	for _, c := range []struct {
		cell   string
		margin int32
		want   []string
	}{{"mine", 5, []string{"791_m1.4"}}, {"s8fpls_pl8", 5, nil}, {"s8fpls_pl8", 0, []string{"m1.4a"}},
		{"s8fpls_pl8", -5, []string{"m1.4", "m1.4a_a"}}} {
		var b layout.Builder
		p := pen{b.Cell(c.cell), map[string]layout.Layer{"mcon": {Number: 67, Datatype: 44}, "m1": {Number: 68, Datatype: 20}}}
		p.box("mcon", c.margin, 200, 170, 170)
		p.box("m1", 0, 0, 600, 600)
		b.Cell("top").Place(p.Draft, geom.Transform{})
		outcome, err := drc.Run(t.Context(), layouttest.Build(t, &b, "top"), sky130(t), drc.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, rule := range outcome.Rules {
			if len(rule.Markers) > 0 && strings.Contains(rule.ID, "m1.4") {
				got = append(got, rule.ID)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestSky130GivesNoWarningAtItsOwnGrid(t *testing.T) {
	d, b := sky130(t), layout.Builder{Unit: 0.005}
	for _, layer := range d.Layers() {
		b.Cell("top").Box(layer, geom.Rect{MaxX: 1000, MaxY: 1000})
	}
	if outcome, err := drc.Run(t.Context(), layouttest.Build(t, &b, "top"), d, drc.Options{}); err != nil {
		t.Error(err)
	} else if outcome.Warnings != nil {
		t.Errorf("%q", outcome.Warnings)
	}
}

func TestSky130GivesNoVerdictWithoutItsLayers(t *testing.T) {
	var b layout.Builder
	b.Cell("top").Box(layout.Layer{Number: 200}, geom.Rect{MaxX: 1000, MaxY: 1000})
	if _, err := drc.Run(t.Context(), layouttest.Build(t, &b, "top"), sky130(t), drc.Options{}); err == nil ||
		!strings.Contains(err.Error(), "no rule has any input") {
		t.Errorf("got %v", err)
	}
}

func TestSky130FindsJustTheDemosFaults(t *testing.T) {
	demo, err := demochip.Demo()
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := drc.Run(t.Context(), demo.Tops()[0], sky130(t), drc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	faults := demochip.Faults()
	for _, rule := range outcome.Rules {
		for _, m := range rule.Markers {
			i := slices.IndexFunc(faults, func(f demochip.Fault) bool {
				return f.Rule == rule.ID && f.Cell == m.Cell && f.Place.Contains(m.Bounds())
			})
			if i < 0 {
				t.Fatalf("%s at %v in %s was not planted", rule.ID, m.Bounds(), m.Cell)
			}
			faults[i].Markers--
		}
	}
	for _, f := range faults {
		if f.Markers != 0 {
			t.Errorf("%s at %v: %d markers are missing", f.Rule, f.Place, f.Markers)
		}
	}
}
