package deck

import (
	"context"
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/model"
)

// ErrNeedsTop is wrapped by the error for a deck that asks a question, such as count(), when there is no [Options.Top].
var ErrNeedsTop = errors.New("this question needs a layout to answer it")

// A question is a method that answers from the layout. It is a type of its own so
// that one without its parentheses is refused, and is not taken as true.
type question struct{ function }

func (q question) uncalled() error { return fmt.Errorf("%s needs its parentheses: %[1]s()", q.name) }

func (s shapes) question(q front.Question) question {
	return question{function{q.Name, func(c *call) starlark.Value {
		c.bind(0)
		if c.err != nil {
			return nil
		}
		answer, err := c.session.ask(q, s.Expr)
		c.err = err
		return valueOf(answer)
	}}}
}

func (s *session) ask(q front.Question, e *op.Expr) (any, error) {
	if s.top == nil {
		return nil, ErrNeedsTop
	}
	if s.answers == nil {
		settings := op.Settings{Top: model.Unwrap(s.top), Settings: engine.Settings{Growing: true, Folder: (*diskcache.Folder)(s.cache)}}
		settings.SetPlain(s.plain)
		s.answers = op.NewSession(settings)
	}
	return q.Ask(s.thread.Local("context").(context.Context), s.answers, e)
}

func valueOf(answer any) starlark.Value {
	switch answer := answer.(type) {
	case uint64:
		return starlark.MakeUint64(answer)
	case bool:
		return starlark.Bool(answer)
	case float64:
		return starlark.Float(answer)
	case [4]float64:
		return starlark.Tuple{valueOf(answer[0]), valueOf(answer[1]), valueOf(answer[2]), valueOf(answer[3])}
	}
	return starlark.None
}
