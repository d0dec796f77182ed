package layq_test

import (
	"flag"
	"io"
	"os"
	"testing"
	"time"

	"github.com/layq/layq"
	"github.com/layq/layq/layout"
)

var benchFile = flag.String("layout", "testdata/layouts/demo.gds", "the file that BenchmarkRead opens")

// BenchmarkRead reports the time to open a file as a multiple of the time that one core takes to copy it to nowhere.
func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name string
		keep func(layout.Layer) bool
	}{{"all layers", nil}, {"no layer", func(layout.Layer) bool { return false }}} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				l, err := layq.Read(b.Context(), *benchFile, layq.Layers(c.keep))
				if err != nil {
					b.Fatal(err)
				}
				l.Close()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(timeToCopy(b)), "x-copy")
		})
	}
}

func timeToCopy(b *testing.B) time.Duration {
	start := time.Now()
	file, err := os.Open(*benchFile)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	if _, err := io.CopyBuffer(struct{ io.Writer }{io.Discard}, struct{ io.Reader }{file}, make([]byte, 256<<10)); err != nil {
		b.Fatal(err)
	}
	return time.Since(start)
}
