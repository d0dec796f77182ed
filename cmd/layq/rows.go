package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func rowFormats() []string { return []string{"text", "csv", "jsonl"} }

// A rowWriter spells results in one of [rowFormats], for one goroutine. A row
// is begun by shape, goes on with any further fields, and is closed by end.
type rowWriter struct {
	*source
	format  string
	buffer  []byte
	outline geom.Polygon
	// layerKey is the JSON key of a layer's name. It is "layer_name" where "name" is the window's.
	layerKey string

	// Millions of rows share a few layers and cells, so each is spelt once.
	layers memo[layout.Layer]
	cells  memo[*layout.Cell]
}

func newRowWriter(s *source, format string) *rowWriter {
	w := &rowWriter{source: s, format: format, layerKey: "name"}
	w.layers = memo[layout.Layer]{spell: w.spellLayer, known: map[layout.Layer]string{}}
	w.cells = memo[*layout.Cell]{spell: w.spellCell, known: map[*layout.Cell]string{}}
	return w
}

type memo[K comparable] struct {
	spell   func(K) string
	known   map[K]string
	lastKey K
	last    string
}

func (m *memo[K]) get(key K) string {
	if m.last == "" || key != m.lastKey {
		m.lastKey, m.last = key, m.known[key]
		if m.last == "" {
			m.last = m.spell(key)
			m.known[key] = m.last
		}
	}
	return m.last
}

func (w *rowWriter) spellLayer(layer layout.Layer) string {
	name := w.layerName(layer)
	switch w.format {
	case "csv":
		return fmt.Sprintf("%d,%d", layer.Number, layer.Datatype)
	case "jsonl":
		if name != "" {
			name = `,"` + w.layerKey + `":` + w.quote(name)
		}
		return fmt.Sprintf(`"layer":%d,"datatype":%d%s`, layer.Number, layer.Datatype, name)
	}
	width := 6
	if name != "" || w.properties != nil {
		width = 22
	} else if w.process != nil {
		width = 14
	}
	return fmt.Sprintf("%-*s", width, strings.TrimSuffix(layer.String()+":"+w.quote(w.shownName(layer)), ":"))
}

func (w *rowWriter) spellCell(c *layout.Cell) string {
	if w.format == "text" {
		return fmt.Sprintf("%-16s", w.quote(c.Name()))
	}
	return w.quote(c.Name())
}

// quote escapes a name for the format, so that it cannot act as markup, a formula or a control code.
func (w *rowWriter) quote(name string) string {
	switch w.format {
	case "csv":
		return string(text.AppendCSV(nil, name))
	case "jsonl":
		return string(text.AppendJSON(nil, name))
	}
	return text.Terminal(name)
}

const shapeColumns = "window,layer,datatype,kind,cell,x1,y1,x2,y2"

// header names the columns, if the format does.
func (w *rowWriter) header(columns string) {
	if w.format == "csv" {
		w.buffer = append(append(w.buffer, columns...), '\n')
	}
}

func (w *rowWriter) shape(window int, s *layout.Shape) {
	layer, kind, cell := w.layers.get(s.Layer), s.Kind.String(), w.cells.get(s.Cell)
	switch w.format {
	case "csv":
		w.buffer = strconv.AppendInt(w.buffer, int64(window), 10)
		w.write(",", layer, ",", kind, ",", cell, ",")
		w.buffer = w.scale.AppendRect(w.buffer, s.Bounds, ',')
	case "jsonl":
		w.buffer = strconv.AppendInt(append(w.buffer, `{"window":`...), int64(window), 10)
		w.write(",", layer, `,"kind":"`, kind, `","cell":`, cell, `,"bbox":[`)
		w.buffer = append(w.scale.AppendRect(w.buffer, s.Bounds, ','), ']')
		if s.Kind != layout.Box {
			w.points(s)
		}
		w.buffer = appendProperties(w.buffer, s.Properties())
	default:
		w.buffer = strconv.AppendInt(w.buffer, int64(window), 10)
		w.write("  ", layer, "  ", kind, "         "[len(kind):], cell, "  ")
		w.buffer = w.scale.AppendRect(w.buffer, s.Bounds, ' ')
	}
}

func (w *rowWriter) points(s *layout.Shape) {
	before := `,"points":[[`
	w.outline = s.AppendOutline(w.outline[:0])
	for _, p := range w.outline {
		w.buffer, before = w.scale.AppendPoint(append(w.buffer, before...), p, ','), "],["
	}
	w.write("]]")
}

// field adds a value that is spelt already.
func (w *rowWriter) field(name, value string) {
	switch w.format {
	case "csv":
		w.write(",", value)
	case "jsonl":
		w.write(`,"`, name, `":`, value)
	default:
		w.write("  ", value)
	}
}

// path adds a chain of cells.
func (w *rowWriter) path(cells []*layout.Cell) {
	names := make([]string, len(cells))
	for i, c := range cells {
		names[i] = c.Name()
		if w.format == "jsonl" {
			names[i] = w.cells.get(c)
		}
	}
	if w.format == "jsonl" {
		w.field("path", "["+strings.Join(names, ",")+"]")
	} else {
		w.field("path", w.quote(strings.Join(names, " > ")))
	}
}

const labelColumns = "layer,datatype,text,x,y,cell"

func (w *rowWriter) label(l *layout.Label) {
	layer, text := w.layers.get(l.Layer), w.quote(l.Text)
	switch w.format {
	case "csv":
		w.write(layer, ",", text, ",", string(w.scale.AppendPoint(nil, l.At, ',')))
	case "jsonl":
		w.write("{", layer, `,"text":`, text, `,"at":[`, string(w.scale.AppendPoint(nil, l.At, ',')), "]")
	default:
		w.buffer = fmt.Appendf(w.buffer, "%s  %-16s  %-17s", layer, text, w.scale.AppendPoint(nil, l.At, ' '))
	}
	w.field("cell", w.quote(l.Cell.Name()))
}

func (w *rowWriter) end() {
	if w.format == "jsonl" {
		w.buffer = append(w.buffer, '}')
	}
	w.buffer = append(w.buffer, '\n')
}

func (w *rowWriter) write(parts ...string) {
	for _, part := range parts {
		w.buffer = append(w.buffer, part...)
	}
}
