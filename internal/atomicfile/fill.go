package atomicfile

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"os"
)

// fillAndClose writes all that fill gives to file, and for a regular file waits until that is on the disk.
func fillAndClose(ctx context.Context, path string, file *os.File, fill func(io.Writer) error) error {
	defer file.Close()
	buffer := bufio.NewWriterSize(sink{ctx, path, file}, 1<<18)
	if err := fill(buffer); err != nil {
		return err
	}
	if err := cmp.Or(buffer.Flush(), ctx.Err()); err != nil {
		return err
	}
	if !isStream(path) {
		if err := file.Sync(); err != nil {
			return failure(path, err)
		}
	}
	return failure(path, file.Close())
}

// A sink is a file that stops taking bytes when its context ends.
type sink struct {
	ctx  context.Context
	path string // for errors
	file *os.File
}

func (s sink) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := s.file.Write(p)
	return n, failure(s.path, err)
}
