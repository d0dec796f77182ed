package dynbucket_test

import (
	"fmt"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/index/internal/indextest"
)

func benchmarkMaking(b *testing.B, rects []geom.Rect, create func([]geom.Rect, ...dynbucket.Option) *dynbucket.Index) {
	var ix *dynbucket.Index
	for b.Loop() {
		ix = create(rects)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(rects)), "ns/rect")
	b.ReportMetric(float64(ix.Stats().Bytes)/float64(len(rects)), "B/rect")
}

func BenchmarkDistributions(b *testing.B) {
	for _, d := range indextest.Distributions() {
		for _, name := range []string{"built", "grown"} {
			b.Run(d.Name+"/"+name, func(b *testing.B) { benchmarkMaking(b, d.Rects(200_000), makers[name]) })
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, n := range []int{100, 1000, 10_000, 4_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmarkMaking(b, indextest.Named("uniform").Rects(n), dynbucket.Build) })
	}
}

func BenchmarkSearch(b *testing.B) {
	rects := indextest.Named("uniform").Rects(1_000_000)
	ix := dynbucket.Build(rects)
	for _, side := range []int64{250, 2500, 50_000} {
		window := func(i int) geom.Rect {
			centre := rects[i%len(rects)].Min()
			return geom.RectOf(centre, centre).Grow(side / 2)
		}
		b.Run(fmt.Sprint("append/", side), func(b *testing.B) {
			var ids []uint32
			for i := 0; b.Loop(); i++ {
				ids = ix.AppendSearch(ids[:0], window(i))
			}
		})
		b.Run(fmt.Sprint("count/", side), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				ix.Count(window(i))
			}
		})
	}
}

func BenchmarkMove(b *testing.B) {
	rects := indextest.Named("uniform").Rects(1_000_000)
	ix := dynbucket.Build(rects)
	for i := 0; b.Loop(); i++ {
		id := i % len(rects)
		r := &rects[id]
		ix.Delete(*r, uint32(id))
		r.MinX, r.MaxX = r.MinX+700, r.MaxX+700
		ix.Insert(*r, uint32(id))
	}
}
