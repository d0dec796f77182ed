package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/layq/layq/geom"
)

// A Mapping says what becomes of the names and layers of cells that are copied. A nil function changes nothing.
type Mapping struct {
	Name  func(string) string
	Layer func(Layer) (to Layer, keep bool)
}

func (m Mapping) name(of *Cell) string {
	if m.Name == nil {
		return of.Name
	}
	return m.Name(of.Name)
}

func (m Mapping) layer(layer Layer) (Layer, bool) {
	if m.Layer == nil {
		return layer, true
	}
	return m.Layer(layer)
}

// Take adds some cells of one other layout, and all that they place.
func (e *Edit) Take(cells []*Cell, m Mapping) error {
	from := cells[0].Layout
	if ratio := from.Unit / e.base.Unit; ratio < 1-1e-9 || ratio > 1+1e-9 {
		return fmt.Errorf("the cells have a database unit of %g um, and this layout one of %g um", from.Unit, e.base.Unit)
	}
	taken, err := from.copyOf(cells, m)
	if err != nil {
		return err
	}
	for _, c := range taken.named {
		if err := e.checkFree(c.Name); err != nil {
			return fmt.Errorf("%w; rename the one that is taken", err)
		}
	}
	if err := e.close(); err != nil {
		return err
	}
	e.addLayers(taken.Layers)
	l, first := e.base, e.count
	l.renumberLayers(taken.Cells, taken.Layers)
	for _, c := range taken.Cells {
		for i := range c.placements.Len() {
			c.placements.list[i].cell += uint32(first)
		}
		l.addCell(c)
	}
	l.named, e.count = append(l.named, taken.named...), len(l.Cells)
	slices.SortFunc(l.named, compareNames)
	l.LayerNames = joinLayerNames(l.LayerNames, from.LayerNames, m)
	e.countUses(taken.Cells)
	return nil
}

func joinLayerNames(own, taken map[Layer][]string, m Mapping) map[Layer][]string {
	all := map[Layer][]string{}
	for _, layer := range slices.SortedFunc(maps.Keys(taken), Layer.Compare) {
		if to, keep := m.layer(layer); keep && to == layer {
			all[to] = taken[layer]
		}
	}
	maps.Copy(all, own)
	return all
}

// Packed returns l as a reader would give it: with flat lists, and its cells in order. That is l itself unless it was edited.
func (l *Layout) Packed() (*Layout, error) {
	if l.snapshot == nil {
		return l, nil
	}
	packed, err := l.copyOf(l.named, Mapping{})
	if err == nil {
		packed.Header = l.Header
	}
	return packed, err
}

// copyOf returns a layout of some cells and all that they place. It shares their shapes where it can.
func (l *Layout) copyOf(cells []*Cell, m Mapping) (*Layout, error) {
	var b Builder
	var all []*Cell
	seen, refs := map[*Cell]bool{}, make([]Ref, len(l.Cells))
	for _, c := range cells {
		if !seen[c] {
			all = c.appendChildrenFirst(all, seen)
		}
	}
	for _, c := range all {
		if c.Inline {
			refs[c.ID] = b.Inline(m.name(c), uint64(c.ID))
		} else {
			refs[c.ID] = b.Ref(m.name(c))
		}
		content, same := b.contentOf(c, m)
		content.placements = c.Placements().pack(refs)
		if same {
			b.AddProperties(refs[c.ID], c.Properties)
		} else {
			b.AddProperties(refs[c.ID], c.Properties.Detached())
		}
		if c.Undefined {
			continue
		}
		if err := b.Claim(refs[c.ID]); err != nil {
			return nil, err
		}
		b.Fill(refs[c.ID], content)
	}
	copied, err := b.Finish(Header{Unit: l.Unit})
	return copied, cmp.Or(l.Err(), err)
}

// contentOf returns a cell's own shapes on their new layers, and whether all layers in and below it are the old ones.
func (b *Builder) contentOf(c *Cell, m Mapping) (content Content, same bool) {
	same, onto := true, map[Layer][]*CellLayer{}
	for i := range c.Layers {
		layer := c.Layout.Layers[c.Layers[i].ID]
		to, keep := m.layer(layer)
		same = same && keep && to == layer
		if keep && c.Layers[i].Own() != nil {
			onto[to] = append(onto[to], &c.Layers[i])
		}
	}
	content.layers = slices.SortedFunc(maps.Keys(onto), Layer.Compare)
	for _, layer := range content.layers {
		from := onto[layer]
		own, slanted := from[0].Own(), from[0].Slanted
		if len(from) > 1 || c.Layout.store != nil { // a saved index may be closed
			var d LayerDraft
			for _, l := range from {
				d.CopyAll(l.Own())
			}
			own, slanted = d.shapes(), d.slanted
		}
		sum := own.summary(0, slanted)
		sum.own = own
		content.own = append(content.own, sum)
	}
	return content, same
}

// CopyAll adds all shapes and labels of a list, as they are.
func (d *LayerDraft) CopyAll(from *Shapes) {
	for i := range uint32(len(from.Bounds)) {
		d.CopyShape(from, i, geom.Transform{})
	}
	for i := range uint32(from.Labels()) {
		d.CopyLabel(from, i, geom.Transform{})
	}
}
