//go:build !purego

package model

import (
	"golang.org/x/sys/cpu"

	"github.com/layq/layq/geom"
)

// touchMask is [portableTouchMask] in SSE2, which every amd64 has.
//
//go:noescape
func touchMask(rects []geom.Rect, window *geom.Rect) uint64

func boundsOf(rects []geom.Rect) geom.Rect {
	if !cpu.X86.HasSSE41 {
		return portableBoundsOf(rects)
	}
	bounds := geom.Nowhere()
	extendSSE41(&bounds, rects)
	return bounds
}

// extendSSE41 grows bounds to hold rects.
//
//go:noescape
func extendSSE41(bounds *geom.Rect, rects []geom.Rect)
