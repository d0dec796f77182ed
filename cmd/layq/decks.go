package main

import (
	"fmt"
	"os"
	"slices"
	"text/tabwriter"

	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/drc/script"
	"github.com/layq/layq/internal/text"
)

func init() {
	register(command{
		name: "decks", args: "[NAME]", summary: "list the built-in decks and the processes, or print a deck to start from",
		examples: []string{"layq decks", "layq decks sky130 > my.star"},
		run:      runDecks,
	})
}

func runDecks(c *call) error {
	if err := c.wantArgs(0, 1); err != nil {
		return err
	}
	for _, p := range script.Processes() {
		if slices.Equal(c.args, []string{p.Name}) { // its rules are its makers', so only say where they are
			folder, err := p.Folder()
			if err == nil {
				_, err = fmt.Println(text.Terminal(folder))
			}
			return err
		}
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
	var missing []string
	for _, p := range script.Processes() {
		state := "installed"
		folder, err := p.Folder()
		if err != nil {
			state, missing = "not installed", append(missing, p.Name)
		} else {
			folder = ", in " + text.Terminal(folder)
		}
		fmt.Fprintf(table, "%s\t%s\t%s%s\n", p.Name, state, p.Description, folder)
	}
	if missing != nil {
		fmt.Fprintf(table, "\nlayq decks %s says how to install that process.\n", missing[len(missing)-1])
	}
	return table.Flush()
}
