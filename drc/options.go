package drc

import (
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// DefaultMaxMarkers is how many markers a run keeps, over all rules, unless told otherwise.
const DefaultMaxMarkers = 2_000_000

// Options narrow and tune a run. The zero Options check everything, on all cores.
type Options struct {
	Select func(Rule) bool // the rules to run; nil for all
	Window *geom.Rect      // report only markers that touch it; nil for all
	Shard  Shard

	// Waive lists, by rule id, markers to count apart. A marker matches if it
	// has the same kind, edges and text, in the same place; but see [Marker.EveryCopy].
	Waive map[string][]Marker
	// WaiveCells are globs of cell names. The markers that those cells have
	// when checked alone are counted apart, wherever the cells are placed.
	WaiveCells []string

	// MaxMarkers bounds the markers kept. Past it each rule keeps only its
	// first ones; counts stay true. Zero means DefaultMaxMarkers. Fewer are kept
	// if they are polygons with tens of millions of vertices between them.
	MaxMarkers int

	// NamesFrom gives the markers their Nets and Instance; nil leaves those empty. It returns the layout that is checked,
	// with all its layers and properties. It is called only if there is a marker, so the check itself may be given less.
	// If it returns no layout and no error, nothing is named.
	NamesFrom func() (*layout.Layout, error)

	// These never change the outcome.
	Threads  int                     // 0 for all cores
	Tile     float64                 // the side of a tile in micrometres; 0 to choose by density
	Cache    *Cache                  // keeps results for later runs; may be nil
	Plain    bool                    // take no shortcut, and nothing from the cache: slow, and a check on the usual run
	Profile  bool                    // fill [Outcome.Profile]
	Progress func(done, total int64) // called from one goroutine at a time

	live bool // the run is a [Checker]'s
}

// A Shard is part Index, from 1, of Count parts that [Merge] joins. The zero Shard is the whole.
type Shard struct{ Index, Count int }
