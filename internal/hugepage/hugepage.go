// Package hugepage allocates slices for the system to back with huge pages.
//
// The first touch of each small page is a fault. In a virtual machine that can
// cost more than all the work that fills the page.
package hugepage

import "unsafe"

const (
	pageSize = 2 << 20
	// A slice shorter than this is not worth a system call.
	leastAdvised = 32 << 10
)

// Bytes returns at least size zero bytes, in whole huge pages. The spare room
// that aligns them is never touched, so it takes no memory.
func Bytes(size int) []byte {
	size = (size + pageSize - 1) &^ (pageSize - 1)
	room := make([]byte, size+pageSize)
	memory := room[-uintptr(unsafe.Pointer(&room[0]))&(pageSize-1):][:size]
	start := uintptr(unsafe.Pointer(unsafe.SliceData(memory)))
	advise(start, start+uintptr(size))
	return memory
}

// Make is make([]T, length, capacity), with a request for huge pages. The
// request covers whole pages of the heap, so later slices gain by it too.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	var element T
	if size := uintptr(capacity) * unsafe.Sizeof(element); size >= leastAdvised {
		start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
		advise(start&^(pageSize-1), (start+size+pageSize-1)&^(pageSize-1))
	}
	return s
}
