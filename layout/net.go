package layout

import (
	"context"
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
	// Resistors mark where the level's shapes are resistors. What lies under them does not conduct.
	Resistors []Layer
}

// Stack returns the levels of the process that the file's layers point to, from
// the gate up, or nil. The known processes are sky130, gf180mcu and sg13g2.
func (l *Layout) Stack() []Level { return l.stackOf(process.Of(model.Unwrap(l).UsedLayers())) }

// StackFor is [Layout.Stack] for the process that some layers point to, such as those that a deck reads.
// A small cell may have too few of its own to tell.
func (l *Layout) StackFor(layers []Layer) []Level {
	inner := make([]model.Layer, len(layers))
	for i, layer := range layers {
		inner[i] = model.Layer(layer)
	}
	return l.stackOf(process.Of(inner))
}

func (l *Layout) stackOf(p *process.Process) []Level {
	if p == nil {
		return nil
	}
	used := model.Unwrap(l).UsedLayers()
	stack, highest := make([]Level, len(p.Wiring)), true
	for i, level := range slices.Backward(p.Wiring) {
		stack[i].Layers, stack[i].Resistors = publicLayers(level.Layers), publicLayers(level.Resistors)
		isUsed := slices.Contains(used, level.Layers[0])
		if highest && isUsed || !level.IfHighest {
			stack[i].Plates = publicLayers(level.Plates)
		}
		highest = highest && (level.Plates == nil || !isUsed)
	}
	return stack
}

func publicLayers(inner []model.Layer) (layers []Layer) {
	for _, layer := range inner {
		layers = append(layers, Layer(layer))
	}
	return layers
}

// Net yields every shape that the stack connects to the seeds, which are shapes that a query
// of c has found. The seeds come first, and then the others, by how many steps away they are.
//
// Only the surroundings of the net are read, so the time follows its size and not the chip's. Shapes of
// no area connect nothing, and copies of one shape that coincide are yielded once. An error is the last result.
//
// A shape that runs through a resistor is yielded whole, but the net ends there. If such a shape
// is a seed, the net starts on all its parts, or on that under the point if [Cell.At] found it.
func (c *Cell) Net(ctx context.Context, stack []Level, seeds ...Shape) iter.Seq2[Shape, error] {
	return untilError(func(yield func(Shape) bool) error {
		f, err := c.floodFrom(ctx, stack, seeds)
		if err != nil {
			return err
		}
		yielded := map[shapeKey]bool{}
		for next := 0; next < len(f.steps); next++ {
			s := f.steps[next].shape()
			key := keyOf(&s)
			if !yielded[key] && !yield(s) {
				return nil
			}
			yielded[key] = true
			if err := f.grow(ctx, next); err != nil {
				return err
			}
		}
		return nil
	})
}

// NetLabels returns, sorted, the texts of c's own labels on all that [Cell.Net] yields. They count as for [Cell.Shorts].
func (c *Cell) NetLabels(ctx context.Context, stack []Level, seeds ...Shape) ([]string, error) {
	f, err := c.floodFrom(ctx, stack, seeds)
	if err != nil {
		return nil, err
	}
	labels, err := f.labels(ctx, geom.Everywhere())
	if err != nil || labels == nil {
		return nil, err
	}
	if err := f.finish(ctx); err != nil {
		return nil, err
	}
	return f.textsReached(ctx, labels)
}

func (c *Cell) floodFrom(ctx context.Context, stack []Level, seeds []Shape) (*flood, error) {
	w, err := newWiring(c, stack)
	if err != nil {
		return nil, err
	}
	w.gradual = true
	f := w.newFlood()
	for i := 0; i < len(seeds) && err == nil; i++ {
		err = w.piecesOf(ctx, &seeds[i], f.start)
	}
	return f, err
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
