package deck

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Starlark counts a step for each instruction, however much it allocates, so
// forty turns of s += s would fill the memory. The guards charge a step for
// each element too. They also catch slips that would pass for a clean chip.
const (
	maxSteps          = 10_000_000
	stepsPerOperation = 50
)

var errTooLong = fmt.Errorf("the deck takes over %d steps; look for an endless loop, or a huge list or string", maxSteps)

// guards have names that no deck can write.
var guards = starlark.StringDict{
	"$weigh":     newGuard(weigh),
	"$factor":    newGuard(asFactor),
	"$condition": newGuard(refuseLayer("'and' and 'or' do not join layers; use & and |")),
	"$truth":     newGuard(needTruth),
	"$discard":   newGuard(refuseLayer("this result is never used; pass it to rule(), or give it a name")),
}

func init() {
	for operator := range mirrored {
		guards["$"+operator.String()] = newGuard(func(_ *starlark.Thread, value starlark.Value) (starlark.Value, error) {
			return comparison{value, operator}, nil
		})
	}
}

type guardFunc func(*starlark.Thread, starlark.Value) (starlark.Value, error)

func newGuard(f guardFunc) starlark.Value {
	return starlark.NewBuiltin("guard", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple,
		_ []starlark.Tuple) (starlark.Value, error) {
		return f(thread, args[0])
	})
}

// guard routes the operands in tree through the guards.
func guard(tree syntax.Node) error {
	var nodes []syntax.Node
	syntax.Walk(tree, func(node syntax.Node) bool {
		nodes = append(nodes, node)
		return true
	})
	for _, node := range nodes {
		switch node := node.(type) {
		case *syntax.LoadStmt:
			return syntax.Error{Pos: node.Load, Msg: "a deck is one file, and cannot load another"}
		case *syntax.ExprStmt:
			wrap("$discard", &node.X)
		case *syntax.AssignStmt:
			guardOperands(node.Op, nil, &node.RHS)
		case *syntax.BinaryExpr:
			guardOperands(node.Op, &node.X, &node.Y)
			if _, compares := mirrored[node.Op]; compares {
				wrap("$"+node.Op.String(), &node.Y)
				node.Op = syntax.CIRCUMFLEX
			}
		case *syntax.IfStmt:
			wrap("$truth", &node.Cond)
		case *syntax.WhileStmt:
			wrap("$truth", &node.Cond)
		case *syntax.CondExpr:
			wrap("$truth", &node.Cond)
		case *syntax.IfClause:
			wrap("$truth", &node.Cond)
		case *syntax.UnaryExpr:
			if node.Op == syntax.NOT {
				wrap("$truth", &node.X)
			}
		case *syntax.SliceExpr:
			wrap("$weigh", &node.X)
		case *syntax.CallExpr:
			for i := range node.Args {
				wrap("$weigh", argumentValue(&node.Args[i]))
			}
		}
	}
	return nil
}

func guardOperands(op syntax.Token, left, right *syntax.Expr) {
	switch op {
	case syntax.AND, syntax.OR:
		wrap("$condition", left)
	case syntax.STAR, syntax.STAR_EQ:
		wrap("$factor", right)
	case syntax.PLUS, syntax.PLUS_EQ, syntax.PERCENT, syntax.PERCENT_EQ, syntax.PIPE, syntax.PIPE_EQ, syntax.LTLT:
		wrap("$weigh", left)
		wrap("$weigh", right)
	}
}

// argumentValue finds the value in "name = value", "*value" or "**value".
func argumentValue(arg *syntax.Expr) *syntax.Expr {
	if named, ok := (*arg).(*syntax.BinaryExpr); ok && named.Op == syntax.EQ {
		return &named.Y
	}
	if spread, ok := (*arg).(*syntax.UnaryExpr); ok && (spread.Op == syntax.STAR || spread.Op == syntax.STARSTAR) {
		return &spread.X
	}
	return arg
}

func wrap(name string, e *syntax.Expr) {
	if e == nil {
		return
	}
	at := syntax.Start(*e)
	*e = &syntax.CallExpr{Fn: &syntax.Ident{NamePos: at, Name: name}, Lparen: at, Args: []syntax.Expr{*e}, Rparen: at}
}

func charge(thread *starlark.Thread, steps float64) error {
	thread.Steps += uint64(min(steps, maxSteps))
	if thread.Steps >= maxSteps {
		return errTooLong
	}
	return nil
}

// size returns the elements, bytes or words of a value.
func size(value starlark.Value) float64 {
	if n, ok := value.(starlark.Int); ok {
		if _, small := n.Int64(); !small {
			return float64(n.BigInt().BitLen() / 64)
		}
	}
	return float64(max(starlark.Len(value), 0))
}

func weigh(thread *starlark.Thread, value starlark.Value) (starlark.Value, error) {
	return value, charge(thread, size(value))
}

func refuseLayer(reason string) guardFunc {
	return func(_ *starlark.Thread, value starlark.Value) (starlark.Value, error) {
		switch value := value.(type) {
		case shapes, term:
			return nil, errors.New(reason)
		case question:
			return nil, value.uncalled()
		}
		return value, nil
	}
}

// needTruth refuses a condition that would hold whatever the layout.
func needTruth(_ *starlark.Thread, value starlark.Value) (starlark.Value, error) {
	switch value := value.(type) {
	case term:
		return nil, errors.New("a drc expression is neither true nor false; pass it to the method drc, and negate it with ~")
	case question:
		return nil, value.uncalled()
	}
	return value, nil
}

// A factor is the right side of a product, which it pays for before it is made.
type factor struct {
	starlark.Value
	thread *starlark.Thread
}

func asFactor(thread *starlark.Thread, value starlark.Value) (starlark.Value, error) {
	return factor{value, thread}, nil
}

func (f factor) Binary(op syntax.Token, x starlark.Value, _ starlark.Side) (starlark.Value, error) {
	if err := charge(f.thread, size(x)*size(f.Value)+repeated(x, f.Value)+repeated(f.Value, x)); err != nil {
		return nil, err
	}
	return starlark.Binary(op, x, f.Value)
}

// repeated returns the length of a sequence times a count, or 0 for other operands.
func repeated(sequence, count starlark.Value) float64 {
	n, _ := starlark.AsFloat(count)
	if length := starlark.Len(sequence); length > 0 && n > 0 {
		return float64(length) * n
	}
	return 0
}
