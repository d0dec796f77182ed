package op

import "slices"

// table is every operation. Each group has a file, which holds its kernels too.
var table = slices.Concat(
	booleans,
	merges,
	sizings,
	reshapings,
	polygonFilters,
	relations,
	holeOps,
	edgeOps,
	checks,
	vertexChecks,
	pairOps,
	[]*Op{universalOp},
	netOps,
	densityOps,
	fillOps,
	propertyOps,
	pairFilters,
	edgeFilters,
	extensions,
	extentOps,
	labelOps,
	transforms,
	layoutOps,
)
