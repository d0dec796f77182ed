package engine

import (
	"crypto/sha256"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// Settings tune a graph. Only Unit changes any result.
type Settings struct {
	Unit    float64 // micrometres in a database unit
	Threads int     // 0 for all cores
	Tile    float64 // the side of a tile in micrometres; 0 to choose by density
	// Growing says that nodes will be added after the first pass, as a script does.
	Growing bool
	// Memory is how many bytes of results to hold. Past it, stored layers are
	// spilled and patches are computed again. Zero picks a default.
	Memory int

	Folder  *diskcache.Folder // keeps results between runs; may be nil
	Dialect string            // tells graphs apart in which kernels of one name may differ
}

// A Graph is layers and the operations between them. It remembers what its
// passes have computed. Its methods are for one goroutine.
type Graph struct {
	Settings
	Micron int64 // database units, at least a few
	// Place is given to the nodes that are added.
	Place string

	sources []*source.Source
	nodes   []*Node // inputs first
	named   map[[sha256.Size]byte]*Node
	err     error

	tiling  *tiling.Tiling // set by the first pass
	cache   store.Cache[cacheKey]
	reuse   *reuse           // nil without a Folder
	results store.Cache[any] // of an Each, on a polygon that spans tiles

	twins store.Cache[flat.Hash]

	mu   sync.Mutex
	idle []*Scope
}

// NewGraph returns an empty graph.
func NewGraph(settings Settings) *Graph {
	if settings.Threads <= 0 {
		settings.Threads = runtime.GOMAXPROCS(0)
	}
	if settings.Memory == 0 {
		settings.Memory = 256 << 20
	}
	g := &Graph{Settings: settings, Micron: int64(min(max(math.Round(1/settings.Unit), 8), 1<<20)), named: map[[sha256.Size]byte]*Node{}}
	g.cache.Budget = settings.Memory
	g.results.Budget, g.twins.Budget = settings.Memory/4, settings.Memory/4
	return g
}

// Close frees the stored layers. Shapes that were read from them must not be used afterwards.
func (g *Graph) Close() {
	for _, n := range g.nodes {
		if n.stored != nil {
			n.stored.Close()
		}
	}
}

// Err returns the first reason why a node could not be added.
func (g *Graph) Err() error { return g.err }

var workable = tiling.Plane.Grow(-4 * spare)

var errOutOfRange = fmt.Errorf("the layout, with the distances in the rules, reaches over %d database units from the origin; "+
	"move it nearer, or check that the distances are in micrometres", region.MaxCoordinate)

// Add returns the node of a kernel, or nil if the layer must be empty.
func (g *Graph) Add(k Kernel) *Node {
	if k.Extent.Empty() || slices.ContainsFunc(k.Needs, (*Node).Empty) {
		return nil
	}
	if !workable.Contains(k.Extent.Grow(max(k.Reach, k.SlantedReach))) {
		g.err = errOutOfRange
		return nil
	}
	name := flat.BytesOf(new(flat.HashOfValues(k.Key)))
	for _, input := range slices.Concat(k.Inputs, k.Seldom) {
		digest := input.unlessEmpty().Digest()
		name = append(name, digest[:]...)
	}
	digest := sha256.Sum256(name)
	if n := g.named[digest]; n != nil {
		return n.unlessEmpty()
	}
	k.Inputs, k.Seldom = slices.DeleteFunc(slices.Clone(k.Inputs), (*Node).Empty), slices.DeleteFunc(slices.Clone(k.Seldom), (*Node).Empty)
	k.Merged = k.Merged || k.Shapes == nil && k.Stage == nil
	n := &Node{Kernel: k, Slanted: k.Slants, Place: g.Place, id: len(g.nodes), digest: digest, bounds: k.Extent}
	for _, input := range slices.Concat(k.Inputs, k.Seldom) {
		n.Slanted, n.Cost = n.Slanted || input.Slanted, model.AddCopies(n.Cost, input.Cost, 1)
		n.layers = n.layers.union(input.layers)
	}
	if n.layers == (layerSet{}) {
		n.layers[digest[0]%2] = 1 << (digest[1] % 64)
	}
	g.named[digest], g.nodes = n, append(g.nodes, n)
	n.narrow()
	return n
}

func (n *Node) unlessEmpty() *Node {
	if n.Empty() {
		return nil
	}
	return n
}

// Source returns the source for a cell that a transform takes to the graph's coordinates.
func (g *Graph) Source(top *model.Cell, transform geom.Transform) (*source.Source, error) {
	for _, s := range g.sources {
		if s.Top == top && s.Transform == transform {
			return s, nil
		}
	}
	s, err := source.New(top, transform)
	if err == nil {
		g.sources = append(g.sources, s)
	}
	return s, err
}

// Layer returns the polygons or the labels of a layer of the layout, as they are drawn.
func (g *Graph) Layer(l *source.Layer, kind shape.Kind) *Node {
	summary := l.Summary()
	if summary == nil || kind == shape.Polygons && summary.Shapes == 0 || kind == shape.Labels && summary.Labels == 0 {
		return nil
	}
	k := Kernel{Key: KeyOf("layer", kind, slices.Index(g.sources, l.Source), l.Name()), Kind: kind, Extent: l.Extent(), Tagged: l.Props, Movable: true}
	if kind == shape.Labels {
		k.Shapes = func(s *Scope, window geom.Rect, labels []shape.Shape) []shape.Shape {
			return s.reader.AppendLabels(labels, l, window, &s.Arena)
		}
		n := g.Add(k)
		if n != nil {
			n.drawn = true
		}
		return n
	}
	k.Slants = l.Slanted()
	k.Shapes = func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
		first := len(shapes)
		shapes = s.reader.AppendShapes(shapes, l, window, &s.Arena)
		s.noteWhole(shapes[first:])
		return shapes
	}
	k.Patch = func(s *Scope, frame geom.Rect) *Patch {
		sweep := s.NewSweep(frame)
		s.reader.Fill(s.Workspace, sweep, l)
		return s.Merged(sweep, region.Positive)
	}
	n := g.Add(k)
	if n != nil {
		n.drawn, n.layer, n.Cost = true, l, summary.Shapes
	}
	return n
}

// Drawn returns the layer of the layout that n's patches show, or nil if they are computed.
func (n *Node) Drawn() *source.Layer { return n.geometry().layer }

// HasOddShapes reports whether n is a layer of the layout that has a shape of which [source.IsOdd] holds.
func (n *Node) HasOddShapes() bool { return !n.Empty() && n.layer != nil && n.layer.HasOddShapes() }

// Merged returns the polygons or edges of n merged, whatever their properties. Other kinds are left as they are.
func (g *Graph) Merged(n *Node) *Node {
	if n.Empty() || n.Merged && !n.Tagged || n.Kind&(shape.Polygons|shape.Edges) == 0 {
		return n.unlessEmpty()
	}
	if n.same != nil {
		return g.Merged(n.same)
	}
	merged := g.Add(Kernel{
		Key: KeyOf("merged"), Movable: true, Kind: n.Kind, Inputs: []*Node{n}, Needs: []*Node{n}, Extent: n.Extent, Apart: n.Apart,
		Patch: func(s *Scope, frame geom.Rect) *Patch { return s.Lend(s.Unlinked(n, frame).Region, frame) },
	})
	if merged != nil {
		merged.same = n
		merged.narrow()
	}
	return merged
}

// Unmerged returns the layer that has the shapes of one node. Another node, which
// must be those shapes merged, serves wherever they are not needed one by one.
func (g *Graph) Unmerged(shapes, merged *Node) *Node {
	if shapes.Empty() || merged.Empty() {
		return shapes.unlessEmpty()
	}
	n := g.Add(Kernel{
		Key: KeyOf("unmerged"), Movable: true, Kind: shapes.Kind, Inputs: []*Node{shapes, merged}, Needs: []*Node{shapes},
		Extent: shapes.Extent.Union(merged.Extent), Merged: shapes.Merged, Apart: shapes.Apart, Tagged: shapes.Tagged, Copies: []*Node{shapes},
		Shapes: func(s *Scope, window geom.Rect, list []shape.Shape) []shape.Shape {
			return s.AppendShapes(list, shapes, window)
		},
	})
	if n != nil {
		n.same, n.Cost = merged, merged.Cost
	}
	return n
}

// IfAny returns n, which the caller knows to be empty if evidence is. Stages
// that only n needs are not run unless a stage has found some evidence.
func (g *Graph) IfAny(evidence, n *Node) *Node {
	if evidence = g.Stored(evidence); n.Empty() {
		return nil
	}
	k := Kernel{
		Key: KeyOf("if any"), Movable: true, Kind: n.Kind, Inputs: []*Node{evidence}, Seldom: []*Node{n}, Needs: []*Node{evidence, n},
		Extent: n.Extent, Merged: n.Merged, Apart: n.Apart, Tagged: n.Tagged,
	}
	if n.hasPieces() {
		k.Patch = func(s *Scope, frame geom.Rect) *Patch { return s.Unlinked(n, frame) }
	} else {
		k.Shapes = func(s *Scope, window geom.Rect, list []shape.Shape) []shape.Shape {
			return append(list, s.Shapes(n, window)...)
		}
	}
	return g.Add(k)
}

// WhereAny returns n, which the caller knows to lie within evidence. A tile computes it only if it finds some evidence.
func (g *Graph) WhereAny(evidence, n *Node) *Node {
	if n.Empty() || !n.hasPieces() {
		return n.unlessEmpty()
	}
	inputs := []*Node{evidence, n}
	return g.Add(Kernel{
		Key: KeyOf("where any"), Movable: true, Kind: n.Kind, Inputs: inputs, Needs: inputs, Extent: n.Extent, Apart: n.Apart,
		Patch: func(s *Scope, frame geom.Rect) *Patch {
			if s.Unlinked(evidence, frame).Empty() {
				return s.Nothing(frame)
			}
			return s.Unlinked(n, frame)
		},
	})
}

// Cohered returns merged polygons so that those which touch only at a point stay apart, or else are one.
func (g *Graph) Cohered(n *Node, apart bool) *Node {
	if n.Empty() || n.Apart == apart {
		return n.unlessEmpty()
	}
	return g.Add(Kernel{
		Key: KeyOf("cohered"), Movable: true, Kind: shape.Polygons, Inputs: []*Node{n}, Needs: []*Node{n}, Extent: n.Extent, Apart: apart, Joins: true,
		Patch: func(s *Scope, frame geom.Rect) *Patch {
			p := s.Unlinked(n, frame)
			if apart {
				return p
			}
			return p.with(s.Joined(p.Region))
		},
	})
}

// Stored returns the layer n, as a stage stores it.
func (g *Graph) Stored(n *Node) *Node {
	if n.Empty() || n.Stage != nil {
		return n.unlessEmpty()
	}
	return g.Add(Kernel{
		Key: KeyOf("stored"), Movable: true, Kind: n.Kind, Inputs: []*Node{n}, Needs: []*Node{n}, Extent: n.Extent, Reach: g.margin(n),
		Merged: n.Merged, Apart: n.Apart, Tagged: n.Tagged,
		Stage: func(*store.Layer) Stage { return storing(n) },
	})
}

// storingPortions returns the stage that stores merged polygons without building any.
func storingPortions(n *Node) Stage {
	return Stage{Shapes: func(s *Scope) []shape.Shape {
		part, step, shapes := s.Graph.PartOf(n, s.Number), s.Graph.margin(n), s.NewList()
		for _, e := range s.AppendPortion(nil, s.Patch(n, part.Grow(step+Guard)).Region, part, step) {
			shapes = append(shapes, s.Edge(e))
		}
		return s.Lent(shapes)
	}}
}

func storing(n *Node) Stage {
	return Stage{Shapes: func(s *Scope) []shape.Shape { return s.Own(n) }}
}

// Gathered adds a layer that one goroutine makes from all the shapes of another, which come in no fixed order.
// The kernel needs no inputs and no stage. The function may call [Scope.Forget].
func (g *Graph) Gathered(k Kernel, of *Node, finish func(s *Scope, all []shape.Shape, out *store.Layer)) *Node {
	of = g.Stored(of)
	k.Inputs, k.Needs = []*Node{of}, []*Node{of}
	k.Stage = func(out *store.Layer) Stage {
		return Stage{Finish: func(s *Scope) { finish(s, of.stored.AppendShapes(nil, new(shape.Arena)), out) }}
	}
	return g.Add(k)
}

// Constant returns a layer of given shapes.
func (g *Graph) Constant(kind shape.Kind, shapes []shape.Shape) *Node {
	chunk, layer := store.NewChunk(kind, shapes), store.NewLayer(kind)
	layer.AddChunk(chunk)
	layer.Seal()
	n := g.Add(Kernel{
		Key: KeyOf("constant", kind, shapes), Kind: kind, Extent: layer.Extent, Slants: chunk.LongestSlant > 0,
		Tagged: slices.ContainsFunc(shapes, func(s shape.Shape) bool { return s.Props != "" }),
		Stage:  func(*store.Layer) Stage { return Stage{} },
	})
	if n != nil && n.stored == nil {
		n.stored, n.Cost = layer, uint64(len(shapes))
	}
	return n
}

// Digest returns a value that is equal for nodes which do the same operations on
// the same layers, in whichever graph. It says nothing of what the layers hold.
func (n *Node) Digest() (digest [sha256.Size]byte) {
	if n == nil {
		return digest
	}
	return n.digest
}
