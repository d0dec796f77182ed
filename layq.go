// Package layq opens chip layouts for region queries, and writes them.
//
// [Open] takes GDSII or OASIS, plain or compressed with gzip, zstd, xz or
// bzip2, or a saved index. The content tells them apart, never the name. The
// queries themselves are methods of [layout.Cell]. [Write] picks a format by the name.
package layq

import (
	"context"
	"fmt"

	"github.com/layq/layq/gdsread"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/format/input"
	"github.com/layq/layq/internal/format/output"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/saved"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/oasisread"
)

// A Chip is a layout seen from one top cell.
type Chip struct{ *layout.Cell }

// Open reads the layout at path, which may be a pipe, and picks its top cell.
// An error is one line that begins with the path.
func Open(ctx context.Context, path string, options ...Option) (*Chip, error) {
	l, err := Read(ctx, path, options...)
	if err != nil {
		return nil, err
	}
	top, err := l.Top(collect(options).top)
	if err != nil {
		l.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &Chip{top}, nil
}

// Close closes the chip's layout; see [layout.Layout.Close].
func (c *Chip) Close() error { return c.Layout().Close() }

// Read is like [Open], but picks no top cell, so it also suits a library of cells.
func Read(ctx context.Context, path string, options ...Option) (*layout.Layout, error) {
	l, err := read(ctx, path, collect(options))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return l, nil
}

func read(ctx context.Context, path string, s settings) (*layout.Layout, error) {
	file, err := input.Open(ctx, path, s.progress)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	switch file.Format {
	case input.OASIS:
		return oasisread.Read(ctx, file, oasisread.Options{Threads: s.threads, Layers: s.layers, GeometryOnly: s.geometryOnly})
	case input.SavedIndex:
		return readSaved(ctx, file, path, decode.Keep(s.layers))
	}
	return gdsread.Read(ctx, file, gdsread.Options{Threads: s.threads, Layers: s.layers, GeometryOnly: s.geometryOnly})
}

func readSaved(ctx context.Context, file *input.File, path string, keep func(model.Layer) bool) (_ *layout.Layout, err error) {
	var l *model.Layout
	if file.Plain != nil {
		l, err = saved.Open(ctx, file.Plain, keep)
	} else {
		l, err = saved.Read(file, path, keep)
	}
	return (*layout.Layout)(l.Handle()), err
}

// Write writes all cells of l to a file, whole or not at all: on an error, or if ctx ends, any file
// of that name stays as it was. A name that ends in .oas or .oasis gets OASIS, .lqx a saved index,
// and any other GDSII. A further .gz, .zst or .xz compresses it.
//
// Paths, properties, KLayout's metadata and undefined cells are kept. Packages
// [github.com/layq/layq/gdswrite] and [github.com/layq/layq/oasiswrite] say what those formats cannot hold.
func Write(ctx context.Context, path string, l *layout.Layout) error {
	if l == nil {
		return fmt.Errorf("cannot write %s: the layout is nil", path)
	}
	if err := output.Check(path); err != nil {
		return err
	}
	return atomicfile.Write(ctx, path, output.Writer(ctx, path, l))
}

// An Option changes how a layout is opened.
type Option func(*settings)

type settings struct {
	top      string
	threads  int
	layers   func(layout.Layer) bool
	progress func(done, total int64)

	geometryOnly bool
}

func collect(options []Option) (s settings) {
	for _, option := range options {
		option(&s)
	}
	return s
}

// Top names the cell that [Open] picks. Without a name, the layout must have exactly one top cell.
func Top(name string) Option { return func(s *settings) { s.top = name } }

// Threads sets the most cores to read with. The default, 0, means all.
func Threads(n int) Option { return func(s *settings) { s.threads = n } }

// Layers reads only the layers for which keep is true, so that the others cost
// next to nothing. It is called from several goroutines at once. Nil keeps all.
func Layers(keep func(layout.Layer) bool) Option { return func(s *settings) { s.layers = keep } }

// GeometryOnly leaves out properties, the spines of paths and the styles of labels, which saves
// time and memory. Use it unless you will ask for properties, or clip or write the layout.
func GeometryOnly() Option { return func(s *settings) { s.geometryOnly = true } }

// Progress has report called as the file is read, one call at a time, with the
// bytes done and their total. The total is 0 for a pipe.
func Progress(report func(done, total int64)) Option {
	return func(s *settings) { s.progress = report }
}
