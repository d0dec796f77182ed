package output

import (
	"fmt"
	"maps"
	"slices"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/format/gds"
	"github.com/layq/layq/internal/format/oasis"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// Losses returns a warning for each kind of thing in l that the format of that name cannot hold as it is.
func Losses(path string, l *layout.Layout) []string {
	switch source := model.Unwrap(l); formatOf(path) {
	case gdsFormat:
		return gdsLosses(source)
	case oasisFormat:
		return oasisLosses(source)
	}
	return nil
}

func gdsLosses(l *model.Layout) (losses []string) {
	unnumbered := slices.DeleteFunc(l.PropertyNames(), func(name string) bool {
		_, numbered := gds.Attribute(name)
		return numbered || name == model.MetadataProperty
	})
	if len(unnumbered) > 0 {
		losses = append(losses, some("property", unnumbered)+" left out, because GDSII names properties only by numbers up to 65535")
	}
	if !allPaths(l, gds.HoldsPath) {
		losses = append(losses, "paths whose round ends are not half circles become polygons, because GDSII has no such paths")
	}
	return losses
}

func oasisLosses(l *model.Layout) (losses []string) {
	if l.HasLabelStyles() {
		losses = append(losses, "the angle, mirror and size of labels are left out, because OASIS has no place for them")
	}
	if !allPaths(l, oasis.HoldsPath) {
		losses = append(losses, "paths with round ends, an odd width or a single point become polygons, because OASIS has no such paths")
	}
	names := slices.Concat(slices.Collect(maps.Values(l.LayerNames))...)
	for _, c := range l.Named() {
		names = append(names, c.Name)
	}
	names = slices.DeleteFunc(append(names, l.PropertyNames()...), func(name string) bool { return oasis.Name(name) == name })
	slices.Sort(names)
	if len(names) > 0 {
		losses = append(losses, fmt.Sprintf("%s changed, as to %.200q, because OASIS allows only printable ASCII without spaces",
			some("the name", slices.Compact(names)), oasis.Name(names[0])))
	}
	if text, found := oddLabel(l); found {
		losses = append(losses, fmt.Sprintf(
			"labels such as %.200q are kept as they are, but OASIS allows only printable ASCII, so a strict reader may refuse them", text))
	}
	return losses
}

// some returns the beginning of a sentence about things with those names.
func some(thing string, names []string) string {
	if len(names) == 1 {
		return fmt.Sprintf("%s %.200q is", thing, names[0])
	}
	return fmt.Sprintf("%s %.200q and %d more are", thing, names[0], len(names)-1)
}

func allPaths(l *model.Layout, holds func(geom.Path) bool) bool {
	for own := range l.EachOwn {
		for p := range own.EachSpine {
			if !holds(p) {
				return false
			}
		}
	}
	return true
}

func oddLabel(l *model.Layout) (text []byte, found bool) {
	for own := range l.EachOwn {
		for i := range uint32(own.Labels()) {
			if text, _ := own.Label(i); !oasis.IsText(text) {
				return text, true
			}
		}
	}
	return nil, false
}
