package raster

import (
	"image/color"
	"math/rand/v2"
	"slices"
	"testing"
)

func fractions(r *rand.Rand, n int) []uint16 {
	numbers := make([]uint16, n)
	for i := range numbers {
		numbers[i] = [...]uint16{0, 0, full, uint16(r.Uint32())}[r.IntN(4)]
	}
	return numbers
}

func TestKernelsMatchTheirPlainVersions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	gotColours := fractions(r, 3*channelStride)
	wantColours := slices.Clone(gotColours)
	for range 300 {
		width, height := 1+r.IntN(30), 1+r.IntN(5)
		dstStride, srcStride := width+r.IntN(3), r.IntN(40)
		got, src := fractions(r, height*dstStride+lanes), fractions(r, height*srcStride+width+lanes)
		want := slices.Clone(got)
		addRows(got, dstStride, src, srcStride, width, height)
		addRowsPlain(want, dstStride, src, srcStride, width, height)
		if !slices.Equal(got, want) {
			t.Fatalf("adding %d by %d:\n got %v\nwant %v", width, height, got, want)
		}

		b := brushOf(Ink{Color: color.RGBA{R: uint8(r.Uint32()), G: 0xff}, Fill: 1.2 * r.Float64()})
		cover := fractions(r, 3*planeStride)
		blendRow(gotColours, cover, width*lanes, &b)
		blendRowPlain(wantColours, cover, width*lanes, &b)
		if !slices.Equal(gotColours, wantColours) {
			t.Fatalf("blending %d pixels with %v differs", width*lanes, b)
		}
	}
}
