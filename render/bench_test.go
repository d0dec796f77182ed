package render_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/layq/layq"
	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/render"
)

// BenchmarkWholeChip opens the layout that LAYQ_BENCH_LAYOUT names, or a
// generated one of some 13 million shapes, and draws all of it at 2000 pixels with
// nothing cached. It reports the drawing, and the drawing with its encoding as
// PNG, as multiples of the time to open.
func BenchmarkWholeChip(b *testing.B) {
	path := os.Getenv("LAYQ_BENCH_LAYOUT")
	if path == "" {
		path = generate(b)
	}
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
		timed(&writing, func() error {
			return render.New(chip.Cell).WritePNG(b.Context(), io.Discard, render.Options{Size: 2000})
		})
		chip.Close()
	}
	opening /= 2
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(opening.Seconds()*1000/float64(b.N), "ms/open")
	b.ReportMetric(drawing.Seconds()/opening.Seconds(), "draw/open")
	b.ReportMetric(writing.Seconds()/opening.Seconds(), "png/open")
}

func generate(b *testing.B) (path string) {
	l, err := demochip.Chip(13)
	if err != nil {
		b.Fatal(err)
	}
	var file bytes.Buffer
	packer, path := gzip.NewWriter(&file), filepath.Join(b.TempDir(), "chip.gds.gz")
	if err := cmp.Or(gdswrite.Write(b.Context(), packer, l), packer.Close(), os.WriteFile(path, file.Bytes(), 0o600)); err != nil {
		b.Fatal(err)
	}
	return path
}
