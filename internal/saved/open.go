package saved

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
)

const remedy = "make it again with `layq index`"

// Map opens a regular file, which may be closed afterwards. Keep picks the layers; nil picks all.
func Map(file *os.File, keep func(model.Layer) bool) (*model.Layout, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if int64(int(info.Size())) != info.Size() {
		return nil, errors.New("the saved index is too large for a 32-bit program; use a 64-bit one")
	}
	data, unmap, err := mapFile(file, int(info.Size()))
	if err != nil { // as on some network file systems
		return Read(io.NewSectionReader(file, 0, info.Size()), file.Name(), keep)
	}
	s := &store{data: data, release: sync.OnceValue(unmap)}
	l, err := s.open(file.Name(), keep)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return l, nil
}

// Read is like [Map], but reads all of r into memory. Path is where r comes from.
func Read(r io.Reader, path string, keep func(model.Layer) bool) (*model.Layout, error) {
	var data bytes.Buffer // large enough that its memory is aligned
	if _, err := data.ReadFrom(r); err != nil {
		return nil, decode.Place{Offset: int64(data.Len())}.Wrap(err)
	}
	s := &store{data: data.Bytes(), release: func() error { return nil }}
	return s.open(path, keep)
}

// A store is an open file, and a [model.Store].
type store struct {
	directory
	data    []byte
	release func() error
	indexes func() map[int]extent // by section
}

func (s *store) open(path string, keep func(model.Layer) bool) (*model.Layout, error) {
	if err := s.checkEnds(); err != nil {
		return nil, err
	}
	at := len(s.data) - footerSize
	footer := decoder{data: s.data[at:]}
	directory, table, tableVersion := footer.extent(), footer.extent(), footer.u32()
	if signed := footer.data[:footer.at]; footer.u32() != checksum(signed) {
		return nil, damaged(decode.Place{Offset: int64(at)}, "footer")
	}
	if data, sound := s.verified(directory); !sound || !s.decode(data, le.Uint32(s.data[len(magic):])) {
		return nil, damaged(decode.Place{Offset: int64(directory.offset)}, "directory")
	}
	s.indexes = sync.OnceValue(func() map[int]extent {
		if tableVersion != indexVersion {
			return nil
		}
		return s.readIndexTable(table)
	})
	s.Format, s.Store = "saved index", s
	l := s.Layout(keep)
	s.checkSources(l, path)
	return l, nil
}

// checkSources tells l which of its sources are still there, and warns of each that has changed.
func (s *store) checkSources(l *model.Layout, path string) {
	for i := range s.sources {
		from := &s.sources[i]
		if name, info := from.find(path); info != nil {
			l.Sources = append(l.Sources, from.absolute)
			if warning := from.check(name, info); warning != "" {
				l.Warnings = append(l.Warnings, warning)
			}
		}
	}
}

func (s *store) checkEnds() error {
	header := decoder{data: s.data}
	start, v, zero := header.take(len(magic)), header.u32(), header.u32()
	switch {
	case !model.CanStore():
		return errByteOrder
	case v > version && string(start) == magic:
		return fmt.Errorf("the saved index has format version %d, from a newer release of layq; this one reads up to %d, so upgrade, or %s",
			v, version, remedy)
	case len(s.data) < headerSize+footerSize || !bytes.HasSuffix(s.data, []byte(magic)):
		return fmt.Errorf("byte %d: the saved index ends without its footer; it was cut short, so %s", len(s.data), remedy)
	case string(start) != magic || v == 0 || zero != 0:
		return damaged(decode.Place{}, "header")
	}
	return nil
}

func damaged(at decode.Place, part string) error {
	return at.Wrap(fmt.Errorf("the saved index is damaged in its %s; %s", part, remedy))
}

// verified returns an extent's bytes, and whether they lie in the file, are aligned, and match their checksum.
func (s *store) verified(x extent) (data []byte, sound bool) {
	if size := uint64(len(s.data)); x.offset > size || x.size > size-x.offset || x.offset%alignment != 0 {
		return nil, false
	}
	data = s.data[x.offset:][:x.size]
	return data, checksum(data) == x.checksum
}

// readIndexTable returns no indexes for a damaged table, as they can be built again.
func (s *store) readIndexTable(table extent) map[int]extent {
	data, sound := s.verified(table)
	if !sound {
		return nil
	}
	d, indexes := decoder{data: data}, map[int]extent{}
	for range d.count(4 + extentSize) {
		section := int(d.u32())
		indexes[section] = d.extent()
	}
	return indexes
}

func (s *store) Load(section int, view func([]byte) bool) error {
	x := s.section(section)
	if data, sound := s.verified(x); sound && view(data) {
		return nil
	}
	place, part := decode.Place{Offset: int64(x.offset)}, "shapes"
	for i := range s.Sections {
		if s.Annotations(i+1) == section {
			section, part = i+1, "properties"
			break
		}
		if s.Spines(i+1) == section {
			section, part = i+1, "paths"
			break
		}
	}
	for i := range s.Cells {
		c := &s.Cells[i]
		if c.Placements == section || slices.ContainsFunc(c.Layers, func(l model.CellLayer) bool { return l.Section == section }) {
			place.Cell = c.Name
		}
		if c.Placements == section && part == "shapes" {
			part = "placements"
		}
	}
	return damaged(place, part)
}

func (s *store) Checksum(section int) uint32 { return s.section(section).checksum }

func (s *store) Index(section, count int) index.Searcher {
	if x, stored := s.indexes()[section]; stored {
		if data, sound := s.verified(x); sound {
			if searcher, err := dynbucket.ViewFlat(data, count); err == nil {
				return searcher
			}
		}
	}
	return nil
}

func (s *store) Close() error { return s.release() }
