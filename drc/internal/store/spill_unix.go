//go:build unix

package store

import (
	"bufio"
	"fmt"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/layq/layq/drc/internal/flat"
)

// Spill moves a sealed layer's arrays into a mapped temporary file, whose pages
// the system can drop when memory is short. The file has no name, so it cannot be left behind.
func (l *Layer) Spill() error {
	size := l.Bytes()
	if size == 0 {
		return nil
	}
	file, err := os.CreateTemp("", "layq-layer-")
	if err != nil {
		return fmt.Errorf("cannot spill a layer: %w", err)
	}
	defer file.Close()
	_ = os.Remove(file.Name())
	out := bufio.NewWriter(file)
	for _, c := range l.chunks {
		for _, array := range c.arrays() {
			_, _ = out.Write(array) // Flush reports the error
		}
	}
	if err := out.Flush(); err != nil {
		return fmt.Errorf("cannot spill a layer: %w", err)
	}
	mapped, err := unix.Mmap(int(file.Fd()), 0, size, unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return fmt.Errorf("cannot map a spilled layer: %w", err)
	}
	rest := mapped
	for _, c := range l.chunks {
		rest = moveTo(moveTo(moveTo(moveTo(rest, &c.bounds), &c.members), &c.rings), &c.points)
	}
	l.bytes, l.unmap = 0, func() { _ = unix.Munmap(mapped) }
	return nil
}

// moveTo points an array at its copy, which starts memory, and returns the rest of that.
func moveTo[T any](memory []byte, array *[]T) []byte {
	size := len(flat.Bytes(*array))
	if size > 0 {
		*array = unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), len(*array))
	}
	return memory[size:]
}
