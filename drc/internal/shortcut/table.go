package shortcut

// An Entry says what a shortcut does, when it is taken, and why that gives the plain result.
type Entry struct{ Name, Claim, Condition, Why string }

// Table describes each shortcut.
var Table []Entry

func define(name, claim, condition, why string) ID {
	Table = append(Table, Entry{name, claim, condition, why})
	return ID(len(Table) - 1)
}

// The engine and the kernels take these.
var (
	Repeats = define("repeats", "A tile takes an earlier tile's result, moved.",
		"All that the result was made from is drawn alike around both, and no kernel minded its place.",
		"The same kernels ran on the same shapes.")
	MergedCells = define("merged cells", "A cell's layer is merged once for all its copies.",
		"The cell is small, repeats, and lies on the grid.",
		"Only its rectilinear shapes are merged, so nothing is rounded twice.")
	EqualBoxes = define("equal boxes", "A rectangle takes the result of an earlier one, moved.",
		"They have one size, and what other layers cover around them is alike and rectilinear.",
		"The kernel declares that it reads no more than that.")
	KeptResults = define("kept results", "A patch, or what a large polygon gives, is kept beyond its tile.",
		"A later pass or another tile is likely to read it.",
		"It is the same node's result in the same place.")
	LearntBounds = define("learnt bounds", "A layer is not computed where it cannot have shapes.",
		"A pass has found it, or an input that it needs, to be empty or smaller than its extent.",
		"Only the scheduler knows, so no layer is built differently.")
	FarInputs = define("far inputs", "A layer is stored, and not computed again for each tile.",
		"Its readers look far beyond a tile, and the run is not narrowed to a few tiles.",
		"A patch does not depend on its frame.")
	SmallWindows = define("small windows", "An operation that is a stage on a whole chip runs only where it is read.",
		"The run is narrowed to a few tiles, and the operation reaches only so far.",
		"The same kernel sees the same shapes and neighbours.")
	SettledParts = define("settled parts", "A selection does not follow a polygon into other tiles.",
		"The part that it sees decides, as when that is too large already.",
		"The rest can only add area, bounds and neighbours.")
	CutNeighbours = define("cut neighbours", "A kernel is given its neighbours cut to a frame, not whole.",
		"They are merged and rectilinear.",
		"The kernel declares that only what they cover nearby matters.")
	PickedPatches = define("picked patches", "A filter's patch is its input's, less the polygons that it drops.",
		"The input is merged polygons without properties.",
		"Merging such polygons again changes nothing.")
	CutEdges = define("cut edges", "Edges are extended as far as a frame shows them, not whole.",
		"They are merged, and so is the result that is wanted.",
		"The false ends lie too far from the frame to show in it.")
	EasyBooleans = define("easy booleans", "A boolean passes an input on, or flips bits in place of winding numbers.",
		"An input is empty, covers the frame or is the other; or no slanted edge comes near the other input.",
		"No edges cross off the grid, so nothing is rounded.")
	Headroom = define("headroom", "A check does not search for an edge that shields a pair.",
		"No edge lies as near in front of the pair's edges as they lie to each other.",
		"A shield would be such an edge.")
	DrawnCounts = define("drawn counts", "A count, or whether a layer is empty, comes from the hierarchy.",
		"It is a whole layer of the layout.",
		"Each cell knows how many shapes lie in and below it.")
	LikePolygons = define("like polygons", "A script's `select` runs its block once for polygons that differ only in their place.",
		"The block's bytecode changes nothing, and asks only what no move changes, such as the number of points.",
		"It would give each of them the same answer.")
)

// These rewrite an operation when it is built.
var (
	InnerBound = define("inner bound", "What a growth with cut corners misses is not computed.",
		"Rectangles that fit inside that growth miss nothing.",
		"The growth covers all that they do.")
	EarlySteps = define("early steps", "A tile leaves out the last steps of a growth within a mask.",
		"An earlier step already misses nothing there.",
		"Each step covers the one before.")
	EmptyShrinks = define("empty shrinks", "A shrink is not computed in a frame.",
		"A shallower shrink leaves nothing there, or the layer covers no whole cell of a coarse grid.",
		"What a shrink leaves is the middle of a square that the layer covers.")
	MergedGrowth = define("merged growth", "Unmerged polygons are merged first, and then grown.",
		"The merged result is wanted, and no slanted edge is read or made.",
		"Growing by a rectangle commutes with a union.")
	HolesAsGaps = define("holes as gaps", "Merged holes and hulls come from booleans, with no polygon built.",
		"The polygons are merged, and joined where corners touch.",
		"A hole is a gap that does not reach the outside.")
	SmallGaps = define("small gaps", "A tile does not look for holes below some area.",
		"It has no gap that small.",
		"A hole is no smaller than any gap in it.")
	NoSlants = define("no slants", "A test for slanted edges or odd angles is answered at once.",
		"Neither the layout nor an operation can have made a slanted edge.",
		"All edges then lie along an axis.")
	PairEdges = define("pair edges", "The edges of pairs are merged as they are found, with no pair built.",
		"They come from a check of two merged layers.",
		"The same search gives the same pairs.")
	NetsLast = define("nets last", "Nets are not extracted for a check between nets.",
		"No two edges are that close, whatever their nets.",
		"Nets and shields only take pairs away.")
	NetGeometry = define("net geometry", "What a layer with nets covers is read from its conductor.",
		"No net is left out.",
		"Nets only add properties.")
	MergedNets = define("merged nets", "Copies of a layer with nets are merged by their properties, with no copy built.",
		"All are polygons of one conductor.",
		"Two such polygons are equal or apart.")
	TermAsSelection = define("term as selection", "Selections answer the relations in a `drc` expression.",
		"It only picks merged polygons, and all its layers are rectilinear.",
		"Each such term gives something just when the relation holds.")
)
