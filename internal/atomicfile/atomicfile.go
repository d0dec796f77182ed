// Package atomicfile writes the files of a run whole, and all or none. It never
// writes over an input, a read-only file or another output.
//
// Each file is first written as a draft in its own folder. Only when all drafts
// are complete do they take the places of the files.
package atomicfile

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
)

// Check reports why [Write] would refuse path, so that long work can fail before it begins.
func Check(path string, inputs ...string) error { return (&Batch{Inputs: inputs}).Reserve(path) }

// Write is a [Batch] of one file.
func Write(ctx context.Context, path string, fill func(io.Writer) error, inputs ...string) error {
	b := Batch{Inputs: inputs}
	defer b.Discard()
	if err := b.Write(ctx, path, fill); err != nil {
		return err
	}
	return b.Commit(ctx)
}

// A Batch is files that change together or not at all. The zero Batch is ready to use, from one goroutine:
//
//	b := atomicfile.Batch{Inputs: inputs}
//	defer b.Discard()
//	err := b.Reserve(path)          // for each file, before the long work
//	err = b.Write(ctx, path, fill)  // for each file, after it
//	err = b.Commit(ctx)
type Batch struct {
	// Inputs are the files that must not be written, under any name.
	Inputs []string

	mu      sync.Mutex // keeps an ended context from removing drafts in the middle of Commit
	outputs []*output
}

// An output is one file of a batch.
type output struct {
	path   string // as the user knows it
	target string // absolute, and with links followed

	draft   string      // the complete new content, or ""
	unwatch func() bool // stops the draft's removal when its context ends
	// stream fills a device or a pipe, which can have no draft.
	stream func(io.Writer) error
}

// Reserve reports what would keep path from being written. It leaves nothing on the disk.
func (b *Batch) Reserve(path string) error {
	_, err := b.reserve(path)
	return err
}

func (b *Batch) reserve(path string) (*output, error) {
	target, err := checkTarget(path, b.Inputs)
	if err != nil {
		return nil, err
	}
	for _, other := range b.outputs {
		if !isStream(path) && (other.target == target || sameFile(other.target, target)) {
			return nil, refusal(path, "it is also written as %s; give each output a file of its own", other.path)
		}
	}
	o := &output{path: path, target: target}
	b.outputs = append(b.outputs, o)
	return o, nil
}

// Write gives path, once the batch is committed, all that fill writes, which is buffered. The path
// need not have been reserved. A link is followed. For a device or a pipe, fill is not called until [Batch.Commit].
func (b *Batch) Write(ctx context.Context, path string, fill func(io.Writer) error) (err error) {
	// What was reserved is checked again, since the work may have taken hours.
	if i := slices.IndexFunc(b.outputs, func(o *output) bool { return o.path == path && o.draft == "" && o.stream == nil }); i >= 0 {
		b.outputs = slices.Delete(b.outputs, i, i+1)
	}
	o, err := b.reserve(path)
	if err != nil {
		return err
	}
	if isStream(path) {
		o.stream = fill
		return nil
	}
	draft, err := createBeside(o.target)
	if err != nil {
		return failure(path, err)
	}
	// An interrupted process may exit before a slow fill returns.
	o.unwatch = context.AfterFunc(ctx, func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		os.Remove(draft.Name())
	})
	if old, err := os.Stat(o.target); err == nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := fillAndClose(ctx, path, draft, fill); err != nil {
		os.Remove(draft.Name())
		return err
	}
	o.draft = draft.Name()
	return nil
}

// Commit puts all that was written in place. If it fails, or ctx has ended, every file stays as it was.
// Only what went to a device or a pipe cannot be taken back.
func (b *Batch) Commit(ctx context.Context) error {
	defer b.Discard()
	var drafted []*output
	for _, o := range b.outputs {
		if o.draft != "" {
			drafted = append(drafted, o)
		} else if o.stream != nil {
			device, err := os.OpenFile(o.path, os.O_WRONLY, 0)
			if err != nil {
				return failure(o.path, err)
			}
			if err := fillAndClose(ctx, o.path, device, o.stream); err != nil {
				return err
			}
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := ctx.Err(); err != nil {
		return err
	}
	return replace(drafted)
}

// replace puts each draft in place, and the old files back if one fails.
func replace(outputs []*output) error {
	if len(outputs) == 0 {
		return nil
	}
	o, backup := outputs[0], ""
	if len(outputs) > 1 && isRegular(o.target) {
		// A second name keeps the old content, where the file system allows one.
		backup = nameBeside(o.target)
		if os.Link(o.target, backup) != nil {
			if err := os.Rename(o.target, backup); err != nil {
				return failure(o.path, err)
			}
		}
	}
	err := failure(o.path, os.Rename(o.draft, o.target))
	if err == nil {
		err = replace(outputs[1:])
		if err != nil && backup == "" {
			os.Remove(o.target)
		}
	}
	if err != nil && backup != "" && os.Rename(backup, o.target) != nil {
		return fmt.Errorf("%w; the old %s is now %s", err, o.path, backup)
	}
	os.Remove(backup)
	return err
}

// Discard removes the drafts, and empties the batch. After [Batch.Commit] it does nothing.
func (b *Batch) Discard() {
	for _, o := range b.outputs {
		if o.unwatch != nil {
			o.unwatch()
			os.Remove(o.draft)
		}
	}
	b.outputs = nil
}
