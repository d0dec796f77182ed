package shortcut

// The shortcuts of the engine and the kernels, and from InnerBound on the rewrites of operations.
const (
	Repeats ID = iota
	MergedCells
	EqualBoxes
	KeptResults
	LearntBounds
	FarInputs
	SettledParts
	CutNeighbours
	PickedPatches
	CutEdges
	EasyBooleans
	Headroom
	DrawnCounts

	InnerBound
	EarlySteps
	EmptyShrinks
	MergedGrowth
	HolesAsGaps
	SmallGaps
	NoSlants
	PairEdges
	NetsLast
	NetGeometry
	MergedNets
	TermAsSelection

	count
)

// An Entry says what a shortcut does, when it is taken, and why that gives the plain result.
type Entry struct{ Name, Claim, Condition, Why string }

// Table describes each shortcut.
var Table = [count]Entry{
	Repeats: {
		"repeats", "A tile takes an earlier tile's result, moved.",
		"All that the result was made from is drawn alike around both, and no kernel minded its place.",
		"The same kernels ran on the same shapes.",
	},
	MergedCells: {
		"merged cells", "A cell's layer is merged once for all its copies.",
		"The cell is small, repeats, and lies on the grid.",
		"Only its rectilinear shapes are merged, so nothing is rounded twice.",
	},
	EqualBoxes: {
		"equal boxes", "A rectangle takes the result of an earlier one, moved.",
		"They have one size, and what other layers cover around them is alike and rectilinear.",
		"The kernel declares that it reads no more than that.",
	},
	KeptResults: {
		"kept results", "A patch, or what a large polygon gives, is kept beyond its tile.",
		"A later pass or another tile is likely to read it.",
		"It is the same node's result in the same place.",
	},
	LearntBounds: {
		"learnt bounds", "A layer is not computed where it cannot have shapes.",
		"A pass has found it, or an input that it needs, to be empty or smaller than its extent.",
		"Only the scheduler knows, so no layer is built differently.",
	},
	FarInputs: {
		"far inputs", "A layer is stored, and not computed again for each tile.",
		"Its readers look far beyond a tile.",
		"A patch does not depend on its frame.",
	},
	SettledParts: {
		"settled parts", "A selection does not follow a polygon into other tiles.",
		"The part that it sees decides, as when that is too large already.",
		"The rest can only add area, bounds and neighbours.",
	},
	CutNeighbours: {
		"cut neighbours", "A kernel is given its neighbours cut to a frame, not whole.",
		"They are merged and rectilinear.",
		"The kernel declares that only what they cover nearby matters.",
	},
	PickedPatches: {
		"picked patches", "A filter's patch is its input's, less the polygons that it drops.",
		"The input is merged polygons without properties.",
		"Merging such polygons again changes nothing.",
	},
	CutEdges: {
		"cut edges", "Edges are extended as far as a frame shows them, not whole.",
		"They are merged, and so is the result that is wanted.",
		"The false ends lie too far from the frame to show in it.",
	},
	EasyBooleans: {
		"easy booleans", "A boolean passes an input on, or flips bits in place of winding numbers.",
		"An input is empty, covers the frame or is the other; or no slanted edge comes near the other input.",
		"No edges cross off the grid, so nothing is rounded.",
	},
	Headroom: {
		"headroom", "A check does not search for an edge that shields a pair.",
		"No edge lies as near in front of the pair's edges as they lie to each other.",
		"A shield would be such an edge.",
	},
	DrawnCounts: {
		"drawn counts", "A count, or whether a layer is empty, comes from the hierarchy.",
		"It is a whole layer of the layout.",
		"Each cell knows how many shapes lie in and below it.",
	},
	InnerBound: {
		"inner bound", "What a growth with cut corners misses is not computed.",
		"Rectangles that fit inside that growth miss nothing.",
		"The growth covers all that they do.",
	},
	EarlySteps: {
		"early steps", "A tile leaves out the last steps of a growth within a mask.",
		"An earlier step already misses nothing there.",
		"Each step covers the one before.",
	},
	EmptyShrinks: {
		"empty shrinks", "A shrink is not computed in a frame.",
		"A shallower shrink leaves nothing there, or the layer covers no whole cell of a coarse grid.",
		"What a shrink leaves is the middle of a square that the layer covers.",
	},
	MergedGrowth: {
		"merged growth", "Unmerged polygons are merged first, and then grown.",
		"The merged result is wanted, and no slanted edge is read or made.",
		"Growing by a rectangle commutes with a union.",
	},
	HolesAsGaps: {
		"holes as gaps", "Merged holes and hulls come from booleans, with no polygon built.",
		"The polygons are merged, and joined where corners touch.",
		"A hole is a gap that does not reach the outside.",
	},
	SmallGaps: {
		"small gaps", "A tile does not look for holes below some area.",
		"It has no gap that small.",
		"A hole is no smaller than any gap in it.",
	},
	NoSlants: {
		"no slants", "A test for slanted edges or odd angles is answered at once.",
		"Neither the layout nor an operation can have made a slanted edge.",
		"All edges then lie along an axis.",
	},
	PairEdges: {
		"pair edges", "The edges of pairs are merged as they are found, with no pair built.",
		"They come from a check of two merged layers.",
		"The same search gives the same pairs.",
	},
	NetsLast: {
		"nets last", "Nets are not extracted for a check between nets.",
		"No two edges are that close, whatever their nets.",
		"Nets and shields only take pairs away.",
	},
	NetGeometry: {
		"net geometry", "What a layer with nets covers is read from its conductor.",
		"No net is left out.",
		"Nets only add properties.",
	},
	MergedNets: {
		"merged nets", "Copies of a layer with nets are merged by their properties, with no copy built.",
		"All are polygons of one conductor.",
		"Two such polygons are equal or apart.",
	},
	TermAsSelection: {
		"term as selection", "Selections answer the relations in a `drc` expression.",
		"It only picks merged polygons, and all its layers are rectilinear.",
		"Each such term gives something just when the relation holds.",
	},
}
