// Package flat treats values that hold no pointers as the bytes that they are, to
// hash them and to keep them in files. Such bytes are for the same executable only.
package flat

import (
	"encoding/binary"
	"unsafe"
)

// Bytes returns the memory of a slice.
func Bytes[T any](items []T) []byte {
	var item T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*int(unsafe.Sizeof(item)))
}

// BytesOf returns the memory of one value.
func BytesOf[T any](value *T) []byte { return Bytes(unsafe.Slice(value, 1)) }

// A Coder writes variables to a record, or reads them from one, so that one function can describe both ways.
// The zero Coder writes.
type Coder struct {
	Record  []byte // what has been written, or what is left to read
	Reading bool
}

// Value codes a variable.
func Value[T any](c *Coder, value *T) {
	if memory := BytesOf(value); c.Reading {
		c.Record = c.Record[copy(memory, c.Record[:len(memory)]):]
	} else {
		c.Record = append(c.Record, memory...)
	}
}

// Length codes the length of a slice. In reading, it makes a slice of that length.
func Length[T any](c *Coder, items *[]T) {
	if !c.Reading {
		c.Record = binary.AppendUvarint(c.Record, uint64(len(*items)))
		return
	}
	length, size := binary.Uvarint(c.Record)
	if c.Record, *items = c.Record[size:], nil; length > 0 {
		*items = make([]T, length)
	}
}

// Slice codes a slice.
func Slice[T any](c *Coder, items *[]T) {
	if Length(c, items); c.Reading {
		memory := Bytes(*items)
		c.Record = c.Record[copy(memory, c.Record[:len(memory)]):]
	} else {
		c.Record = append(c.Record, Bytes(*items)...)
	}
}

// Text codes a string.
func Text[T ~string](c *Coder, text *T) {
	if !c.Reading {
		c.Record = append(binary.AppendUvarint(c.Record, uint64(len(*text))), *text...)
		return
	}
	length, size := binary.Uvarint(c.Record)
	*text, c.Record = T(c.Record[size:][:length]), c.Record[size:][length:]
}
