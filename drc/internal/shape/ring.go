package shape

import (
	"slices"

	"github.com/layq/layq/geom"
)

// Hull puts a ring, in place, into the form that hulls have: it runs clockwise,
// starts at its least point, and has no point that only continues an edge.
func Hull(ring geom.Polygon) geom.Polygon { return normalized(ring, ring.Area() >= 0) }

// Hole is like [Hull], but the ring runs counterclockwise.
func Hole(ring geom.Polygon) geom.Polygon { return normalized(ring, ring.Area() < 0) }

// Straightened is like [Hull], but the ring keeps its direction.
func Straightened(ring geom.Polygon) geom.Polygon { return normalized(ring, false) }

func normalized(ring geom.Polygon, reverse bool) geom.Polygon {
	if len(ring) == 0 {
		return ring
	}
	if reverse {
		slices.Reverse(ring)
	}
	// The least point never lies within a straight edge, so it is safe to start from.
	least := slices.Index(ring, slices.MinFunc(ring, geom.Point.Compare))
	slices.Reverse(ring[:least])
	slices.Reverse(ring[least:])
	slices.Reverse(ring)

	kept := ring[:1]
	for i := 1; i < len(ring); i++ {
		in, out := geom.Edge{A: kept[len(kept)-1], B: ring[i]}, geom.Edge{A: ring[i], B: ring[(i+1)%len(ring)]}
		if in.A != in.B && out.A != out.B && (in.Turn(out) != 0 || in.Along(out) < 0) {
			kept = append(kept, ring[i])
		}
	}
	return kept
}

// LongestSlant returns how far the longest slanted edge of a ring runs along either axis.
func LongestSlant(ring geom.Polygon) (longest int64) {
	for i := range ring {
		if e := ring.Edge(i); e.Slanted() {
			longest = max(longest, e.Bounds().Width(), e.Bounds().Height())
		}
	}
	return longest
}

func sortHoles(holes []geom.Polygon) {
	slices.SortFunc(holes, func(a, b geom.Polygon) int { return slices.CompareFunc(a, b, geom.Point.Compare) })
}
