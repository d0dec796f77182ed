package scan

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/layq/layq/geom"
)

// randomBounds returns bounds anywhere in the range, often on the verge of [Wide].
func randomBounds(rng *rand.Rand) geom.Rect {
	extent := func() (low, high int32) {
		length := []int64{0, 9, 5000, math.MaxUint16, math.MaxUint16, math.MaxUint16 + 1, math.MaxUint32}[rng.IntN(7)]
		start := math.MinInt32 + rng.Int64N(math.MaxUint32-length+1)
		return int32(start), int32(start + length)
	}
	var r geom.Rect
	r.MinX, r.MaxX = extent()
	r.MinY, r.MaxY = extent()
	return r
}

// randomRect draws from a few coordinates, the ends among them, so that edges often coincide.
func randomRect(rng *rand.Rand, bounds geom.Rect) geom.Rect {
	along := func(low int32, length int64) int32 {
		return int32(int64(low) + min(max(length*rng.Int64N(7)/6+rng.Int64N(3)-1, 0), length))
	}
	point := func() geom.Point {
		return geom.Point{X: along(bounds.MinX, bounds.Width()), Y: along(bounds.MinY, bounds.Height())}
	}
	return geom.RectOf(point(), point())
}

// randomTable fills whole blocks, so that the lanes past any count hold entries that could match.
func randomTable(rng *rand.Rand, bounds geom.Rect, n int) (Table, []Entry) {
	entries := make([]Entry, (n+Lanes-1)/Lanes*Lanes)
	for i := range entries {
		entries[i] = Entry{randomRect(rng, bounds), rng.Uint32()}
	}
	t := Table{Lines: make([]Line, LinesFor(n, bounds)), Bounds: bounds}
	t.Put(0, entries...)
	return t, entries[:n]
}

func randomJob(rng *rand.Rand) (job Job, want []uint32) {
	t, entries := randomTable(rng, randomBounds(rng), 1+rng.IntN(150))
	lower, upper := randomRect(rng, t.Bounds), randomRect(rng, t.Bounds) // where each corner may be
	if rng.IntN(4) == 0 {
		lower, upper = t.Bounds, t.Bounds
	}
	for _, e := range entries {
		if lower.ContainsPoint(e.Min()) && upper.ContainsPoint(e.Max()) {
			want = append(want, e.ID)
		}
	}
	return Job{
		First: &t.Lines[0], Count: uint32(len(entries)), Wide: Wide(t.Bounds),
		Low:  geom.Rect{MinX: lower.MinX, MinY: lower.MinY, MaxX: upper.MinX, MaxY: upper.MinY},
		High: geom.Rect{MinX: lower.MaxX, MinY: lower.MaxY, MaxX: upper.MaxX, MaxY: upper.MaxY},
	}, want
}

func TestKernelsAgainstBruteForce(t *testing.T) {
	for _, k := range kernels() {
		t.Run(k.String(), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			for round := range 2000 {
				const kept, guard = 0xfeed, 0xdead
				var jobs []Job
				want, room := []uint32{kept}, 1+Lanes
				for range rng.IntN(5) {
					job, ids := randomJob(rng)
					jobs, want, room = append(jobs, job), append(want, ids...), room+int(job.Count)
				}
				buffer := slices.Repeat([]uint32{guard}, room+Lanes)
				got := k.append(append(buffer[:0:room], kept), jobs)
				if !slices.Equal(got, want) {
					t.Fatalf("round %d:\n got %v\nwant %v", round, got, want)
				}
				if &got[0] != &buffer[0] || slices.ContainsFunc(buffer[room:], func(v uint32) bool { return v != guard }) {
					t.Fatalf("round %d: the kernel did not keep to the room that Append asks for", round)
				}
			}
		})
	}
}

func TestCutJobsFindTheSame(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		job, want := randomJob(rng)
		var pieces []Job
		for job.Count > 0 {
			pieces = append(pieces, job.Cut(1+rng.IntN(3)))
		}
		if got := Append(nil, pieces); !slices.Equal(got, want) {
			t.Fatalf("got %v\nwant %v", got, want)
		}
	}
}

func TestTableKeepsItsEntries(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		table, want := randomTable(rng, randomBounds(rng), 1+rng.IntN(70))
		for n := len(want); n > 0; n-- {
			if got := table.AppendEntries(nil, n); !slices.Equal(got, want[:n]) {
				t.Fatalf("in %v:\n got %v\nwant %v", table.Bounds, got, want[:n])
			}
			var greatest uint32
			for _, e := range want[:n] {
				greatest = max(greatest, e.ID)
			}
			if got := table.GreatestID(n); got != greatest {
				t.Fatalf("GreatestID = %d, want %d", got, greatest)
			}
			i := rng.IntN(n)
			alias := want[i] // the same low 16 bits, but another rectangle
			alias.MinX, alias.MaxX = alias.MinX^1<<16, alias.MaxX^1<<16
			if !alias.Empty() && table.Remove(alias, n) {
				t.Fatalf("removed %v in place of %v", want[i], alias)
			}
			if !table.Remove(want[i], n) {
				t.Fatalf("%v was not found", want[i])
			}
			want[i] = want[n-1]
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	for name, side := range map[string]int32{"narrow": 50_000, "wide": 5_000_000} {
		bounds := geom.Rect{MaxX: side, MaxY: side}
		t, entries := randomTable(rand.New(rand.NewPCG(4, 4)), bounds, 64)
		job := Job{First: &t.Lines[0], Count: uint32(len(entries)), Wide: Wide(bounds),
			High: geom.Rect{MinX: side / 2, MinY: side / 2, MaxX: side, MaxY: side}}
		jobs := slices.Repeat([]Job{job}, 8)
		for _, k := range kernels() {
			b.Run(name+"/"+k.String(), func(b *testing.B) {
				var ids []uint32
				for b.Loop() {
					ids = k.append(ids[:0], jobs)
				}
			})
		}
	}
}
