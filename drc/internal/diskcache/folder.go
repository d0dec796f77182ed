// Package diskcache keeps results in a folder, by the hash of what they were computed from.
//
// A run writes its new entries to one pack file, which never changes afterwards. So any
// number of runs can share a folder without locks. Whatever is damaged, cut, foreign or
// gone is only a miss, and a failure to write only ends the caching.
package diskcache

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/layq/layq/drc/internal/flat"
)

// The folder's other files are never touched.
const (
	packSuffix  = ".layq-cache"
	draftSuffix = ".layq-draft"
)

// A Folder is one run's use of a cache. It is safe for many goroutines.
type Folder struct {
	// The results that the run found here, and those that it did not.
	reused, computed atomic.Int64

	path    string
	limit   int64
	version flat.Hash

	mu      sync.Mutex
	shelves map[flat.Hash]*Shelf
	written atomic.Int64
}

// Open makes a folder if there is none. It is to hold at most limit bytes.
func Open(path string, limit int64) (*Folder, error) {
	version, err := programHash()
	if err != nil {
		return nil, fmt.Errorf("cannot tell this program's results from another's: %w", err)
	}
	if err := os.MkdirAll(path, 0o777); err != nil && !errors.Is(err, syscall.ENOSPC) && !errors.Is(err, syscall.EDQUOT) {
		return nil, err
	}
	return &Folder{path: path, limit: limit, version: version, shelves: map[flat.Hash]*Shelf{}}, nil
}

// programHash tells every build from every other, released or not.
var programHash = sync.OnceValues(func() (flat.Hash, error) {
	program, err := os.Open("/proc/self/exe") // which holds even after an upgrade has replaced the file
	if err != nil {
		var path string
		path, err = os.Executable()
		if err == nil {
			program, err = os.Open(path)
		}
	}
	if err != nil {
		return flat.Hash{}, err
	}
	defer program.Close()
	return flat.HashOfStream(program)
})

// Reuse returns how many of the results that were counted were reused.
func (f *Folder) Reuse() (reused, total int64) {
	reused = f.reused.Load()
	return reused, reused + f.computed.Load()
}

// Shelf returns the entries that are kept under a name. Only their index is read, so a run pays nothing for other chips' entries.
func (f *Folder) Shelf(name flat.Hash) *Shelf {
	f.mu.Lock()
	defer f.mu.Unlock()
	name = name.With(f.version)
	if f.shelves[name] == nil {
		s := &Shelf{folder: f, name: name, prefix: hex.EncodeToString(flat.BytesOf(&name)[:8]) + "-"}
		s.load()
		f.shelves[name] = s
	}
	return f.shelves[name]
}

// Close saves what was put, and removes the packs that were used longest ago until the folder is within its limit.
// An error means only that some results were not kept.
func (f *Folder) Close() (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, s := range f.shelves {
		err = cmp.Or(err, s.close())
	}
	clear(f.shelves)
	size := int64(0)
	for _, file := range f.files("", packSuffix) {
		size += file.Size()
		if size > f.limit {
			_ = os.Remove(filepath.Join(f.path, file.Name())) // another run may have been quicker
		}
	}
	for _, file := range f.files("", draftSuffix) {
		if time.Since(file.ModTime()) > 24*time.Hour { // its run was killed
			_ = os.Remove(filepath.Join(f.path, file.Name()))
		}
	}
	return err
}

// files returns the folder's files whose names begin and end so, the one last used first.
func (f *Folder) files(prefix, suffix string) (files []fs.FileInfo) {
	entries, _ := os.ReadDir(f.path) // what cannot be listed is a miss
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) && strings.HasSuffix(entry.Name(), suffix) && entry.Type().IsRegular() {
			if info, err := entry.Info(); err == nil {
				files = append(files, info)
			}
		}
	}
	slices.SortStableFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}
