package main

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/internal/testkit/promise"
)

func TestPromisedCommands(t *testing.T) {
	kinds := map[reflect.Type]string{
		reflect.TypeFor[*cli.BoolFlag]():        "switch",
		reflect.TypeFor[*cli.IntFlag]():         "integer",
		reflect.TypeFor[*cli.Int64Flag]():       "integer",
		reflect.TypeFor[*cli.Float64Flag]():     "number",
		reflect.TypeFor[*cli.StringFlag]():      "text",
		reflect.TypeFor[*cli.StringSliceFlag](): "text, repeatable",
		reflect.TypeFor[*choice]():              "text",
	}
	var lines []string
	for _, c := range commands {
		lines = append(lines, c.name)
		for i, info := range c.flagInfos() {
			kind, known := kinds[reflect.TypeOf(c.flags[i])]
			if !known {
				t.Fatalf("name the kind of a %T", c.flags[i])
			}
			if value := c.flags[i].(cli.DocGenerationFlag).GetValue(); value != "" && value != "0" && kind != "switch" {
				kind += ", default " + value
			}
			for _, name := range info.names {
				lines = append(lines, fmt.Sprintf("%s %s: %s", c.name, name, kind))
			}
			for _, value := range info.choices {
				lines = append(lines, fmt.Sprintf("%s %s=%s", c.name, info.names[0], value))
			}
		}
	}
	promise.Keep(t, "../../api/commands.txt", lines)
}
