package script

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/text"
)

// saves are the reports that were written while the script ran.
type saves struct {
	found        results
	savedPaths   []string
	loaded       map[string][]byte // by absolute path: the user's own files, as they were
	otherReports []report          // in a deck: those that were saved, or left by a child
	// mementos are Ruby's own form of each saved report, by the hash of its file. In them a layer is still a layer,
	// so loading and merging cost nothing for each marker.
	mementos map[[sha256.Size]byte]string
}

// save writes a report at once, since the script may go on to read it.
func (s *server) save(r report, memento string) error {
	s.asked = true
	if s.checked != nil {
		s.otherReports = append(s.otherReports, r)
	}
	if r.Path == os.DevNull {
		return nil
	}
	if err := s.find(r.layers()); err != nil {
		return computed(err)
	}
	hash := sha256.New()
	fill := func(w io.Writer) error { return r.write(io.MultiWriter(w, hash), s.settings.Unit, s.found, waivers{}) }
	if err := atomicfile.Write(s.ctx, r.Path, fill, s.inputs()...); err != nil {
		return computed(err)
	}
	if s.mementos == nil {
		s.mementos = map[[sha256.Size]byte]string{}
	}
	s.mementos[[sha256.Size]byte(hash.Sum(nil))], s.savedPaths = memento, append(s.savedPaths, r.Path)
	return nil
}

func (s *saves) hasSaved(path string) bool { return slices.Contains(s.savedPaths, path) }

// removeSaved is for a run that has failed, whose reports may lack rules. A file that it had loaded is put back.
func (s *saves) removeSaved() {
	for _, path := range s.savedPaths {
		info, err := os.Lstat(path)
		if before, wasLoaded := s.loaded[path]; wasLoaded {
			_ = atomicfile.Write(context.Background(), path, func(w io.Writer) error { // the run has an error already
				_, err := w.Write(before)
				return err
			})
		} else if err == nil && info.Mode().IsRegular() {
			os.Remove(path)
		}
	}
}

// load returns the memento of a report that this run has saved, and any other report as it is in its file.
func (s *server) load(path string) (any, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if memento, saved := s.mementos[sha256.Sum256(content)]; saved {
		return memento, nil
	}
	if s.loaded == nil {
		s.loaded = map[string][]byte{}
	}
	if s.loaded[path] == nil {
		s.loaded[path] = content
	}
	d, err := lyrdb.Read(bytes.NewReader(content))
	switch {
	case err != nil: // KLayout reads other formats too
		return nil, unsupported(fmt.Sprintf("loading %s, which is no .lyrdb file (%v)", path, err))
	case slices.ContainsFunc(d.Cells, func(c lyrdb.Cell) bool { return c.Variant != "" || c.Parents != nil }):
		return nil, unsupported("loading " + path + ", whose cells are placed in others")
	case slices.ContainsFunc(d.Items, func(i lyrdb.Item) bool { return i.Image != "" || i.Multiplicity > 1 }):
		return nil, unsupported("loading " + path + ", whose items have images or multiplicities")
	}
	return d, nil
}

// markers returns the values of the items that a layer gives in a report.
func (s *server) markers(layer reference) ([][]string, error) {
	s.asked = true
	if err := s.find([]reference{layer}); err != nil {
		return nil, computed(err)
	}
	items, scale := [][]string{}, text.Micrometres(s.settings.Unit)
	for kind, shape := range s.found.of(layer) {
		if len(items) == mostShapes {
			return nil, errTooManyShapes
		}
		var values []string
		for _, value := range valuesOf(nil, scale, kind, shape) {
			values = append(values, string(value))
		}
		items = append(items, values)
	}
	return items, nil
}

func (s *server) markerCount(layer reference) (count int, err error) {
	s.asked = true
	err = s.find([]reference{layer})
	for _, part := range s.found[layer] {
		count += len(part.shapes)
	}
	return count, computed(err)
}
