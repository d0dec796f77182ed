package oasisread

import (
	"bytes"
	"slices"

	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
)

// Layer names beyond these limits are ignored.
const (
	maxLayerRanges = 1024 // LAYERNAME records that name more than one layer
	maxLayerNames  = 64   // for one layer
)

// names are the tables that a file's name records fill.
type names struct {
	cells, texts       table
	properties, values table
	layers             map[model.Layer][]string
	ranges             []layerRange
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
	binary   bool // its texts may be any bytes
}

func newNames() names {
	return names{
		cells:      table{record: "CELLNAME", texts: map[uint64][]byte{}},
		texts:      table{record: "TEXTSTRING", texts: map[uint64][]byte{}},
		properties: table{record: "PROPNAME", texts: map[uint64][]byte{}},
		values:     table{record: "PROPSTRING", texts: map[uint64][]byte{}, binary: true},
		layers:     map[model.Layer][]string{},
	}
}

func (t *table) add(n name) error {
	if len(t.texts) > 0 && t.numbered != n.numbered {
		return decode.Damagef("some %s records give their numbers and others do not", t.record)
	}
	t.numbered = n.numbered
	if !n.numbered {
		n.number = uint64(len(t.texts))
	}
	text := n.text
	if !t.binary {
		text = decode.Text(text)
	}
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

// addLayer notes a name for one layer, or for a range of them.
func (n *names) addLayer(text []byte, numbers, datatypes interval) {
	name, layer := string(decode.Text(text)), model.Layer{Number: uint32(numbers.least), Datatype: uint32(datatypes.least)}
	switch {
	case name == "":
	case numbers.isOnly(layer.Number) && datatypes.isOnly(layer.Datatype):
		n.nameLayer(layer, name)
	case len(n.ranges) < maxLayerRanges:
		n.ranges = append(n.ranges, layerRange{name, numbers, datatypes})
	}
}

func (n *names) nameLayer(layer model.Layer, name string) {
	if known := n.layers[layer]; len(known) < maxLayerNames && !slices.Contains(known, name) {
		n.layers[layer] = append(known, name)
	}
}

func (i interval) isOnly(n uint32) bool { return i == interval{uint64(n), uint64(n)} }
func (i interval) holds(n uint32) bool  { return i.least <= uint64(n) && uint64(n) <= i.most }

// layerNames returns each layer's own names, and then, if it is in use, those of the ranges that it lies in.
func (n *names) layerNames(used []model.Layer) map[model.Layer][]string {
	for _, layer := range used {
		for _, r := range n.ranges {
			if r.numbers.holds(layer.Number) && r.datatypes.holds(layer.Datatype) {
				n.nameLayer(layer, r.name)
			}
		}
	}
	return n.layers
}
