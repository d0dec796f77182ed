//go:build !amd64 || purego

package model

import "github.com/layq/layq/geom"

func touchMask(rects []geom.Rect, window *geom.Rect) uint64 { return portableTouchMask(rects, window) }

func boundsOf(rects []geom.Rect) geom.Rect { return portableBoundsOf(rects) }
