package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/layq/layq/internal/format/decode"
)

const (
	// A file may expand to freeExpansion bytes, and maxRatio more for each of its own.
	freeExpansion = 1 << 30
	maxRatio      = 200
	// maxWindow is the most memory that a zstd frame may ask for.
	maxWindow = 1 << 29
)

type compression struct {
	name  string
	magic string
	open  func(*bufio.Reader) (io.Reader, error)
}

const gzipMagic = "\x1f\x8b"

var compressions = []compression{
	{"gzip", gzipMagic, openGzip},
	{"zstd", "\x28\xb5\x2f\xfd", openZstd},
	{"zstd", "\x50\x2a\x4d\x18", openZstd}, // a skippable frame, as pzstd begins with
	{"xz", "\xfd7zXZ\x00", func(r *bufio.Reader) (io.Reader, error) { return xz.NewReader(r) }},
	{"bzip2", "BZh", func(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
}

func compressionOf(head []byte) *compression {
	for i, c := range compressions {
		if bytes.HasPrefix(head, []byte(c.magic)) {
			return &compressions[i]
		}
	}
	return nil
}

func openZstd(r *bufio.Reader) (io.Reader, error) {
	// With a concurrency of one, it starts no goroutine and needs no closing.
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

// gzipMembers reads members for as long as they follow one another, and, like
// gzip itself, passes over padding after the last.
type gzipMembers struct {
	member gzip.Reader
	source *bufio.Reader
}

func openGzip(r *bufio.Reader) (io.Reader, error) {
	g := &gzipMembers{source: r}
	return g, g.begin()
}

func (g *gzipMembers) begin() error {
	err := g.member.Reset(g.source)
	g.member.Multistream(false)
	return err
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	n, err := g.member.Read(p)
	if errors.Is(err, io.EOF) {
		if next, _ := g.source.Peek(len(gzipMagic)); string(next) == gzipMagic {
			err = g.begin()
		}
	}
	return n, err
}

// An expander undoes one compression, within the limit, and words its errors.
type expander struct {
	*compression
	source *bufio.Reader
	stored *meter
	plain  io.Reader
	done   int64
	err    error
}

// An expansionError is already worded, so that an outer expander passes it on.
type expansionError struct{ error }

func (e *expander) Read(p []byte) (n int, err error) {
	if e.err == nil && e.plain == nil {
		e.plain, err = e.open(e.source)
		e.err = e.explain(err)
	}
	for n == 0 && len(p) > 0 && e.err == nil {
		n, err = e.plain.Read(p)
		e.err = e.explain(err)
	}
	if e.done += int64(n); e.done > freeExpansion+maxRatio*e.stored.done {
		e.err = expansionError{fmt.Errorf("the %s data expands to over %d GiB and %d times its size; if that is right, decompress it first",
			e.name, freeExpansion>>30, maxRatio)}
	}
	return n, e.err
}

func (e *expander) explain(err error) error {
	_, worded := errors.AsType[expansionError](err)
	switch {
	case err == nil || worded || errors.Is(err, io.EOF):
		return err
	case e.stored.err != nil:
		return e.stored.err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return expansionError{fmt.Errorf("the %s data ends early; %s", e.name, decode.Cut)}
	}
	return expansionError{decode.Damagef("the %s data does not decompress (%v)", e.name, err)}
}
