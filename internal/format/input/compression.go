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

	"github.com/layq/layq/internal/errkind"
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
	name   string
	begins func(head []byte) bool
	open   func(*bufio.Reader) (io.Reader, error)
}

const gzipMagic = "\x1f\x8b"

var compressions = []compression{
	{"gzip", beginsWith(gzipMagic), openGzip},
	{"zstd", beginsWith("\x28\xb5\x2f\xfd"), openZstd},
	{"zstd", isSkippableFrame, openZstd},
	{"xz", beginsWith("\xfd7zXZ\x00"), func(r *bufio.Reader) (io.Reader, error) { return xz.NewReader(r) }},
	{"bzip2", beginsWith("BZh"), openBzip2},
}

func beginsWith(magic string) func([]byte) bool {
	return func(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }
}

// isSkippableFrame knows all sixteen magic numbers of a zstd frame that holds no data, as pzstd writes first.
func isSkippableFrame(head []byte) bool {
	return len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

func compressionOf(head []byte) *compression {
	for i, c := range compressions {
		if c.begins(head) {
			return &compressions[i]
		}
	}
	return nil
}

func openZstd(r *bufio.Reader) (io.Reader, error) {
	p := newPadded(r, zstd.ErrMagicMismatch)
	var err error
	// With a concurrency of one, it starts no goroutine and needs no closing.
	p.plain, err = zstd.NewReader(p.packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	return p, err
}

func openBzip2(r *bufio.Reader) (io.Reader, error) {
	p := newPadded(r, bzip2.StructuralError("bad magic value in continuation file"))
	p.plain = bzip2.NewReader(p.packed)
	return p, nil
}

// A padded passes over what follows the last frame, as the zeros with which a
// tape or a copy fills a block. It adds zeros of its own, so that even one byte
// of padding is enough for the decoder to see that no frame begins there.
type padded struct {
	packed  io.Reader
	zeros   *bytes.Reader
	plain   io.Reader
	noFrame error // what the decoder then says
}

func newPadded(r io.Reader, noFrame error) *padded {
	zeros := bytes.NewReader(make([]byte, 4))
	return &padded{packed: io.MultiReader(r, zeros), zeros: zeros, noFrame: noFrame}
}

func (p *padded) Read(b []byte) (int, error) {
	n, err := p.plain.Read(b)
	switch {
	case errors.Is(err, p.noFrame):
		err = io.EOF
	case err != nil && p.zeros.Len() < int(p.zeros.Size()): // the zeros were taken for a part of the last frame
		err = io.ErrUnexpectedEOF
	}
	return n, err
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

// An expander undoes one compression. It enforces the limit on expansion, and explains the decoder's errors.
type expander struct {
	*compression
	source *bufio.Reader
	stored *meter
	plain  io.Reader
	done   int64
	err    error
}

// An expansionError is already explained, so the expander of an outer compression passes it on as it is.
type expansionError struct{ error }

func (e expansionError) Unwrap() error { return e.error }

func (e *expander) Read(p []byte) (n int, err error) {
	if e.err == nil && e.plain == nil {
		e.plain, err = e.open(e.source)
		e.err = e.explain(err)
	}
	for n == 0 && len(p) > 0 && e.err == nil {
		n, err = e.plain.Read(p)
		e.err = e.explain(err)
	}
	e.done += int64(n)
	if e.done > freeExpansion+maxRatio*e.stored.done {
		e.err = expansionError{fmt.Errorf("the %s data expands to over %d GiB and %d times its size; if that is right, decompress it first",
			e.name, freeExpansion>>30, maxRatio)}
	}
	return n, e.err
}

func (e *expander) explain(err error) error {
	_, explained := errors.AsType[expansionError](err)
	switch {
	case err == nil || explained || errors.Is(err, io.EOF):
		return err
	case e.stored.err != nil:
		return e.stored.err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return expansionError{errkind.Newf(errkind.ErrDamaged, "the %s data ends early; %s", e.name, decode.Cut)}
	}
	if feature := unsupported(err); feature != "" {
		return expansionError{errkind.Newf(errkind.ErrUnknownFormat,
			"the %s data uses %s, which layq does not read; decompress it first", e.name, feature)}
	}
	if e.name == "xz" { // its package has no type of error that tells damage from a feature that it lacks
		return expansionError{errkind.Newf(errkind.ErrDamaged,
			"the xz data does not decompress (%w); try xz -d first, which reads more kinds", err)}
	}
	return expansionError{decode.Damagef("the %s data does not decompress (%v)", e.name, err)}
}

// unsupported names the feature for which a decoder refused a file that may be sound, or returns "".
func unsupported(err error) string {
	switch {
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Sprintf("a window of over %d MiB (from zstd --long)", maxWindow>>20)
	case errors.Is(err, zstd.ErrUnknownDictionary):
		return "a dictionary from another file (from zstd -D)"
	}
	return ""
}
