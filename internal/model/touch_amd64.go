//go:build !purego

package model

import "github.com/layq/layq/geom"

// touchMask is [portableTouchMask] in SSE2, which every amd64 has.
//
//go:noescape
func touchMask(rects []geom.Rect, window *geom.Rect) uint64
