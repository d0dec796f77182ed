package render_test

import (
	"cmp"
	"io"
	"os"
	"testing"
	"time"

	"github.com/layq/layq"
	"github.com/layq/layq/render"
)

// BenchmarkWholeChip opens the layout that LAYQ_BENCH_LAYOUT names, or the
// demo, and draws all of it at 2000 pixels with nothing cached. It reports the
// drawing, and the drawing with its encoding as PNG, as multiples of the time to open.
func BenchmarkWholeChip(b *testing.B) {
	path := cmp.Or(os.Getenv("LAYQ_BENCH_LAYOUT"), demo)
	var opening, drawing, writing time.Duration
	timed := func(total *time.Duration, work func() error) {
		start := time.Now()
		if err := work(); err != nil {
			b.Fatal(err)
		}
		*total += time.Since(start)
	}
	var chip *layq.Chip
	open := func() (err error) {
		chip, err = layq.Open(b.Context(), path)
		return err
	}
	for b.Loop() {
		timed(&opening, open)
		timed(&drawing, func() error {
			_, err := render.New(chip.Cell).Image(b.Context(), render.Options{Size: 2000})
			return err
		})
		chip.Close()
		timed(&opening, open)
		timed(&writing, func() error { return render.New(chip.Cell).PNG(b.Context(), io.Discard, render.Options{Size: 2000}) })
		chip.Close()
	}
	opening /= 2
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(opening.Seconds()*1000/float64(b.N), "ms/open")
	b.ReportMetric(drawing.Seconds()/opening.Seconds(), "draw/open")
	b.ReportMetric(writing.Seconds()/opening.Seconds(), "png/open")
}

const demo = "../testdata/layouts/demo.gds"
