package script

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"

	"github.com/layq/layq/layout"
)

// Fill runs s on a cell of the file [Options.Layout], which takes the place of the script's source, and returns the layout
// that the script makes of it. That is what a script writes as a whole layout, or what it leaves in its source.
// The parts of a [Process] run in turn, each on the result of the one before. No file is written, and top's layout stays as it is.
//
// It is an error if the script changes nothing, or if one of [Options.Variables] is never read.
func (s *Script) Fill(ctx context.Context, top *layout.Cell, o Options) (*layout.Layout, error) {
	o.Layout = cmp.Or(o.Layout, top.Name())
	var taken []string
	for _, p := range s.parts {
		filled, reads, err := p.fill(ctx, top, o)
		if err != nil {
			return nil, err
		}
		top, err = filled.Top(top.Name())
		if err != nil {
			return nil, err
		}
		taken = append(taken, reads...)
	}
	if err := checkAllTaken(s.name, o.Variables, taken); err != nil {
		return nil, err
	}
	return top.Layout(), nil
}

// fill returns what one script makes of a layout, and the variables that it has read.
func (p part) fill(ctx context.Context, top *layout.Cell, o Options) (_ *layout.Layout, taken []string, err error) {
	w := newWorkspace(&o)
	defer w.close()
	w.checked, w.fills = top, true
	w.files.adopt(ctx, o.Layout, top.Layout())
	w.files.all[0].drawn = w.files.all[0].read // the file lacks what earlier scripts have added
	variables := variablesFor(o.Layout, top.Name())
	variables["output"], variables["output_file"] = os.DevNull, os.DevNull
	maps.Copy(variables, p.variables)
	maps.Copy(variables, o.Variables)
	server := &server{workspace: w, ctx: ctx, program: p.program}
	status, err := server.run(variables, o)
	switch {
	case err != nil:
		return nil, nil, err
	case status != 0:
		return nil, nil, fmt.Errorf("%s ended with exit status %d", p.path, status)
	case w.filled == nil:
		return nil, nil, fmt.Errorf("%s adds nothing to its source, so it is no fill script; layq klayout runs one that names a target", p.path)
	}
	return w.filled, server.taken, nil
}
