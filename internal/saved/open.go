package saved

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/layq/layq/index"
	"github.com/layq/layq/index/dynbucket"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
)

const remedy = "make it again with `layq index`"

// Open opens a regular file, which may be closed afterwards. Keep picks the layers; nil picks all.
//
// Each section is copied into memory at its first use, when it must be read whole anyway, to check it.
// Nothing that another program does to the file can then harm it. Only under a [Guard] is the file mapped.
func Open(ctx context.Context, file *os.File, keep func(model.Layer) bool) (*model.Layout, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	own := reopen(file.Name(), info)
	if own == nil {
		return Read(io.NewSectionReader(file, 0, info.Size()), file.Name(), keep)
	}
	s := &store{content: contentOf(ctx, own, info), size: uint64(info.Size())}
	l, err := s.open(file.Name(), keep)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return l, nil
}

// Read is like [Open], but reads all of r into memory. Path is where r comes from.
func Read(r io.Reader, path string, keep func(model.Layer) bool) (*model.Layout, error) {
	var data bytes.Buffer // large enough that its memory is aligned
	if _, err := data.ReadFrom(r); err != nil {
		return nil, decode.Place{Offset: int64(data.Len())}.Wrap(err)
	}
	s := &store{content: inMemory(data.Bytes()), size: uint64(data.Len())}
	return s.open(path, keep)
}

// A store is an open file, and a [model.Store].
type store struct {
	directory
	content
	size    uint64
	indexes func() map[int]extent // by section
}

func (s *store) open(path string, keep func(model.Layer) bool) (*model.Layout, error) {
	at := s.size - min(s.size, footerSize)
	head, errHead := s.bytes(0, min(s.size, headerSize))
	tail, errTail := s.bytes(at, s.size-at)
	if err := cmp.Or(errHead, errTail, s.checkEnds(head, tail)); err != nil {
		return nil, err
	}
	footer := decoder{data: tail}
	directory, table, tableVersion := footer.extent(), footer.extent(), footer.u32()
	if signed := footer.data[:footer.at]; footer.u32() != checksum(signed) {
		return nil, damaged(decode.Place{Offset: int64(at)}, "footer")
	}
	data, err := s.verified(directory)
	if err != nil || !s.decode(data, le.Uint32(head[len(magic):])) {
		return nil, s.explain(err, decode.Place{Offset: int64(directory.offset)}, "directory")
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

func (s *store) checkEnds(head, tail []byte) error {
	header := decoder{data: head}
	start, v, zero := header.take(len(magic)), header.u32(), header.u32()
	switch {
	case !model.CanStore():
		return errByteOrder
	case v > version && string(start) == magic:
		return errkind.Newf(errkind.ErrUnknownFormat,
			"the saved index has format version %d, from a newer release of layq; this one reads up to %d, so upgrade, or %s", v, version, remedy)
	case s.size < headerSize+footerSize || !bytes.HasSuffix(tail, []byte(magic)):
		return errkind.Newf(errkind.ErrDamaged, "byte %d: the saved index ends without its footer; it was cut short, so %s", s.size, remedy)
	case string(start) != magic || v == 0 || zero != 0:
		return damaged(decode.Place{}, "header")
	}
	return nil
}

func damaged(at decode.Place, part string) error {
	return at.Wrap(errkind.Newf(errkind.ErrDamaged, "the saved index is damaged in its %s; %s", part, remedy))
}

// explain says why a part could not be used. Err is what [store.verified] returned for it.
func (s *store) explain(err error, at decode.Place, part string) error {
	switch {
	case s.changed():
		return at.Wrap(errChanged)
	case err != nil && !errors.Is(err, errUnsound):
		return at.Wrap(err)
	}
	return damaged(at, part)
}

var errUnsound = errors.New("an extent is out of place, or does not match its checksum")

// verified returns an extent's bytes, if they lie in the file, are aligned, and match their checksum.
func (s *store) verified(x extent) ([]byte, error) {
	if x.offset > s.size || x.size > s.size-x.offset || x.offset%alignment != 0 {
		return nil, errUnsound
	}
	data, err := s.bytes(x.offset, x.size)
	if err == nil && checksum(data) != x.checksum {
		return nil, errUnsound
	}
	return data, err
}

// readIndexTable returns no indexes for a damaged table, as they can be built again.
func (s *store) readIndexTable(table extent) map[int]extent {
	data, err := s.verified(table)
	if err != nil {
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
	data, err := s.verified(x)
	if err == nil && view(data) {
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
	return s.explain(err, place, part)
}

func (s *store) Checksum(section int) uint32 { return s.section(section).checksum }

func (s *store) Index(section, count int) index.Searcher {
	if x, stored := s.indexes()[section]; stored {
		if data, err := s.verified(x); err == nil {
			if searcher, err := dynbucket.ViewFlat(data, count); err == nil {
				return searcher
			}
		}
	}
	return nil
}
