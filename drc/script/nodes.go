package script

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/shortcut"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A workspace is what the scripts of one run share: the layouts, and the layers made from them.
type workspace struct {
	files    files
	checked  *layout.Cell   // that a deck checks; nil in KLayout's place
	fills    bool           // the scripts are run for what they add to that cell's layout
	filled   *layout.Layout // what they have made of it
	settings op.Settings
	session  *op.Session // nil until the database unit is fixed

	// These are the running script's, by the numbers that it gave them. The netter 0 connects nothing.
	nodes   map[int]node
	netters map[int]op.Netter
	flagged map[reference]*op.Expr
	probed  map[conductor]*probed
}

// A node is a layer that a script has made.
type node struct {
	*op.Expr
	// labels are those of a layer read by input. Operations do not see them, but they are output with the polygons.
	labels *op.Expr
}

// A reference is a node's number, with the flags that the script has set on its handle.
type reference struct {
	node              int
	raw, minCoherence bool
	copyID            int // tells each dup from the layer and from other dups, since a layer is not its own neighbour
}

func (r *reference) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&r.node, &r.raw, &r.minCoherence, &r.copyID})
}

func (w *workspace) expr(r reference) (*op.Expr, error) {
	e := w.nodes[r.node].Expr
	if e == nil {
		return nil, errors.New("there is no such layer")
	}
	if r.raw == e.Raw && r.minCoherence == e.MinCoherence() && r.copyID == 0 {
		return e, nil
	}
	if w.flagged[r] == nil {
		w.flagged[r] = e.AsRaw(r.raw).WithMinCoherence(r.minCoherence)
	}
	return w.flagged[r], nil
}

// add keeps the layers that a request makes, numbered from the request's number on.
// It returns their kinds, each after "raw " if the layer is so.
func (s *server) add(nodes ...node) (kinds []string, err error) {
	for i, n := range nodes {
		n.Place = cmp.Or(n.Place, s.profiledLine())
		if err := s.session.Check(n.Expr); err != nil {
			return nil, refusal(err)
		}
		s.nodes[s.request.number+i] = n
		for _, warning := range s.session.Warnings(n.Expr) {
			if lines := s.request.lines; len(lines) > 0 {
				warning = fmt.Sprintf("%v: %s", s.program.placeOf(lines[0]), warning)
			}
			s.files.warn(warning)
		}
		kinds = append(kinds, map[bool]string{true: "raw "}[n.Raw]+n.Kind.String())
	}
	return kinds, nil
}

// refusal marks the engine's word that it lacks something as such.
func refusal(err error) error {
	if lacking, ok := errors.AsType[*op.UnsupportedError](err); ok {
		return unsupported(lacking.Feature)
	}
	return err
}

// fixUnit starts the session, and returns its database unit.
func (s *server) fixUnit(unit float64) (any, error) {
	switch {
	case !(unit >= 1e-9 && unit <= 1e3):
		return nil, fmt.Errorf("a database unit cannot be %g um", unit)
	case s.checked != nil && unit != roundUnit(s.checked.Layout().Unit()):
		own := roundUnit(s.checked.Layout().Unit())
		return nil, unsupported(fmt.Sprintf("a database unit of %g um in a deck, where the layout's is %g um", unit, own))
	case s.session != nil && s.session.Unit != unit:
		return nil, unsupported("two database units in the processes of one script")
	case s.session == nil:
		s.settings.Unit, s.settings.Top = unit, model.Unwrap(s.checked)
		s.session = op.NewSession(s.settings)
	}
	return unit, nil
}

// insert makes a layer with the shapes of another, if any, and some more.
func (s *server) insert(into *op.Expr, kindName string, rows []json.RawMessage) (_ []string, err error) {
	i := slices.IndexFunc(front.Kinds, func(k shape.Kind) bool { return k.String() == kindName })
	kind := front.Kinds[max(i, 0)]
	shapes := make([]shape.Shape, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		shapes[i], err = shapeOf(kind, rows[i])
	}
	if err != nil {
		return nil, err
	}
	if into == nil {
		return s.add(node{Expr: op.Constant(kind, shapes)})
	}
	return s.apply(into, "join", []any{op.Constant(kind, shapes)})
}

// apply makes the results of an operation. The receiver of a function is nil.
func (s *server) apply(receiver *op.Expr, name string, args []any) ([]string, error) {
	results, err := s.results(receiver, name, args...)
	if err != nil {
		return nil, err
	}
	nodes := make([]node, len(results))
	for i, e := range results {
		nodes[i].Expr = e
	}
	kinds, err := s.add(nodes...)
	if name == "drc" && errors.Is(err, op.ErrMixedSwitch) { // scripts test for KLayout's wording
		err = ownFault{fmt.Errorf("'drc': %w", err)}
	}
	return kinds, err
}

// connect makes a netter that also connects a layer to a second one, or else to a global net.
func (s *server) connect(netter int, first, second *op.Expr, global string) (_ []string, err error) {
	if second == nil {
		s.netters[s.request.number], err = s.netters[netter].ConnectGlobal(first, global)
	} else {
		s.netters[s.request.number], err = s.netters[netter].Connect(first, second)
	}
	if err != nil {
		return nil, ownFault{err} // a layer of the wrong kind
	}
	return []string{}, nil
}

func (s *server) ask(e *op.Expr, question string) (any, error) {
	s.asked = true
	answer, err := s.answerOf(s.ctx, e, question)
	return answer, computed(err)
}

// computed marks an error of the engine's run as one that no script may rescue.
func computed(err error) error {
	if err == nil {
		return nil
	}
	return fatal{refusal(err)}
}

func (w *workspace) answerOf(ctx context.Context, e *op.Expr, question string) (any, error) {
	switch question {
	case "count":
		return w.session.Count(ctx, e)
	case "hier_count":
		return w.session.HierCount(ctx, e)
	case "is_empty?":
		return w.session.IsEmpty(ctx, e)
	case "is_merged?":
		return w.session.IsMerged(ctx, e)
	case "is_box?":
		if n, err := w.session.Count(ctx, e); n != 1 || e.Kind != shape.Polygons || err != nil {
			return false, err
		}
		shapes, err := w.session.Shapes(ctx, e, false)
		return len(shapes) == 1 && shapes[0].IsBox(), err
	case "bbox":
		bounds, err := w.session.Bounds(ctx, e)
		return rectRow(bounds), err
	}
	facts, err := w.session.Measure(ctx, e)
	if question == "area" {
		return facts.TwiceArea / 2, err
	}
	return facts.Perimeter.Units(), err
}

// listed returns a layer's shapes in some form: "drawn", "merged", or "alike" for its likenesses.
func (s *server) listed(e *op.Expr, form string) ([]shape.Shape, error) {
	s.asked = true
	if s.byLikeness(form) {
		return s.session.Likenesses(s.ctx, e)
	}
	return s.session.Shapes(s.ctx, e, form != "drawn")
}

func (s *server) byLikeness(form string) bool {
	return form == "alike" && !s.session.Off.Has(shortcut.LikePolygons)
}

func (s *server) shapes(e *op.Expr, form string) ([][]any, error) {
	shapes, err := s.listed(e, form)
	if len(shapes) > mostShapes {
		return nil, errTooManyShapes
	}
	rows := make([][]any, len(shapes))
	for i := range shapes {
		rows[i] = shapeRow(e.Kind, &shapes[i])
	}
	return rows, computed(err)
}

// pick returns a layer of those merged shapes for which the script said true.
func (s *server) pick(e *op.Expr, form string, kept []bool) ([]string, error) {
	shapes, err := s.listed(e, form)
	if err != nil {
		return nil, computed(err)
	}
	if len(shapes) != len(kept) {
		return nil, unsupported("a change to a layer while its shapes are selected")
	}
	var picked []shape.Shape
	for i := range shapes {
		if kept[i] {
			picked = append(picked, shapes[i])
		}
	}
	if s.byLikeness(form) {
		return s.add(node{Expr: op.Like(e, picked)})
	}
	return s.add(node{Expr: op.Constant(e.Kind, picked)})
}
