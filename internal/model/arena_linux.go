package model

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugePages returns at least size zero bytes, in whole huge pages. The spare
// room around them is never touched, so it takes no memory.
func hugePages(size int) []byte {
	const page = 2 << 20
	size = (size + page - 1) &^ (page - 1)
	room := make([]byte, size+page)
	memory := room[-uintptr(unsafe.Pointer(&room[0]))&(page-1):][:size]
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	return memory
}
