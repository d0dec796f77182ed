package viewer

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/layq/layq"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/render"
)

// BenchmarkTiles opens the layout that LAYQ_BENCH_LAYOUT names, or the demo,
// and zooms from the whole chip into its middle, asking for four tiles at every
// level. It reports the time of a tile, on one core, with its PNG encoding.
func BenchmarkTiles(b *testing.B) {
	chip, err := layq.Open(b.Context(), cmp.Or(os.Getenv("LAYQ_BENCH_LAYOUT"), "../../testdata/layouts/demo.gds"))
	if err != nil {
		b.Fatal(err)
	}
	defer chip.Close()
	styles, layers := render.DefaultStyles(chip.Cell), ""
	for _, style := range styles {
		layers += map[bool]string{false: "1", true: "0"}[style.Hidden]
	}
	extent := chip.Extent()
	x, y := float64(extent.MinX)+float64(extent.Width())/2, float64(extent.MinY)+float64(extent.Height())/2
	var times []float64
	for b.Loop() {
		s := New(Options{Top: chip.Cell, Styles: styles})
		for level := farthestLevel(model.Unwrap(chip.Cell)); level >= 0; level-- {
			side := tileSide * math.Exp2(float64(level)/levelsPerOctave)
			for i := range 4 {
				start := time.Now()
				path := fmt.Sprintf("tile?level=%d&x=%d&y=%d&layers=%s", level, int(math.Round(x/side))-i%2, int(math.Round(y/side))-i/2, layers)
				if w := answer(s, request(s, path)); w.Code != http.StatusOK {
					b.Fatal(w.Body)
				}
				times = append(times, 1000*time.Since(start).Seconds())
			}
		}
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2], "ms/median")
	b.ReportMetric(times[len(times)*95/100], "ms/p95")
	b.ReportMetric(times[len(times)-1], "ms/slowest")
}
