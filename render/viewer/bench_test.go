//go:build unix

package viewer

import (
	"fmt"
	"math"
	"net/http"
	"os"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/layq/layq"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

// processorTime is what the process has used so far, which other work on the machine hardly changes.
func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func largeChip(b *testing.B) *layout.Cell {
	path := os.Getenv("LAYQ_BENCH_LAYOUT")
	l, err := demochip.Chip(12)
	if path != "" {
		l, err = layq.Read(b.Context(), path, layq.GeometryOnly())
	}
	if err != nil {
		b.Fatal(err)
	}
	return l.Tops()[0]
}

// BenchmarkTiles zooms from the whole of a chip into its middle, asking for four tiles at every
// level. It reports the processor time of a tile, with its PNG encoding.
func BenchmarkTiles(b *testing.B) {
	top := largeChip(b)
	styles, layers := render.DefaultStyles(top), ""
	for _, style := range styles {
		layers += map[bool]string{false: "1", true: "0"}[style.Hidden]
	}
	extent := top.Extent()
	x, y := float64(extent.MinX)+float64(extent.Width())/2, float64(extent.MinY)+float64(extent.Height())/2
	var times []float64
	for b.Loop() {
		s := New(Options{Top: top, Styles: styles})
		for level := farthestLevel(model.Unwrap(top)); level >= 0; level-- {
			side := tileSide * math.Exp2(float64(level)/levelsPerOctave)
			for i := range 4 {
				start := processorTime(b)
				path := fmt.Sprintf("tile?level=%d&x=%d&y=%d&layers=%s", level, int(math.Round(x/side))-i%2, int(math.Round(y/side))-i/2, layers)
				if w := answer(s, request(s, path)); w.Code != http.StatusOK {
					b.Fatal(w.Body)
				}
				times = append(times, 1000*(processorTime(b)-start).Seconds())
			}
			if os.Getenv("V") != "" && level%4 == 0 {
				fmt.Printf("%d:%.0f ", level, slices.Max(times[len(times)-4:]))
			}
		}
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2], "ms/median")
	b.ReportMetric(times[len(times)*95/100], "ms/p95")
	b.ReportMetric(times[len(times)-1], "ms/slowest")
}
