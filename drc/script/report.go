package script

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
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

// A reportWriter writes a report with every element that KLayout's has, in the
// same order, because the processes' drivers find elements by their position.
type reportWriter struct {
	*bufio.Writer
	scale text.Scale
	cell  string
}

func (r *report) write(w io.Writer, script string, unit float64, found results) error {
	out := reportWriter{bufio.NewWriter(w), text.Micrometres(unit), xmlText(r.Cell)}
	fmt.Fprintf(out, "%s<report-database>\n <description>%s</description>\n <original-file/>\n", xml.Header, xmlText(r.Description))
	fmt.Fprintf(out, " <generator>drc: script=%s</generator>\n <top-cell>%s</top-cell>\n <tags>\n </tags>\n", xmlText(quoted(script)), out.cell)
	out.categories(r.Categories, " ")
	out.cells(r, found)
	out.WriteString(" <items>\n")
	walk(r.Categories, nil, func(names []string, c *category) { out.items(names, c, found) })
	out.WriteString(" </items>\n</report-database>\n")
	return out.Flush()
}

func (w reportWriter) categories(all []category, indent string) {
	fmt.Fprintf(w, "%s<categories>\n", indent)
	for _, c := range all {
		fmt.Fprintf(w, "%s <category>\n%[1]s  <name>%s</name>\n%[1]s  <description>%[3]s</description>\n", indent, xmlText(c.Name), xmlText(c.Description))
		w.categories(c.Categories, indent+"  ")
		fmt.Fprintf(w, "%s </category>\n", indent)
	}
	fmt.Fprintf(w, "%s</categories>\n", indent)
}

// cells lists the top cell, and each other that has items, with the place of one of its copies.
func (w reportWriter) cells(r *report, found results) {
	const cell = "  <cell>\n   <name>%s</name>\n   <variant/>\n   <references>\n%s   </references>\n  </cell>\n"
	fmt.Fprintf(w, " <cells>\n"+cell, w.cell, "")
	listed := map[string]bool{r.Cell: true}
	walk(r.Categories, nil, func(_ []string, c *category) {
		for _, layer := range c.Layers {
			for _, part := range found[layer] {
				for _, own := range part.byCell {
					if name := own.Cell.Name; !listed[name] {
						listed[name] = true
						fmt.Fprintf(w, cell, xmlText(name), w.reference(own.Transform))
					}
				}
			}
		}
	})
	w.WriteString(" </cells>\n")
}

func (w reportWriter) reference(t geom.Transform) string {
	turn := fmt.Sprintf("r%.12g", t.Degrees())
	if t.Mirrored() {
		turn = fmt.Sprintf("m%.12g", t.Degrees()/2)
	}
	return fmt.Sprintf("    <ref>\n     <parent>%s</parent>\n     <trans>%s *%.12g %s</trans>\n    </ref>\n",
		w.cell, turn, t.Magnification(), w.scale.AppendPoint(nil, t.Point(geom.Point{}), ','))
}

var plainName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

func (w reportWriter) items(names []string, c *category, found results) {
	path := make([]string, len(names))
	for i, name := range names {
		if path[i] = name; !plainName.MatchString(name) {
			path[i] = quoted(name)
		}
	}
	headIn := func(cell string) string {
		return fmt.Sprintf("  <item>\n   <tags/>\n   <category>%s</category>\n   <cell>%s</cell>\n   <visited>false</visited>\n"+
			"   <multiplicity>1</multiplicity>\n   <image/>\n   <values>\n", xmlText(strings.Join(path, ".")), cell)
	}
	head := headIn(w.cell)
	for _, layer := range c.Layers {
		for _, part := range found[layer] {
			if part.byCell == nil {
				w.shapes(head, part.kind, part.shapes)
			}
			for _, own := range part.byCell {
				w.shapes(headIn(xmlText(own.Cell.Name)), part.kind, own.Shapes)
			}
		}
	}
	for _, item := range c.Items {
		w.WriteString(head)
		for _, v := range item.Values {
			w.value(v)
		}
		w.WriteString(itemTail)
	}
}

const itemTail = "   </values>\n  </item>\n"

func (w reportWriter) value(v string) { fmt.Fprintf(w, "    <value>%s</value>\n", xmlText(v)) }

// shapes writes an item for each shape.
func (w reportWriter) shapes(head string, kind shape.Kind, shapes []shape.Shape) {
	var line []byte
	for i := range shapes {
		w.WriteString(head)
		line = w.appendShape(append(line[:0], "    <value>"...), kind, &shapes[i])
		w.Write(append(line, "</value>\n"...))
		for key, property := range shapes[i].Props.All {
			w.value("text: " + quoted(fmt.Sprintf("%v = %v", key, property)))
		}
		w.WriteString(itemTail)
	}
}

func (w reportWriter) appendShape(dst []byte, kind shape.Kind, s *shape.Shape) []byte {
	switch kind {
	case shape.Labels:
		dst = w.appendPoints(fmt.Appendf(dst, "label: (%s,r0 ", xmlText(quoted(s.Text))), s.Points)
	case shape.Edges:
		dst = w.appendPoints(append(dst, "edge: ("...), s.Points)
	case shape.Pairs:
		between := ")/("
		if s.Symmetric {
			between = ")|("
		}
		dst = w.appendPoints(append(dst, "edge-pair: ("...), s.Points[:2])
		dst = w.appendPoints(append(dst, between...), s.Points[2:])
	default:
		dst = w.appendPoints(append(dst, "polygon: ("...), s.Points)
		for _, hole := range s.Holes {
			dst = w.appendPoints(append(dst, '/'), hole)
		}
	}
	return append(dst, ')')
}

func (w reportWriter) appendPoints(dst []byte, points geom.Polygon) []byte {
	for i, p := range points {
		if i > 0 {
			dst = append(dst, ';')
		}
		dst = w.scale.AppendPoint(dst, p, ',')
	}
	return dst
}

var (
	quoter     = strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\n", `\n`)
	xmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\ufffe", "\ufffd", "\uffff", "\ufffd")
)

func quoted(s string) string { return "'" + quoter.Replace(s) + "'" }

// xmlText escapes an element's text. XML has no way to hold control codes, line ends and tabs aside.
func xmlText(s string) string {
	return xmlEscaper.Replace(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' || r >= 0x7f && r < 0xa0 {
			return '\ufffd'
		}
		return r
	}, s))
}
