// Package watch tells when files have been saved.
package watch

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quiet is how long the files must stay the same before a save counts as finished.
	quiet = 250 * time.Millisecond
	// patience is how long to wait for a program that has a file open, but writes no more.
	patience = time.Minute
	// poll is how often the files are looked at anyway. A network file system tells of no writes by other machines.
	poll = 2 * time.Second
)

// Files are watched by their names, so one that is replaced by a rename is still followed.
type Files struct {
	events *fsnotify.Watcher

	mu     sync.Mutex
	states map[string]os.FileInfo // by path, as last seen; nil for a missing file
	names  map[string]bool        // of the files, and of those that they link to
	saved  context.CancelFunc     // tells of the next change
}

// New returns a watch on no files. Close it.
func New() (*Files, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	f := &Files{events: events, states: map[string]os.FileInfo{}, names: map[string]bool{}, saved: func() {}}
	go f.listen()
	return f, nil
}

// Close ends the watch.
func (f *Files) Close() { _ = f.events.Close() }

// Add watches more files. It passes over empty paths.
func (f *Files) Add(paths ...string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, path := range paths {
		if _, known := f.states[path]; path != "" && !known {
			f.states[path], _ = os.Stat(path)
			if err := f.follow(path); err != nil {
				return fmt.Errorf("cannot watch %s: %w", path, err)
			}
		}
	}
	return nil
}

// follow watches the folders of a file and of what it links to.
func (f *Files) follow(path string) error {
	names := []string{path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		names = append(names, target)
	}
	for _, name := range names {
		folder, err := filepath.Abs(filepath.Dir(name))
		if err == nil {
			folder, err = filepath.EvalSymlinks(folder)
		}
		if err == nil {
			f.names[filepath.Join(folder, filepath.Base(name))], err = true, f.events.Add(folder)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *Files) listen() {
	for ticks := time.Tick(poll); ; {
		var event fsnotify.Event
		open := true
		select {
		case event, open = <-f.events.Events:
		case _, open = <-f.events.Errors: // events were lost, so look
		case <-ticks:
		}
		if !open {
			return
		}
		f.mu.Lock()
		if (event.Name == "" || f.names[event.Name]) && (f.look() || event.Has(fsnotify.Write)) {
			f.saved()
		}
		f.mu.Unlock()
	}
}

// look reports whether any file differs from when it was last seen.
func (f *Files) look() (changed bool) {
	for path, before := range f.states {
		now, _ := os.Stat(path)
		if (now == nil) != (before == nil) ||
			now != nil && (!os.SameFile(now, before) || now.Size() != before.Size() || !now.ModTime().Equal(before.ModTime())) {
			f.states[path], changed = now, true
			_ = f.follow(path) // a link may lead elsewhere now; if that fails, polling is left
		}
	}
	return changed
}

// Settle waits until no file is being written. It returns a context that ends at the next change, or with ctx.
func (f *Files) Settle(ctx context.Context) (context.Context, error) {
	for ctx.Err() == nil {
		unchanged, saved := context.WithCancel(ctx)
		f.mu.Lock()
		f.saved()
		f.saved = saved
		paths := slices.Collect(maps.Keys(f.states))
		f.mu.Unlock()
		for waited := quiet; unchanged.Err() == nil; waited += quiet {
			select {
			case <-unchanged.Done():
			case <-time.After(quiet):
				if waited >= patience || !slices.ContainsFunc(paths, isOpenForWriting) {
					return unchanged, nil
				}
			}
		}
	}
	return nil, ctx.Err()
}
