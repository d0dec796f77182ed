package model

import "golang.org/x/sys/unix"

func hugePages(memory []byte) []byte {
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	return memory
}
