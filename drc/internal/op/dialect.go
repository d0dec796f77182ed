package op

// A Dialect is where the language of KLayout's scripts differs from that of decks, which is the zero Dialect.
// Both of KLayout's modes agree on each of these.
type Dialect struct {
	// RoundsValues takes each distance, area and grid as the nearest whole number of database units, with no warning.
	RoundsValues bool
	// KeepsShapes gives a rule's shapes as they are, and not merged.
	KeepsShapes bool
	// ShrinksApart keeps apart the parts that a shrink leaves touching at a point.
	ShrinksApart bool
	// Tips has an edge violate a check where its end touches another, as in [region.Clearance].
	Tips bool
	// OrdersPairs gives a pair of one layer a first and a second edge. Otherwise each of them is both.
	OrdersPairs bool
	// KnowsOwnLayer checks each two polygons once, and none against itself, where a merged or raw layer is its own other layer.
	KnowsOwnLayer bool
	// DistinctConductors keeps layers apart in nets, even if they are made in the same way.
	DistinctConductors bool
	// SkipsSingleWindow gives no result of a density check that has just one window.
	SkipsSingleWindow bool
}

// Scripts is the dialect of KLayout's scripts.
var Scripts = Dialect{true, true, true, true, true, true, true, true}
