package script

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// A report is a report database, as a script leaves it.
type report struct {
	Path, Description, Cell string
	Categories              []category
}

// A category holds whole layers, items that the script made one by one, and lower categories.
type category struct {
	Name, Description string
	Layers            []reference
	Items             []item
	Categories        []category
}

// An item has its values in KLayout's notation, and those that are shapes as layers too.
type item struct {
	Values []string
	Layers []reference
}

// walk visits each category with the names that lead to it, its own last.
func walk(categories []category, above []string, visit func(names []string, c *category)) {
	for i := range categories {
		names := slices.Concat(above, []string{categories[i].Name})
		visit(names, &categories[i])
		walk(categories[i].Categories, names, visit)
	}
}

func (r *report) write(w io.Writer, script string, unit float64, found results) error {
	scale := text.Micrometres(unit)
	out := lyrdb.NewWriter(w, lyrdb.Head{
		Description: r.Description, Generator: "drc: script=" + lyrdb.Quoted(script), Top: r.Cell,
		Categories: headings(r.Categories), Cells: []string{r.Cell}, Tags: r.tags(found),
	})
	walk(r.Categories, nil, func(names []string, c *category) {
		path := categoryPath(names)
		for _, layer := range c.Layers {
			for _, part := range found[layer] {
				writeShapes(out, scale, path, r.Cell, part.kind, part.shapes)
			}
		}
		for _, item := range c.Items {
			var values [][]byte
			for _, v := range item.Values {
				values = append(values, []byte(v))
			}
			_ = out.Item(path, r.Cell, nil, values...) // Close reports any error
		}
	})
	return out.Close()
}

func headings(categories []category) (all []lyrdb.Category) {
	for _, c := range categories {
		all = append(all, lyrdb.Category{Name: c.Name, Description: c.Description, Categories: headings(c.Categories)})
	}
	return all
}

var plainName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

// categoryPath quotes only the names that KLayout does, since drivers compare the text.
func categoryPath(names []string) string {
	path := slices.Clone(names)
	for i, name := range names {
		if !plainName.MatchString(name) {
			path[i] = lyrdb.Quoted(name)
		}
	}
	return strings.Join(path, ".")
}

// writeShapes writes an item for each shape, with its properties as tagged values.
func writeShapes(out *lyrdb.Writer, scale text.Scale, category, cell string, kind shape.Kind, shapes []shape.Shape) {
	values := [][]byte{nil}
	for i := range shapes {
		values = append(values[:0], lyrdb.AppendShape(values[0][:0], scale, kind, &shapes[i]))
		for key, property := range shapes[i].Props.All {
			values = append(values, lyrdb.AppendTagged(nil, fmt.Sprint(key), property))
		}
		if err := out.Item(category, cell, nil, values...); err != nil {
			return // Close reports it
		}
	}
}
