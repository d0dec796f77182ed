// Package lyp reads KLayout's layer properties: each layer's name, colours,
// fill pattern, visibility and place in the drawing order.
package lyp

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/internal/text"
)

const largestFile = 32 << 20

const (
	// Any stands for every layer number, or every datatype.
	Any = -1
	// ByName is the number of an entry that gives its layer only by name. It matches no layer until [Properties.Bind].
	ByName = -2
)

// Properties are a file's entries in its order, in which later ones are drawn on top.
type Properties []Entry

// An Entry says how to show one layer, or with [Any] several.
type Entry struct {
	Number, Datatype int64
	Name             string     // without the layer's numbers; may be empty
	Fill, Frame      color.RGBA // opaque, or zero if the file gives none
	Pattern          Pattern
	Visible          bool

	source source
}

// Matches reports whether e is about a layer.
func (e *Entry) Matches(number, datatype uint32) bool {
	return (e.Number == Any || e.Number == int64(number)) && (e.Datatype == Any || e.Datatype == int64(datatype))
}

// Find returns the position of the entry for a layer, or -1. One that gives both numbers goes before a wildcard.
func (p Properties) Find(number, datatype uint32) int {
	found := -1
	for i := range p {
		if e := &p[i]; e.Matches(number, datatype) {
			if e.Number != Any && e.Datatype != Any {
				return i
			}
			if found < 0 {
				found = i
			}
		}
	}
	return found
}

// Bind gives the entries that are [ByName] the numbers that lookUp has for their
// layer's name. An entry is repeated if there are several, and dropped if there are none.
func (p Properties) Bind(lookUp func(name string) Properties) (bound Properties) {
	for _, e := range p {
		if e.Number != ByName {
			bound = append(bound, e)
			continue
		}
		for _, found := range lookUp(e.source.name) {
			e.Number, e.Datatype = found.Number, found.Datatype
			bound = append(bound, e)
		}
	}
	return bound
}

// Read reads a .lyp file. Its errors name the file.
func Read(path string) (Properties, error) {
	text, err := text.ReadFile(path, largestFile)
	if err != nil {
		return nil, err
	}
	p, err := Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

type xmlSheet struct {
	XMLName  xml.Name
	Tabs     []xmlSheet   `xml:"layer-properties"`
	Entries  []xmlEntry   `xml:"properties"`
	Patterns []xmlPattern `xml:"custom-dither-pattern"`
}

type xmlEntry struct {
	Name            string     `xml:"name"`
	Source          string     `xml:"source"`
	Fill            string     `xml:"fill-color"`
	Frame           string     `xml:"frame-color"`
	FillBrightness  string     `xml:"fill-brightness"`
	FrameBrightness string     `xml:"frame-brightness"`
	Pattern         string     `xml:"dither-pattern"`
	Visible         string     `xml:"visible"`
	Members         []xmlEntry `xml:"group-members"`
}

type xmlPattern struct {
	Lines []string `xml:"pattern>line"`
}

// Parse reads the content of a .lyp file. Of several tabs it takes the first,
// and so it does of several layouts, which a source tells apart by "@1" and "@2".
func Parse(data []byte) (Properties, error) {
	const remedy = "save one from KLayout with File > Save Layer Properties"
	decoder := xml.NewDecoder(bytes.NewReader(text.Decode(data)))
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var sheet xmlSheet
	err := decoder.Decode(&sheet)
	if !strings.HasPrefix(sheet.XMLName.Local, "layer-properties") {
		return nil, errors.New("this is not a layer properties file; " + remedy)
	}
	if err != nil {
		line, _ := decoder.InputPos()
		if e, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(e.Msg)
		}
		return nil, fmt.Errorf("line %d: %w; %s", line, err, remedy)
	}
	if len(sheet.Tabs) > 0 {
		sheet = sheet.Tabs[0]
	}
	custom := make([]Pattern, len(sheet.Patterns))
	for i, pattern := range sheet.Patterns {
		custom[i] = parsePattern(pattern.Lines)
	}
	return ofFirstLayout(appendEntries(nil, sheet.Entries, Entry{Visible: true, source: anySource}, custom)), nil
}

// appendEntries flattens groups. As in KLayout, a group's colours prevail over those of its members.
func appendEntries(dst Properties, entries []xmlEntry, group Entry, custom []Pattern) Properties {
	for _, x := range entries {
		own, ok := parseSource(x.Source)
		if !ok {
			continue
		}
		if strings.TrimSpace(x.Source) == "" {
			own = anySource
		}
		e := Entry{
			Fill: cmp.Or(group.Fill, parseColor(x.Fill, x.FillBrightness)), Frame: cmp.Or(group.Frame, parseColor(x.Frame, x.FrameBrightness)),
			Visible: group.Visible && strings.TrimSpace(x.Visible) != "false", source: own.within(group.source),
		}
		if len(x.Members) > 0 {
			dst = appendEntries(dst, x.Members, e, custom)
			continue
		}
		if e.source == anySource && strings.TrimSpace(x.Source) == "" {
			continue // a heading
		}
		e.Name, e.Pattern = cmp.Or(withoutNumbers(x.Name), e.source.name), findPattern(strings.TrimSpace(x.Pattern), custom)
		e.Number, e.Datatype = e.source.number, e.source.datatype
		if e.Number == Any && e.Datatype == Any && e.source.name != "" {
			e.Number = ByName
		}
		dst = append(dst, e)
	}
	return dst
}

func ofFirstLayout(p Properties) Properties {
	first := int64(math.MaxInt64)
	for _, e := range p {
		if e.source.layout != Any {
			first = min(first, e.source.layout)
		}
	}
	return slices.DeleteFunc(p, func(e Entry) bool { return e.source.layout > first })
}

// withoutNumbers turns "met1.drawing - 68/20" into "met1.drawing".
func withoutNumbers(name string) string {
	words := strings.Fields(name)
	if last := len(words) - 1; last >= 0 && strings.Contains(words[last], "/") {
		if _, _, ok := parseNumbers(words[last]); ok {
			words = words[:last]
		}
	}
	return strings.TrimSuffix(strings.Join(words, " "), " -")
}

// parseColor reads "#rrggbb", and takes it toward white or black by a brightness from -255 to 255.
func parseColor(text, brightness string) color.RGBA {
	rgb, err := strconv.ParseUint(strings.TrimPrefix(strings.TrimSpace(text), "#"), 16, 32)
	if err != nil {
		return color.RGBA{}
	}
	shift, _ := strconv.Atoi(strings.TrimSpace(brightness))
	shift = min(max(shift, -255), 255)
	channel := func(bits uint64) uint8 {
		v := int(bits & 0xff)
		if shift > 0 {
			return uint8(v + (255-v)*shift/256)
		}
		return uint8(v + v*shift/256)
	}
	return color.RGBA{channel(rgb >> 16), channel(rgb >> 8), channel(rgb), 0xff}
}
