package engine

import (
	"math"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/drc/internal/store"
	"github.com/layq/layq/drc/internal/tiling"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/model"
)

// Settings tune a graph. Only Unit changes any result.
type Settings struct {
	Unit    float64 // micrometres in a database unit
	Threads int     // 0 for all cores
	Tile    float64 // the side of a tile in micrometres; 0 to choose by density
	// Growing says that nodes will be added after the first pass, as a script does.
	Growing bool
	// Live says that the layout will be edited. Such a graph is only watched: see [Graph.Watch].
	Live bool
	// Memory is how many bytes of results to hold. Past it, stored layers are
	// spilled and patches are computed again. Zero picks a default, by the threads and by the runtime's memory limit.
	Memory int

	Off     shortcut.Set      // the shortcuts that are not taken
	Folder  *diskcache.Folder // keeps results between runs; may be nil
	Audit   uint64            // as in [reuse.Settings]
	Profile bool              // measure the processor time of each node
}

// A Graph is layers and the operations between them. It remembers what its
// passes have computed. Its methods are for one goroutine.
type Graph struct {
	Settings
	Shortcuts shortcut.Switches
	Micron    int64  // database units, at least a few
	Place     string // is given to the nodes that are added

	sources []*source.Source
	nodes   []*Node // inputs first
	named   map[flat.Hash]*Node
	drawn   map[drawnLayer][]*Node
	indexes []*relate.Indexes // of each [Each]
	err     error

	// These are set by the first pass.
	tiling *tiling.Tiling
	store  *reuse.Store

	threads []*thread
}

type drawnLayer struct {
	source *source.Source
	layer  model.Layer
}

// NewGraph returns an empty graph.
func NewGraph(settings Settings) *Graph {
	if settings.Threads <= 0 {
		settings.Threads = runtime.GOMAXPROCS(0)
	}
	if settings.Memory == 0 {
		settings.Memory = int(min(128<<20*int64(max(settings.Threads, 2)), debug.SetMemoryLimit(-1)/8))
	}
	if settings.Live { // these rest on a layout that stays as it is
		settings.Off, settings.Folder = settings.Off|1<<shortcut.Repeats|1<<shortcut.LearntBounds, nil
	}
	return &Graph{
		Settings: settings, Shortcuts: shortcut.Switches{Off: settings.Off}, Micron: int64(min(max(math.Round(1/settings.Unit), 8), 1<<20)),
		named: map[flat.Hash]*Node{}, drawn: map[drawnLayer][]*Node{},
	}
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

// Tiling returns the tiles. It is for stages, as there are none until the first pass.
func (g *Graph) Tiling() *tiling.Tiling { return g.tiling }

var workable = tiling.Plane.Grow(-4 * spare)

var errOutOfRange = errkind.Newf(errkind.ErrOutOfRange, "the layout, with the distances in the rules, reaches over %d database units "+
	"from the origin; move it nearer, or check that the distances are in micrometres", region.MaxCoordinate)

// Add returns the node of a kernel.
func (g *Graph) Add(k Kernel) *Node {
	k.Merged = k.Merged || k.Shapes == nil && k.Stage == nil
	if k.Extent.Empty() || slices.ContainsFunc(k.Needs, (*Node).Empty) {
		return g.Nothing(k.Form)
	}
	if !workable.Contains(k.Extent.Grow(max(k.Reach, k.SlantedReach))) {
		g.err = errOutOfRange
		return g.Nothing(k.Form)
	}
	digest := flat.HashOfValues(k.Key, k.Form)
	for _, input := range slices.Concat(k.Inputs, k.Seldom) {
		digest = digest.With(input.Digest())
	}
	if n := g.named[digest]; n != nil {
		return n
	}
	k.Inputs = slices.DeleteFunc(slices.Clone(k.Inputs), (*Node).Empty)
	k.Seldom = slices.DeleteFunc(slices.Clone(k.Seldom), (*Node).Empty)
	n := g.newNode(k, digest)
	for _, input := range slices.Concat(k.Inputs, k.Seldom) {
		n.Slanted, n.Cost = n.Slanted || input.Slanted && !k.Straight, model.AddCopies(n.Cost, input.Cost, 1)
		n.layers = n.layers.Union(input.layers)
	}
	if n.layers == (reuse.LayerSet{}) {
		bits := flat.BytesOf(&digest)
		n.layers[bits[0]%2] = 1 << (bits[1] % 64)
	}
	return n
}

func (g *Graph) newNode(k Kernel, digest flat.Hash) *Node {
	n := &Node{Kernel: k, Slanted: k.Slants, Place: g.Place, id: len(g.nodes), digest: digest}
	n.within, n.empty = k.Extent, k.Extent.Empty()
	g.named[digest], g.nodes = n, append(g.nodes, n)
	return n
}

// Nothing returns the empty layer of a form.
func (g *Graph) Nothing(form Form) *Node {
	digest := flat.HashOfValues(form)
	if n := g.named[digest]; n != nil {
		return n
	}
	return g.newNode(Kernel{Form: form, Extent: geom.Nowhere()}, digest)
}

// Publish says that nodes which are yet to be added may read n.
func (g *Graph) Publish(n *Node) { n.published = true }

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
	summary, form := l.Summary(), Form{Kind: kind, Tagged: l.Props}
	if summary == nil || kind == shape.Polygons && summary.Shapes == 0 || kind == shape.Labels && summary.Labels == 0 {
		return g.Nothing(form)
	}
	key := KeyOf("layer", slices.Index(g.sources, l.Source), l.Top.Layout.Layers[l.ID], l.ChoiceKey)
	k := Kernel{Key: key, Form: form, Extent: l.Extent(), Movable: true}
	if g.Live {
		k.Extent = l.Source.Extent()
	}
	k.Shapes = func(s *Scope, window geom.Rect, labels []shape.Shape) []shape.Shape {
		return s.reader.AppendLabels(labels, l, window, s.Arena)
	}
	if kind == shape.Polygons {
		k.Slants = l.Slanted()
		k.Shapes = func(s *Scope, window geom.Rect, shapes []shape.Shape) []shape.Shape {
			return s.reader.AppendShapes(shapes, l, window, s.Arena)
		}
		k.Patch = func(s *Scope, frame geom.Rect) *Patch {
			sweep := s.Work.NewSweep(frame)
			s.reader.Fill(s.Work, sweep, l)
			return s.Merged(sweep, region.Positive)
		}
	}
	n := g.Add(k)
	if at := (drawnLayer{l.Source, l.Top.Layout.Layers[l.ID]}); !n.drawn && !n.Empty() {
		n.drawn, g.drawn[at] = true, append(g.drawn[at], n)
	}
	if n.drawn && kind == shape.Polygons {
		n.layer, n.Cost = l, summary.Shapes
	}
	return n
}

// Constant returns a layer of given shapes.
func (g *Graph) Constant(kind shape.Kind, shapes []shape.Shape) *Node {
	chunk, layer := store.NewChunk(kind, shapes), store.NewLayer(kind)
	layer.AddChunk(chunk)
	layer.Seal()
	tagged := slices.ContainsFunc(shapes, func(s shape.Shape) bool { return s.Props != "" })
	n := g.Add(Kernel{
		Key: KeyOf("constant", chunk.Hash()), Form: Form{Kind: kind, Tagged: tagged}, Extent: layer.Extent, Slants: chunk.LongestSlant > 0,
		Stage: func(out *store.Layer) Stage { // only if it has been freed
			out.AddChunk(chunk)
			return Stage{}
		},
	})
	if !n.Empty() && n.stored == nil {
		n.stored, n.Cost = layer, uint64(len(shapes))
	}
	return n
}
