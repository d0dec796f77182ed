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

// Slice codes a slice. One that is read shares the record's memory.
func Slice[T any](c *Coder, items *[]T) {
	const alignment = 8
	if !c.Reading {
		c.Record = binary.AppendUvarint(c.Record, uint64(len(*items)))
		if len(*items) > 0 {
			padding := -(len(c.Record) + 1) & (alignment - 1)
			c.Record = append(append(append(c.Record, byte(padding)), make([]byte, padding)...), Bytes(*items)...)
		}
		return
	}
	length, size := binary.Uvarint(c.Record)
	c.Record, *items = c.Record[size:], nil
	if length == 0 {
		return
	}
	var item T
	memory := c.Record[1+c.Record[0]:]
	memory, c.Record = memory[:length*uint64(unsafe.Sizeof(item))], memory[length*uint64(unsafe.Sizeof(item)):]
	if start := unsafe.Pointer(&memory[0]); uintptr(start)%alignment == 0 {
		*items = unsafe.Slice((*T)(start), length)
		return
	}
	*items = make([]T, length)
	copy(Bytes(*items), memory)
}

// Text codes a string. One that is read shares the record's memory.
func Text(c *Coder, text *string) {
	letters := unsafe.Slice(unsafe.StringData(*text), len(*text))
	Slice(c, &letters)
	if c.Reading {
		*text = unsafe.String(unsafe.SliceData(letters), len(letters))
	}
}
