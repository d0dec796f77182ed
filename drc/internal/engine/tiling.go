package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
)

const (
	weightPerTile  = 32 << 10 // so that one layer of a tile stays in the cache
	samplesPerTile = 32
	mostSamples    = 4 << 20
	mostTiles      = 4 << 20
	mostSquares    = 512 // along one side of the atlases' grid
)

// TilingVersion must rise whenever the same job would be cut or dealt differently,
// so that shards from different releases are never merged.
const TilingVersion = 1

// A tiling is the tiles of a run, in an order that keeps neighbours together.
// It depends on the layout, the rules and the job, never on the machine.
type tiling struct {
	tiles      []tile
	first, end int // the shard's
	index      *dynbucket.Index
}

type tile struct {
	geom.Rect
	weight int
}

func (t *tiling) inShard(number int) bool { return t.first <= number && number < t.end }

// home returns the first tile that a polygon touches, or one past the last.
func (t *tiling) home(rings []geom.Polygon) int {
	var buffer [16]uint32
	near := t.index.AppendSearch(buffer[:0], rings[0].Bounds())
	slices.Sort(near)
	for _, number := range near {
		bounds := t.tiles[number].Rect
		if rings[0].Touches(bounds) && !slices.ContainsFunc(rings[1:], func(hole geom.Polygon) bool { return surrounds(hole, bounds) }) {
			return int(number)
		}
	}
	return len(t.tiles)
}

func surrounds(ring geom.Polygon, r geom.Rect) bool {
	if !ring.Bounds().Contains(r) {
		return false
	}
	for i := range ring {
		if ring.Edge(i).Touches(r) {
			return false
		}
	}
	return ring.Touches(r)
}

// tile cuts the universe into tiles of equal work, or of the side that the job gives, and sets the atlases' grid.
func (p *Plan) tile(job *Job) (*tiling, error) {
	universe, t := p.grid.universe, new(tiling)
	samples := p.sample()
	if job.Tile > 0 {
		p.grid.side = int64(min(max(math.Round(job.Tile/p.Unit), 1), math.MaxInt32))
		if count := float64(universe.Width()/p.grid.side+1) * float64(universe.Height()/p.grid.side+1); count > mostTiles {
			return nil, fmt.Errorf("tiles of %g um would number %.0f, and at most %d are allowed; choose larger ones", job.Tile, count, mostTiles)
		}
		t.cutEvenly(universe, samples, p.grid.side)
	} else {
		t.cutByWork(universe, samples, p.leastSides())
		sides := make([]int64, len(t.tiles))
		for i, tile := range t.tiles {
			sides[i] = int64(math.Sqrt(float64(tile.Width()) * float64(tile.Height())))
		}
		slices.Sort(sides)
		p.grid.side = sides[len(sides)/2]
	}
	p.grid.side = max(p.grid.side, max(universe.Width(), universe.Height())/mostSquares+1)

	if job.Within != nil {
		t.narrow(job.Within)
	}
	t.deal(job.Shard, job.Shards)
	bounds := make([]geom.Rect, len(t.tiles))
	for i, tile := range t.tiles {
		bounds[i] = tile.Rect
	}
	t.index = dynbucket.Build(bounds)
	return t, nil
}

// leastSides keep tiles from being mostly halo.
type leastSides struct {
	always int64 // for the rules' distances
	// For slanted edges. These may lie in only a part of the chip, so tiles grow by at most mostEnlarged for them.
	wished int64
}

const mostEnlarged = 4

func (p *Plan) leastSides() (least leastSides) {
	sum, shapes, halos := 0.0, 1.0, p.halos(p.results, (*layer).usualSlant)
	for _, n := range p.nodes {
		if n.layer != nil {
			least.wished = max(least.wished, 8*(halos[n.id]-p.leastHalos[n.id]))
			sum, shapes = sum+float64(float64(p.leastHalos[n.id])*float64(n.shapes)), shapes+float64(n.shapes)
		}
	}
	least.always = 16 * int64(sum/shapes)
	return least
}

func (t *tiling) cutByWork(r geom.Rect, samples []geom.Point, least leastSides) {
	count, spread := (len(samples)+samplesPerTile/2)/samplesPerTile, geom.Polygon(samples).Bounds()
	if side := max(spread.Width(), spread.Height()); count < 2 || side <= least.always || side <= least.wished && count <= mostEnlarged {
		t.tiles = append(t.tiles, tile{r, len(samples)})
		return
	}
	low, high, middle := r, r, len(samples)*(count/2)/count
	if spread.Width() > spread.Height() {
		slices.SortFunc(samples, geom.Point.Compare)
		low.MaxX = min(max(samples[middle].X, r.MinX), r.MaxX)
		high.MinX = low.MaxX
	} else {
		slices.SortFunc(samples, func(p, q geom.Point) int { return cmp.Or(cmp.Compare(p.Y, q.Y), cmp.Compare(p.X, q.X)) })
		low.MaxY = min(max(samples[middle].Y, r.MinY), r.MaxY)
		high.MinY = low.MaxY
	}
	t.cutByWork(low, samples[:middle], least)
	t.cutByWork(high, samples[middle:], least)
}

func (t *tiling) cutEvenly(r geom.Rect, samples []geom.Point, side int64) {
	columns, rows := (r.Width()+side-1)/side, (r.Height()+side-1)/side
	if max(columns, rows) <= 1 {
		t.tiles = append(t.tiles, tile{r, len(samples)})
		return
	}
	low, high := r, r
	if columns > rows {
		low.MaxX = r.MinX + int32(columns/2*side)
		high.MinX = low.MaxX
	} else {
		low.MaxY = r.MinY + int32(rows/2*side)
		high.MinY = low.MaxY
	}
	middle := 0
	for i, p := range samples {
		if low.ContainsPoint(p) {
			samples[i], samples[middle] = samples[middle], p
			middle++
		}
	}
	t.cutEvenly(low, samples[:middle], side)
	t.cutEvenly(high, samples[middle:], side)
}

// narrow shrinks each tile to the bounds of the windows in it, and drops those that have none.
func (t *tiling) narrow(windows []geom.Rect) {
	index, kept := dynbucket.Build(windows), t.tiles[:0]
	var hits []uint32
	for _, whole := range t.tiles {
		part := geom.Nowhere()
		hits = index.AppendSearch(hits[:0], whole.Rect)
		for _, i := range hits {
			part = part.Union(windows[i].Intersect(whole.Rect))
		}
		if !part.Empty() {
			kept = append(kept, tile{part, whole.weight})
		}
	}
	t.tiles = kept
}

// deal picks a run of tiles with an equal share of the work.
func (t *tiling) deal(shard, shards int) {
	total := 0
	for _, tile := range t.tiles {
		total += samplesPerTile*tile.weight + 1
	}
	before := 0
	for i, tile := range t.tiles {
		weight := samplesPerTile*tile.weight + 1
		switch dealtTo := int(float64(before+weight/2) / float64(total) * float64(shards)); {
		case dealtTo < shard:
			t.first, t.end = i+1, i+1
		case dealtTo == shard:
			t.end = i + 1
		}
		before += weight
	}
}
