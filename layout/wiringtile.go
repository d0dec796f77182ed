package layout

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
)

// A tile is a rectangle of the wiring. Once it is open it has two halves, or else all the pieces that touch it.
// Neighbours share their border.
type tile struct {
	window   geom.Rect
	expected uint64 // about how many shapes touch it
	isOpen   bool

	halves []tile

	sheets   []sheet // by group
	sources  []source
	outlines []geom.Polygon
	parts    []part
}

// usualTile is how many shapes a tile should hold. Only tests change it.
var usualTile uint64 = 4096

const (
	crowded  = 8   // times the usual: a tile is halved after all if so many shapes begin in it
	doubtful = 256 // times the usual: such a guess is checked, lest empty space be cut into millions of tiles
	tileCost = 32  // what an empty tile counts for, in pieces
)

// A sheet is the pieces of one group in a tile.
type sheet struct {
	pieces []piece
	index  *dynbucket.Index // nil until it is needed
}

func (s *sheet) appendNear(hits []uint32, window geom.Rect) []uint32 {
	if s.indexed() != nil {
		return s.index.AppendSearch(hits, window)
	}
	for i := range s.pieces {
		if s.pieces[i].bounds.Touches(window) {
			hits = append(hits, uint32(i))
		}
	}
	return hits
}

// indexed returns nil if the pieces are so few that a scan is quicker.
func (s *sheet) indexed() *dynbucket.Index {
	if s.index == nil && len(s.pieces) > 24 {
		bounds := make([]geom.Rect, len(s.pieces))
		for i := range bounds {
			bounds[i] = s.pieces[i].bounds
		}
		s.index = dynbucket.Build(bounds)
	}
	return s.index
}

// open halves or fills a tile. Goroutines may open different tiles at once.
func (w *wiring) open(ctx context.Context, t *tile) (err error) {
	if t.isOpen {
		return nil
	}
	usual, trusted := w.usual(), doubtful*usualTile
	if w.gradual { // a count of half the chip would cost more than most nets
		trusted *= doubtful
	}
	if t.expected > trusted && t != &w.root {
		t.expected, err = w.top.Count(ctx, Query{Window: t.window, Layers: w.layers})
		if err != nil {
			return err
		}
	}
	if len(w.layers) > 0 && (t.expected <= usual || !t.canHalve()) {
		err = w.fill(ctx, t, crowded*usual)
	}
	if err == nil && t.expected > usual && t.canHalve() {
		t.halve()
	}
	t.isOpen = err == nil
	return err
}

// usual returns how many shapes the next tile should hold.
func (w *wiring) usual() uint64 {
	const first, shareOfHeld = 32, 64
	if w.gradual {
		return min(usualTile, first+uint64(w.held.Load())/shareOfHeld)
	}
	return usualTile
}

func (t *tile) canHalve() bool { return max(t.window.Width(), t.window.Height()) > 2 }

func (t *tile) halve() {
	low, high := t.window, t.window
	if t.window.Width() > t.window.Height() {
		low.MaxX = int32(int64(low.MinX) + low.Width()/2)
		high.MinX = low.MaxX
	} else {
		low.MaxY = int32(int64(low.MinY) + low.Height()/2)
		high.MinY = low.MaxY
	}
	t.halves = []tile{{window: low, expected: t.expected / 2}, {window: high, expected: t.expected / 2}}
}

// openAll opens all tiles, on all cores.
func (w *wiring) openAll(ctx context.Context) error {
	for tiles := []*tile{&w.root}; tiles != nil; {
		workers, ctx := errgroup.WithContext(ctx)
		workers.SetLimit(runtime.GOMAXPROCS(0))
		for _, t := range tiles {
			workers.Go(func() error { return w.open(ctx, t) })
		}
		if err := workers.Wait(); err != nil {
			return err
		}
		var halves []*tile
		for _, t := range tiles {
			for i := range t.halves {
				halves = append(halves, &t.halves[i])
			}
		}
		tiles = halves
	}
	return nil
}

// drafts are tiles whose lists have room to grow, and are copied when they are complete.
var drafts = sync.Pool{New: func() any { return new(tile) }}

// fill gives a tile its pieces. If more than most begin in it, it raises what is expected instead.
func (w *wiring) fill(ctx context.Context, t *tile, most uint64) error {
	f, draft := newFinder(w.top, Query{Window: t.window, Layers: w.layers}), drafts.Get().(*tile)
	defer f.release()
	defer drafts.Put(draft)
	defer draft.empty()
	draft.window, draft.sheets = t.window, slices.Grow(draft.sheets[:0], len(w.groups))[:len(w.groups)]
	count, begun, room, g := int64(tileCost), uint64(0), w.most-w.held.Load(), 0
	err := f.search(ctx, func(*model.Instance) bool {
		s := &f.shape
		from := source{s.Layer, s.Cell, s.drawnAs}
		from.number = 0
		if len(draft.sources) == 0 || draft.sources[len(draft.sources)-1] != from {
			draft.sources, g = append(draft.sources, from), w.groupOf[s.Layer]
		}
		if s.hasArea() {
			draft.add(g, s)
		}
		if t.window.ContainsPoint(s.Bounds.Min()) && t.canHalve() {
			begun++
		}
		count++
		return begun <= most && count <= room
	})
	switch {
	case err != nil:
		return err
	case begun > most:
		t.expected = most
		return nil
	case w.held.Add(count) > w.most:
		return fmt.Errorf("the nets run among over %s shapes, which is %w", text.Number(w.most), errTooMuchWiring)
	}
	t.sources, t.outlines, t.sheets = slices.Clone(draft.sources), slices.Clone(draft.outlines), make([]sheet, len(w.groups))
	for i := range t.sheets {
		t.sheets[i].pieces = slices.Clone(draft.sheets[i].pieces)
		if err := w.applyDevices(ctx, t, i); err != nil {
			return err
		}
	}
	return nil
}

// empty keeps only the room in a tile's lists.
func (t *tile) empty() {
	clear(t.sources)
	clear(t.outlines)
	t.sources, t.outlines = t.sources[:0], t.outlines[:0]
	for i := range t.sheets {
		t.sheets[i].pieces = t.sheets[i].pieces[:0]
	}
}

// add adds a shape of the last source.
func (t *tile) add(group int, s *Shape) {
	p := piece{bounds: s.Bounds, from: uint32(len(t.sources) - 1), number: s.number, group: uint32(group), kind: s.Kind}
	if s.points != nil {
		p.detail, p.form, t.outlines = uint32(len(t.outlines)), outlined, append(t.outlines, s.points)
		if len(s.points) == 4 && s.points.IsRect() {
			p.form = outlinedBox
		}
	}
	t.sheets[group].pieces = append(t.sheets[group].pieces, p)
}

// applyDevices cuts a sheet's pieces at resistors, and notes those that land on plates.
// It looks along the whole of each piece, so that all tiles agree on it.
func (w *wiring) applyDevices(ctx context.Context, t *tile, group int) error {
	sheet := &t.sheets[group]
	resistors, err := w.shapesOver(ctx, sheet, w.groups[group].resistors)
	if err != nil {
		return err
	}
	if resistors != nil {
		var pieces []piece
		for i := range sheet.pieces {
			pieces = t.appendParts(pieces, &sheet.pieces[i], resistors)
		}
		sheet.pieces = pieces
	}
	plates, err := w.shapesOver(ctx, sheet, w.groups[group].plates)
	for i := 0; plates != nil && i < len(sheet.pieces); i++ {
		p := pieceRef{t, &sheet.pieces[i]}
		for k := 0; k < len(plates) && !p.onPlate; k++ {
			p.onPlate = p.touchesShape(&plates[k])
		}
	}
	return err
}

// shapesOver returns the shapes on some layers that have area, and may touch a sheet's pieces.
func (w *wiring) shapesOver(ctx context.Context, sheet *sheet, layers []Layer) (shapes []Shape, err error) {
	if len(sheet.pieces) == 0 || !slices.Contains(layerSet(model.Unwrap(w.top).Layout, layers), true) {
		return nil, nil
	}
	window := geom.Nowhere()
	for i := range sheet.pieces {
		window = window.Union(sheet.pieces[i].bounds)
	}
	for s, err := range w.top.Search(ctx, Query{Window: window, Layers: layers}) {
		if err != nil {
			return nil, err
		}
		if s.hasArea() {
			shapes = append(shapes, s)
		}
	}
	return shapes, nil
}

// appendParts appends what some resistors leave of a piece.
func (t *tile) appendParts(pieces []piece, p *piece, resistors []Shape) []piece {
	whole := pieceRef{t, p}.shape()
	var over []geom.Polygon
	for i := range resistors {
		if r := &resistors[i]; r.Bounds.Overlaps(whole.Bounds) && r.touches(&whole) {
			over = append(over, r.AppendOutline(nil))
		}
	}
	if over == nil {
		return append(pieces, *p)
	}
	for number, slabs := range connected(slabsOutside(whole.AppendOutline(nil), over)) {
		cut := *p
		cut.form, cut.detail, cut.bounds = parted, uint32(len(t.parts)), geom.Nowhere()
		for i := range slabs {
			cut.bounds = cut.bounds.Union(slabs[i].Bounds)
		}
		pieces, t.parts = append(pieces, cut), append(t.parts, part{whole, number, slabs})
	}
	return pieces
}
