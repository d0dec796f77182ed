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
	"strconv"
	"strings"

	"github.com/layq/layq/internal/text"
)

const largestFile = 32 << 20

// Any stands for every layer number, or every datatype.
const Any = -1

// Properties are a file's entries in its order, in which later ones are drawn on top.
type Properties []Entry

// An Entry says how to show one layer, or with [Any] several.
type Entry struct {
	Number, Datatype int64
	Name             string     // without the layer's numbers; may be empty
	Fill, Frame      color.RGBA // opaque, or zero if the file gives none
	Pattern          Pattern
	Visible          bool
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

// Parse reads the content of a .lyp file. Of several tabs it takes the first.
// Entries that do not give a layer by its numbers are left out.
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
	return appendEntries(nil, sheet.Entries, true, custom), nil
}

func appendEntries(dst Properties, entries []xmlEntry, visible bool, custom []Pattern) Properties {
	for _, x := range entries {
		shown := visible && strings.TrimSpace(x.Visible) != "false"
		if len(x.Members) > 0 {
			dst = appendEntries(dst, x.Members, shown, custom)
			continue
		}
		if sourceName, number, datatype, ok := parseSource(x.Source); ok {
			dst = append(dst, Entry{
				Number: number, Datatype: datatype, Name: cmp.Or(withoutNumbers(x.Name), sourceName),
				Fill: parseColor(x.Fill, x.FillBrightness), Frame: parseColor(x.Frame, x.FrameBrightness),
				Pattern: findPattern(strings.TrimSpace(x.Pattern), custom), Visible: shown,
			})
		}
	}
	return dst
}

// parseSource reads "68/20@1", "68", "*/*@*", "met1 68/20" or "'met 1' (68/20)".
func parseSource(source string) (name string, number, datatype int64, ok bool) {
	source, _, _ = strings.Cut(source, "@")
	words := strings.Fields(source)
	for i := len(words) - 1; i >= 0; i-- {
		if number, datatype, ok = parseNumbers(words[i]); ok {
			return strings.Trim(strings.Join(words[:i], " "), `'"`), number, datatype, true
		}
	}
	return "", 0, 0, false
}

func parseNumbers(word string) (number, datatype int64, ok bool) {
	parse := func(text string) (int64, bool) {
		if text == "*" {
			return Any, true
		}
		n, err := strconv.ParseUint(text, 10, 32)
		return int64(n), err == nil
	}
	first, second, _ := strings.Cut(strings.Trim(word, "()"), "/")
	number, numberOK := parse(first)
	datatype, datatypeOK := parse(cmp.Or(second, "0"))
	return number, datatype, numberOK && datatypeOK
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
