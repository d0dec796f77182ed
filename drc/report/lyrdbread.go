package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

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
	Tags     string   `xml:"tags"`
	Category string   `xml:"category"`
	Cell     string   `xml:"cell"`
	Comment  string   `xml:"comment"`
	Values   []string `xml:"values>value"`
}

// A database is a report database as read so far.
type database struct {
	*document
	rules map[string]int // by id: the position in the outcome
}

func (d *document) readLyrdb(r io.Reader) error {
	decoder := xml.NewDecoder(r)
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if root, err := nextElement(decoder); err != nil || root.Name.Local != "report-database" {
		return errNoReport
	}
	if d.grid.unit == 0 {
		return errors.New("a report database does not hold a whole outcome; give the .json report")
	}
	d.Unit, d.Extent, d.cells = d.grid.unit, geom.Nowhere(), map[string]*xmlCell{}
	db := database{d, map[string]int{}}
	for {
		start, err := nextElement(decoder)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = db.element(decoder, &start)
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = fmt.Errorf("%s; write the report again", syntax.Msg)
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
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
		return decoder.DecodeElement(&d.Top, start)
	case "tag":
		var tag struct {
			Name string `xml:"name"`
		}
		err := decoder.DecodeElement(&tag, start)
		if tag.Name == waivedTag {
			d.noteWaived("", nil)
		}
		return err
	case "category":
		var category xmlCategory
		err := decoder.DecodeElement(&category, start)
		d.addCategory("", &category)
		return err
	case "cell":
		var cell xmlCell
		err := decoder.DecodeElement(&cell, start)
		if cell.Variant == "" {
			d.cells[cell.Name] = &cell
		} else {
			d.cells[cell.Name+":"+cell.Variant] = &cell
		}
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
	rule := d.rule(prefix + c.Name)
	rule.Description, rule.Source = cutSource(text.OneLine(c.Description))
	for i := range c.Children {
		d.addCategory(prefix+c.Name+".", &c.Children[i])
	}
}

func (d *database) rule(id string) *drc.RuleOutcome {
	i, known := d.rules[id]
	if !known {
		i = len(d.Rules)
		d.rules[id], d.Rules = i, append(d.Rules, drc.RuleOutcome{ID: id})
	}
	return &d.Rules[i]
}

// addItem adds a marker for each of the item's shapes. A label beside them is only a remark on them.
func (d *database) addItem(item *xmlItem) error {
	rule := d.rule(lyrdb.Unquote(strings.TrimSpace(item.Category)))
	var shapes, labels []drc.Marker
	for _, value := range item.Values {
		switch m, found, err := d.grid.parseValue(value); {
		case err != nil:
			return fmt.Errorf("the value %.60q: %w", value, err)
		case found && m.Kind == drc.LabelMarker:
			labels = append(labels, m)
		case found:
			shapes = append(shapes, m)
		}
	}
	if shapes == nil {
		shapes = labels
	}
	values, first := parseValues(item.Values), len(rule.Markers)
	for _, m := range shapes {
		m.Cell, m.InCell, m.Values = item.Cell, m.Bounds(), values
		m.EveryCopy = item.Cell != "" && item.Cell != d.Top
		if !m.EveryCopy {
			d.grid.parseComment(item.Comment, &m)
		}
		rule.Markers = append(rule.Markers, m)
		rule.Count++
	}
	if hasWaivedTag(item.Tags) {
		d.noteWaived(rule.ID, rule.Markers[first:])
	}
	return nil
}

// noteWaived notes that the database uses the tag for waived markers, and that these have it.
func (d *database) noteWaived(rule string, markers []drc.Marker) {
	if d.waived == nil {
		d.waived = Waivers{}
	}
	if len(markers) > 0 {
		d.waived[rule] = append(d.waived[rule], markers...)
	}
}
