package oasisread

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"math"
	"slices"
)

// The fields of a record, for [spell]. An int is unsigned, a string has its
// length in front, a float64 is a real, and bytes stand as they are.
type (
	info   byte
	signed int
	delta  [2]int
)

func spell(fields ...any) (data []byte) {
	withSign := func(v int) int { return max(v, -v)<<1 | min(max(-v, 0), 1) }
	for _, field := range fields {
		switch v := field.(type) {
		case kind:
			data = append(data, byte(v))
		case info:
			data = append(data, byte(v))
		case int:
			data = binary.AppendUvarint(data, uint64(v))
		case signed:
			data = append(data, spell(withSign(int(v)))...)
		case delta:
			data = append(data, spell(withSign(v[0])<<1|1, signed(v[1]))...)
		case float64:
			data = binary.LittleEndian.AppendUint64(append(data, 7), math.Float64bits(v))
		case string:
			data = append(append(data, spell(len(v))...), v...)
		default:
			data = append(data, v.([]byte)...)
		}
	}
	return data
}

// unended returns a file with a unit of 1 nm, up to its END record.
func unended(records ...any) []byte {
	return slices.Concat([]byte(magic), spell(startRecord, "1.0", 0, 1000, 0), make([]byte, 12), spell(records...))
}

func whole(records ...any) []byte {
	return append(unended(records...), spell(endRecord, string(make([]byte, 252)), 0)...)
}

// inTop returns a file whose cell "top" holds the records, and may place "leaf".
func inTop(records ...any) []byte {
	return whole(namedCellRecord, "top", spell(records...), namedCellRecord, "leaf", rectangle(1, 1, 0, 0))
}

func block(records ...any) []byte {
	plain := spell(records...)
	var deflated bytes.Buffer
	w, _ := flate.NewWriter(&deflated, flate.BestSpeed)
	_, _ = w.Write(plain)
	_ = w.Close()
	return spell(blockRecord, 0, len(plain), deflated.String())
}

// rectangle is on layer 1/0, with a repetition if one is given.
func rectangle(width, height, x, y int, repetition ...any) []byte {
	return spell(rectangleRecord, info(0x7b|min(len(repetition), 1)<<2), 1, 0, width, height, signed(x), signed(y), spell(repetition...))
}

// polygon is on layer 1/0, and starts at 0,0.
func polygon(points ...any) []byte { return spell(polygonRecord, info(0x23), 1, 0, spell(points...)) }
