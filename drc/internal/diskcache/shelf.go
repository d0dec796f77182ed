package diskcache

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/layq/layq/drc/internal/flat"
)

// A shelf reads only its most recently used packs, so that opening it stays quick.
const (
	mostPacks   = 200
	mostEntries = 8 << 20
)

// A Note is kept with a value, and tells whether it still holds.
type Note [72]byte

// AnyNote is for [Shelf.Get], where the key says all.
func AnyNote(*Note) bool { return true }

// A Shelf is the entries of some packs. What is put there is found by later runs, and not by this one.
type Shelf struct {
	folder *Folder
	name   flat.Hash
	prefix string // of its files' names

	packs []*pack
	slots []slot
	first map[flat.Hash]int32 // by key: a position in slots, from 1

	mu    sync.Mutex
	draft *draft
	err   error
}

type pack struct {
	*os.File
	used atomic.Bool
}

// A slot is one of the entries with some key.
type slot struct {
	*entry
	pack *pack
	next int32
}

func (s *Shelf) load() {
	files := s.folder.files(s.prefix, packSuffix)
	for _, info := range files[:min(len(files), mostPacks)] {
		file, err := os.Open(filepath.Join(s.folder.path, info.Name()))
		if err != nil {
			continue
		}
		p, entries := &pack{File: file}, readEntries(file, info.Size(), s.name)
		s.packs = append(s.packs, p)
		if s.first == nil {
			s.first = make(map[flat.Hash]int32, len(entries))
		}
		for i := range entries {
			s.slots = append(s.slots, slot{&entries[i], p, s.first[entries[i].key]})
			s.first[entries[i].key] = int32(len(s.slots))
		}
		if len(s.slots) > mostEntries {
			break
		}
	}
}

// Get returns a value that was put under a key, with a note that holds.
func (s *Shelf) Get(key flat.Hash, holds func(*Note) bool) (value []byte, found bool) {
	for i := s.first[key]; i > 0; i = s.slots[i-1].next {
		if slot := &s.slots[i-1]; holds(&slot.note) {
			value, found = slot.read(slot.pack)
			if found {
				slot.pack.used.Store(true)
				return value, true
			}
		}
	}
	return nil, false
}

var errFull = errors.New("the results are larger than the cache may grow")

// Put keeps a value under a key. One key may have many, with different notes.
func (s *Shelf) Put(key flat.Hash, note *Note, value []byte) {
	e := entry{key: key, note: *note, checksum: flat.HashOf(value), length: int64(len(value))}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil && s.folder.written.Add(e.length+entrySize)+trailerSize > s.folder.limit {
		s.err = errFull
	}
	if s.err == nil && s.draft == nil {
		s.draft, s.err = newDraft(filepath.Join(s.folder.path, s.prefix))
	}
	if s.err == nil {
		s.err = s.draft.add(e, value)
	}
}

func (s *Shelf) close() error {
	for _, p := range s.packs {
		_ = p.Close()
		if p.used.Load() {
			_ = os.Chtimes(p.Name(), time.Time{}, time.Now()) // if that fails, it is only removed sooner
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	err := s.err
	if s.draft != nil {
		err = cmp.Or(s.draft.finish(s.name), err)
	}
	s.draft, s.err = nil, os.ErrClosed
	return err
}

// Count notes that a result was needed, and whether it was found here.
func (s *Shelf) Count(reused bool) {
	if reused {
		s.folder.reused.Add(1)
	} else {
		s.folder.computed.Add(1)
	}
}
