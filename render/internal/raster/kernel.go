package raster

// The two loops that touch every pixel. All their numbers are 16-bit fractions,
// so that vector code gives exactly the same results, several lanes at a time.

// lanes is how many numbers may be touched at once. Every array has that many to spare at its end.
const lanes = 8

func plus(a, b uint16) uint16  { return uint16(min(uint32(a)+uint32(b), full)) }
func minus(a, b uint16) uint16 { return max(a, b) - b }
func times(a, b uint16) uint16 { return uint16(uint32(a) * uint32(b) >> 16) }

// addRowsPlain adds width by height numbers of src to dst.
func addRowsPlain(dst []uint16, dstStride int, src []uint16, srcStride, width, height int) {
	for y := range height {
		row := dst[y*dstStride:][:width]
		for x, more := range src[y*srcStride:][:width] {
			row[x] = plus(row[x], more)
		}
	}
}

// A brush is an ink in fractions, each repeated for every lane. Inside and outline add up to at most full.
type brush struct{ inside, outline, shadow, red, green, blue [lanes]uint16 }

// Where a block's rows lie in its planes, and its channels in its colours.
const (
	planeStride   = BlockSide + 2
	channelStride = BlockSide * BlockSide
)

// blendRowPlain lays width pixels of a layer, a multiple of lanes, over
// colours. Cover begins with the pixel above the first.
//
// A pixel that is more covered than a neighbour lies on an outline, so outlines
// are those of the merged shapes. One that is less covered than the pixel above
// or to its left lies in shadow, which sets a layer off from those below.
// Differences of an eighth are let pass: sprites that abut may miss by as much.
func blendRowPlain(colours, cover []uint16, width int, b *brush) {
	for x := range width {
		above, left, here, right, below := cover[x], cover[x+planeStride-1], cover[x+planeStride], cover[x+planeStride+1], cover[x+2*planeStride]
		if here|above|left == 0 {
			continue
		}
		least := min(above, left, right, below)
		alpha := times(here, b.inside[0]) + times(minus(here, plus(least, least/8)), b.outline[0])
		hidden := alpha + times(minus(max(above, left), plus(here, here/8)), b.shadow[0])
		red, green, blue := &colours[x], &colours[x+channelStride], &colours[x+2*channelStride]
		*red += times(b.red[0], alpha) - times(*red, hidden)
		*green += times(b.green[0], alpha) - times(*green, hidden)
		*blue += times(b.blue[0], alpha) - times(*blue, hidden)
	}
}
