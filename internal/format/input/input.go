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

// Open opens a file, a pipe or a device. Progress, unless nil, learns after
// each read how many of the stored bytes are done, and their total, or 0 if that is unknown.
// Errors do not name the path.
func Open(ctx context.Context, path string, progress func(done, total int64)) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, bare(err)
	}
	// Closing the file ends a read that waits on a pipe.
	f := &File{file: file, unwatch: context.AfterFunc(ctx, func() { file.Close() })}
	if err := f.identify(ctx, file, progress); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close releases the file.
func (f *File) Close() {
	f.unwatch()
	f.file.Close()
}

func (f *File) identify(ctx context.Context, file *os.File, progress func(done, total int64)) error {
	info, err := file.Stat()
	if err != nil {
		return bare(err)
	}
	if info.IsDir() {
		return errors.New("this is a folder; name a GDSII or OASIS file in it")
	}
	stored := &meter{ctx: ctx, file: file, progress: progress}
	if info.Mode().IsRegular() {
		f.Plain, stored.total = file, info.Size()
	}
	source := bufio.NewReader(stored)
	for wrappings := 0; ; wrappings++ {
		head, err := source.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		c := compressionOf(head)
		if c == nil {
			f.Reader = source
			f.Format, err = formatOf(head)
			return err
		}
		if wrappings == maxWrappings {
			return fmt.Errorf("the file is compressed over %d times; decompress it first", maxWrappings)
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
	if m.done += int64(n); m.progress != nil && n > 0 {
		m.progress(m.done, m.total)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		if m.err = context.Cause(m.ctx); m.err == nil {
			m.err = bare(err)
		}
		return n, m.err
	}
	return n, err
}
