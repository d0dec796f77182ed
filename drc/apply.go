package drc

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// Args are an operation's arguments, by the names that docs/operations.md gives them.
// A value is a number, bool, string, [Result] or [Term], or a slice or map of those.
// Words, such as a metric, are strings. An operation on nets takes its [Netter] as "netter".
type Args map[string]any

// Using returns a with more arguments for the operation that made it, or for [Layer].
func (a Polygons) Using(options Args) Polygons { return using(a, options) }

// Using returns a with more arguments for the operation that made it.
func (a Edges) Using(options Args) Edges { return using(a, options) }

// Using returns a with more arguments for the operation that made it.
func (a EdgePairs) Using(options Args) EdgePairs { return using(a, options) }

// Using returns a with more arguments for the operation that made it, or for [LabelLayer].
func (a Labels) Using(options Args) Labels { return using(a, options) }

// resultType is any of the types that are a [Result].
type resultType interface {
	Polygons | Edges | EdgePairs | Labels
	Result
}

func using[R resultType](a R, options Args) R {
	var err error
	e, given := exprOf(a, &err), options.plain(&err)
	if err != nil {
		return typed[R](nil, err)
	}
	extended, err := front.Extend(e, given)
	if err != nil {
		return typed[R](nil, fmt.Errorf("%s: %w", e.Op.Name, err))
	}
	if e.Reflagged() {
		extended = extended.AsRaw(e.Raw)
	}
	return typed[R](extended, nil)
}

// Apply applies any operation by its name, and must be told the type of its result. It is for
// what no method covers, such as an option that changes that type. A function has a nil receiver.
func Apply[R resultType](receiver Result, name string, args Args) R {
	e, on, err := receiverOf(receiver)
	given := args.plain(&err)
	if err != nil {
		return typed[R](nil, err)
	}
	o := op.FindInDecks(strings.TrimSuffix(name, "_"), on)
	switch {
	case o == nil:
		return typed[R](nil, fmt.Errorf("there is no operation %q for that receiver%s", name, text.Hint(name, front.OperationNames(on))))
	case o.Parts != nil:
		return typed[R](nil, fmt.Errorf("%s has several results; apply each of %q", name, o.Parts))
	}
	netter, _ := given["netter"].(op.Netter)
	if front.UsesNets(o) {
		delete(given, "netter")
	}
	results, err := front.Apply(o, e, netter, given)
	if err != nil {
		return typed[R](nil, fmt.Errorf("%s: %w", name, err))
	}
	return typed[R](results[0], nil)
}

// typed returns an expression as the type R, which must be that of its kind.
func typed[R resultType](e *op.Expr, err error) R {
	var want shape.Kind
	switch any(R{}).(type) {
	case Polygons:
		want = shape.Polygons
	case Edges:
		want = shape.Edges
	case EdgePairs:
		want = shape.Pairs
	case Labels:
		want = shape.Labels
	}
	if err == nil && e.Kind != want {
		err = fmt.Errorf("%s gives %s here, not %s; ask Apply for that type", e.Op.Name, e.Kind, want)
	}
	return R(op.HandleOf(e, err))
}

// apply serves the methods, whose arguments have the table's types already, but for layers and netters.
func apply(receiver Result, name string, args op.Args) op.Handle {
	e, on, err := receiverOf(receiver)
	for key, value := range args {
		switch value.(type) {
		case Result, Netter:
			args[key] = plain(value, 0, &err)
		}
	}
	if err != nil {
		return op.HandleOf(nil, err)
	}
	return op.HandleOf(op.FindInDecks(name, on).Apply(e, args))
}

// receiverOf returns a receiver's expression and kind. A function has neither.
func receiverOf(r Result) (e *op.Expr, kind shape.Kind, err error) {
	if r == nil {
		return nil, 0, nil
	}
	e, err = r.handle().Expr()
	if err != nil {
		return nil, 0, err
	}
	return e, e.Kind, nil
}

// exprOf returns a result's expression. A fault goes to err, unless that holds an earlier one.
func exprOf(r Result, err *error) *op.Expr {
	if r == nil {
		r = Polygons{}
	}
	e, fault := r.handle().Expr()
	*err = cmp.Or(*err, fault)
	return e
}

func (args Args) plain(err *error) front.Given {
	given := front.Given{}
	for name, value := range args {
		given[name] = plain(value, 0, err)
	}
	return given
}

// plain returns a value as package front takes it.
func plain(value any, depth int, err *error) any {
	switch value := value.(type) {
	case nil:
		return nil
	case Result:
		return exprOf(value, err)
	case Netter:
		*err = cmp.Or(*err, value.err)
		return value.netter
	case Term:
		*err = cmp.Or(*err, value.fault())
		return value.term
	case CheckOption: // or it would pass for a number
		return front.Foreign("a CheckOption")
	}
	switch v := reflect.ValueOf(value); {
	case v.Kind() == reflect.Bool:
		return v.Bool()
	case v.Kind() == reflect.String:
		return v.String()
	case v.CanInt():
		return v.Int()
	case v.CanUint():
		return int64(min(v.Uint(), 1<<63-1))
	case v.CanFloat():
		return v.Float()
	case depth == front.MaxNesting:
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		list := make([]any, v.Len())
		for i := range list {
			list[i] = plain(v.Index(i).Interface(), depth+1, err)
		}
		return list
	case v.Kind() == reflect.Map:
		dict := map[any]any{}
		for key, item := range v.Seq2() {
			dict[plain(key.Interface(), front.MaxNesting, err)] = plain(item.Interface(), front.MaxNesting, err)
		}
		return dict
	}
	return front.Foreign(fmt.Sprintf("a %T", value))
}
