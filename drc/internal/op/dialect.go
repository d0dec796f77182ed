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
	// NamesNets has a net's name stand for it, where it has one. A layer that no connection names has no nets, which is no error.
	NamesNets bool
	// UnifiesSigns gives the two distances of a sizing the sign of their sum. Otherwise unlike signs are refused.
	UnifiesSigns bool
	// CountsFromNone takes a least count of neighbours below 1. A shape with none is then picked by neither a selection nor its inverse.
	CountsFromNone bool
	// SkipsSingleWindow gives no result of a density check that has just one window.
	SkipsSingleWindow bool
}

// Scripts is the dialect of KLayout's scripts.
var Scripts = Dialect{
	RoundsValues:       true,
	KeepsShapes:        true,
	ShrinksApart:       true,
	Tips:               true,
	OrdersPairs:        true,
	KnowsOwnLayer:      true,
	DistinctConductors: true,
	NamesNets:          true,
	UnifiesSigns:       true,
	CountsFromNone:     true,
	SkipsSingleWindow:  true,
}
