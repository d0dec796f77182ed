package engine

import (
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

// A cacheKey names a result that outlives its tile.
type cacheKey struct {
	what       cached
	node, tile int
	label      int32
}

type cached uint8

const (
	cachedPatch cached = iota
	cachedWidePatch
	cachedPieces
	cachedEdges
	cachedLeavingEdges
	cachedPolygon
	cachedOutline
	cachedIndex
)

// remembered returns the result under a key, and notes its footprint. If there is none, compute gives it and its size.
func remembered[T any](s *Scope, key cacheKey, compute func() (result traced[T], bytes int)) T {
	result, found := s.Graph.cache.Get(key).(traced[T])
	if !found {
		var bytes int
		result, bytes = compute()
		s.Graph.cache.Put(key, result, bytes)
	}
	return result.in(s)
}

// isNear reports whether the scope has a tile, and is not the wide scope of one.
func (s *Scope) isNear() bool { return s.wide != nil && !s.Tile.Empty() }

func (s *Scope) keptKey(n *Node) cacheKey {
	if s.wide == nil {
		return cacheKey{what: cachedWidePatch, node: n.id, tile: s.Number}
	}
	return cacheKey{what: cachedPatch, node: n.id, tile: s.Number}
}

// A keptPatch is a patch whose region is packed.
type keptPatch struct {
	Patch
	packed *region.Packed
	reads  footprint
}

func (s *Scope) pack(p *Patch, reads footprint) (kept *keptPatch, bytes int) {
	packed, bytes := s.Pack(p.Region)
	return &keptPatch{Patch{frame: p.frame, serves: geom.Nowhere(), overhanging: p.overhanging, sound: p.sound}, packed, reads}, bytes
}

func (s *Scope) unpack(n *Node, kept *keptPatch) *Patch {
	p := kept.Patch
	p.Region = Shared(s, kept.packed, func() *region.Region { return s.Unpack(kept.packed) })
	if n.Kind == shape.Edges { // they may be a boundary, and every reader needs all of them
		s.Link(p.Region)
	}
	return &p
}

func (s *Scope) keep(n *Node, p *Patch, reads footprint) {
	kept, bytes := s.pack(p, reads)
	s.Graph.cache.Put(s.keptKey(n), kept, bytes)
	n.everKept.Store(true)
}

// kept returns a patch of n from an earlier visit to the tile, if one may serve in frame.
// A wide one will do for a near scope, unless it is so much larger that its readers would be slow.
func (s *Scope) kept(n *Node, frame geom.Rect) (*Patch, footprint) {
	if !n.everKept.Load() {
		return nil, footprint{}
	}
	for _, what := range [...]cached{cachedPatch, cachedWidePatch} {
		k, found := s.Graph.cache.Get(cacheKey{what: what, node: n.id, tile: s.Number}).(*keptPatch)
		if found && k.frame.Contains(frame) && (what == cachedPatch || s.wide == nil || area(k.frame) < 2*area(s.Tile.Union(frame))) {
			return s.unpack(n, k), k.reads
		}
	}
	return nil, footprint{}
}

func area(r geom.Rect) float64 { return float64(r.Width()) * float64(r.Height()) }
