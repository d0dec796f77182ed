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
	Path, Description, Generator, OriginalFile, Cell string
	Cells                                            []string
	Tags                                             []lyrdb.Tag
	Categories                                       []category
	Used                                             bool // the script has saved it or read from it, so it needs no file
	Named                                            bool // by report or new_report
}

// A category holds whole layers, items that the script made one by one, and lower categories.
type category struct {
	Name, Description string
	Line              int // of the program's text, or 0
	Layers            []reference
	Items             []item
	Categories        []category
}

// An item has its values in KLayout's notation, and in a deck those that are shapes as layers too.
type item struct {
	lyrdb.Notes
	Cell   string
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

func (r *report) layers() (layers []reference) {
	walk(r.Categories, nil, func(_ []string, c *category) { layers = append(layers, c.Layers...) })
	return layers
}

func (r *report) write(w io.Writer, unit float64, found results, known waivers) error {
	scale := text.Micrometres(unit)
	out := lyrdb.NewWriter(w, lyrdb.Head{
		Description: r.Description, Generator: r.Generator, OriginalFile: r.OriginalFile, Top: r.Cell,
		Categories: headings(r.Categories), Cells: r.Cells, Tags: joinTags(r.Tags, lyrdb.Tags(r.tags(found)), known.tags),
	})
	var values [][]byte
	walk(r.Categories, nil, func(names []string, c *category) {
		path := categoryPath(names)
		add := func(cell string, notes lyrdb.Notes) {
			_ = out.NotedItem(path, cell, known.apply(notes, path, cell, values), values...) // Close reports any error
		}
		for _, layer := range c.Layers {
			for kind, s := range found.of(layer) {
				values = valuesOf(values, scale, kind, s)
				add(r.Cell, lyrdb.Notes{})
			}
		}
		for _, item := range c.Items {
			values = bytesOf(item.Values)
			add(item.Cell, item.Notes)
		}
	})
	return out.Close()
}

func bytesOf(texts []string) (all [][]byte) {
	for _, t := range texts {
		all = append(all, []byte(t))
	}
	return all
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

// valuesOf returns the values of a shape's item: the shape, and its properties as tagged values.
// It uses the room of an earlier result.
func valuesOf(values [][]byte, scale text.Scale, kind shape.Kind, s *shape.Shape) [][]byte {
	var first []byte
	if len(values) > 0 {
		first = values[0][:0]
	}
	values = append(values[:0], lyrdb.AppendShape(first, scale, kind, s))
	for key, property := range s.Props.All {
		values = append(values, lyrdb.AppendTagged(nil, fmt.Sprint(key), property))
	}
	return values
}
