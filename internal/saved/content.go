package saved

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/layq/layq/internal/hugepage"
)

// A content holds the bytes of a saved index. It is safe for many goroutines at once.
type content interface {
	// bytes returns a part that lay within the file when that was opened. Unless it is mapped, it never changes afterwards.
	bytes(offset, size uint64) ([]byte, error)
	// changed reports whether the file is known to have been written since it was opened.
	changed() bool
	io.Closer
}

var errChanged = errors.New("the saved index was cut short or written over while in use; run this again, " +
	"and replace an index only by renaming another over it, as `layq index` does")

type inMemory []byte

func (m inMemory) bytes(offset, size uint64) ([]byte, error) { return m[offset:][:size], nil }
func (inMemory) changed() bool                               { return false }
func (inMemory) Close() error                                { return nil }

type onDisk struct {
	file   *os.File
	opened os.FileInfo
}

// reopen opens a file once more. It returns nil if the path no longer leads to it.
func reopen(path string, info os.FileInfo) *os.File {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	if now, err := file.Stat(); err != nil || !os.SameFile(now, info) {
		file.Close()
		return nil
	}
	return file
}

func (d *onDisk) bytes(offset, size uint64) ([]byte, error) {
	if size > math.MaxInt-alignment {
		return nil, errors.New("the saved index is too large for a 32-bit program; use a 64-bit one")
	}
	// Go aligns memory whose size is a multiple of 8.
	data := hugepage.Make[byte](int(size), int(size+alignment-1)&^(alignment-1))
	_, err := d.file.ReadAt(data, int64(offset))
	if errors.Is(err, io.EOF) {
		return nil, errChanged
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the saved index: %w", err)
	}
	return data, nil
}

func (d *onDisk) changed() bool {
	now, err := d.file.Stat()
	return err == nil && (now.Size() != d.opened.Size() || !now.ModTime().Equal(d.opened.ModTime()))
}

func (d *onDisk) Close() error {
	if err := d.file.Close(); !errors.Is(err, os.ErrClosed) {
		return err
	}
	return nil
}
