package layout

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
)

// A Level is one conductor or cut of a stack, which lists them from the bottom up.
// Shapes that share a point are connected if they lie on one level, or on two that are next to each other.
type Level struct {
	Layers []Layer
	// Plates are the upper plates of capacitors, which lie just under this level. A shape
	// of this level that touches a plate is connected to that, and not to the level below.
	Plates []Layer
}

// Stack returns the levels of the process that the file's layers point to, from
// the gate up, or nil. The known processes are sky130, gf180mcu and sg13g2.
func (l *Layout) Stack() []Level {
	used := model.Unwrap(l).UsedLayers()
	p := process.Of(used)
	if p == nil {
		return nil
	}
	stack, highest := make([]Level, len(p.Wiring)), true
	for i, level := range slices.Backward(p.Wiring) {
		stack[i].Layers = publicLayers(level.Layers)
		if highest || !level.IfHighest {
			stack[i].Plates = publicLayers(level.Plates)
		}
		highest = highest && (level.Plates == nil || !slices.Contains(used, level.Layers[0]))
	}
	return stack
}

func publicLayers(inner []model.Layer) (layers []Layer) {
	for _, layer := range inner {
		layers = append(layers, Layer(layer))
	}
	return layers
}

// The most shapes in one net, and in one of a cell that expands to over 10^11 shapes.
const (
	largestNet         = 20_000_000
	largestNetWhenVast = 1_000_000
)

// Net yields every shape that the stack connects to the seeds, which are shapes that a query
// of c has found. The seeds come first, and then the others, by how many steps away they are.
//
// The net grows by one small window for each of its shapes, so the time follows the
// size of the net and not of the chip. Shapes of no area connect nothing, and
// copies of one shape that coincide are yielded once. An error is the last result.
func (c *Cell) Net(ctx context.Context, stack []Level, seeds ...Shape) iter.Seq2[Shape, error] {
	return untilError(func(yield func(Shape) bool) error {
		t := tracer{finder: newFinder(c, Query{}), probe: newFinder(c, Query{}), found: map[shapeKey]bool{}}
		defer t.release()
		defer t.probe.release()
		if err := t.plan(stack); err != nil {
			return err
		}
		for i := range seeds {
			if t.roles[seeds[i].Layer] == nil {
				return fmt.Errorf("layer %v is not in the stack", seeds[i].Layer)
			}
			t.add(&seeds[i])
		}
		return t.grow(ctx, yield)
	})
}

// A tracer grows a net, breadth first.
type tracer struct {
	*finder
	probe *finder // looks for plates while the other is at work
	roles map[Layer]*role
	found map[shapeKey]bool
	queue []Shape // found, and not yet grown from
}

// A role is a layer's place in the stack.
type role struct {
	level  int
	joins  model.LayerSet // the layers that its shapes may be connected to
	plates model.LayerSet // those under its level, or nil; nil for a plate itself
}

// A shapeKey tells the placed copies of shapes apart.
type shapeKey struct {
	own     *model.Shapes
	number  uint32
	bounds  geom.Rect
	outline uint64 // a hash, since a mirrored copy can have the same bounds
}

func keyOf(s *Shape) shapeKey {
	key := shapeKey{own: s.own, number: s.number, bounds: s.Bounds}
	for _, p := range s.points {
		const oddMultiplier = 0x9e3779b97f4a7c15
		key.outline = (key.outline ^ key.outline>>32 ^ uint64(uint32(p.X))<<32 ^ uint64(uint32(p.Y))) * oddMultiplier
	}
	return key
}

func (t *tracer) plan(stack []Level) (err error) {
	t.roles = map[Layer]*role{}
	assign := func(layers []Layer, r *role) {
		for _, layer := range layers {
			if t.roles[layer] != nil {
				err = fmt.Errorf("layer %v is in the stack twice", layer)
			}
			t.roles[layer] = r
		}
	}
	for i, level := range stack {
		joins := slices.Clone(level.Plates)
		for _, near := range stack[max(i-1, 0):min(i+2, len(stack))] {
			joins = append(joins, near.Layers...)
		}
		plates := layerSet(t.top.Layout, level.Plates)
		if !slices.Contains(plates, true) {
			plates = nil
		}
		assign(level.Layers, &role{i, layerSet(t.top.Layout, joins), plates})
		assign(level.Plates, &role{i, layerSet(t.top.Layout, slices.Concat(level.Layers, level.Plates)), nil})
	}
	return err
}

func (t *tracer) add(s *Shape) {
	if key := keyOf(s); !t.found[key] && s.hasArea() {
		t.found[key], t.queue = true, append(t.queue, *s)
	}
}

func (t *tracer) grow(ctx context.Context, yield func(Shape) bool) (err error) {
	most := largestNet
	if t.top.Vast() {
		most = largestNetWhenVast
	}
	for len(t.queue) > 0 && yield(t.queue[0]) {
		from := t.queue[0]
		t.queue, t.Window, t.walker.Layers = t.queue[1:], from.Bounds, t.roles[from.Layer].joins
		searchErr := t.search(ctx, func(*model.Instance) bool {
			if t.found[keyOf(&t.shape)] || !from.touches(&t.shape) {
				return true
			}
			var parted bool
			parted, err = t.partedByPlate(ctx, &from, &t.shape)
			if !parted {
				t.add(&t.shape)
			}
			if len(t.found) > most {
				err = fmt.Errorf("the net has over %d shapes; trace it in a smaller cell, or through fewer layers", most)
			}
			return err == nil
		})
		if err != nil {
			return err
		}
		if searchErr != nil {
			return searchErr
		}
	}
	return nil
}

// partedByPlate reports whether two shapes lie on different levels, and the upper one lands on a plate.
func (t *tracer) partedByPlate(ctx context.Context, upper, lower *Shape) (parted bool, err error) {
	if t.roles[upper.Layer].level < t.roles[lower.Layer].level {
		upper, lower = lower, upper
	}
	r := t.roles[upper.Layer]
	if r.plates == nil || r.level == t.roles[lower.Layer].level {
		return false, nil
	}
	t.probe.Window, t.probe.walker.Layers = upper.Bounds, r.plates
	err = t.probe.search(ctx, func(*model.Instance) bool {
		parted = t.probe.shape.hasArea() && upper.touches(&t.probe.shape)
		return !parted
	})
	return parted, err
}
