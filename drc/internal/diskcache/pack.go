package diskcache

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"io"
	"os"
	"strings"
	"unsafe"

	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/internal/hugepage"
)

// A pack file is the values, then an entry for each, and then a trailer:
//
//	| value | value | ... | entry | entry | ... | trailer |

// An entry says where a value lies in its pack.
type entry struct {
	key            flat.Hash
	note           Note
	checksum       flat.Hash // of the value
	offset, length int64
}

type trailer struct {
	entries  int64
	checksum flat.Hash // of the shelf's name and the entries
}

const (
	entrySize   = int64(unsafe.Sizeof(entry{}))
	trailerSize = int64(unsafe.Sizeof(trailer{}))
)

// readEntries returns the entries of a pack on some shelf, or none if it is damaged or belongs elsewhere.
func readEntries(pack io.ReaderAt, size int64, shelf flat.Hash) []entry {
	var end trailer
	if _, err := pack.ReadAt(flat.BytesOf(&end), size-trailerSize); err != nil || end.entries < 0 || end.entries > size/entrySize {
		return nil
	}
	entries := make([]entry, end.entries)
	if _, err := pack.ReadAt(flat.Bytes(entries), size-trailerSize-end.entries*entrySize); err != nil ||
		shelf.With(flat.HashOf(flat.Bytes(entries))) != end.checksum {
		return nil
	}
	return entries
}

// read returns the entry's value, unless that is damaged.
func (e *entry) read(pack io.ReaderAt) (value []byte, sound bool) {
	if e.length == 0 {
		return nil, true
	}
	value = hugepage.Make[byte](int(e.length), int(e.length))
	_, err := pack.ReadAt(value, e.offset)
	return value, err == nil && flat.HashOf(value) == e.checksum
}

// A draft is a pack that is being written.
type draft struct {
	file    *os.File
	out     *bufio.Writer
	entries []entry
	size    int64
}

// newDraft begins a pack whose path starts with prefix.
func newDraft(prefix string) (*draft, error) {
	file, err := os.OpenFile(prefix+rand.Text()+draftSuffix, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return &draft{file: file, out: bufio.NewWriterSize(file, 1<<18)}, nil
}

func (d *draft) add(e entry, value []byte) error {
	e.offset = d.size
	d.entries, d.size = append(d.entries, e), d.size+e.length
	_, err := d.out.Write(value)
	return err
}

// finish makes the draft a pack, or else removes it. It does not wait for the disk: the checksums find what a crash loses.
func (d *draft) finish(shelf flat.Hash) error {
	end := trailer{int64(len(d.entries)), shelf.With(flat.HashOf(flat.Bytes(d.entries)))}
	_, _ = d.out.Write(flat.Bytes(d.entries)) // Flush reports the errors
	_, _ = d.out.Write(flat.BytesOf(&end))
	err := cmp.Or(d.out.Flush(), d.file.Close())
	if err == nil {
		err = os.Rename(d.file.Name(), strings.TrimSuffix(d.file.Name(), draftSuffix)+packSuffix)
	}
	if err != nil {
		_ = os.Remove(d.file.Name())
	}
	return err
}
