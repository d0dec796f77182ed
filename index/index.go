// Package index defines what layq's rectangle indexes share. The indexes
// themselves are in the folders below it; dynbucket is the one to choose
// unless a measurement says otherwise.
//
// An index holds integer ids and leaves the payload to the caller.
package index

import "github.com/layq/layq/geom"

// A Searcher finds rectangles by window. Any number of goroutines may search at once.
type Searcher interface {
	// AppendSearch appends to dst the id of each rectangle that shares a
	// point with window, once, in no particular order.
	AppendSearch(dst []uint32, window geom.Rect) []uint32
}

// An Editor is a [Searcher] that can change between searches.
type Editor interface {
	Searcher
	// Insert adds r under id. Ids need not be distinct.
	Insert(r geom.Rect, id uint32)
	// Delete removes one entry equal to (r, id), and reports whether there was one.
	Delete(r geom.Rect, id uint32) bool
}
