package lyrdb

import (
	"fmt"
	"strings"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// orientations are KLayout's names, in which a mirror goes by the angle of its axis.
var orientations = strings.Fields("r0 r90 r180 r270 m0 m45 m90 m135")

// AppendShape appends a shape as an item's value.
func AppendShape(dst []byte, scale text.Scale, kind shape.Kind, s *shape.Shape) []byte {
	points := s.Points
	switch kind {
	case shape.Labels:
		dst = fmt.Appendf(AppendASCII(append(dst, "label: ("...), s.Text), ",%s ", orientations[s.Orientation])
	case shape.Edges:
		dst = append(dst, "edge: ("...)
	case shape.Pairs:
		between := ")/("
		if s.Symmetric {
			between = ")|("
		}
		dst = append(AppendPoints(append(dst, "edge-pair: ("...), scale, points[:2]...), between...)
		points = points[2:]
	default:
		dst = append(dst, "polygon: ("...)
	}
	dst = AppendPoints(dst, scale, points...)
	for _, hole := range s.Holes {
		dst = AppendPoints(append(dst, '/'), scale, hole...)
	}
	return append(dst, ')')
}

// AppendPoints appends "x,y;x,y".
func AppendPoints(dst []byte, scale text.Scale, points ...geom.Point) []byte {
	for i, p := range points {
		if i > 0 {
			dst = append(dst, ';')
		}
		dst = scale.AppendPoint(dst, p, ',')
	}
	return dst
}

var quoter = strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\n", `\n`)

// Quoted returns a name or a remark in single quotes.
func Quoted(s string) string { return "'" + quoter.Replace(s) + "'" }

// AppendASCII appends a layout's text in single quotes. It may be any bytes, so all but plain ASCII gets an octal escape.
func AppendASCII(dst []byte, s string) []byte {
	dst = append(dst, '\'')
	for _, c := range []byte(s) {
		switch {
		case c == '\'' || c == '\\':
			dst = append(dst, '\\', c)
		case isPlain(c):
			dst = append(dst, c)
		default:
			dst = fmt.Appendf(dst, `\%03o`, c)
		}
	}
	return append(dst, '\'')
}
