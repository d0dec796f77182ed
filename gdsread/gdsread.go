// Package gdsread reads GDSII.
//
// It cuts the stream into chunks and decodes them on all cores, even within
// one cell. The layout, its warnings and any error are the same on any number
// of cores. For compressed files and other formats, see [github.com/layq/layq.Read].
package gdsread

import (
	"context"
	"io"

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
	// GeometryOnly leaves out properties, the spines of paths and the styles of labels, which saves time and memory.
	GeometryOnly bool
}

// Read reads a library, and r to its end. An error names the byte offset and the cell.
func Read(ctx context.Context, r io.Reader, options Options) (*layout.Layout, error) {
	return read(ctx, r, options, tuning{chunkSize: chunkSize, fastPath: true})
}

// tuning changes how fast a read is, and never its result.
type tuning struct {
	chunkSize int
	fastPath  bool
}

func read(ctx context.Context, r io.Reader, options Options, tuning tuning) (*layout.Layout, error) {
	shared := &shared{tuning: tuning, keep: decode.Keep(options.Layers), annotate: !options.GeometryOnly}
	shared.noSpines = options.GeometryOnly || decode.SkipsSpines(ctx)
	cutter := cutter{shared: shared, source: r}
	library := library{shared: shared, decoder: newDecoder(shared)}
	stages := pipeline.Stages[*chunk]{
		Next:      cutter.next,
		NewWorker: func() func(*chunk) { return newDecoder(shared).decode },
		Commit:    library.add,
		Between:   library.deferred.Do,
	}
	if err := stages.Run(ctx, options.Threads); err != nil {
		return nil, err
	}
	library.header.Format, library.header.Warnings = "GDSII", library.warnings.Lines()
	l, err := shared.builder.Finish(library.header)
	return (*layout.Layout)(l.Handle()), err
}

// shared is what all stages of one read use.
type shared struct {
	tuning
	keep     func(model.Layer) bool
	annotate bool // keep properties and the styles of labels
	noSpines bool
	builder  model.Builder
	chunks   pipeline.Pool[chunk]
}
