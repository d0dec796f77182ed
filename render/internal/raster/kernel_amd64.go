//go:build !purego

package raster

// tailMask, from position lanes-n, keeps the first n lanes.
var tailMask = [2 * lanes]uint16{full, full, full, full, full, full, full, full}

func addRows(dst []uint16, dstStride int, src []uint16, srcStride, width, height int) {
	if width <= 0 || height <= 0 {
		return
	}
	whole := (width - 1) / lanes * lanes
	_, _ = dst[(height-1)*dstStride+whole+lanes-1], src[(height-1)*srcStride+whole+lanes-1]
	addRowsSSE2(&dst[0], dstStride, &src[0], srcStride, whole, height, &tailMask[lanes-(width-whole)])
}

func blendRow(colours, cover []uint16, width int, b *brush) {
	_, _ = colours[2*channelStride+width-1], cover[2*planeStride+width-1]
	blendRowSSE2(&colours[0], &cover[0], width, b)
}

// addRowsSSE2 adds, in each row, whole numbers and then the lanes that mask keeps.
//
//go:noescape
func addRowsSSE2(dst *uint16, dstStride int, src *uint16, srcStride, whole, height int, mask *uint16)

//go:noescape
func blendRowSSE2(colours, cover *uint16, width int, b *brush)
