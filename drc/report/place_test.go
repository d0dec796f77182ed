package report

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/layout"
)

// vendorChip has a cell with one lopsided gap, in all eight orientations in each of two rows.
func vendorChip(t *testing.T, name string, y int32) *layout.Cell {
	var b layout.Builder
	vendor, row, top := b.Cell("vendor"), b.Cell("row"), b.Cell(name)
	vendor.Box(layout.Layer{Number: 1}, box(0, 0, 1000, 1000))
	vendor.Box(layout.Layer{Number: 1}, box(1100, 0, 2100, 800))
	for o := range geom.Orientation(8) {
		row.Place(vendor, geom.Place(o, geom.Point{X: 20_000 * int32(o)}))
	}
	top.PlaceArray(row, geom.Place(geom.R0, geom.Point{Y: y}), layout.Array{Columns: 1, Rows: 2, Row: geom.Point{Y: 30_000}})
	return layouttest.Build(t, &b, name)
}

func checkSpace(t *testing.T, top *layout.Cell, waivers Waivers) *drc.Outcome {
	t.Helper()
	deck := &drc.Deck{Rules: []drc.Rule{{ID: "space", Results: []drc.Result{drc.Layer(1, 0).Space(0.14)}}}}
	o, err := drc.Run(t.Context(), top, deck, drc.Options{Waive: waivers})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// saved writes text to a file, compressed with gzip.
func saved(t *testing.T, text string) string {
	var packed bytes.Buffer
	path, w := filepath.Join(t.TempDir(), "report"), gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil || os.WriteFile(path, packed.Bytes(), 0o666) != nil {
		t.Fatal("cannot write", path)
	}
	return path
}

// deep lists the vendor's fault once, with one sample placement, as KLayout's deep mode does.
const deep = `<report-database><top-cell>chip</top-cell><cells><cell><name>chip</name></cell>
<cell><name>vendor</name><variant/><references><ref><parent>chip</parent><trans>r0 *1 0,0</trans></ref></references></cell></cells>
<items><item><category>space</category><cell>vendor</cell>
<values><value>edge-pair: (1.1,0;1.1,0.8)|(1,0.898;1,0)</value></values></item></items>
</report-database>`

func TestACellsMarkersStandForEveryPlacement(t *testing.T) {
	top := vendorChip(t, "chip", 0)
	boundsOf := func(o *drc.Outcome) (all []string) {
		for _, m := range o.Rules[0].Markers {
			all = append(all, m.Bounds().String()+m.Cell+m.InCell.String()+orientations[m.Orientation])
		}
		return slices.Sorted(slices.Values(all))
	}
	for name, edit := range map[string]*strings.Replacer{
		"as it is":          strings.NewReplacer(),
		"no top cell":       strings.NewReplacer("<top-cell>chip</top-cell>", "<top-cell/>"),
		"no references":     strings.NewReplacer("references>", "other>"),
		"a variant by name": strings.NewReplacer(">vendor<", ">vendor$VAR1$VAR2<"),
		"a named variant":   strings.NewReplacer("<variant/>", "<variant>r0</variant>", "<cell>vendor<", "<cell>vendor:r0<"),
	} {
		path := saved(t, edit.Replace(deep))
		if o, err := ReadOver(t.Context(), path, top.Layout(), ""); err != nil || o.Violations() != 16 ||
			!reflect.DeepEqual(boundsOf(o), boundsOf(checkSpace(t, top, nil))) {
			t.Errorf("%s: got %+v, %v", name, o, err)
		}
		waivers, err := ReadWaivers(t.Context(), top, path)
		if o := checkSpace(t, top, waivers); err != nil || o.Rules[0].Waived != 16 || waivers.Unmatched(o) != 0 {
			t.Errorf("%s: got %+v, %v", name, o, err)
		}
	}
}

func TestAMagnifiedVariantsMarkersStayOffOtherPlacements(t *testing.T) {
	path := saved(t, strings.NewReplacer(">vendor<", ">vendor$VAR1<", "*1", "*0.5").Replace(deep))
	if o, err := ReadOver(t.Context(), path, vendorChip(t, "chip", 0).Layout(), ""); err != nil || o.Violations() != 0 {
		t.Errorf("got %+v, %v", o, err)
	}
}

func TestWaiversByCellFollowABlockThatMoves(t *testing.T) {
	o := checkSpace(t, vendorChip(t, "chip", 0), nil)
	o.Rules[0].Markers = slices.DeleteFunc(o.Rules[0].Markers, func(m drc.Marker) bool { return m.Orientation != geom.MirrorR90 })
	json := written(t, WriteJSON, o)
	for name, text := range map[string]string{
		"JSON": json, "a database": written(t, WriteLyrdb, o),
		"the first release's JSON": strings.NewReplacer(fmt.Sprintf(`,"revision":%d`, jsonRevision), "",
			`,"orientation":"m45"`, "").Replace(json),
	} {
		for _, c := range []struct {
			top    string
			byCell bool
			waived int64
		}{{"chip", false, 0}, {"chip", true, 16}, {"chip_v2", true, 16}} {
			moved := vendorChip(t, c.top, 7000)
			waivers, err := WaiverReader{ByCell: c.byCell}.Read(t.Context(), moved, saved(t, text))
			if got := checkSpace(t, moved, waivers).Rules[0].Waived; err != nil || got != c.waived {
				t.Errorf("%s, %+v: %d are waived, %v", name, c, got, err)
			}
		}
	}
}
