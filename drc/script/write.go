package script

import (
	"fmt"
	"io"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/output"
)

// writeEnding writes what the script has left.
func (s *server) writeEnding() error {
	for _, r := range s.ending.Reports {
		if r.Path == "" && len(r.Categories) > 0 && !r.Used {
			s.options.Warn(fmt.Sprintf("%s names no file for its report, so the markers are not written", s.program.path))
		}
	}
	_, err := s.write(s.ending)
	return err
}

// write computes what a process has output, and writes its files. It returns their paths.
func (s *server) write(e *ending) (paths []string, err error) {
	var layers []reference
	fillers := map[string]func(io.Writer) error{} // of two reports or targets with one file, the later stands, as in KLayout
	for _, r := range e.Reports {
		if r.Path == "" || len(r.Categories) == 0 && s.hasSaved(r.Path) { // a report that was never used must not wipe out markers
			continue
		}
		waivers, err := readWaivers(r.Path + ".w")
		if err != nil {
			return nil, err
		}
		layers = append(layers, r.layers()...)
		fillers[r.Path] = func(w io.Writer) error { return r.write(w, e.Unit, s.found, waivers) }
	}
	for _, t := range e.Targets {
		for i := range t.Outputs {
			if err := s.fitForLayout(&t.Outputs[i].Shapes); err != nil {
				return nil, err
			}
			layers = append(layers, t.Outputs[i].Shapes)
		}
		fillers[t.Path] = func(w io.Writer) error {
			l, err := t.build(e.Unit, s.found)
			if err == nil && t.Changes.Fills != nil {
				l, err = s.changed(l, &t.Changes)
			}
			if err != nil {
				return err
			}
			return output.Writer(s.ctx, t.Path, l)(w)
		}
	}
	if err := s.find(layers); err != nil {
		return nil, fmt.Errorf("%s: %w", s.program.path, err)
	}
	batch := atomicfile.Batch{Inputs: s.inputs()}
	defer batch.Discard()
	for path, fill := range fillers {
		if err := batch.Write(s.ctx, path, fill); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, batch.Commit(s.ctx)
}

// fitForLayout turns edge pairs into polygons, a unit larger all round so that none vanishes.
func (w *workspace) fitForLayout(layer *reference) error {
	e, err := w.expr(*layer)
	if err != nil || e.Kind != shape.Pairs {
		return err
	}
	e, err = w.result(e, "polygons", int64(1))
	*layer = reference{node: -len(w.nodes)} // a script's own numbers are positive
	w.nodes[layer.node] = node{Expr: e}
	return err
}
