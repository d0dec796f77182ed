package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// WriteLyrdb writes o as KLayout's report database: a category for each rule,
// and an item for each marker, all in the top cell. An item's comment says where
// it lies in a lower cell. The database's description holds the verdict and the warnings.
// An outcome of several top cells lists them all, and names none as the top.
func WriteLyrdb(w io.Writer, o *drc.Outcome) error {
	s, top, cells := stream{w: w}, xmlText(o.Top), []string{o.Top}
	if o.Tops != nil {
		top, cells = "", o.Tops
	}
	s.add(xml.Header + "<report-database>\n")
	s.addf(" <description>%s</description>\n", xmlText(strings.Join(append(Verdict(o), warningLines(o)...), " ")))
	s.addf(" <generator>layq</generator>\n <top-cell>%s</top-cell>\n <categories>\n", top)
	for _, rule := range o.Rules {
		description := rule.Description
		if kept := int64(len(rule.Markers)); kept < rule.Count {
			description += fmt.Sprintf(" (the first %s of %s)", text.Number(kept), text.Number(rule.Count))
		}
		s.addf("  <category>\n   <name>%s</name>\n   <description>%s</description>\n  </category>\n", xmlText(rule.ID), xmlText(description))
	}
	s.add(" </categories>\n <cells>\n")
	for _, cell := range cells {
		s.addf("  <cell>\n   <name>%s</name>\n  </cell>\n", xmlText(cell))
	}
	s.add(" </cells>\n <items>\n")
	scale := text.Micrometres(o.Unit)
	for _, rule := range o.Rules {
		// Tags stand on lines of their own, as in KLayout's files, for flows that count with grep.
		lead := fmt.Sprintf("  <item>\n   <category>'%s'</category>\n   <cell>%s", xmlText(quoter.Replace(rule.ID)), top)
		for i := 0; i < len(rule.Markers) && s.spill(); i++ {
			m := &rule.Markers[i]
			if s.add(lead); top == "" {
				s.add(xmlText(m.Top))
			}
			if s.add("</cell>\n"); m.Cell != "" && m.Cell != o.Top && m.Cell != m.Top {
				s.text = append(appendCellComment(append(s.text, "   <comment>"...), scale, m), "</comment>\n"...)
			}
			s.text = appendValue(append(s.text, "   <values>\n    <value>"...), scale, m)
			s.add("</value>\n   </values>\n  </item>\n")
		}
	}
	s.add(" </items>\n</report-database>\n")
	return s.flush()
}

var (
	quoter     = strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	xmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\ufffe", "\ufffd", "\uffff", "\ufffd")
)

// xmlText escapes one line for an element or a double-quoted attribute. XML has no way to hold control codes.
func xmlText(s string) string { return xmlEscaper.Replace(text.Terminal(s)) }

// appendValue appends a marker in KLayout's notation, fit for XML.
func appendValue(dst []byte, scale text.Scale, m *drc.Marker) []byte {
	dst = append(append(dst, kinds[m.Kind]...), ": ("...)
	switch m.Kind {
	case drc.LabelMarker:
		dst = append(appendQuoted(dst, m.Text), ",r0 "...)
	case drc.EdgePairMarker:
		dst = append(appendRing(dst, scale, m.Points[:2]), ")/("...)
		return append(appendRing(dst, scale, m.Points[2:]), ')')
	}
	dst = appendRing(dst, scale, m.Points)
	for _, hole := range m.Holes {
		dst = appendRing(append(dst, '/'), scale, hole)
	}
	return append(dst, ')')
}

// appendCellComment appends "at (l,b;r,t) in 'cell', placed r90".
func appendCellComment(dst []byte, scale text.Scale, m *drc.Marker) []byte {
	dst = appendBox(append(dst, "at "...), scale, m.InCell)
	dst = appendQuoted(append(dst, " in "...), m.Cell)
	return append(append(dst, ", placed "...), orientations[m.Orientation&7]...)
}

func appendBox(dst []byte, scale text.Scale, r geom.Rect) []byte {
	return append(appendRing(append(dst, '('), scale, []geom.Point{r.Min(), r.Max()}), ')')
}

// appendQuoted appends s in single quotes, with octal escapes for all that is not plain ASCII or would be markup.
func appendQuoted(dst []byte, s string) []byte {
	dst = append(dst, '\'')
	for _, c := range []byte(s) {
		switch {
		case c == '\'' || c == '\\':
			dst = append(dst, '\\', c)
		case c < ' ' || c > '~' || c == '<' || c == '>' || c == '&':
			dst = fmt.Appendf(dst, `\%03o`, c)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, '\'')
}

func appendRing(dst []byte, scale text.Scale, points []geom.Point) []byte {
	for i, p := range points {
		if i > 0 {
			dst = append(dst, ';')
		}
		dst = scale.AppendPoint(dst, p, ',')
	}
	return dst
}
