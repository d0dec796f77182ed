package dynbucket

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index"
	"github.com/layq/layq/index/internal/indextest"
)

func TestFlatFormAgainstBruteForce(t *testing.T) {
	indextest.Searcher(t, func(rects []geom.Rect) index.Searcher {
		data := BuildFlat(rects)
		if !bytes.Equal(data, BuildFlat(rects)) {
			t.Errorf("two builds of %d rectangles differ", len(rects))
		}
		if len(rects)%2 == 1 {
			data = append([]byte{0}, data...)[1:] // misaligned
		}
		view, err := ViewFlat(data, len(rects))
		if err != nil {
			panic(err)
		}
		return view
	})
}

const flatCount = 600

// flatSample has several grids, strips and buckets, copies of list 0, and blocks of both widths.
func flatSample() []geom.Rect {
	return append(indextest.Named("uniform").Rects(flatCount-40), indextest.Named("scales").Rects(40)...)
}

func checkViewIsSafe(t *testing.T, data []byte, windows []geom.Rect) {
	view, err := ViewFlat(data, flatCount)
	if err != nil {
		return
	}
	var ids []uint32
	for _, w := range windows {
		ids = view.AppendSearch(ids[:0], w)
		if len(ids) > 0 && slices.Max(ids) >= flatCount {
			t.Fatalf("window %v gave id %d", w, slices.Max(ids))
		}
	}
}

func TestDamagedFlatForm(t *testing.T) {
	rects := flatSample()
	data, windows := BuildFlat(rects), indextest.Windows(rects, 6)
	rng := rand.New(rand.NewPCG(6, 6))
	for at := range data {
		if _, err := ViewFlat(data[:at], flatCount); !errors.Is(err, errDamaged) {
			t.Fatalf("cut to %d of %d bytes: %v", at, len(data), err)
		}
		flip := byte(1) << rng.IntN(8)
		data[at] ^= flip
		checkViewIsSafe(t, data, windows)
		data[at] ^= flip
	}
	if _, err := ViewFlat(data, flatCount-1); !errors.Is(err, errDamaged) {
		t.Errorf("an id past the count: %v", err)
	}
	data[4]++
	if _, err := ViewFlat(data, flatCount); !errors.Is(err, errVersion) {
		t.Errorf("another version: %v", err)
	}
}

func FuzzFlatForm(f *testing.F) {
	rects := flatSample()
	windows := indextest.Windows(rects, 30)
	f.Add(BuildFlat(rects))
	f.Add(BuildFlat(rects[flatCount-3:]))
	f.Fuzz(func(t *testing.T, data []byte) { checkViewIsSafe(t, data, windows) })
}
