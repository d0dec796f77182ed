package model

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash/maphash"
	"math"

	"github.com/layq/layq/geom"
)

// Fingerprint returns a digest of the unit, and of the cells with their names,
// shapes, labels and placements on the layers that were read. Annotations do not count.
// It is the same on every machine, and for a file and its saved index, where it reads only
// the directory. It detects accidental differences, and is not proof against forgery.
func (l *Layout) Fingerprint() string {
	l, err := l.Packed()
	if err != nil {
		return ""
	}
	le := binary.LittleEndian
	digest := sha256.New()
	digest.Write(le.AppendUint64(nil, math.Float64bits(l.Unit)))
	var b []byte
	for _, c := range l.Cells {
		b = append(le.AppendUint64(b[:0], uint64(len(c.Name))), c.Name...)
		b = le.AppendUint32(le.AppendUint32(b, c.placementsChecksum()), uint32(len(c.Layers)))
		for i := range c.Layers {
			layer := &c.Layers[i]
			b = le.AppendUint32(le.AppendUint32(b, l.Layers[layer.ID].Number), l.Layers[layer.ID].Datatype)
			b = le.AppendUint32(le.AppendUint64(b, layer.Shapes), layer.checksum())
		}
		digest.Write(b)
	}
	return hex.EncodeToString(digest.Sum(nil)[:16])
}

// A Hash stands for a set of shapes: equal hashes mean equal shapes, but for a
// chance far below that of a hardware fault. The empty set has the zero Hash.
// It is seeded anew in each process, so it must not be stored.
type Hash [2]uint64

var seeds = [...]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

func hashOf[T comparable](v T) Hash {
	return Hash{maphash.Comparable(seeds[0], v), maphash.Comparable(seeds[1], v)}
}

// Sets are added up, so that order does not count.
func (h *Hash) add(g Hash) { h[0], h[1] = h[0]+g[0], h[1]+g[1] }

// Hash returns the hash of the shapes, whatever their order and kind. Labels do not count. S may be nil.
func (s *Shapes) Hash() (sum Hash) {
	if s == nil {
		return sum
	}
	for i, bounds := range s.Bounds {
		if _, points := s.Outline(uint32(i)); points == nil {
			sum.add(hashOf(bounds))
		} else {
			sum.add(hashOutline(points))
		}
	}
	return sum
}

// hashOutline does not depend on the point at which the outline starts.
func hashOutline(p geom.Polygon) Hash {
	var edges Hash
	from := p[len(p)-1]
	for _, to := range p {
		edges.add(hashOf([2]geom.Point{from, to}))
		from = to
	}
	return hashOf(edges)
}

// ContentHash returns the hash of all shapes in and below c on one layer, in
// c's frame. Cells of any layouts have equal hashes if they hold the same
// shapes, and place cells of equal hashes in the same ways. Names, numbering,
// order, labels and other layers do not count. The first call hashes all
// layers in and below c.
func (c *Cell) ContentHash(id LayerID) Hash {
	i, found := c.layerIndex(id)
	if !found {
		return Hash{}
	}
	return c.contentHashes()[i]
}

// contentHashes returns a hash for each of c.Layers.
func (c *Cell) contentHashes() []Hash {
	c.hashing.Do(func() {
		c.hashes = make([]Hash, len(c.Layers))
		for i := range c.Layers {
			c.hashes[i] = c.Layers[i].Own().Hash()
		}
		// A placement adds the product of its position's hash and its cell's hash. The positions
		// of one cell are summed first, so a million vias cost one pass over the via's layers.
		for child, places := range c.placeHashes() {
			for k, content := range child.contentHashes() {
				if i, found := c.layerIndex(child.Layers[k].ID); found && content != (Hash{}) {
					factor := hashOf(content)
					c.hashes[i].add(Hash{places[0] * (factor[0] | 1), places[1] * (factor[1] | 1)})
				}
			}
		}
	})
	return c.hashes
}

// placeHashes returns, for each cell that c places, the hash of where it does.
func (c *Cell) placeHashes() map[*Cell]*Hash {
	places := map[*Cell]*Hash{}
	for i := range c.Placements().Len() {
		child, transform, array := c.Placement(uint32(i))
		form := Form{transform, Single()}
		if array != nil {
			form = canonical(transform, array.Trimmed())
		}
		if places[child] == nil {
			places[child] = new(Hash)
		}
		places[child].add(hashOf(form))
	}
	return places
}

// canonical returns one form for all ways to count the same elements: from either end, and with either axis as the columns.
func canonical(first geom.Transform, a Array) Form {
	first, a = a.Reversed(first, a.Column.compare(Step{}) < 0, a.Row.compare(Step{}) < 0)
	if a.Column.compare(a.Row) < 0 {
		a = a.Transposed()
	}
	return Form{first, a}
}

func (s Step) compare(t Step) int { return cmp.Or(cmp.Compare(s.X, t.X), cmp.Compare(s.Y, t.Y)) }
