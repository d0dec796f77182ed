package oasisread

import (
	"slices"

	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
)

// An owner is the file or a cell. The properties that follow its START, CELL or CELLNAME record are its own.
type owner struct {
	isFile bool
	cell   string
}

// An ownedProperty is one property of a cell or of the file.
type ownedProperty struct {
	owner
	property model.Annotation
}

// bookkeeping names the standard properties that describe a file's bytes. They would be wrong in any other file.
var bookkeeping = []string{
	"S_CELL_OFFSET", "S_BOUNDING_BOX", "S_BOUNDING_BOXES_AVAILABLE", "S_TOP_CELL", "S_MAX_SIGNED_INTEGER_WIDTH",
	"S_MAX_UNSIGNED_INTEGER_WIDTH", "S_MAX_STRING_LENGTH", "S_POLYGON_MAX_VERTICES", "S_PATH_MAX_VERTICES",
}

// followOwner keeps the record just read if it is a property that has an owner, and else notes whose properties may follow.
func (d *decoder) followOwner(k kind) {
	switch {
	case k == padRecord:
	case k.isCell():
		d.owner = &owner{cell: d.place.Cell}
	case k == cellNameRecord || k == cellNameRecord+1:
		d.owner = &owner{cell: string(decode.Text(d.name.text))}
	case k != propertyRecord && k != repeatPropertyRecord:
		d.owner = nil
	case d.owner != nil:
		if name, _ := d.file.names.properties.text(d.property.name); !slices.Contains(bookkeeping, string(name)) {
			d.annotation = d.annotation[:0]
			d.addProperty()
			d.charge(formSize)
			d.section.properties = append(d.section.properties, ownedProperty{*d.owner, slices.Clone(d.annotation)})
		}
	}
}

// giveProperties hands a section's properties to their owners.
func (f *file) giveProperties(s *section) {
	for _, p := range s.properties {
		if p.isFile {
			f.header.Properties = append(f.header.Properties, p.property...)
		} else {
			f.builder.AddProperties(f.builder.Ref(p.cell), p.property)
		}
	}
}
