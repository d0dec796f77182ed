// Package input opens a layout file, undoes its compression, and tells its
// format, all by content.
package input

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// maxWrappings is how many times a file may have been compressed.
const maxWrappings = 3

// A File reads as the plain bytes of a layout.
type File struct {
	io.Reader
	Format Format
	// Plain is the file itself if it is regular and not compressed, and else nil.
	Plain *os.File

	file    *os.File
	unwatch func() bool
}

// Open opens a layout in a file, a pipe or a device. Progress, unless nil, learns after
// each read how many of the stored bytes are done, and their total, or 0 if that is unknown.
// Errors do not name the path.
func Open(ctx context.Context, path string, progress func(done, total int64)) (*File, error) {
	f, head, err := open(ctx, path, progress)
	if err != nil {
		return nil, err
	}
	f.Format, err = formatOf(head)
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// OpenAny is [Open] for a file that is no layout, such as a report. Its Format means nothing.
func OpenAny(ctx context.Context, path string) (*File, error) {
	f, _, err := open(ctx, path, nil)
	return f, err
}

// open also returns the first bytes that f will read.
func open(ctx context.Context, path string, progress func(done, total int64)) (f *File, head []byte, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, bare(err)
	}
	// Closing the file ends a read that waits on a pipe.
	f = &File{file: file, unwatch: context.AfterFunc(ctx, func() { file.Close() })}
	head, err = f.decompress(ctx, progress)
	if err != nil {
		f.Close()
		return nil, nil, err
	}
	return f, head, nil
}

// Close releases the file.
func (f *File) Close() {
	f.unwatch()
	f.file.Close()
}

// decompress sets f's Reader, and returns its first bytes.
func (f *File) decompress(ctx context.Context, progress func(done, total int64)) (head []byte, err error) {
	info, err := f.file.Stat()
	if err != nil {
		return nil, bare(err)
	}
	if info.IsDir() {
		return nil, errors.New("this is a folder; name a file in it")
	}
	stored := &meter{ctx: ctx, file: f.file, progress: progress}
	if info.Mode().IsRegular() {
		f.Plain, stored.total = f.file, info.Size()
	}
	source := bufio.NewReader(stored)
	for wrappings := 0; ; wrappings++ {
		head, err := source.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		c := compressionOf(head)
		if c == nil {
			f.Reader = source
			return head, nil
		}
		if wrappings == maxWrappings {
			return nil, fmt.Errorf("the file is compressed over %d times; decompress it first", maxWrappings)
		}
		f.Plain = nil
		source = bufio.NewReader(&expander{compression: c, stored: stored, source: bufio.NewReaderSize(source, 64<<10)})
	}
}

// bare strips the operation and path from an error of the system.
func bare(err error) error {
	if wrapper, ok := errors.AsType[*fs.PathError](err); ok {
		return wrapper.Err
	}
	return err
}

// A meter counts the bytes read from a file.
type meter struct {
	ctx         context.Context
	file        *os.File
	done, total int64
	progress    func(done, total int64)
	err         error // of the file, not of its content
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.file.Read(p)
	m.done += int64(n)
	if m.progress != nil && n > 0 {
		m.progress(m.done, m.total)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		m.err = context.Cause(m.ctx)
		if m.err == nil {
			m.err = bare(err)
		}
		return n, m.err
	}
	return n, err
}
