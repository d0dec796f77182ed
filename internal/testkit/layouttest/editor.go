package layouttest

import (
	"math/rand/v2"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// An Editing makes small random edits to a cell and those below it, and undoes some.
type Editing struct {
	Top *layout.Cell // as it now is

	t       testing.TB
	rng     *rand.Rand
	editor  *layout.Editor
	extent  geom.Rect
	earlier []layout.Snapshot
}

// NewEditing draws a wide frame on layer 99/0 around a cell, so that few edits change its extent.
func NewEditing(t testing.TB, top *layout.Cell, seed uint64) *Editing {
	e := &Editing{Top: top, t: t, rng: rand.New(rand.NewPCG(seed, 2)), editor: layout.NewEditor(top.Layout()), extent: top.Extent()}
	_, err := e.editor.AddBox(top.Name(), layout.Layer{Number: 99}, e.extent.Grow(e.extent.Width()/4))
	e.settle(err)
	return e
}

// Edit draws, moves or deletes something, or goes back to an earlier state.
func (e *Editing) Edit() {
	e.earlier = append(e.earlier, e.editor.Snapshot())
	cell, cells := e.Top, e.Top.Layout().Cells()
	if other := cells[e.rng.IntN(len(cells))]; e.rng.IntN(3) == 0 && !other.Extent().Empty() {
		cell = other
	}
	within := cell.Extent().Intersect(e.extent).Union(geom.Rect{})
	x, y := within.MinX+int32(e.rng.Int64N(within.Width()+1)), within.MinY+int32(e.rng.Int64N(within.Height()+1))
	length := func() int32 { return 1 + e.rng.Int32N(1+int32(within.Width()>>(2+e.rng.IntN(4)))) }
	box, layers := geom.Rect{MinX: x, MinY: y, MaxX: x + length(), MaxY: y + length()}, e.Top.Layout().Layers()
	layers = layers[:len(layers)-1]
	var err error
	switch ids := e.some(cell, box, layers); e.rng.IntN(7) {
	case 0:
		e.editor.Restore(e.earlier[e.rng.IntN(len(e.earlier))])
	case 1, 2:
		err = e.editor.Delete(ids...)
	case 3, 4:
		err = e.editor.Move(geom.Transform{}.Moved(e.rng.Int64N(21)-10, e.rng.Int64N(21)-10), ids...)
	default:
		_, err = e.editor.AddBox(cell.Name(), layers[e.rng.IntN(len(layers))], box)
	}
	e.settle(err)
}

// some returns a few of a cell's own shapes and labels in a window, or one of its placements.
func (e *Editing) some(cell *layout.Cell, window geom.Rect, layers []layout.Layer) (ids []layout.ID) {
	for shape, err := range cell.Search(e.t.Context(), layout.Query{Window: window, Layers: layers, Own: true}) {
		e.check(err)
		ids = append(ids, shape.ID())
	}
	for label, err := range cell.OwnLabels(e.t.Context(), window) {
		e.check(err)
		ids = append(ids, label.ID())
	}
	for placement, err := range cell.Placements(e.t.Context(), window) {
		e.check(err)
		if e.rng.IntN(3) == 0 {
			return []layout.ID{placement.ID}
		}
	}
	e.rng.Shuffle(len(ids), func(i, k int) { ids[i], ids[k] = ids[k], ids[i] })
	return ids[:min(len(ids), 3)]
}

func (e *Editing) settle(err error) {
	e.check(err)
	e.Top, err = e.editor.Layout().Top(e.Top.Name())
	e.check(err)
}

func (e *Editing) check(err error) {
	if err != nil {
		e.t.Fatal(err)
	}
}
