package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/layq/layq/geom"
)

// A command is a run of layq on the layout. KLayout's time for it is that of starting, of opening the file, and of one call.
type command struct {
	name string
	args []string
	call string
}

// raceCommands times whole processes, whose answers are those of the calls. The commands that check rules have races of their own.
func (t *track) raceCommands(ctx context.Context, c *course, theirs map[string]float64) error {
	if err := t.buildLayq(ctx); err != nil {
		return err
	}
	err := os.WriteFile(t.file("empty.rb"), []byte("nil\n"), 0o644)
	startUp := least(t.runs, func() {
		if err == nil {
			_, err = output(ctx, "klayout", "-b", "-r", t.file("empty.rb"))
		}
	})
	if err != nil {
		return err
	}
	for _, command := range c.commands(t) {
		verb, _, _ := strings.Cut(command.name, " ")
		args := append([]string{verb, t.path}, command.args...)
		if verb != "index" {
			args = append(args, "--top", c.Top)
		}
		_, ours, err := t.layq(ctx, args...)
		if err != nil {
			return err
		}
		seconds := startUp + theirs[command.call]
		if command.call != diffCall {
			seconds += theirs[openCall]
		}
		t.printRatio("`layq "+command.name+"`", t.klayoutName, seconds, ours)
	}
	return nil
}

func (c *course) commands(t *track) []command {
	at := func(p geom.Point, more ...string) []string {
		return append(strings.Fields(fmt.Sprint("--dbu ", p.X, p.Y)), more...)
	}
	within := func(side int32, more ...string) []string {
		window := c.around(c.Points[0], side)
		return at(window.Min(), append(at(window.Max())[1:], more...)...)
	}
	commands := []command{
		{"info", nil, summaryCall},
		{"window", within(smallSide), windowCall},
		{"at", at(c.Points[0]), atCall},
		{"nearest", at(c.Points[0], "--layer", c.Second.String()), nearestCall},
		{"labels --match", []string{"--match", c.Label}, labelCall},
		{"cells", nil, censusCall},
		{"cells --placements", []string{"--placements", "--match", c.Cell}, copiesCall},
		{"clip", within(largeSide, "-o", t.file("clip.oas")), clipCall},
		{"index", []string{"-o", t.file("chip.lqx")}, gdsCall},
		{"render", []string{"--size", "1000", "-o", t.file("chip.png")}, pictureCall},
		{"diff", []string{t.path}, diffCall},
	}
	if c.NetPoints != nil {
		commands = append(commands, command{"net", at(c.NetPoints[0], "--from", c.NetLayer.String()), netCall})
	}
	return commands
}
