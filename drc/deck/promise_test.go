package deck

import (
	"fmt"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/testkit/promise"
)

func TestPromisedLanguage(t *testing.T) {
	var lines []string
	for _, builtin := range Builtins() {
		lines = append(lines, "built-in deck "+builtin.Name)
	}
	for name, value := range newSession("", nil).names {
		if f, ok := value.(function); ok {
			lines = append(lines, parameters(name, f)...)
		} else if !strings.HasPrefix(name, "$") {
			lines = append(lines, name)
		}
	}
	polygons := drc.Layer(1, 0)
	for _, receiver := range []shapes{{polygons}, {polygons.Edges()}, {polygons.Width(1)}} {
		for _, name := range receiver.AttrNames() {
			f, _ := receiver.Attr(name)
			lines = append(lines, parameters(receiver.Type()+"."+name, f.(function))...)
		}
	}
	for op := range polygonOperators {
		lines = append(lines, fmt.Sprintf("polygons %s polygons", op))
	}
	for op := range edgeOperators {
		lines = append(lines, fmt.Sprintf("edges %s polygons", op))
	}
	promise.Keep(t, "../../api/decks.txt", lines)
}

// parameters finds the names and places of f's arguments by calling it with none.
func parameters(name string, f function) []string {
	var c call
	f.body(&c)
	lines := []string{name + "()"}
	for i, parameter := range c.names {
		lines = append(lines, fmt.Sprintf("%s(): argument %d is %s", name, i+1, parameter))
	}
	return lines
}
