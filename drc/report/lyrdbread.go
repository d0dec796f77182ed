package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// maxCopies bounds how often the markers of lower cells are repeated in the top cell.
const maxCopies = 10 * drc.DefaultMaxMarkers

type xmlCategory struct {
	Name        string        `xml:"name"`
	Description string        `xml:"description"`
	Children    []xmlCategory `xml:"categories>category"`
}

type xmlCell struct {
	Name    string `xml:"name"`
	Variant string `xml:"variant"`
	Refs    []struct {
		Parent string `xml:"parent"`
		Trans  string `xml:"trans"`
	} `xml:"references>ref"`
}

type xmlItem struct {
	Category string   `xml:"category"`
	Cell     string   `xml:"cell"`
	Values   []string `xml:"values>value"`
}

// A database is a report database as read so far. Cells stand before the items that use them.
type database struct {
	*grid
	outcome  drc.Outcome
	rules    map[string]int // by id: the position in the outcome
	cells    map[string]*xmlCell
	places   map[string][]geom.Transform // by cell: its ways into the top cell
	copies   int
	unplaced int64
}

func readLyrdb(r io.Reader, g *grid) (*drc.Outcome, error) {
	decoder := xml.NewDecoder(r)
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if root, err := nextElement(decoder); err != nil || root.Name.Local != "report-database" {
		return nil, errNoReport
	}
	if g.unit == 0 {
		return nil, errors.New("a report database does not hold a whole outcome; give the .json report")
	}
	d := database{
		grid: g, outcome: drc.Outcome{Unit: g.unit, Extent: geom.Nowhere()},
		rules: map[string]int{}, cells: map[string]*xmlCell{}, places: map[string][]geom.Transform{},
	}
	for {
		start, err := nextElement(decoder)
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil {
			err = d.element(decoder, &start)
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = fmt.Errorf("%s; write the report again", syntax.Msg)
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if d.unplaced > 0 {
		d.outcome.Warnings = []string{fmt.Sprintf("left out %s in cells that the report does not place", text.Count(d.unplaced, "item"))}
	}
	return &d.outcome, nil
}

func nextElement(decoder *xml.Decoder) (xml.StartElement, error) {
	for {
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start, err
		}
	}
}

// element reads one that matters, and leaves any other to be entered.
func (d *database) element(decoder *xml.Decoder, start *xml.StartElement) error {
	switch start.Name.Local {
	case "report-database":
		return errSeveral
	case "top-cell":
		return decoder.DecodeElement(&d.outcome.Top, start)
	case "category":
		var category xmlCategory
		err := decoder.DecodeElement(&category, start)
		d.addCategory("", &category)
		return err
	case "cell":
		var cell xmlCell
		err := decoder.DecodeElement(&cell, start)
		if cell.Variant != "" {
			cell.Name += ":" + cell.Variant
		}
		d.cells[cell.Name] = &cell
		return err
	case "item":
		var item xmlItem
		if err := decoder.DecodeElement(&item, start); err != nil {
			return err
		}
		return d.addItem(&item)
	}
	return nil
}

// addCategory makes a rule of c, and of each below it, whose id is its path with dots.
func (d *database) addCategory(prefix string, c *xmlCategory) {
	d.rule(prefix + c.Name).Description = c.Description
	for i := range c.Children {
		d.addCategory(prefix+c.Name+".", &c.Children[i])
	}
}

func (d *database) rule(id string) *drc.RuleOutcome {
	i, known := d.rules[id]
	if !known {
		i = len(d.outcome.Rules)
		d.rules[id], d.outcome.Rules = i, append(d.outcome.Rules, drc.RuleOutcome{ID: id})
	}
	return &d.outcome.Rules[i]
}

func (d *database) addItem(item *xmlItem) error {
	rule := d.rule(unquote(strings.TrimSpace(item.Category)))
	places, err := d.placesOf(item.Cell, 0)
	if err != nil {
		return err
	}
	if len(places) == 0 {
		d.unplaced++
	}
	for _, value := range item.Values {
		m, found, err := d.parseValue(value)
		if err != nil {
			return fmt.Errorf("the value %.60q: %w", value, err)
		}
		if !found {
			continue
		}
		if err := d.repeat(len(places) - 1); err != nil {
			return err
		}
		for _, place := range places {
			if _, fits := place.Bounds(m.Bounds()); !fits {
				return fmt.Errorf("a marker of cell %q is placed outside the range of 32-bit coordinates", item.Cell)
			}
			copied := placed(m, place)
			copied.Cell, copied.InCell = item.Cell, m.Bounds()
			rule.Markers = append(rule.Markers, copied)
			rule.Count++
		}
	}
	return nil
}

func (d *database) repeat(n int) error {
	if d.copies += max(n, 0); d.copies > maxCopies {
		return fmt.Errorf("the cells' references repeat markers over %s times", text.Number(maxCopies))
	}
	return nil
}

// placesOf returns the transforms from a cell to the top, by the references that the report lists.
func (d *database) placesOf(name string, depth int) ([]geom.Transform, error) {
	const deepest = 1000
	if name == d.outcome.Top || name == "" {
		return []geom.Transform{{}}, nil
	}
	places, known := d.places[name]
	if known || d.cells[name] == nil {
		return places, nil
	}
	if depth > deepest {
		return nil, fmt.Errorf("the references of cell %q form a cycle", name)
	}
	for _, ref := range d.cells[name].Refs {
		step, err := d.parseTransform(ref.Trans)
		if err != nil {
			return nil, fmt.Errorf("cell %q is placed by %.60q: %w", name, ref.Trans, err)
		}
		above, err := d.placesOf(ref.Parent, depth+1)
		if err == nil {
			err = d.repeat(len(above))
		}
		if err != nil {
			return nil, err
		}
		for _, outer := range above {
			places = append(places, outer.After(step))
		}
	}
	d.places[name] = places
	return places, nil
}

// placed returns m under t, with its inside still on the right.
func placed(m drc.Marker, t geom.Transform) drc.Marker {
	if t == (geom.Transform{}) {
		return m
	}
	move := func(ring []geom.Point) []geom.Point {
		moved := t.AppendPolygon(nil, ring)
		if t.Mirrored() {
			slices.Reverse(moved)
		}
		return moved
	}
	result := drc.Marker{Kind: m.Kind}
	if m.Kind == drc.EdgePairMarker {
		result.Points = append(move(m.Points[:2]), move(m.Points[2:])...)
	} else {
		result.Points = move(m.Points)
	}
	for _, hole := range m.Holes {
		result.Holes = append(result.Holes, move(hole))
	}
	return result
}
