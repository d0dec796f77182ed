package oasisread

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/flate"

	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/pipeline"
)

const magic = "%SEMI-OASIS\r\n"

// A segment is a run of whole records: a compressed block, or what stands between blocks.
type segment struct {
	offset   int64
	data     []byte
	isBlock  bool
	deflated []byte
	size     int // once inflated

	marks []mark
	err   error // what ended the scan, after the marks
	errAt int64
}

// offsetOf returns where in the file a position of data lies.
func (s *segment) offsetOf(at int) int64 {
	if s.isBlock {
		return s.offset
	}
	return s.offset + int64(at)
}

// A mark is a record that the first pass needs: a CELL record, or a name record.
type mark struct {
	kind   kind
	at     int
	name   name
	layers [2]interval
}

// A firstPass inflates the blocks, reads the names, and finds where each cell begins.
type firstPass struct {
	*file
	parser
	tablesAtEnd bool
	inflated    int64
	block       *segment // follows the segment returned last
	ended       bool
	latestCell  name // for errors
}

func (f *file) readNames(ctx context.Context, data []byte, threads int) error {
	s := firstPass{file: f}
	s.data, f.names, f.sections = data, newNames(), []*section{{}}
	s.start()
	if s.err != nil {
		return decode.Place{}.Wrap(s.err)
	}
	return pipeline.Stages[*segment]{
		Next:      s.next,
		NewWorker: func() func(*segment) { return (&inflater{properties: f.annotate}).inflate },
		Commit:    s.commit,
	}.Run(ctx, threads)
}

func (s *firstPass) start() {
	if !bytes.HasPrefix(s.data, []byte(magic)) {
		s.damaged("the file does not begin with OASIS's magic bytes, as after a transfer in text mode")
	}
	s.take(len(magic))
	if kind(s.unsigned()) != startRecord {
		s.damaged("the first record is not START")
	}
	if version := s.string(); string(version) != "1.0" {
		s.damaged("the OASIS version is %.20q, not 1.0", version)
	}
	var err error
	s.header.Unit, err = decode.Unit(1 / s.real())
	if err != nil {
		s.fail(err)
	}
	s.tablesAtEnd = s.unsigned() != 0
	if !s.tablesAtEnd {
		s.skipTables()
	}
}

// skipTables passes over the offsets of the name tables, which the scan finds anyway.
func (s *firstPass) skipTables() {
	for range 12 {
		s.unsigned()
	}
}

// next returns the records up to the next block, scanned; or that block, still to be inflated.
func (s *firstPass) next() (*segment, bool) {
	if block := s.block; block != nil {
		s.block = nil
		return block, true
	}
	if s.ended {
		return nil, false
	}
	first := s.at
	plain := &segment{offset: int64(first)}
	stop, at := s.scan(plain, first, s.annotate)
	plain.data = s.data[first:at]
	switch stop {
	case blockRecord:
		s.block = s.blockAt(at)
	case endRecord:
		s.finish(at)
	case startRecord:
		s.damaged("there is a second START record")
	default:
		s.fail(errEnd)
	}
	if s.err != nil {
		plain.err, plain.errAt, s.block = s.err, int64(at), nil
	}
	s.ended = s.block == nil
	return plain, true
}

// scan notes marks in s until the data ends, or a record is damaged or is START, END or
// CBLOCK. It returns that record's kind and position. The segment begins at position first.
// The names and values of properties are noted only if they are wanted.
func (p *parser) scan(s *segment, first int, properties bool) (stop kind, at int) {
	for p.more() {
		at := p.at
		switch k := p.record(); {
		case p.err != nil:
			return padRecord, at
		case k.isElement():
		case k == startRecord || k == endRecord || k == blockRecord:
			return k, at
		case k.isCell() || k.isName() && k < xNameRecord && (properties || !k.namesProperty()):
			s.marks = append(s.marks, mark{k, at - first, p.name, p.layers})
		}
	}
	return padRecord, p.at
}

func (s *firstPass) blockAt(at int) *segment {
	const deflateRatio = 1032 // the most that the method can achieve
	method, size, deflated := s.unsigned(), s.unsigned(), s.string()
	switch {
	case method != 0:
		s.damaged("a block has unknown compression %d", method)
	case size > deflateRatio*uint64(len(deflated)):
		s.damaged("a block of %d bytes cannot inflate to %d", len(deflated), size)
	default:
		s.inflated += int64(size)
		if s.inflated > s.limit {
			s.fail(s.overLimit("the blocks inflate to"))
		}
	}
	return &segment{offset: int64(at), isBlock: true, deflated: deflated, size: int(size)}
}

// finish reads the END record. Many writers' checksums are loose, so a wrong one only warns.
func (s *firstPass) finish(at int) {
	if s.tablesAtEnd {
		s.skipTables()
	}
	s.string()
	scheme := s.unsigned()
	place, signed := decode.Place{Offset: int64(at)}, s.data[:s.at]
	if scheme > 2 {
		s.damaged("the END record has unknown validation %d", scheme)
	} else if scheme != 0 {
		// Writers differ on whether the magic bytes count.
		want := binary.LittleEndian.Uint32(s.take(4))
		if want != signature(scheme, signed) && want != signature(scheme, signed[len(magic):]) {
			s.warnings.Add(place, "the checksum does not match, so the file may be damaged")
		}
	}
	// A damaged byte can read as END, and the true one has exactly this size.
	const endSize = 256
	if len(bytes.TrimRight(s.data[s.at:], "\x00")) > 0 {
		if s.at-at != endSize {
			s.damaged("an END record stands before the end of the file")
		}
		s.warnings.Add(place, "data follows the END record, and is ignored")
	}
}

func signature(scheme uint64, data []byte) (sum uint32) {
	if scheme == 1 {
		return crc32.ChecksumIEEE(data)
	}
	for _, b := range data {
		sum += uint32(b)
	}
	return sum
}

func (s *firstPass) commit(segment *segment) error {
	for _, m := range segment.marks {
		if err := s.note(m, decode.Place{Offset: segment.offsetOf(m.at)}); err != nil {
			return s.place(segment.offsetOf(m.at)).Wrap(err)
		}
	}
	if segment.err != nil {
		return s.place(segment.errAt).Wrap(segment.err)
	}
	segment.marks = nil
	s.segments = append(s.segments, segment)
	return nil
}

func (s *firstPass) note(m mark, place decode.Place) error {
	s.latestCell = (name{})
	if m.kind.isCell() {
		s.latestCell = m.name
		s.sections = append(s.sections, &section{segment: len(s.segments), start: m.at})
		return nil
	}
	switch m.kind {
	case cellNameRecord, cellNameRecord + 1:
		return s.names.cells.add(m.name)
	case textStringRecord, textStringRecord + 1:
		return s.names.texts.add(m.name)
	case propNameRecord, propNameRecord + 1:
		s.addPropertyName(&s.names.properties, m, place)
	case propStringRecord, propStringRecord + 1:
		s.addPropertyName(&s.names.values, m, place)
	default:
		s.names.addLayer(m.name.text, m.layers[0], m.layers[1])
	}
	return nil
}

// addPropertyName only warns of a clash, so that keeping properties never makes a file unreadable.
func (s *firstPass) addPropertyName(t *table, m mark, place decode.Place) {
	if t.add(m.name) != nil {
		s.warnings.Add(place, "the numbers of two property names or values clash, and the later is left out")
	}
}

// place names the latest cell, by its number if its name is still to come.
func (s *firstPass) place(offset int64) decode.Place {
	text, err := s.names.cells.text(s.latestCell)
	if err != nil {
		text = fmt.Appendf(nil, "#%d", s.latestCell.number)
	}
	return decode.Place{Offset: offset, Cell: string(text)}
}

// An inflater inflates blocks and scans them.
type inflater struct {
	parser
	properties bool
	source     bytes.Reader
	flate      io.ReadCloser
}

func (in *inflater) inflate(s *segment) {
	if !s.isBlock {
		return
	}
	s.errAt, s.err = s.offset, in.fill(s)
	if s.err != nil {
		return
	}
	in.cursor = cursor{data: s.data}
	switch stop, _ := in.scan(s, 0, in.properties); {
	case stop != padRecord:
		s.err = decode.Damagef("a block holds a START, END or CBLOCK record")
	case errors.Is(in.err, errEnd):
		s.err = decode.Damagef("a record runs past the end of its block")
	default:
		s.err = in.err
	}
}

func (in *inflater) fill(s *segment) error {
	in.source.Reset(s.deflated)
	if in.flate == nil {
		in.flate = flate.NewReader(&in.source)
	} else if err := in.flate.(flate.Resetter).Reset(&in.source, nil); err != nil {
		return err
	}
	data := make([]byte, s.size+1) // one more, to notice a longer block
	if n, err := io.ReadFull(in.flate, data); n != s.size || !errors.Is(err, io.ErrUnexpectedEOF) && !errors.Is(err, io.EOF) {
		return decode.Damagef("a block does not inflate to the %d bytes that it claims", s.size)
	}
	s.data = data[:s.size]
	return nil
}
