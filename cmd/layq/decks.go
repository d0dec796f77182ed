package main

import (
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/internal/text"
)

func init() {
	register(command{
		name: "decks", args: "[NAME]", summary: "list the built-in decks, or print one to start from",
		examples: []string{"layq decks", "layq decks sky130 > my.star"},
		run:      runDecks,
	})
}

func runDecks(c *call) error {
	if err := c.wantArgs(0, 1); err != nil {
		return err
	}
	if len(c.args) == 1 {
		builtin, err := deck.Lookup(c.args[0])
		if err == nil {
			_, err = os.Stdout.WriteString(builtin.Source)
		}
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, builtin := range deck.Builtins() {
		d, err := deck.Load(c.ctx, builtin.Name, deck.Options{})
		if err != nil {
			return err
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", builtin.Name, text.Count(len(d.Rules), "rule"), builtin.Description)
	}
	return table.Flush()
}
