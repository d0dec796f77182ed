package oasisread

import (
	"math"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A repetition is a lattice, or a list of offsets. A step of no length adds no copy:
// writers use those for shapes that were drawn twice.
type repetition struct {
	columns, rows uint32
	column, row   vector
	list          list
	uses          int // of the list, so far
}

// A list of offsets is kept as the file's bytes, because one can hold every via of a chip.
type list struct {
	length int // 1 more than the steps, or 0 for a lattice
	form   uint64
	grid   int64
	steps  []byte
}

func (r *repetition) read(c *cursor, form uint64) {
	*r = repetition{columns: 1, rows: 1}
	switch form {
	case 1:
		r.columns, r.rows = dimension(c), dimension(c)
		r.column.x, r.row.y = c.length(), c.length()
	case 2:
		r.columns, r.column.x = dimension(c), c.length()
	case 3:
		r.rows, r.row.y = dimension(c), c.length()
	case 8:
		r.columns, r.rows = dimension(c), dimension(c)
		r.column, r.row = c.delta(), c.delta()
	case 9:
		r.columns, r.column = dimension(c), c.delta()
	case 4, 5, 6, 7, 10, 11:
		r.list = readList(c, form)
	default:
		c.damaged("a repetition has unknown type %d", form)
	}
	if r.column == (vector{}) {
		r.columns = 1
	}
	if r.row == (vector{}) {
		r.rows = 1
	}
}

func dimension(c *cursor) uint32 {
	n := c.unsigned()
	if n > math.MaxUint32-2 {
		c.damaged("a repetition has over %d columns or rows", uint32(math.MaxUint32))
	}
	return uint32(n) + 2
}

// readList reads steps along x (4, 5), along y (6, 7) or any way (10, 11). Odd forms give them on a grid.
func readList(c *cursor, form uint64) list {
	l := list{length: c.count() + 2, form: form, grid: 1}
	if form&1 != 0 {
		l.grid = c.length()
	}
	first := c.at
	c.skipSteps(l.length-1, form >= 10)
	l.steps = c.data[first:c.at]
	return l
}

// each calls visit with each offset, until that or the list makes c fail.
func (l *list) each(c *cursor, visit func(offset vector)) {
	steps, longest := cursor{data: l.steps}, farthest/max(l.grid, 1)
	var at vector
	for visit(at); steps.more() && c.err == nil; {
		var step vector
		if l.form >= 10 {
			step = steps.delta()
		} else {
			step = compass[l.form/2&1].times(steps.length())
		}
		if max(step.x, -step.x, step.y, -step.y) > longest {
			steps.fail(errRange)
		}
		step = step.times(l.grid)
		at = steps.near(at.plus(step))
		if steps.err != nil {
			c.fail(steps.err)
			return
		}
		if step != (vector{}) {
			visit(at)
		}
	}
}

func (r *repetition) array() model.Array {
	step := func(v vector) model.Step { return model.Step{X: float64(v.x), Y: float64(v.y)} }
	return model.Array{Columns: r.columns, Rows: r.rows, Column: step(r.column), Row: step(r.row)}
}

// Expanded copies are the quickest to query, and an inline cell is the smallest. Sizes are in bytes, roughly.
const (
	itemSize   = 16 // of a box or a placement, the lightest elements
	inlineSize = 768
	formSize   = 96
	// A lattice up to this size is expanded while its cell's budget lasts. Each record adds to the budget.
	largestExpanded = 1024 * itemSize
	budgetPerRecord = 32 * itemSize
	// A list is expanded for its first few elements, if they are small. The others share one inline cell.
	usesExpanded  = 8
	largestListed = 16 * itemSize
)

// A putFunc adds one copy of an element to a draft.
type putFunc func(to *model.Draft, at vector)

// repeat adds the current element, of that size, at each place that its repetition gives.
func (d *decoder) repeat(at vector, size int, put putFunc) {
	switch {
	case !d.repeated:
		d.putOne(&d.draft, at, size, put)
	case d.repetition.list.length > 0:
		d.repeatListed(at, size, put)
	default:
		d.repeatOnLattice(at, size, put)
	}
}

func (d *decoder) putOne(to *model.Draft, at vector, size int, put putFunc) {
	switch {
	case d.unread:
	case len(d.annotation) > 0:
		d.charge(size + len(d.annotation))
		d.putAnnotated(to, at, put)
	default:
		d.charge(size)
		put(to, at)
	}
}

func (d *decoder) repeatOnLattice(at vector, size int, put putFunc) {
	r := &d.repetition
	total := float64(r.columns) * float64(r.rows) * float64(size)
	if total > float64(size+inlineSize) && total > float64(min(largestExpanded, d.expansionBudget)) {
		d.putOne(&d.lone, at, size, put)
		d.draft.PlaceForm(d.inline(&d.lone), model.Form{Array: r.array()}, geom.Point{})
		return
	}
	d.expansionBudget -= int(total)
	if d.unread {
		return
	}
	for row := range int64(r.rows) {
		for column := range int64(r.columns) {
			d.putOne(&d.draft, at.plus(r.row.times(row)).plus(r.column.times(column)), size, put)
		}
	}
}

func (d *decoder) repeatListed(at vector, size int, put putFunc) {
	r := &d.repetition
	r.uses++
	if r.uses == 1 {
		d.placeShared()
	}
	if r.list.length*size > size+inlineSize && (r.uses > usesExpanded || size > largestListed) {
		d.sharedAt = r.list
		d.putOne(&d.shared, at, size, put)
	} else if !d.unread {
		r.list.each(&d.cursor, func(offset vector) { d.putOne(&d.draft, at.plus(offset), size, put) })
	}
}

// placeShared places the elements that share a list, as one inline cell, at each of its offsets.
func (d *decoder) placeShared() {
	if d.sharedAt.length == 0 {
		return
	}
	cell := d.inline(&d.shared)
	d.sharedAt.each(&d.cursor, func(offset vector) {
		d.charge(itemSize)
		// Only the part of the offset that a position cannot hold goes into the form.
		at := geom.Point{X: int32(offset.x), Y: int32(offset.y)}
		beyond := geom.Transform{}.Moved(offset.x-int64(at.X), offset.y-int64(at.Y))
		d.draft.PlaceForm(cell, model.Form{Transform: beyond, Array: model.Single()}, at)
	})
	d.sharedAt = list{}
}

// inline moves a draft's content into a new inline cell.
func (d *decoder) inline(content *model.Draft) model.Ref {
	d.inlines++
	cell := d.file.builder.Inline(d.section.place.Cell, d.inlines)
	if err := d.file.builder.Define(cell, content); err != nil {
		d.fail(err)
	}
	content.Reset()
	d.charge(inlineSize)
	return cell
}

// batchSize is a little under a power of two, because a flushed draft takes the next power of two.
const batchSize = 120 << 10

// charge counts memory against the file's limit. Cores share that count, so it is
// updated once a batch, and the draft is flushed then too.
func (d *decoder) charge(size int) {
	d.uncharged += size
	if d.uncharged >= batchSize {
		d.settle()
		d.parts = append(d.parts, d.file.builder.Flush(&d.draft))
	}
}

func (d *decoder) settle() {
	if d.file.stored.Add(int64(d.uncharged)) > d.file.limit {
		d.fail(d.file.overLimit("the shapes take"))
	}
	if err := d.ctx.Err(); err != nil {
		d.fail(err)
	}
	d.uncharged = 0
}
