package model

import (
	"fmt"
	"iter"

	"github.com/layq/layq/geom"
)

// A Bulk is many placements of one child in one cell.
type Bulk struct {
	Cell, Child string
	Arrays      iter.Seq2[geom.Transform, Array] // each with the transform of its first copy
}

// With returns l with more placements, as [Layout.Packed] would give it. That takes time for all of l's
// placements, but a new one costs far less than in an [Edit], which keeps each apart and indexed.
func (l *Layout) With(bulks ...Bulk) (*Layout, error) {
	loose := l.Snapshot().layout(func(*Cell) bool { return false })
	drafts := map[*Cell]*Draft{}
	for _, bulk := range bulks {
		cell, child := loose.Cell(bulk.Cell), loose.Cell(bulk.Child)
		for t, array := range bulk.Arrays {
			if cell == nil || child == nil {
				return nil, fmt.Errorf("cannot place %q in %q, as one of the two cells does not exist", bulk.Child, bulk.Cell)
			}
			if drafts[cell] == nil {
				drafts[cell] = cell.placementDraft()
			}
			if _, fits := placedBounds(child.Extent, t, &array); !fits {
				return nil, fmt.Errorf("cell %q: %w", bulk.Cell, errOutOfRange)
			}
			drafts[cell].PlaceUnder(Ref(child.ID), t, array)
		}
	}
	for cell, d := range drafts {
		cell.placements, cell.Undefined, cell.Properties = d.placed(), false, cell.Properties.Detached()
	}
	if err := loose.checkAcyclic(); err != nil {
		return nil, err
	}
	packed, err := loose.copyOf(loose.named, Mapping{})
	if err == nil {
		packed.Header = l.Header
	}
	return packed, err
}

// checkAcyclic fails unless the cells have an order in which each follows all that it places.
func (l *Layout) checkAcyclic() error {
	seen, done := map[*Cell]bool{}, make([]bool, len(l.Cells))
	for _, root := range l.named {
		if seen[root] {
			continue
		}
		for _, c := range root.appendChildrenFirst(nil, seen) {
			for child := range c.placed() {
				if !done[child.ID] {
					return fmt.Errorf("placing %q in %q would form a cycle; no cell may place itself", child.Name, c.Name)
				}
			}
			done[c.ID] = true
		}
	}
	return nil
}

// placementDraft returns a draft with c's placements, in which a cell's id is its reference.
func (c *Cell) placementDraft() *Draft {
	d := new(Draft)
	for n := range uint32(c.Placements().Len()) {
		from, i := c.Placements().find(n)
		child, _, _ := from.at(i)
		d.CopyPlacement(from, i, Ref(child))
	}
	return d
}
