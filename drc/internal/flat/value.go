package flat

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
)

// HashOfValues returns a hash of plain data: numbers, strings, and what is built of them, with their types.
// Each part is written with its length, so no two values run together. It panics on a function or a channel.
func HashOfValues(values ...any) Hash { return HashOf(appendValue(nil, reflect.ValueOf(values))) }

func appendValue(record []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case kind == reflect.Bool && v.Bool():
		return append(record, 1)
	case kind == reflect.Bool, (kind == reflect.Interface || kind == reflect.Pointer) && v.IsNil():
		return append(record, 0)
	case v.CanInt():
		return binary.AppendVarint(record, v.Int())
	case v.CanUint():
		return binary.AppendUvarint(record, v.Uint())
	case v.CanFloat():
		return binary.AppendUvarint(record, math.Float64bits(v.Float()))
	case kind == reflect.String:
		return appendText(record, v.String())
	case kind == reflect.Interface || kind == reflect.Pointer:
		return appendValue(appendText(record, v.Elem().Type().String()), v.Elem())
	}
	return appendParts(record, v)
}

func appendParts(record []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			record = appendValue(record, v.Field(i))
		}
	case reflect.Slice, reflect.Array:
		record = binary.AppendUvarint(record, uint64(v.Len()))
		for i := range v.Len() {
			record = appendValue(record, v.Index(i))
		}
	case reflect.Map:
		var entries Hash
		for key, value := range v.Seq2() {
			entries.Add(HashOf(appendValue(appendValue(nil, key), value)))
		}
		record = append(record, BytesOf(&entries)...)
	default:
		panic(fmt.Sprintf("a %v is not plain data", v.Type()))
	}
	return record
}

func appendText(record []byte, text string) []byte {
	return append(binary.AppendUvarint(record, uint64(len(text))), text...)
}
