package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/geom"
)

// This file reads KLayout's text forms of geometry, transforms and names.

// parseValue reads an item's value. Texts, numbers and empty shapes are values too, but no markers.
func (g *grid) parseValue(value string) (m drc.Marker, found bool, err error) {
	_, name, body := lyrdb.CutValue(value)
	switch kind := slices.Index(kinds, name); {
	case strings.HasPrefix(body, "()"):
		return m, false, nil
	case name == "box":
		m, err = g.parseBox(body)
	case name == "path":
		m, err = g.parsePath(body)
	case name == "label":
		m, err = g.parseLabel(body)
	case kind >= 0:
		m, err = g.parseRings(drc.MarkerKind(kind), body)
	default:
		return m, false, nil
	}
	return m, true, cmp.Or(err, checkForm(&m))
}

const quoted = lyrdb.QuotedForm

var (
	listedTag = regexp.MustCompile(quoted + `|[^\s,#'"]+`)
	labelForm = regexp.MustCompile(`^\(\s*(` + quoted + `|[^,'"]*)\s*,([^)]*)\)`)
)

// parseValues returns those of an item's values that have names, sorted.
func parseValues(texts []string) (values []drc.Value) {
	for name, value := range lyrdb.PropsOf(texts).All {
		values = append(values, drc.Value{Name: fmt.Sprint(name), Value: lyrdb.ValueOf(value)})
	}
	slices.SortFunc(values, func(a, b drc.Value) int { return cmp.Compare(a.Name, b.Name) })
	return values
}

// hasWaivedTag reports whether an item's list of tags, as "red,waived,#'my own'", has that of a waived marker.
func hasWaivedTag(tags string) bool {
	isWaived := func(tag string) bool { return lyrdb.Unquote(tag) == waivedTag }
	return tags != "" && slices.ContainsFunc(listedTag.FindAllString(tags, -1), isWaived)
}

// waivedTag is what KLayout's marker browser puts on a marker that the user waives.
const waivedTag = "waived"

// parseRings reads an edge, the two edges of a pair, or an outline and its holes.
func (g *grid) parseRings(kind drc.MarkerKind, body string) (drc.Marker, error) {
	m := drc.Marker{Kind: kind}
	body, _, _ = strings.Cut(body, " props=")
	for i, ring := range strings.FieldsFunc(body, func(r rune) bool { return r == '/' || r == '|' }) {
		points, err := g.parseRing(ring)
		if err != nil {
			return m, err
		}
		if i == 0 || kind == drc.EdgePairMarker {
			m.Points = append(m.Points, points...)
		} else {
			m.Holes = append(m.Holes, points)
		}
	}
	return m, nil
}

func (g *grid) parseBox(body string) (drc.Marker, error) {
	m, err := g.parseRings(drc.PolygonMarker, body)
	if err != nil || len(m.Points) != 2 {
		return m, cmp.Or(err, errors.New("a box has two corners"))
	}
	corners := m.Bounds().Corners()
	m.Points = []geom.Point{corners[0], corners[3], corners[2], corners[1]}
	return m, nil
}

// parsePath reads "(x,y;x,y) w=0.2 bx=0 ex=0 r=false" as the path's outline.
func (g *grid) parsePath(body string) (m drc.Marker, err error) {
	var path geom.Path
	spine, settings, _ := strings.Cut(body, ")")
	path.Spine, err = g.parseRing(spine)
	if err != nil {
		return m, err
	}
	lengths := map[string]*int32{"w": &path.Width, "bx": &path.Begin, "ex": &path.End}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		path.Round = path.Round || setting == "r=true"
		if lengths[name] != nil {
			length, err := parseNumber(value)
			*lengths[name] = g.coordinate(length)
			if err != nil || g.err != nil {
				return m, cmp.Or(err, g.err)
			}
		}
	}
	outline, fits := path.AppendOutline(nil)
	if !fits {
		return m, errors.New("the path reaches outside the range of 32-bit coordinates")
	}
	if outline.Area() > 0 {
		slices.Reverse(outline)
	}
	return drc.Marker{Kind: drc.PolygonMarker, Points: outline}, nil
}

// parseLabel reads "('text',r0 x,y)".
func (g *grid) parseLabel(body string) (drc.Marker, error) {
	parts := labelForm.FindStringSubmatch(body)
	if parts == nil {
		return drc.Marker{}, errors.New("a label is a text and a place, as ('vdd',r0 1,2)")
	}
	place, err := g.parseTransform(parts[2])
	return drc.Marker{Kind: drc.LabelMarker, Text: lyrdb.Unquote(parts[1]), Points: []geom.Point{place.Point(geom.Point{})}}, err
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
			magnification, err = parseNumber(word[1:])
			if err == nil && magnification <= 0 {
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
