package viewer

import (
	"errors"
	"strings"

	"github.com/layq/layq/internal/model"
)

const (
	mostChildren = 2000
	mostOutlines = 3000
	// leastCell is the longer side, as a part of the view's, below which a cell is too small for its outline and labels.
	leastCell = 1.0 / 16
)

// A node is a cell in the tree.
type node struct {
	Name     plainText `json:"name"`
	Copies   uint64    `json:"copies"` // in its parent; 0 if it has none here
	Branches bool      `json:"branches"`
}

func nodeOf(c *model.Cell, copies uint64) node {
	return node{plainText(c.Name), copies, c.Depth > 0 && len(c.Children()) > 0}
}

// children returns the cells that a cell places, or without one, the top cells.
func (q *query) children() (any, error) {
	found := upTo[node](mostChildren)
	if !q.Has("of") {
		for _, top := range q.layout().Tops() {
			found.add(nodeOf(top, 0))
		}
		return found, nil
	}
	parent := q.cellNamed("of")
	if q.err != nil {
		return nil, q.err
	}
	for _, child := range parent.Children() {
		if !found.add(nodeOf(child.Cell, child.Copies)) {
			break
		}
	}
	return found, nil
}

// findCells returns the cells that have the given name, and then those whose names hold it, in either case.
func (q *query) findCells() (any, error) {
	wanted, found := q.sought(), upTo[plainText](mostFound)
	for _, exact := range []bool{true, false} {
		for _, c := range q.layout().Named() {
			if name := strings.ToLower(c.Name); strings.Contains(name, wanted) && (name == wanted) == exact {
				found.add(plainText(c.Name))
			}
		}
	}
	return found, nil
}

type copies struct {
	*some[box]
	Count uint64 `json:"count"`
}

// copies returns where one cell stands in the one shown.
func (q *query) copies() (any, error) {
	wanted, found := q.cellNamed("of"), copies{some: upTo[box](mostOutlines)}
	if q.err != nil {
		return nil, q.err
	}
	for c, count := range model.Census(q.cell) {
		if c == wanted {
			found.Count = count
		}
	}
	if wanted.Extent.Empty() {
		return found, nil
	}
	return found, q.cell.EachCopy(q.ctx, -1, func(c *model.Cell) bool { return c == wanted }, func(placed *model.Copy) bool {
		return found.add(boxOf(placed.Bounds()))
	})
}

type outline struct {
	Name    plainText `json:"name"`
	Corners [4]point  `json:"corners"`
}

// outlines returns those of the placed cells in a view that are large enough to see.
func (q *query) outlines() (any, error) {
	found := upTo[outline](mostOutlines)
	return found, q.walkLarge(false, func(in *model.Instance) bool {
		if in.Parent == nil || in.Cell.Inline {
			return true
		}
		o := outline{Name: plainText(in.Cell.Name)}
		for i, corner := range in.Cell.Extent.Corners() {
			o.Corners[i] = pointOf(in.Transform.Point(corner))
		}
		return found.add(o)
	})
}

// walkLarge visits the cell shown, and the instances in the view that are
// large enough to see, parents first, until visit returns false.
func (q *query) walkLarge(labelled bool, visit func(*model.Instance) bool) error {
	view, side := q.view()
	if q.err != nil {
		return q.err
	}
	walker := model.Walker{Ordered: true, Bulk: true, Labels: labelled}
	err := walker.Walk(q.ctx, q.cell, view, func(in *model.Instance) model.Next {
		switch size := max(in.Cell.Extent.Width(), in.Cell.Extent.Height()); {
		case in.Parent != nil && float64(size)*in.Transform.Magnification() < leastCell*side:
			return model.Skip
		case in.Copies > 1:
			return model.Split
		case !visit(in):
			return model.Stop
		}
		return model.Descend
	})
	if errors.Is(err, model.ErrTooMany) {
		return nil
	}
	return err
}
