// Package atomicfile writes a file whole or not at all, and never over an input.
package atomicfile

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports why [Write] would refuse path, so that long work can fail before it begins.
func Check(path string, inputs ...string) error {
	if path == "" {
		return errors.New("the output file's name is empty")
	}
	target, err := os.Stat(path)
	if err != nil {
		if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s; create it first", path, filepath.Dir(path))
		}
		return nil
	}
	if target.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder; name a file", path)
	}
	for _, input := range inputs {
		if source, err := os.Stat(input); err == nil && target.Mode().IsRegular() && os.SameFile(source, target) {
			return fmt.Errorf("cannot write %s: it is an input; choose another name", path)
		}
	}
	return nil
}

// Write gives path all that fill writes, which is buffered. If fill fails or
// ctx ends, path stays as it was. It refuses a path that is one of the inputs
// under any name. A link is followed, and a device or pipe is written directly.
func Write(ctx context.Context, path string, fill func(io.Writer) error, inputs ...string) error {
	if err := Check(path, inputs...); err != nil {
		return err
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return failure(path, err)
		}
		return errors.Join(pour(ctx, path, device, fill), failure(path, device.Close()))
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(target), ".layq-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return failure(path, err)
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	// An interrupted process may exit before a slow fill returns.
	defer context.AfterFunc(ctx, func() { os.Remove(draft.Name()) })()
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := pour(ctx, path, draft, fill); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return failure(path, err)
	}
	if err := draft.Close(); err != nil {
		return failure(path, err)
	}
	if err := os.Rename(draft.Name(), target); err != nil {
		return cmp.Or(ctx.Err(), failure(path, err))
	}
	return nil
}

func pour(ctx context.Context, path string, file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(sink{ctx, path, file}, 1<<18)
	if err := fill(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return ctx.Err()
}

// A sink stops when its context does, and blames the file by the name that the user knows.
type sink struct {
	ctx  context.Context
	path string
	file *os.File
}

func (s sink) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := s.file.Write(p)
	return n, failure(s.path, err)
}

func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
