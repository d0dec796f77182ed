package deck

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/layq/layq/internal/text"
)

// fromKLayout gives our word for those of KLayout's that no spelling would find.
var fromKLayout = map[string]string{"input": "layer", "polygons": "layer", "nil": "None"}

// explain makes one line, led by its place, of what Starlark found wrong in tree.
func (s *session) explain(err error, tree syntax.Node) error {
	if unresolved, ok := errors.AsType[resolve.ErrorList](err); ok {
		first := unresolved[0]
		if rest, ok := strings.CutPrefix(first.Msg, "undefined: "); ok {
			name, _, _ := strings.Cut(rest, " ")
			first.Msg = fmt.Sprintf("%q is not defined%s", name, s.hint(name, tree))
		}
		return first
	}
	failure, ok := errors.AsType[*starlark.EvalError](err)
	if !ok {
		return err
	}
	frames := slices.DeleteFunc(failure.CallStack, func(f starlark.CallFrame) bool { return f.Pos.Line == 0 })
	cause := errors.New(strings.Join(strings.Fields(failure.Msg), " "))
	if s.thread.Steps >= maxSteps {
		cause = errTooLong
	} else if errors.Is(err, ErrNeedsTop) {
		cause = ErrNeedsTop
	}
	switch len(frames) {
	case 0:
		return cause
	case 1:
		return fmt.Errorf("%s: %w", frames[0].Pos, cause)
	}
	inner := frames[len(frames)-1]
	return fmt.Errorf("%s: %w (in %s, called from line %d)", inner.Pos, cause, inner.Name, frames[0].Pos.Line)
}

// hint suggests the nearest of the language's names and those that tree defines.
func (s *session) hint(name string, tree syntax.Node) string {
	if ours, ok := fromKLayout[name]; ok {
		return text.Hint(name, []string{ours})
	}
	var names []string
	syntax.Walk(tree, func(node syntax.Node) bool {
		if id, ok := node.(*syntax.Ident); ok {
			if binding, ok := id.Binding.(*resolve.Binding); ok && binding.Scope != resolve.Undefined {
				names = append(names, id.Name)
			}
		}
		return true
	})
	names = slices.Concat(names, s.names.Keys(), starlark.Universe.Keys())
	return text.Hint(name, slices.DeleteFunc(names, guards.Has))
}
