package oasisread

import (
	"bytes"

	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
)

// maxLayerRanges is how many LAYERNAME records for more than one layer count.
const maxLayerRanges = 1024

// names are the tables that a file's name records fill.
type names struct {
	cells, texts table
	layers       map[model.Layer]string
	ranges       []layerRange
}

type layerRange struct {
	name               string
	numbers, datatypes interval
}

// A table gives texts by number. Either all its records give their numbers, or they count from 0.
type table struct {
	record   string
	texts    map[uint64][]byte
	numbered bool
}

func newNames() names {
	return names{
		cells:  table{record: "CELLNAME", texts: map[uint64][]byte{}},
		texts:  table{record: "TEXTSTRING", texts: map[uint64][]byte{}},
		layers: map[model.Layer]string{},
	}
}

func (t *table) add(n name) error {
	if len(t.texts) > 0 && t.numbered != n.numbered {
		return decode.Damagef("some %s records give their numbers and others do not", t.record)
	}
	if t.numbered = n.numbered; !n.numbered {
		n.number = uint64(len(t.texts))
	}
	text := decode.Text(n.text)
	if before, taken := t.texts[n.number]; taken && !bytes.Equal(before, text) {
		return decode.Damagef("two %s records have number %d", t.record, n.number)
	}
	t.texts[n.number] = text
	return nil
}

func (t *table) text(n name) ([]byte, error) {
	if !n.numbered {
		return decode.Text(n.text), nil
	}
	text, known := t.texts[n.number]
	if !known {
		return nil, decode.Damagef("no %s record has number %d", t.record, n.number)
	}
	return text, nil
}

// addLayer notes a layer's name. The first for a layer holds.
func (n *names) addLayer(text []byte, numbers, datatypes interval) {
	name, layer := string(decode.Text(text)), model.Layer{Number: uint32(numbers.least), Datatype: uint32(datatypes.least)}
	switch {
	case name == "":
	case numbers.isOnly(layer.Number) && datatypes.isOnly(layer.Datatype):
		if n.layers[layer] == "" {
			n.layers[layer] = name
		}
	case len(n.ranges) < maxLayerRanges:
		n.ranges = append(n.ranges, layerRange{name, numbers, datatypes})
	}
}

func (i interval) isOnly(n uint32) bool { return i == interval{uint64(n), uint64(n)} }
func (i interval) holds(n uint32) bool  { return i.least <= uint64(n) && uint64(n) <= i.most }

// layerNames returns the names of single layers, and of those in use that lie in a named range.
func (n *names) layerNames(used []model.Layer) map[model.Layer]string {
	for _, layer := range used {
		for i := 0; i < len(n.ranges) && n.layers[layer] == ""; i++ {
			if r := &n.ranges[i]; r.numbers.holds(layer.Number) && r.datatypes.holds(layer.Datatype) {
				n.layers[layer] = r.name
			}
		}
	}
	return n.layers
}
