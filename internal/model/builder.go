package model

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/layq/layq/internal/pipeline"
)

// A Ref stands for a cell while a layout is built.
type Ref uint32

// A Builder assembles a [Layout]. Its methods but Finish may be called from
// several goroutines; the result does not depend on their order. The zero Builder is ready to use.
type Builder struct {
	mu      sync.Mutex
	cells   []*pending
	byName  map[string]Ref
	context Content // of the [ContextCell]

	permanent, scratch arena
	spare              pipeline.Pool[Draft] // flushed drafts that have been packed, for reuse
}

type pending struct {
	Cell
	layers  []Layer // of Cell.Layers, whose ids are not known yet
	unread  []Layer
	defined bool
	placed  bool
	serial  uint64 // orders inline cells
}

// overflows reports whether some array is too long for positions of 32 bits.
func (c *pending) overflows() bool {
	longest := 0
	if p := c.placements; p != nil {
		longest = max(len(p.list), p.annotations.size())
	}
	for _, layer := range c.Layers {
		longest = max(longest, len(layer.own.Bounds), len(layer.own.points), len(layer.own.labels), len(layer.own.texts),
			layer.own.annotations.size(), layer.own.spines.size())
	}
	return longest >= math.MaxInt32
}

// Ref returns the reference to the cell of that name, defined or not. One that is placed and never defined is [Cell.Undefined].
func (b *Builder) Ref(name string) Ref {
	b.mu.Lock()
	defer b.mu.Unlock()
	ref, known := b.byName[name]
	if !known {
		if b.byName == nil {
			b.byName = map[string]Ref{}
		}
		ref = Ref(len(b.cells))
		b.byName[name] = ref
		b.cells = append(b.cells, &pending{Cell: Cell{Name: name}})
	}
	return ref
}

// Inline returns a new inline cell for the cell named owner. Serial must differ among those of one owner.
func (b *Builder) Inline(owner string, serial uint64) Ref {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.cells = append(b.cells, &pending{Cell: Cell{Name: owner, Inline: true}, serial: serial})
	return Ref(len(b.cells) - 1)
}

// Define gives a cell the content of the drafts, which it copies.
func (b *Builder) Define(ref Ref, drafts ...*Draft) error {
	err := b.Claim(ref)
	if err == nil {
		b.Fill(ref, b.Pack(drafts...))
	}
	return err
}

// Claim marks a cell as defined, which it may be only once. It is empty until it is filled.
func (b *Builder) Claim(ref Ref) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	cell := b.cells[ref]
	if cell.defined {
		return fmt.Errorf("cell %.200q is defined twice; rename or remove one of them", cell.Name)
	}
	cell.defined = true
	return nil
}

// Fill gives a claimed cell its content, which must not be used for another cell.
func (b *Builder) Fill(ref Ref, content Content) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if cell := b.cells[ref]; cell.Name != ContextCell {
		cell.layers, cell.unread = content.layers, content.unread
		cell.Layers, cell.placements = content.own, content.placements
	} else {
		b.context = content
	}
}

// AddProperties adds a copy of a to a cell's own properties, whether it is defined or not.
func (b *Builder) AddProperties(ref Ref, a Annotation) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.cells[ref].Properties = append(b.cells[ref].Properties, a...)
}

// Finish returns the layout, without the cells that are neither defined nor placed. It fails
// on a cycle, on a hierarchy that is too deep, and on a placement that leaves the coordinate range.
func (b *Builder) Finish(header Header) (*Layout, error) {
	placed := make([]bool, len(b.cells))
	for _, c := range b.cells {
		if c.overflows() {
			return nil, fmt.Errorf("cell %.200q has over 2^31 placements, or shapes or points on one layer; split it", c.Name)
		}
		for i := range c.placements.Len() {
			placed[c.placements.list[i].cell] = true
		}
	}
	var cells []*pending
	for ref, c := range b.cells {
		c.placed, c.Undefined = placed[ref], !c.defined
		if c.placed || c.defined {
			cells = append(cells, c)
		}
	}
	slices.SortFunc(cells, func(a, b *pending) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), strings.Compare(a.Name, b.Name), cmp.Compare(a.serial, b.serial))
	})

	b.spreadMetadata(&header)
	l := newLayout(header)
	listCells(l, cells)
	listLayers(l, cells)
	ids := make([]uint32, len(b.cells))
	for ref, c := range b.cells {
		ids[ref] = uint32(c.ID)
	}
	for _, c := range cells {
		for i := range c.placements.Len() {
			p := &c.placements.list[i]
			p.cell = ids[p.cell]
		}
	}
	if err := summarize(l); err != nil {
		return nil, err
	}
	return l, nil
}

func listCells(l *Layout, cells []*pending) {
	var undefined []string
	for _, c := range cells {
		l.addCell(&c.Cell)
		if rank(c) == 0 {
			l.named = append(l.named, &c.Cell)
			if !c.placed {
				l.tops = append(l.tops, &c.Cell)
			}
		}
		if !c.defined {
			undefined = append(undefined, c.Name)
		}
	}
	l.Warnings = appendUndefined(l.Warnings, undefined)
}

func listLayers(l *Layout, cells []*pending) {
	used := map[Layer]bool{}
	for _, c := range cells {
		for _, layer := range c.layers {
			used[layer] = true
		}
	}
	l.Layers = slices.SortedFunc(maps.Keys(used), Layer.Compare)
	for _, c := range cells {
		for i, layer := range c.layers {
			c.Layers[i].ID, _ = l.LayerID(layer)
		}
		for _, layer := range c.unread {
			used[layer] = true
		}
	}
	l.FileLayers = slices.SortedFunc(maps.Keys(used), Layer.Compare)
}

// rank is 1 for a cell that users do not see, which sorts last, and else 0.
func rank(c *pending) int {
	if c.Inline || c.Name == ContextCell {
		return 1
	}
	return 0
}

func appendUndefined(warnings, names []string) []string {
	switch len(names) {
	case 0:
		return warnings
	case 1:
		return append(warnings, fmt.Sprintf("cell %q is placed but never defined, and counts as empty", names[0]))
	}
	return append(warnings, fmt.Sprintf("cell %q and %d more are placed but never defined, and count as empty", names[0], len(names)-1))
}
