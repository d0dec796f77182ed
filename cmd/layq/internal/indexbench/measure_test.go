package indexbench

import (
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
)

// A faulty index spoils the answers of a sound one.
type faulty struct {
	index.Searcher
	spoil func([]uint32) []uint32
}

func (f faulty) AppendSearch(dst []uint32, window geom.Rect) []uint32 {
	return f.spoil(f.Searcher.AppendSearch(dst, window))
}

func TestRaceNoticesDisagreement(t *testing.T) {
	rects := squares.scatter(seeded(), 50)
	for name, spoil := range map[string]func([]uint32) []uint32{
		"misses":  func(ids []uint32) []uint32 { return ids[1:] },
		"repeats": func(ids []uint32) []uint32 { return append(ids, ids[0]) },
		"swaps":   func(ids []uint32) []uint32 { return append(ids[1:], (ids[0]+1)%50) },
	} {
		spoiled := indexKind{name, func(rects []geom.Rect) (index.Searcher, func() footprint) {
			ix, measure := indexKinds[0].build(rects)
			return faulty{ix, spoil}, measure
		}}
		_, err := measureIndexes(t.Context(), []indexKind{indexKinds[0], spoiled}, rects)
		if err == nil || !strings.Contains(err.Error(), "dynbucket and "+name+" disagree") {
			t.Errorf("an index that %s: %v", name, err)
		}
	}
}

func TestRaceOnOddLayers(t *testing.T) {
	for name, rects := range map[string][]geom.Rect{"a point": {{}}, "the plane": {geom.Everywhere(), {}}} {
		results, err := measureIndexes(t.Context(), indexKinds, rects)
		if err != nil || len(results) != len(indexKinds) || results[0].bytes == 0 {
			t.Errorf("%s: %v, %v", name, results, err)
		}
	}
}
