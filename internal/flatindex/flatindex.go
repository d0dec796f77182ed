// Package flatindex turns a dynamic bucketing index into bytes that can be
// searched where they lie, as in a mapped file.
//
// The format follows the index's memory layout and is no promise to users, so
// package dynbucket does not export these functions. It sets them when it is
// imported, which a caller must see to.
package flatindex

import (
	"errors"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
)

// Alignment is the address multiple at which bytes are searched fastest.
const Alignment = 64

var (
	// Build returns the bytes of an index of rects, whose ids are their
	// positions. The same rectangles always give the same bytes.
	Build func(rects []geom.Rect) []byte

	// View searches in place what Build made of count rectangles; data must not
	// change afterwards. Whatever data holds, a search of the view stays within
	// it and gives only ids below count. That the ids are the right ones takes
	// a checksum, which is left to the caller.
	View func(data []byte, count int) (index.Searcher, error)
)

// The errors of View. After either, the index can be built again from the rectangles.
var (
	ErrVersion = errors.New("the index is laid out for another release or byte order")
	ErrDamaged = errors.New("the index is damaged")
)
