package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
)

// This file reads KLayout's text forms of geometry, transforms and names.

// parseValue reads an item's value. Texts, numbers and labels are values too, but no markers.
func (g *grid) parseValue(text string) (m drc.Marker, found bool, err error) {
	name, body, _ := strings.Cut(text, ":")
	name = strings.TrimSpace(name)
	kind := slices.Index(kinds, name)
	if name == "box" {
		kind = int(drc.PolygonMarker)
	}
	if kind < 0 {
		return m, false, nil
	}
	m.Kind = drc.MarkerKind(kind)
	for i, ring := range strings.FieldsFunc(body, func(r rune) bool { return r == '/' || r == '|' }) {
		points, err := g.parseRing(ring)
		if err != nil {
			return m, false, err
		}
		if i == 0 || m.Kind == drc.EdgePairMarker {
			m.Points = append(m.Points, points...)
		} else {
			m.Holes = append(m.Holes, points)
		}
	}
	if name == "box" {
		if len(m.Points) != 2 {
			return m, false, errors.New("a box has two corners")
		}
		corners := m.Bounds().Corners()
		m.Points = []geom.Point{corners[0], corners[3], corners[2], corners[1]}
	}
	return m, true, checkForm(&m)
}

// parseRing reads "(x,y;x,y)", with or without the parentheses.
func (g *grid) parseRing(text string) ([]geom.Point, error) {
	points := make([]geom.Point, 0, strings.Count(text, ";")+1)
	for pair := range strings.SplitSeq(strings.Trim(text, "() \t\r\n"), ";") {
		p, err := g.parsePoint(pair)
		if err != nil {
			return nil, err
		}
		points = append(points, p)
	}
	return points, nil
}

func (g *grid) parsePoint(text string) (geom.Point, error) {
	left, right, _ := strings.Cut(text, ",")
	x, badX := parseNumber(left)
	y, badY := parseNumber(right)
	p := g.point(x, y)
	return p, cmp.Or(badX, badY, g.err)
}

func parseNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%.20q is not a number", text)
	}
	return v, nil
}

// parseTransform reads "r90 *1 5,0". In place of the rotation, "m45" mirrors about the line at that angle.
func (g *grid) parseTransform(text string) (geom.Transform, error) {
	var (
		mirror  bool
		degrees float64
		at      geom.Point
		err     error
	)
	magnification := 1.0
	for word := range strings.FieldsSeq(text) {
		switch word[0] {
		case 'r':
			degrees, err = parseNumber(word[1:])
		case 'm':
			degrees, err = parseNumber(word[1:])
			mirror, degrees = true, 2*math.Mod(degrees, 180)
		case '*':
			if magnification, err = parseNumber(word[1:]); err == nil && magnification <= 0 {
				err = errors.New("a magnification must be positive")
			}
		default:
			at, err = g.parsePoint(word)
		}
		if err != nil {
			return geom.Transform{}, err
		}
	}
	return geom.NewTransform(mirror, degrees, magnification, at), nil
}

// unquote returns a category's path without its quotes, and with \' and \303 undone.
func unquote(path string) string {
	var name []byte
	var quote byte
	for i := 0; i < len(path); i++ {
		c := path[i]
		switch {
		case quote == 0 && (c == '\'' || c == '"'):
			quote = c
			continue
		case quote != 0 && c == quote:
			quote = 0
			continue
		case quote != 0 && c == '\\' && i+1 < len(path):
			i++
			c = path[i]
			if code, err := strconv.ParseUint(path[i:min(i+3, len(path))], 8, 8); err == nil {
				c, i = byte(code), i+2
			}
		}
		name = append(name, c)
	}
	return string(name)
}
