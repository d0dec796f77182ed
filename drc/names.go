package drc

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// name gives the markers that were kept their Instance and their Nets, if the options ask for that.
func (r *run) name(ctx context.Context, deck *Deck) error {
	if r.NamesFrom == nil || r.outcome.Violations() == 0 {
		return nil
	}
	whole, err := r.NamesFrom()
	if whole == nil || err != nil {
		return err
	}
	top, err := whole.Top(r.tops[0].Name)
	if err != nil {
		return err
	}
	layers := make([][]layout.Layer, len(r.rules))
	for i, ids := range r.layers {
		for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
			layers[i] = append(layers[i], layout.Layer(r.tops[0].Layout.Layers[id]))
		}
	}
	group, ctx := r.workers(ctx)
	group.Go(func() error { return r.nameNets(ctx, top, deck, layers) })
	r.nameInstances(ctx, group, model.Unwrap(top), layers)
	return group.Wait()
}

func (r *run) nameInstances(ctx context.Context, group *errgroup.Group, top *model.Cell, layers [][]layout.Layer) {
	if !top.Layout.HasInstanceNames() {
		return
	}
	outlines := new(outlineTrees)
	for i, rule := range r.outcome.Rules {
		var ids []model.LayerID
		for _, layer := range layers[i] {
			if id, found := top.Layout.LayerID(model.Layer(layer)); found {
				ids = append(ids, id)
			}
		}
		for markers := range slices.Chunk(rule.Markers, markersPerJob) {
			group.Go(func() error {
				f := newCellFinder(top, ids, outlines)
				for k := range markers {
					if err := f.nameInstance(ctx, &markers[k]); err != nil {
						return err
					}
				}
				return nil
			})
		}
	}
}

// nameInstance finds the named placements that have shapes of the rule at a marker, and hold all of it; or if none does, a
// part of it. The marker's instance is the lowest that is above them all. So a wire that runs too close to a pin names the pin's.
func (f *cellFinder) nameInstance(ctx context.Context, m *Marker) error {
	const hugeOutline = 4096 // such as a power net's, which belongs to no one instance
	if m.Quantity == Density || len(m.Points) > hugeOutline {
		return nil
	}
	bounds := m.Bounds()
	for _, holdsAll := range []bool{true, false} {
		var shared []string
		err := f.Walk(ctx, f.top, bounds, func(in *model.Instance) model.Next {
			if in.Depth == 0 {
				return model.Descend
			}
			if holdsAll && !in.Cell.Extent.Contains(m.boundsInCell(in.Transform)) {
				return model.Skip
			}
			if !f.hasShapes(in, m.Kind == LabelMarker) || m.Kind == PolygonMarker && !f.meets(in, m.Points) {
				return model.Descend
			}
			shared = sharedStart(shared, in.Names())
			if shared != nil && len(shared) == 0 {
				return model.Stop
			}
			return model.Descend
		})
		if shared != nil || err != nil {
			m.Instance = model.JoinNames(shared)
			return err
		}
	}
	return nil
}

// meets reports whether the bounds of one of an instance's own shapes touch an outline. Those
// of a bent wire hold many cells that it does not touch.
func (f *cellFinder) meets(in *model.Instance, outline geom.Polygon) bool {
	for _, id := range f.layers {
		layer := in.Cell.Layer(id)
		if layer == nil || layer.Own() == nil {
			continue
		}
		f.hits = f.top.Layout.AppendShapes(f.hits[:0], layer.Own(), in.Window)
		for _, i := range f.hits {
			if bounds, _ := in.Transform.Bounds(layer.Own().Bounds[i]); outline.Touches(bounds) {
				return true
			}
		}
	}
	return false
}

// sharedStart returns the names that two lists begin with. A nil list has no say.
func sharedStart(a, b []string) []string {
	if a == nil || b == nil {
		return append(a, b...)
	}
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:n]
}

func (r *run) nameNets(ctx context.Context, top *layout.Cell, deck *Deck, layers [][]layout.Layer) error {
	known := top.Layout().Stack()
	if known == nil {
		known = top.Layout().StackFor(deck.Layers())
	}
	namer, err := top.NetNamer(known)
	for i, markers := range worthNaming(r.outcome.Rules) {
		if known == nil && markers != nil && err == nil {
			stack := top.Layout().StackFor(r.outcome.Rules[i].Layers)
			if stack == nil {
				stack = stackOf(&r.rules[i], layers[i])
			}
			namer, err = top.NetNamer(stack)
		}
		for k := 0; k < len(markers) && err == nil; k++ {
			markers[k].Nets, err = netsOf(ctx, namer, markers[k], layers[i])
		}
	}
	return err
}

// netsOf returns the names of the nets at a marker's first vertices. Those lie on the shapes that
// made it, to within a rounding, while other nets may pass through its bounds or its holes.
func netsOf(ctx context.Context, namer *layout.NetNamer, m *Marker, layers []layout.Layer) (nets []string, err error) {
	const vertices = 8
	for _, p := range m.Points[:min(len(m.Points), vertices)] {
		names, err := namer.Names(ctx, geom.RectOf(p, p).Grow(1), layers...)
		if err != nil {
			return nil, err
		}
		nets = append(nets, names...)
	}
	slices.Sort(nets)
	return slices.Compact(nets), nil
}

// Following a net costs far more than finding a marker, so only this many markers of a run get their nets, or this many of each rule.
const (
	namedInRun  = 2000
	namedInRule = 20
)

// worthNaming returns, by rule, the markers that get their nets: its worst, and the worst in each cell.
// Those of a whole run are among those of its shards.
func worthNaming(rules []RuleOutcome) [][]*Marker {
	violated := 0
	for i := range rules {
		violated += int(min(rules[i].Count, 1))
	}
	chosen, share := make([][]*Marker, len(rules)), max(namedInRun/max(violated, 1), namedInRule)
	for i := range rules {
		type ranked struct {
			shortfall float64
			position  int
		}
		markers := rules[i].Markers
		order := make([]ranked, len(markers))
		for k := range markers {
			order[k] = ranked{markers[k].shortfall(), k}
		}
		slices.SortFunc(order, func(a, b ranked) int {
			return cmp.Or(cmp.Compare(b.shortfall, a.shortfall), cmp.Compare(a.position, b.position))
		})
		cells := map[string]bool{}
		for rank, next := range order {
			if m := &markers[next.position]; m.Quantity != Density && (rank < share || !cells[m.Cell]) {
				chosen[i], cells[m.Cell] = append(chosen[i], m), true
			}
		}
	}
	return chosen
}

// keepNetsOfWhole takes from merged shards the nets that a whole run would not have named.
func keepNetsOfWhole(rules []RuleOutcome) {
	for i, markers := range worthNaming(rules) {
		nets := make([][]string, len(markers))
		for k, m := range markers {
			nets[k] = m.Nets
		}
		for k := range rules[i].Markers {
			rules[i].Markers[k].Nets = nil
		}
		for k, m := range markers {
			m.Nets = nets[k]
		}
	}
}

// stackOf returns a stack for a rule of an unknown process: the layers that the deck connects, in that order, and then the
// rule's others. An empty level parts two that the deck does not connect, so the stack joins nothing that it should not.
func stackOf(rule *Rule, layers []layout.Layer) (stack []layout.Level) {
	var taken []layout.Layer
	add := func(layer layout.Layer, joinsLast bool) {
		if slices.Contains(taken, layer) {
			return
		}
		if !joinsLast {
			stack = append(stack, layout.Level{})
		}
		stack, taken = append(stack, layout.Level{Layers: []layout.Layer{layer}}), append(taken, layer)
	}
	op.Walk(expressions([]Rule{*rule}), false, func(e *op.Expr) {
		netter, _ := e.Args["netter"].(op.Netter)
		for link := range slices.Chunk(netter.Linked(), 2) {
			a, b := drawnLayer(link[0]), drawnLayer(link[1])
			if a == nil || b == nil {
				continue
			}
			if slices.Contains(taken, *b) {
				a, b = b, a
			}
			add(*a, false)
			add(*b, taken[len(taken)-1] == *a)
		}
	})
	for _, layer := range layers {
		add(layer, false)
	}
	return stack
}

// drawnLayer returns the one layer whose polygons e is, or nil.
func drawnLayer(e *op.Expr) *layout.Layer {
	for e.Op.Name == "merged" && e.Number("overlap_count") <= 1 {
		e = e.Receiver
	}
	if _, layers := e.Reads(); len(layers) == 1 && e.Kind == shape.Polygons {
		return new(layout.Layer(layers[0]))
	}
	return nil
}
