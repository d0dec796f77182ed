// Package oasisread reads OASIS (SEMI P39).
//
// Names may follow their use, so it reads in two passes. The first inflates the
// blocks and finds the names and cells; the second decodes the cells. Both use
// all cores. Large repetitions stay unexpanded. Extension records are
// checked and passed over. For compressed files and other formats, see
// [github.com/layq/layq.Read].
package oasisread

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/layq/layq/internal/format/decode"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/pipeline"
	"github.com/layq/layq/layout"
)

// Options tune a read. The zero value reads every layer on all cores.
type Options struct {
	// Threads is the most cores to use.
	Threads int
	// Layers picks the layers to read. It is called from several goroutines at once.
	Layers func(layout.Layer) bool
	// GeometryOnly leaves out properties and the spines of paths, which saves time and memory.
	GeometryOnly bool
}

// A file's blocks may inflate to freeBytes, and maxGrowth more for each of its
// bytes. So may the memory that its elements take.
const (
	freeBytes = 256 << 20
	maxGrowth = 256
)

// A file is what the two passes share.
type file struct {
	limit    int64
	annotate bool // keep properties
	header   model.Header
	warnings decode.Warnings
	segments []*segment
	sections []*section
	names    names

	builder model.Builder
	stored  atomic.Int64 // bytes, roughly
}

// Read reads a file, and r to its end. An error names the byte offset and the
// cell; within a compressed block, the offset is the block's.
func Read(ctx context.Context, r io.Reader, options Options) (*layout.Layout, error) {
	var data bytes.Buffer
	if _, err := data.ReadFrom(r); err != nil {
		return nil, decode.Place{Offset: int64(data.Len())}.Wrap(err)
	}
	f := &file{limit: freeBytes + maxGrowth*int64(data.Len()), annotate: !options.GeometryOnly, header: model.Header{Format: "OASIS"}}
	if err := f.readNames(ctx, data.Bytes(), options.Threads); err != nil {
		return nil, err
	}
	if err := f.decode(ctx, options); err != nil {
		return nil, err
	}
	f.header.Warnings = f.warnings.Lines()
	l, err := f.builder.Finish(f.header)
	if err != nil {
		return nil, err
	}
	l.LayerNames = f.names.layerNames(l.FileLayers)
	return (*layout.Layout)(l.Handle()), nil
}

// A section is a CELL record and all up to the next, or all before the first.
type section struct {
	segment, start int

	place      decode.Place
	isCell     bool
	content    model.Content
	properties []ownedProperty
	warnings   decode.Warnings
	err        error
}

// decode is the second pass.
func (f *file) decode(ctx context.Context, options Options) error {
	return pipeline.Stages[*section]{
		Next: pipeline.Each(f.sections),
		NewWorker: func() func(*section) {
			d := &decoder{ctx: ctx, file: f, refs: map[uint64]model.Ref{}}
			d.draft.Keep = decode.Keep(options.Layers)
			skip := options.GeometryOnly || decode.SkipsSpines(ctx)
			d.draft.NoSpines, d.lone.NoSpines, d.shared.NoSpines = skip, skip, skip
			return d.decode
		},
		Commit: f.define,
	}.Run(ctx, options.Threads)
}

func (f *file) define(s *section) error {
	f.warnings.Merge(s.warnings...)
	f.giveProperties(s)
	if s.err != nil || !s.isCell {
		return s.err
	}
	cell := f.builder.Ref(s.place.Cell)
	if err := f.builder.Claim(cell); err != nil {
		return s.place.Wrap(err)
	}
	f.builder.Fill(cell, s.content)
	return nil
}

func (f *file) overLimit(what string) error {
	return fmt.Errorf("%s over %d MiB, the limit for a file of this size; if that is right, save it with less compression", what, f.limit>>20)
}
