package layout

import "github.com/layq/layq/internal/model"

// An ID names a shape, a label or a placement of one cell. All placed copies of a shape have the same.
// It stays the same while a layout is edited, even if its element is moved. IDs can be compared, and be the keys of maps.
type ID struct{ key model.Key }

// ID returns the shape's identity.
func (s Shape) ID() ID {
	if s.own == nil {
		return ID{}
	}
	return ID{model.Unwrap(s.Cell).ShapeKey(model.Layer(s.Layer), s.own, s.number, s.member)}
}

// ID returns the label's identity.
func (l Label) ID() ID {
	if l.own == nil {
		return ID{}
	}
	return ID{model.Unwrap(l.Cell).LabelKey(model.Layer(l.Layer), l.own, l.number, l.member)}
}
