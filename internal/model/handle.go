package model

// A Handle stands for a [Layout] or a [Cell] in the public API. Package layout
// defines its types over Handle, so they show none of the model's fields or
// methods, and this module's packages convert both ways at no cost:
//
//	cell := (*layout.Cell)(inner.Handle())
//	inner := model.Unwrap(cell)
//
// Each layout and cell holds its one handle, so handles can be compared by address.
type Handle[T any] struct{ inner *T }

// Unwrap returns what a public layout or cell stands for. Nil stays nil, and a zero value stays one.
func Unwrap[H ~struct{ inner *T }, T any](public *H) *T {
	if public == nil {
		return nil
	}
	if inner := Handle[T](*public).inner; inner != nil {
		return inner
	}
	return new(T)
}

// Handle returns l's handle, or nil if l is nil.
func (l *Layout) Handle() *Handle[Layout] {
	if l == nil {
		return nil
	}
	return &l.handle
}

// Handle returns c's handle, or nil if c is nil.
func (c *Cell) Handle() *Handle[Cell] {
	if c == nil {
		return nil
	}
	return &c.handle
}

// Empty returns a layout that has no cells.
func Empty(unit float64) *Layout { return newLayout(Header{Unit: unit}) }

func newLayout(header Header) *Layout {
	l := &Layout{Header: header}
	l.handle.inner = l
	return l
}

// addCell makes c the layout's next cell.
func (l *Layout) addCell(c *Cell) {
	c.Layout, c.ID, c.handle.inner = l, len(l.Cells), c
	l.Cells = append(l.Cells, c)
}
