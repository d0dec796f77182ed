package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/model"
)

// An Editor changes a layout, from one goroutine. The layout that it began with, and each one that it has
// given out, stay as they were, and any goroutine may read them meanwhile. A call that fails changes nothing.
//
// An edit takes microseconds, however large the layout. A few take time for each placement of the cells concerned: one that
// takes something from the border of a cell, and one that changes the size of a cell that is placed. The first use of a layer
// takes time for each cell.
type Editor struct{ now *model.Snapshot }

// A Snapshot is a state of an edited layout. It costs nothing to take, and shares all that later edits leave alone.
type Snapshot struct{ state *model.Snapshot }

// ErrNoElement says that an [ID] names nothing in the layout as it now is.
var ErrNoElement = model.ErrNoElement

// NewEditor returns an editor that begins with l, which must stay open. For nil it begins with
// no cells, and a database unit of 0.001 micrometres; a [Builder] can make such a layout with another unit.
func NewEditor(l *Layout) *Editor {
	return &Editor{cmp.Or(model.Unwrap(l), model.Empty(defaultUnit)).Snapshot()}
}

// Layout returns the layout as it now is. The first call after an edit takes a moment for each cell.
func (e *Editor) Layout() *Layout { return e.Snapshot().Layout() }

// Snapshot returns the present state.
func (e *Editor) Snapshot() Snapshot { return Snapshot{e.state()} }

// Restore goes back, or forward, to a state. That is how to undo and redo.
func (e *Editor) Restore(s Snapshot) { e.now = s.state }

// Layout returns the layout in that state.
func (s Snapshot) Layout() *Layout { return (*Layout)((&Editor{s.state}).state().Layout().Handle()) }

// state makes the zero Editor, and the zero Snapshot, those of an empty layout.
func (e *Editor) state() *model.Snapshot {
	if e.now == nil {
		e.now = NewEditor(nil).now
	}
	return e.now
}

func (e *Editor) edit(change func(*model.Edit) error) error {
	next, err := e.state().Edit(change)
	if err == nil {
		e.now = next
	}
	return err
}

// AddCell adds an empty cell.
func (e *Editor) AddCell(name string) error {
	return e.edit(func(edit *model.Edit) error { return edit.AddCell(name) })
}

// A Mapping says what becomes of the names and the layers of cells that are taken. The zero Mapping keeps them.
type Mapping struct {
	Name  func(string) string               // nil keeps the names
	Layer func(Layer) (to Layer, keep bool) // nil keeps the layers
}

// Take adds cells of one other layout, and all the cells below them, with their labels and properties. It places none of them.
// It is an error if a name is in use, so take cells that have a child in common with one call. The database units must be equal.
func (e *Editor) Take(m Mapping, cells ...*Cell) error {
	inner := make([]*model.Cell, len(cells))
	for i, c := range cells {
		inner[i] = model.Unwrap(c)
		if c == nil || inner[i].Layout == nil || inner[i].Layout != inner[0].Layout {
			return errors.New("the cells to take must all belong to one layout")
		}
	}
	if len(cells) == 0 {
		return nil
	}
	mapping := model.Mapping{Name: m.Name}
	if m.Layer != nil {
		mapping.Layer = func(from model.Layer) (model.Layer, bool) {
			to, keep := m.Layer(Layer(from))
			return model.Layer(to), keep
		}
	}
	return e.edit(func(edit *model.Edit) error { return edit.Take(inner, mapping) })
}

// AddBox draws a rectangle in a cell.
func (e *Editor) AddBox(cell string, layer Layer, r geom.Rect, properties ...Property) (ID, error) {
	return e.draw(cell, layer, properties, func(d *model.LayerDraft) error {
		if r.Empty() {
			return fmt.Errorf("the box %v is empty", r)
		}
		d.Box(r)
		return nil
	})
}

// AddPolygon draws a polygon. Its holes must lie within the outline, and must not overlap. As layout files
// know no holes, each is joined to the outline by a cut of no width, and queries give that one outline.
func (e *Editor) AddPolygon(cell string, layer Layer, outline geom.Polygon, holes []geom.Polygon, properties ...Property) (ID, error) {
	return e.draw(cell, layer, properties, func(d *model.LayerDraft) error {
		ring, err := joinedRing(outline, holes)
		d.Polygon(ring)
		return err
	})
}

// AddPath draws a wire.
func (e *Editor) AddPath(cell string, layer Layer, p geom.Path, properties ...Property) (ID, error) {
	return e.draw(cell, layer, properties, func(d *model.LayerDraft) error {
		switch {
		case len(p.Spine) == 0:
			return errors.New("a path has no points")
		case p.Width < 0:
			return fmt.Errorf("a path has a width of %d", p.Width)
		case !d.Path(p):
			return errkind.Newf(ErrOutOfRange, "a path leaves the range of 32-bit coordinates")
		case d.Mark() == model.Mark{}:
			return errors.New("a path has no outline")
		}
		return nil
	})
}

// AddLabel writes a text at a point.
func (e *Editor) AddLabel(cell string, layer Layer, text string, at geom.Point, properties ...Property) (ID, error) {
	return e.draw(cell, layer, properties, func(d *model.LayerDraft) error {
		d.Label([]byte(text), at)
		return nil
	})
}

func (e *Editor) draw(cell string, layer Layer, properties []Property, draw func(*model.LayerDraft) error) (ID, error) {
	return e.add(cell, properties, func(edit *model.Edit, a model.Annotation) (model.Key, error) {
		var d model.LayerDraft
		if err := draw(&d); err != nil {
			return model.Key{}, err
		}
		d.Annotate(model.Mark{}, a)
		return edit.Draw(cell, model.Layer(layer), &d)
	})
}

// Place puts one copy of a child into a cell.
func (e *Editor) Place(cell, child string, t geom.Transform, properties ...Property) (ID, error) {
	return e.PlaceArray(cell, child, t, Array{Columns: 1, Rows: 1}, properties...)
}

// PlaceArray puts an array of copies into a cell, the first of them under t.
func (e *Editor) PlaceArray(cell, child string, t geom.Transform, a Array, properties ...Property) (ID, error) {
	return e.add(cell, properties, func(edit *model.Edit, annotation model.Annotation) (model.Key, error) {
		array, err := checkedArray(child, t, a)
		if err != nil {
			return model.Key{}, err
		}
		return edit.Place(cell, child, t, array, annotation)
	})
}

func (e *Editor) add(cell string, properties []Property, add func(*model.Edit, model.Annotation) (model.Key, error)) (id ID, err error) {
	a, err := annotationOf(properties)
	if err == nil {
		err = e.edit(func(edit *model.Edit) (err error) {
			id.key, err = add(edit, a)
			return err
		})
	}
	if err != nil {
		return ID{}, fmt.Errorf("cell %q: %w", cell, err)
	}
	return id, nil
}

func annotationOf(properties []Property) (a model.Annotation, err error) {
	for _, p := range properties {
		values := slices.Clone(p.Values)
		for i, value := range values {
			switch value := value.(type) {
			case string, int64, uint64, float64:
			case int:
				values[i] = int64(value)
			default:
				return nil, fmt.Errorf("property %q has a value of type %T; use a string, an int, int64, uint64 or float64", p.Name, value)
			}
		}
		a = a.AppendProperty(model.Property{Name: p.Name, Values: values})
	}
	return a, nil
}

// Move applies a transform to shapes, labels and placements, each in its own cell's coordinates. An ID that is given twice counts once.
// A path that is magnified or turned to a slant becomes a polygon.
func (e *Editor) Move(by geom.Transform, ids ...ID) error {
	if !(by.Magnification() > 0) {
		return fmt.Errorf("nothing can be magnified by %g", by.Magnification())
	}
	return e.each(ids, func(edit *model.Edit, key model.Key) error { return edit.Move(key, by) })
}

// Delete removes shapes, labels and placements. An ID that is given twice counts once.
func (e *Editor) Delete(ids ...ID) error { return e.each(ids, (*model.Edit).Delete) }

func (e *Editor) each(ids []ID, change func(*model.Edit, model.Key) error) error {
	if len(ids) == 0 {
		return nil
	}
	return e.edit(func(edit *model.Edit) error {
		done := make(map[ID]bool, len(ids))
		for i, id := range ids {
			if done[id] {
				continue
			}
			done[id] = true
			if err := change(edit, id.key); err != nil {
				return fmt.Errorf("element %d of %d: %w", i+1, len(ids), err)
			}
		}
		return nil
	})
}
