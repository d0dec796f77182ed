//go:build !amd64 || purego

package raster

var addRows, blendRow = addRowsPlain, blendRowPlain
