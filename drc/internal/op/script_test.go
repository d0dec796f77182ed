package op_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/model"
)

// A writer makes random expressions from the whole table of operations.
type writer struct {
	*rand.Rand
	accepts func(*op.Expr) bool
	inputs  [3]*op.Expr
	labels  *op.Expr
	netter  op.Netter
	made    []*op.Expr // some of which later expressions share
}

func newWriter(rng *rand.Rand, accepts func(*op.Expr) bool) *writer {
	w := &writer{Rand: rng, accepts: accepts, labels: op.Input(op.Source{}, shape.Labels, model.Layer{Number: 1})}
	for i := range w.inputs {
		w.inputs[i] = op.Input(op.Source{}, shape.Polygons, model.Layer{Number: uint32(i + 1)})
	}
	for _, link := range [][2]*op.Expr{{w.inputs[0], w.inputs[2]}, {w.inputs[2], w.inputs[1]}, {w.inputs[0], w.labels}} {
		w.netter, _ = w.netter.Connect(link[0], link[1])
	}
	return w
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func (w *writer) input() *op.Expr { return w.inputs[w.IntN(3)] }

func (w *writer) distance() float64 {
	return oneOf(w.Rand, 0.02, 0.05, 0.1, 0.1, 0.15, 0.2, 0.3, 0.45, 1)
}

func call(e *op.Expr, name string, args op.Args) *op.Expr {
	var on shape.Kind
	if e != nil {
		on = e.Kind
	}
	made, err := op.Find(name, on).Apply(e, args)
	if err != nil {
		panic(err)
	}
	return made
}

// layer returns an expression of one of some kinds.
func (w *writer) layer(kinds shape.Kind, depth int) *op.Expr {
	e := w.leaf(kinds)
	if earlier := oneOf(w.Rand, append(w.made, e)...); earlier.Kind&kinds != 0 && w.IntN(6) == 0 {
		return earlier
	}
	for tries := 0; depth > 0 && tries < 50; tries++ {
		o := oneOf(w.Rand, op.All()...)
		if w.IntN(3) == 0 {
			o = op.Find(oneOf(w.Rand, "and", "not", "or", "join", "sized", "edges"), shape.Polygons)
		}
		if made := w.apply(o, kinds, depth); made != nil {
			e = made
			break
		}
	}
	if depth == 1 {
		w.made = append(w.made, e)
	}
	switch {
	case w.IntN(8) == 0 && e.Kind&(shape.Polygons|shape.Edges) != 0:
		return e.AsRaw(true)
	case w.IntN(30) == 0 && e.Kind == shape.Polygons:
		return e.WithMinCoherence(true)
	}
	return e
}

func (w *writer) kindAmong(kinds shape.Kind) shape.Kind {
	for {
		if kind := oneOf(w.Rand, shape.Polygons, shape.Polygons, shape.Polygons, shape.Edges, shape.Pairs, shape.Labels); kind&kinds != 0 {
			return kind
		}
	}
}

func (w *writer) leaf(kinds shape.Kind) *op.Expr {
	switch w.kindAmong(kinds) {
	case shape.Edges:
		return call(w.input(), "edges", nil)
	case shape.Pairs:
		return call(w.input(), "space", op.Args{"distance": 0.2})
	case shape.Labels:
		return w.labels
	}
	switch w.IntN(20) {
	case 0:
		return op.Input(op.Source{}, shape.Polygons, model.Layer{Number: 7}) // the layout lacks it
	case 1:
		return call(w.input(), "evaluated", op.Args{"formula": "put(1, shape.area > 0.3)"})
	}
	return w.input()
}

// apply returns an operation with random arguments, or nil if those are refused or give another kind.
func (w *writer) apply(o *op.Op, kinds shape.Kind, depth int) *op.Expr {
	if o.Parts != nil || o.GivesFor == nil && (o.Gives&kinds == 0 && (o.Gives != 0 || o.On&kinds == 0)) {
		return nil
	}
	var receiver *op.Expr
	switch {
	case o.Name == "nets":
		receiver = w.input()
	case o.On != 0 && o.Gives == 0 && o.GivesFor == nil:
		receiver = w.layer(o.On&kinds, depth-1)
	case o.On != 0:
		receiver = w.layer(o.On, depth-1)
	}
	e, err := o.Apply(receiver, w.arguments(o.Name, o.Params, receiver, depth))
	if err != nil || e.Kind&kinds == 0 || !w.accepts(e) {
		return nil
	}
	return e
}

func (w *writer) arguments(owner string, params []op.Param, receiver *op.Expr, depth int) op.Args {
	args := op.Args{}
	for _, p := range params {
		needed := !p.Optional || p.Name == "tile_size" || p.Name == "angle"
		if needed || w.IntN(max(len(params), 3)) == 0 {
			args[p.Name] = w.argument(owner, p, receiver, depth)
		}
	}
	return args
}

func (w *writer) argument(owner string, p op.Param, receiver *op.Expr, depth int) any {
	if value := w.special(owner, p.Name, depth); value != nil {
		return value
	}
	between := func(values ...float64) op.Range {
		at := oneOf(w.Rand, values...)
		return oneOf(w.Rand, op.Range{Min: at, Max: math.Inf(1)}, op.Range{Min: math.Inf(-1), Max: at}, op.Range{Min: at, Max: 3 * at})
	}
	switch p.Type {
	case op.Layer:
		if p.Kinds == 0 {
			p.Kinds = receiver.Kind
		}
		if receiver != nil && receiver.Kind&p.Kinds != 0 && w.IntN(15) == 0 {
			return receiver
		}
		return w.layer(p.Kinds, w.IntN(depth))
	case op.Distance:
		return w.distance() * oneOf[float64](w.Rand, 1, 1, -1)
	case op.Word:
		return oneOf(w.Rand, p.Words...)
	}
	return map[op.Type]any{
		op.Limit: w.distance(), op.Distances: []float64{w.distance()}, op.Number: oneOf(w.Rand, 0.5, 1, 2),
		op.Count:   oneOf[float64](w.Rand, 1, 2, 3),
		op.Numbers: []float64{0.25, 1}, op.Flag: true, op.Text: "A*", op.Lengths: between(0.2, 0.5, 1, 6), op.Areas: between(0.1, 0.5, 2, 10),
		op.Counts: between(1, 2), op.Angles: between(-90, 0, 45, 90, 91), op.Ratios: between(0.3, 1.2, 2),
	}[p.Type]
}

// special returns the arguments that need more than their type.
func (w *writer) special(owner, name string, depth int) any {
	switch name {
	case "expression":
		return w.term(nil, depth)
	case "gate", "metal", "primary":
		return w.input()
	case "diodes":
		return op.Diodes{{Layer: w.input(), Factor: 2}}
	case "secondary":
		return op.NamedLayers{"m": w.input()}
	}
	return map[string]any{
		"netter": w.netter, "prop": int64(1), "variables": map[string]any{}, "sides": 8.0, "angle_limit": 60.0,
		"tile_size": []float64{6}, "tile_step": []float64{3}, "tile_count": []float64{3}, "degrees": oneOf[float64](w.Rand, 90, 180),
		"keys":      map[string]any{"map_props": map[any]any{int64(1): int64(2)}, "select_props": []any{int64(1)}}[owner],
		"transform": op.Transform{Mirror: true, Magnification: 1, Degrees: 90, X: 0.35},
		"formula": map[string]any{
			"evaluate_nets": oneOf(w.Rand, "put(1, area(m) > area)", "skip(area(m) == 0); put(1, area > 1)", "copy(area > 1, limit=3)"),
			"evaluated":     "put(1, shape.bbox.left > 3)",
			"selected_if":   "shape.bbox.width > 0.4", "selected_unless": "shape.bbox.left > 2",
		}[owner],
	}[name]
}

var primary = &op.Term{Name: "primary"}

func secondary(e *op.Expr) *op.Term { return &op.Term{Name: "secondary", Args: op.Args{"layer": e}} }

// term returns a valid term of a drc expression, if it can of some form.
func (w *writer) term(wanted *op.Form, depth int) *op.Term {
	for tries := 0; depth > 0; tries++ {
		form := oneOf(w.Rand, op.Forms()...)
		if wanted != nil && tries < 30 {
			form = wanted
		}
		t := &op.Term{Name: form.Name, Args: w.arguments(form.Name, form.Params(), w.inputs[0], 1)}
		if form.On != 0 {
			t.Terms = []*op.Term{w.term(nil, w.IntN(depth))}
		}
		for range max(form.Operands, -2*form.Operands) {
			t.Terms = append(t.Terms, oneOf(w.Rand, w.term(nil, depth-1), secondary(w.input()), secondary(w.input())))
		}
		if form.Compares != 0 {
			t.Args[oneOf(w.Rand, "<", "<", ">", ">=", "!=")] = map[op.Type]float64{
				op.Counts: 2, op.Angles: 0, op.Ratios: 1.5, op.Areas: 0.5, op.Lengths: 0.3,
			}[form.Compares]
		}
		if _, err := t.Kind(); err == nil && w.IntN(5) == 0 {
			return cmp.Or(t.Inverse(), t)
		} else if err == nil {
			return t
		}
	}
	return primary
}

// idiom returns one of the chains that sign-off decks use, and that the shortcuts are for.
func (w *writer) idiom(number int) *op.Expr {
	a, b := w.layer(shape.Polygons, w.IntN(2)), w.layer(shape.Polygons, w.IntN(2))
	sized := func(e *op.Expr, d float64, mode string) *op.Expr {
		return call(e, "sized", op.Args{"distance": d, "mode": mode})
	}
	with := func(e *op.Expr, name string, other *op.Expr) *op.Expr { return call(e, name, op.Args{"other": other}) }
	drc := func(t *op.Term) *op.Expr { return call(a, "drc", op.Args{"expression": t}) }
	term := func(name string, args op.Args, terms ...*op.Term) *op.Term {
		return &op.Term{Name: name, Args: args, Terms: terms}
	}
	evaluated := func(formula string) *op.Expr {
		return call(nil, "evaluate_nets", op.Args{
			"netter": w.netter, "primary": w.inputs[0], "secondary": op.NamedLayers{"m": w.input()}, "formula": formula,
		})
	}
	miss, stepped := oneOf(w.Rand, "not", "outside", "not_interacting", "not_overlapping"), b
	mode := oneOf(w.Rand, "square_limit", "octagon_limit")
	for range 4 {
		stepped = with(sized(stepped, 0.2, mode), "and", w.inputs[0])
	}
	idioms := []*op.Expr{
		with(a, miss, sized(b, oneOf(w.Rand, 1, 2.5), oneOf(w.Rand, "octagon_limit", "diamond_limit"))),
		with(a, miss, stepped),
		sized(sized(a, 1, "square_limit"), -2.5, "square_limit"),
		with(a, "not", sized(with(a, "and", b), 13, "square_limit")),
		sized(a.AsRaw(true), w.distance(), "square_limit"),
		call(a, "snapped", op.Args{"grid": 0.15}),
		call(call(a, "holes", nil), "with_area", op.Args{"area": op.Range{Max: 0.5}}),
		call(call(call(a, "edges", nil), "without_angle", op.Args{"direction": "ortho"}), "extended_in", op.Args{"distance": 0.1}),
		call(call(a, "edges", nil), "extended_out", op.Args{"distance": 0.1}),
		call(call(a, "enclosing", op.Args{"other": b, "distance": w.distance()}), "second_edges", nil),
		call(call(w.input(), "nets", op.Args{"netter": w.netter}), "space", op.Args{"distance": w.distance(), "props": "props_ne"}),
		call(call(with(evaluated("put(1, area(m))"), "join", evaluated("put(1, area)")), "merged_props", nil), "selected_if",
			op.Args{"formula": "value(1) > 2"}),
		call(call(a, "edges", nil).AsRaw(true), "space", op.Args{"distance": w.distance()}),
		with(call(a, "space", op.Args{"distance": w.distance()}), oneOf(w.Rand, "inside", "not_inside", "outside"),
			sized(b, 0.3, "square_limit")),
		drc(term("if_any", nil, term("overlapping", nil, primary, secondary(w.input())), term("area", op.Args{"<": 0.3}, primary))),
		drc(term("if_none", nil, term("-", nil, primary, secondary(b)), term("interacting", nil, primary, secondary(w.input())))),
		drc(term("enclosed", op.Args{"<": w.distance()}, secondary(call(b, "merged", nil)))),
		call(w.inputs[0], "merged", op.Args{"overlap_count": 2.0}),
		call(call(a, "width", op.Args{"distance": 0.3}), "first_edges", nil),
		call(a, "selected_if", op.Args{"formula": "shape.area > 0.5"}),
		call(call(a, "edges", nil), "separation", op.Args{
			"other": call(b, "corners", op.Args{"form": "as_dots"}).AsRaw(w.IntN(2) == 0), "distance": w.distance(),
		}),
	}
	return idioms[number%len(idioms)]
}

// rules returns some idioms, and expressions that end in the entries of the tables of operations and of terms, in turn.
func (w *writer) rules(first, count int) (rules []*op.Expr) {
	for i := range count {
		if i%2 == 0 {
			rules = append(rules, w.idiom((first+i)/2))
		}
		expression := op.Args{"expression": w.term(op.Forms()[(first+i)/3%len(op.Forms())], 2)}
		if e := call(w.layer(shape.Polygons, i%2), "drc", expression); i%3 == 0 && w.accepts(e) {
			rules = append(rules, e)
		}
		o := op.All()[(first+i)%len(op.All())]
		for range 20 {
			if e := w.apply(o, shape.Any, 1+w.IntN(3)); e != nil {
				rules = append(rules, e)
				break
			}
		}
	}
	return rules
}

// spell writes an expression for a failure's message.
func spell(value any) string {
	var words []string
	arguments := func(args op.Args) {
		for name, value := range args {
			words = append(words, name+"="+spell(value))
		}
		slices.Sort(words)
	}
	switch v := value.(type) {
	case *op.Expr:
		if v == nil {
			return ""
		}
		flags := map[bool]string{true: ".raw"}[v.Raw] + map[bool]string{true: ".min_coherence"}[v.MinCoherence()]
		if _, layers := v.Reads(); layers != nil {
			return fmt.Sprintf("%v(%v)%s", v.Kind, layers[0], flags)
		}
		arguments(v.Args)
		return fmt.Sprintf("%s.%s(%s)%s", spell(v.Receiver), v.Op.Name, strings.Join(words, ", "), flags)
	case *op.Term:
		arguments(v.Args)
		for _, operand := range v.Terms {
			words = append(words, spell(operand))
		}
		return v.Name + "(" + strings.Join(words, ", ") + ")"
	case op.Composite:
		return "..."
	}
	return fmt.Sprint(value)
}
