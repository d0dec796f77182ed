package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/cmd/layq/internal/windowlist"
	"github.com/layq/layq/internal/text"
)

const mostThreads = 4096

func topFlag() cli.Flag {
	return &cli.StringFlag{Name: "top", Usage: "start from `CELL`; needed if there are several top cells"}
}

func layerFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "layer", Usage: "only these `LAYERS`: 68/20, 68, 68/* or a name; repeat it, or use commas"}
}

func excludeLayerFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "exclude-layer", Usage: "leave out these `LAYERS`, given as for --layer"}
}

func lypFlag() cli.Flag {
	return &cli.StringFlag{Name: "lyp", Usage: "take layer names and colours from the KLayout layer properties `FILE`", TakesFile: true}
}

func dbuFlag() cli.Flag {
	return switchFlag("dbu", "coordinates are database units, not micrometres")
}

// threadsFlag sets GOMAXPROCS, so a command need only use all that there are.
func threadsFlag() cli.Flag {
	return &cli.IntFlag{Name: "threads", Usage: "use `N` cores", DefaultText: "all"}
}

func memoryFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "memory", Usage: "use at most `GB` gigabytes of memory", DefaultText: "80% of what the machine or cgroup allows",
	}
}

func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, TakesFile: true}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func formatFlag(formats ...string) cli.Flag {
	return choiceFlag("format", "print as `FORMAT`", formats...)
}

// A choice is a string flag that must be one of its choices.
type choice struct {
	*cli.StringFlag
	choices []string
}

// choiceFlag returns a [choice], whose first is the default.
func choiceFlag(name, usage string, choices ...string) cli.Flag {
	list := strings.Join(choices, ", ")
	return &choice{choices: choices, StringFlag: &cli.StringFlag{
		Name: name, Usage: usage + ": " + list, Value: choices[0], DefaultText: choices[0],
		Action: func(_ *cli.Context, value string) error {
			if slices.Contains(choices, value) {
				return nil
			}
			return fmt.Errorf("--%s is one of %s, not %q%s", name, list, value, text.Hint(value, choices))
		},
	}}
}

// withLayoutFlags adds to a command's own flags all those that [call.open] reads.
func withLayoutFlags(own ...cli.Flag) []cli.Flag {
	return append(own, layerFlag(), excludeLayerFlag(), topFlag(), lypFlag(), dbuFlag(), threadsFlag())
}

// fileAndCoordinates returns the arguments of a command that takes a file and
// then one of counts numbers, which commas may join, or KLayout's "(x1,y1;x2,y2)".
// It checks their form before the layout is loaded.
func (c *call) fileAndCoordinates(counts ...int) (path string, coordinates []string, err error) {
	if len(c.args) == 0 {
		return "", nil, c.wantArgs()
	}
	coordinates = c.args[1:]
	if joined := strings.Join(coordinates, " "); len(coordinates) == 1 || strings.Contains(joined, ", ") || strings.ContainsAny(joined, "(;") {
		coordinates = splitCoordinates(joined)
	}
	if !slices.Contains(counts, len(coordinates)) {
		return "", nil, c.wantArgs()
	}
	for _, typed := range coordinates {
		if _, err := text.DatabaseUnits().Parse(typed); err != nil {
			return "", nil, fmt.Errorf("%w; %s takes %s, with numbers such as -1.25", err, c.command.name, c.command.args)
		}
	}
	return c.args[0], coordinates, nil
}

// splitCoordinates returns the numbers of "0,0,1,1", of a point "(0,0)", or of a box as KLayout prints it.
func splitCoordinates(typed string) []string {
	typed = strings.TrimSpace(typed)
	if strings.Contains(typed, ";") && !strings.Contains(typed, "(") {
		typed = "(" + typed + ")"
	}
	typed = windowlist.WithoutBoxNotation(typed)
	if strings.HasPrefix(typed, "(") && strings.HasSuffix(typed, ")") {
		typed = typed[1 : len(typed)-1]
	}
	return strings.Fields(strings.ReplaceAll(typed, ",", " "))
}

// splitList returns the items of comma lists.
func splitList(lists ...string) (items []string) {
	for item := range strings.SplitSeq(strings.Join(lists, ","), ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}
