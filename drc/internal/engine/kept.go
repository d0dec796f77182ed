package engine

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/reuse"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/drc/internal/source"
	"github.com/layq/layq/geom"
)

// A packedPatch is a patch that outlives its tile.
type packedPatch struct {
	Patch
	packed *region.Packed
	bytes  int
}

func (s *Scope) pack(p *Patch) *packedPatch {
	packed, bytes := s.Work.Pack(p.Region)
	return &packedPatch{*p.with(nil), packed, bytes}
}

func (s *Scope) unpack(kept *packedPatch) *Patch {
	p := kept.Patch
	p.Region = Shared(s, kept.packed, func() *region.Region { return s.Work.Unpack(kept.packed) })
	return &p
}

// Most patches serve only results that repeat whole, so they are patient.
var repeatedPatches = &kind[*Patch]{
	Name: "patch", Patient: true,
	Pack: func(s *site, p *Patch) (any, int) {
		packed := s.own.pack(p)
		return packed, packed.bytes
	},
	Unpack: func(s *site, packed any, by geom.Point) *Patch {
		p := *packed.(*packedPatch)
		p.packed, p.frame, p.overhanging = p.packed.Moved(by), reuse.SeenFrom(negated(by), p.frame), region.MovedEdges(p.overhanging, by)
		return s.own.unpack(&p)
	},
}

func negated(p geom.Point) geom.Point { return geom.Point{X: -p.X, Y: -p.Y} }

// newPatch returns n's patch in a frame, from a tile that this one repeats or else computed.
func (s *Scope) newPatch(n *Node, frame geom.Rect) reuse.Result[*Patch] {
	defer s.charge(s.charge(n))
	defer s.takeBack(len(s.lent))
	key := reuse.Key{Node: n.id, Tile: s.number, Layers: n.layers, Frame: frame}
	return reuse.Trace(&s.tracer, n.layers, func() *Patch {
		compute := func(*site) *Patch {
			s.noteRead(n, frame)
			return s.computePatch(n, frame)
		}
		if !s.graph.isDense(n) {
			return s.linkEdges(n, compute(nil))
		}
		return s.linkEdges(n, reuse.Do((*site)(s), repeatedPatches, key, compute))
	})
}

// isDense reports whether a node reads so many shapes that one of its patches costs far more than looking for it.
func (g *Graph) isDense(n *Node) bool { return n.Cost>>10 >= uint64(len(g.tiling.Tiles)) }

// linkEdges completes an unpacked patch of edges. They may be a boundary, and every reader needs all of them.
func (s *Scope) linkEdges(n *Node, p *Patch) *Patch {
	if n.Kind == shape.Edges {
		s.Work.Link(p.Region)
	}
	return p
}

// A kept patch has as its detail whether it is a wide scope's.
var keptPatches = &kind[*packedPatch]{Name: "kept patch", Life: reuse.WhileRoom, Bytes: func(p *packedPatch) int { return p.bytes }}

// keep holds a fresh patch for later visits to the tile, if any is likely to need it.
func (s *Scope) keep(n *Node, patch *reuse.Result[*Patch]) {
	soon := (s.ahead || n.followed.Load()) && (!s.graph.isDense(n) || !s.plan.hasOneReader(n) || s.graph.store.HasRoom())
	if (n.keep || soon) && s.hasTile() && s.graph.Shortcuts.On(shortcut.KeptResults) {
		reuse.Keep(&s.tracer, keptPatches, n.key(s.number, s.wide == nil), new(reuse.As(patch, s.pack(patch.Value))))
		n.everKept.Store(true)
	}
}

// kept returns a patch of n from an earlier visit to the tile, if one may serve in frame.
// A wide one will do for a near scope, unless it is so much larger that its readers would be slow.
func (s *Scope) kept(n *Node, frame geom.Rect) (none reuse.Result[*Patch]) {
	if !n.everKept.Load() || !s.hasTile() {
		return none
	}
	for _, wide := range [...]bool{false, true} {
		k := reuse.Kept(&s.tracer, keptPatches, n.key(s.number, wide))
		if k == nil || !k.Value.frame.Contains(frame) {
			continue
		}
		if (!wide || s.wide == nil || area(k.Value.frame) < 2*area(s.tile.Union(frame))) && s.graph.Shortcuts.Take(shortcut.KeptResults) {
			return reuse.As(k, s.linkEdges(n, s.unpack(k.Value)))
		}
	}
	return none
}

// follow notes that n is read for another tile, which makes its patches worth keeping.
func (s *Scope) follow(n *Node) {
	if s.ahead {
		n.geometry().followed.Store(true)
	}
}

func area(r geom.Rect) float64 { return float64(r.Width()) * float64(r.Height()) }

var keptInstances = &kind[*source.Instances]{Name: "instances", Life: reuse.WhileRoom, Bytes: (*source.Instances).Bytes}

// instances returns those of a source around the tile, if frame lies near that. All layers and all visits to the tile share them.
func (s *Scope) instances(src *source.Source, frame geom.Rect) *source.Instances {
	type around struct {
		*source.Source
		wide bool
	}
	wanted := s.near.Grow(2 * spare)
	key := reuse.Key{Tile: s.number, Detail: around{src, !wanted.Contains(frame)}}
	if !wanted.Contains(frame) {
		wanted = wanted.Grow(s.graph.farLimit())
	}
	if !s.hasTile() || !wanted.Contains(frame) {
		return nil
	}
	return Shared(s, key.Detail, func() *source.Instances {
		if kept := reuse.Kept(&s.tracer, keptInstances, key); kept != nil && kept.Value.Frame.Contains(wanted.Intersect(src.Extent())) {
			return kept.Value
		}
		found := reuse.Trace(&s.tracer, reuse.LayerSet{}, func() *source.Instances {
			s.tracer.Note(reuse.Reads{Layers: hierarchyMark, Within: wanted})
			return s.reader.Find(src, wanted)
		})
		reuse.Keep(&s.tracer, keptInstances, key, &found)
		return found.Value
	})
}
