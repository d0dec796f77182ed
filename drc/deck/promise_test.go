package deck

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/testkit/promise"
)

func TestPromisedLanguage(t *testing.T) {
	var lines []string
	for _, builtin := range Builtins() {
		lines = append(lines, "built-in deck "+builtin.Name)
	}
	for name, value := range newSession(t.Context(), "", Options{}).names {
		if f, ok := value.(function); ok {
			lines = append(lines, parameters(name, f)...)
		} else if !strings.HasPrefix(name, "$") {
			lines = append(lines, name)
		}
	}
	receivers := []starlark.HasAttrs{term{front.Primary}}
	for _, kind := range front.Kinds[1:] {
		receivers = append(receivers, shapes{op.Input(op.Source{}, kind)})
	}
	for _, receiver := range receivers {
		for _, name := range receiver.AttrNames() {
			f, _ := receiver.Attr(name)
			if q, asks := f.(question); asks {
				f = q.function
			}
			lines = append(lines, parameters(receiver.Type()+"."+name, f.(function))...)
		}
		for _, operator := range []syntax.Token{syntax.AMP, syntax.PIPE, syntax.PLUS, syntax.MINUS, syntax.CIRCUMFLEX} {
			for _, other := range receivers[1:3] {
				if _, err := starlark.Binary(operator, receiver, other); err == nil {
					lines = append(lines, fmt.Sprintf("%s %s %s", receiver.Type(), operator, other.Type()))
				}
			}
		}
	}
	promise.Keep(t, "../../api/decks.txt", lines)
}

// parameters finds the names and places of f's arguments by calling it with none.
func parameters(name string, f function) []string {
	c := call{session: newSession(context.Background(), "", Options{})}
	f.body(&c)
	lines := []string{name + "()"}
	for i, parameter := range c.names {
		if i < c.positional {
			lines = append(lines, fmt.Sprintf("%s(): argument %d is %s", name, i+1, parameter))
		} else {
			lines = append(lines, fmt.Sprintf("%s(): takes %s", name, parameter))
		}
	}
	return lines
}
