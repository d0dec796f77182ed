package script

import (
	"fmt"
	"io"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/output"
)

// write computes what the script has output, and writes its files.
func (s *server) write(o Options) error {
	var layers []reference
	for _, r := range s.ending.Reports {
		if r.Path == "" && len(r.Categories) > 0 {
			o.Warn(fmt.Sprintf("%s names no file for its report, so the markers are not written", s.program.path))
			continue
		}
		walk(r.Categories, nil, func(_ []string, c *category) { layers = append(layers, c.Layers...) })
	}
	for _, t := range s.ending.Targets {
		for i := range t.Outputs {
			if err := s.fitForLayout(&t.Outputs[i].Shapes); err != nil {
				return err
			}
			layers = append(layers, t.Outputs[i].Shapes)
		}
	}
	found, err := s.compute(s.ctx, layers, o.Progress)
	if err != nil {
		return fmt.Errorf("%s: %w", s.program.path, err)
	}
	batch := atomicfile.Batch{Inputs: s.inputs()}
	defer batch.Discard()
	for path, fill := range s.fillers(found) {
		if err := batch.Write(s.ctx, path, fill); err != nil {
			return err
		}
	}
	return batch.Commit(s.ctx)
}

// fillers returns what writes each file. Of two reports or targets with one file, the later stands, as in KLayout.
func (s *server) fillers(found results) map[string]func(io.Writer) error {
	fillers := map[string]func(io.Writer) error{}
	for _, r := range s.ending.Reports {
		fillers[r.Path] = func(w io.Writer) error { return r.write(w, s.program.path, s.ending.Unit, found) }
	}
	for _, t := range s.ending.Targets {
		fillers[t.Path] = func(w io.Writer) error {
			l, err := t.build(s.ending.Unit, found)
			if err != nil {
				return err
			}
			return output.Write(s.ctx, w, t.Path, l)
		}
	}
	delete(fillers, "")
	return fillers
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
