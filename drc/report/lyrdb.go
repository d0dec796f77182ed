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
// and an item for each marker, all in the top cell.
func WriteLyrdb(w io.Writer, o *drc.Outcome) error {
	s, top := stream{w: w}, xmlText(o.Top)
	s.add(xml.Header + "<report-database>\n")
	s.addf(" <description>%s</description>\n", xmlText(strings.Join(Verdict(o), " ")))
	s.addf(" <generator>layq</generator>\n <top-cell>%s</top-cell>\n <categories>\n", top)
	for _, rule := range o.Rules {
		description := rule.Description
		if kept := int64(len(rule.Markers)); kept < rule.Count {
			description += fmt.Sprintf(" (the first %s of %s)", text.Number(kept), text.Number(rule.Count))
		}
		s.addf("  <category>\n   <name>%s</name>\n   <description>%s</description>\n  </category>\n", xmlText(rule.ID), xmlText(description))
	}
	s.addf(" </categories>\n <cells>\n  <cell>\n   <name>%s</name>\n  </cell>\n </cells>\n <items>\n", top)
	scale := text.Micrometres(o.Unit)
	for _, rule := range o.Rules {
		// Tags stand on lines of their own, as in KLayout's files, for flows that count with grep.
		lead := fmt.Sprintf("  <item>\n   <category>'%s'</category>\n   <cell>%s</cell>\n   <values>\n    <value>", xmlText(quoter.Replace(rule.ID)), top)
		for i := 0; i < len(rule.Markers) && s.spill(); i++ {
			s.add(lead)
			s.text = appendValue(s.text, scale, &rule.Markers[i])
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

// appendValue appends a marker in KLayout's notation.
func appendValue(dst []byte, scale text.Scale, m *drc.Marker) []byte {
	dst = append(append(dst, kinds[m.Kind]...), ": ("...)
	if m.Kind == drc.EdgePairMarker {
		dst = append(appendRing(dst, scale, m.Points[:2]), ")/("...)
		return append(appendRing(dst, scale, m.Points[2:]), ')')
	}
	dst = appendRing(dst, scale, m.Points)
	for _, hole := range m.Holes {
		dst = appendRing(append(dst, '/'), scale, hole)
	}
	return append(dst, ')')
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
