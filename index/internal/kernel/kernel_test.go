package kernel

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
func randomTable(rng *rand.Rand, bounds geom.Rect, n int) (*Table, []Line, []Entry) {
	entries := make([]Entry, (n+Lanes-1)/Lanes*Lanes)
	for i := range entries {
		entries[i] = Entry{randomRect(rng, bounds), rng.Uint32()}
	}
	t, lines := &Table{Bounds: bounds}, make([]Line, LinesFor(n, bounds))
	t.Add(lines, entries...)
	t.Count = uint32(n)
	return t, lines, entries[:n]
}

// randomSearch returns jobs on tables that overlap, of either width, with their answer and their total count.
func randomSearch(rng *rand.Rand) (jobs []Job, window geom.Rect, want []uint32, total int) {
	area := randomBounds(rng)
	window = randomRect(rng, area.Grow(int64(rng.IntN(2))<<rng.IntN(33)))
	for range rng.IntN(5) {
		bounds := []geom.Rect{area, area, randomRect(rng, area), geom.Everywhere()}[rng.IntN(4)]
		from := []geom.Rect{geom.Everywhere(), randomRect(rng, bounds), area}[rng.IntN(3)].Min()
		t, lines, entries := randomTable(rng, bounds, rng.IntN(2<<rng.IntN(9)))
		for _, e := range entries {
			if e.Touches(window) && e.MinX >= from.X && e.MinY >= from.Y {
				want = append(want, e.ID)
			}
		}
		jobs, total = append(jobs, t.Job(lines, from)), total+len(entries)
	}
	slices.Sort(want)
	return jobs, window, want, total
}

func use(tb testing.TB, k kernel) {
	before := chosen
	chosen = k
	tb.Cleanup(func() { chosen = before })
}

func TestKernelsAgainstBruteForce(t *testing.T) {
	for _, k := range kernels() {
		t.Run(k.String(), func(t *testing.T) {
			use(t, k)
			rng := rand.New(rand.NewPCG(1, 1))
			for round := range 3000 {
				const kept, guard = 0xfeed, 0xdead
				jobs, window, want, total := randomSearch(rng)
				for i := range jobs {
					jobs[i].Prefetch()
				}
				enough := 1 + total + Lanes
				for _, room := range []int{enough, 1 + rng.IntN(enough)} {
					buffer := slices.Repeat([]uint32{guard}, enough+Lanes)
					got := Append(append(buffer[:0:room], kept), jobs, window)
					slices.Sort(got[1:])
					if got[0] != kept || !slices.Equal(got[1:], want) {
						t.Fatalf("round %d:\n got %v\nwant %v", round, got, want)
					}
					if slices.ContainsFunc(buffer[room:], func(v uint32) bool { return v != guard }) {
						t.Fatalf("round %d: wrote past the capacity", round)
					}
					if room == enough && &got[0] != &buffer[0] {
						t.Fatalf("round %d: allocated, though there was room", round)
					}
				}
			}
		})
	}
}

func TestTableKeepsItsEntries(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		table, lines, want := randomTable(rng, randomBounds(rng), 1+rng.IntN(70))
		for n := len(want); n > 0; n-- {
			if got := table.AppendEntries(nil, lines); !slices.Equal(got, want[:n]) {
				t.Fatalf("in %v:\n got %v\nwant %v", table.Bounds, got, want[:n])
			}
			var greatest uint32
			for _, e := range want[:n] {
				greatest = max(greatest, e.ID)
			}
			if got := table.GreatestID(lines); got != greatest {
				t.Fatalf("GreatestID = %d, want %d", got, greatest)
			}
			i := rng.IntN(n)
			alias := want[i] // the same low 16 bits, but another rectangle
			alias.MinX, alias.MaxX = alias.MinX^1<<16, alias.MaxX^1<<16
			if !alias.Empty() && table.Remove(lines, alias) {
				t.Fatalf("removed %v in place of %v", want[i], alias)
			}
			if !table.Remove(lines, want[i]) {
				t.Fatalf("%v was not found", want[i])
			}
			want[i] = want[n-1]
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	for name, side := range map[string]int32{"narrow": 50_000, "wide": 5_000_000} {
		bounds := geom.Rect{MaxX: side, MaxY: side}
		t, lines, _ := randomTable(rand.New(rand.NewPCG(4, 4)), bounds, 96)
		jobs := slices.Repeat([]Job{t.Job(lines, bounds.Min())}, 8)
		for _, k := range kernels() {
			b.Run(name+"/"+k.String(), func(b *testing.B) {
				use(b, k)
				var ids []uint32
				for b.Loop() {
					ids = Append(ids[:0], jobs, geom.Rect{MaxX: side / 3, MaxY: side / 3})
				}
			})
		}
	}
}
