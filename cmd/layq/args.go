package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/internal/text"
)

// normalize puts a command line in the one order that package cli reads:
// the command, its flags, "--", and the other arguments.
func normalize(args []string) ([]string, error) {
	flags, words := splitFlags(args)
	given := func(names ...string) bool {
		return slices.ContainsFunc(flags, func(f givenFlag) bool { return slices.Contains(names, f.name) })
	}
	help := given("h", "help")
	if len(words) > 0 && words[0] == "help" {
		help, words = true, words[1:]
	}
	switch {
	case len(words) == 0 && help:
		return []string{"--help"}, nil
	case len(words) == 0 && given("v", "version"), len(words) == 1 && words[0] == "version":
		return []string{"--version"}, nil
	case len(words) == 0:
		return nil, errors.New("name a command: " + strings.Join(commandNames(), ", ") + "; see layq help")
	}
	at := slices.Index(commandNames(), words[0])
	switch {
	case at < 0 && strings.ContainsAny(words[0], `./\`):
		return nil, fmt.Errorf("a command comes before the file, as in: layq info %s", words[0])
	case at < 0:
		return nil, fmt.Errorf("there is no command %q%s", words[0], commandHint(words[0]))
	case help:
		return []string{words[0], "--help"}, nil
	}
	normal, err := commands[at].spellAll(flags)
	if err != nil {
		return nil, err
	}
	return slices.Concat(words[:1], normal, []string{"--"}, words[1:]), nil
}

// otherWords are what other tools call layq's commands and flags.
var otherWords = map[string][]string{
	"diff": {"xor", "compare", "cmp"}, "drc": {"check", "verify", "signoff"}, "info": {"stat", "stats", "summary", "layers"},
	"window": {"query", "search", "find", "region", "count"}, "clip": {"cut", "crop", "extract", "convert"},
	"view": {"show", "open", "serve", "gui"}, "render": {"draw", "plot", "png", "svg", "screenshot"}, "labels": {"text", "texts", "pins"},
	"--top": {"--cell", "--topcell", "--top-cell", "--top_cell", "--structure"}, "--threads": {"-j", "--jobs", "--thr", "--cores"},
	"--deck": {"--runset", "--script", "--pdk", "--tech"}, "--exclude-layer": {"--exclude", "--skip-layer", "--ignore-layer"},
}

// meaningOf returns the one of names for which word is another tool's word, or "".
func meaningOf(word string, names []string) string {
	if i := slices.IndexFunc(names, func(name string) bool { return slices.Contains(otherWords[name], strings.ToLower(word)) }); i >= 0 {
		return names[i]
	}
	return ""
}

// commandHint ends the error for an unknown command.
func commandHint(word string) string {
	names := commandNames()
	if meant := meaningOf(word, names); meant != "" {
		return text.Hint(word, []string{meant})
	}
	if text.Resembles(word, text.Nearest(word, names)) {
		return text.Hint(word, names)
	}
	return "; the commands are " + strings.Join(names, ", ")
}

type givenFlag struct {
	name, value string
	hasValue    bool
}

// splitFlags separates the flags, with their values, from the other words.
func splitFlags(args []string) (flags []givenFlag, words []string) {
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return flags, append(words, args[i+1:]...)
		case !isFlag(arg):
			words = append(words, arg)
		default:
			var f givenFlag
			f.name, f.value, f.hasValue = strings.Cut(strings.TrimLeft(arg, "-"), "=")
			if !f.hasValue && i+1 < len(args) && !strings.HasPrefix(args[i+1], "--") && wantsValue(f.name, words) {
				i++
				f.value, f.hasValue = args[i], true
			}
			flags = append(flags, f)
		}
	}
	return flags, words
}

// isFlag is false for a negative number, and for the "-" that stands for standard input.
func isFlag(arg string) bool {
	return len(arg) > 1 && arg[0] == '-' && !strings.ContainsAny(arg[1:2], "0123456789.")
}

// wantsValue reports whether a flag takes a value: in the command, or in any if none has been named yet.
func wantsValue(flag string, words []string) bool {
	return slices.ContainsFunc(commands, func(c *command) bool {
		return (len(words) == 0 || c.name == words[0]) && takesValue(c.flag(flag))
	})
}

func takesValue(f cli.Flag) bool {
	documented, ok := f.(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

func (c *command) flag(name string) cli.Flag {
	if i := slices.IndexFunc(c.flags, func(f cli.Flag) bool { return slices.Contains(f.Names(), name) }); i >= 0 {
		return c.flags[i]
	}
	return nil
}

// spellAll spells each flag. It refuses one that takes a single value and is given two, since one would be dropped.
func (c *command) spellAll(flags []givenFlag) (words []string, err error) {
	values := map[cli.Flag]string{}
	for _, given := range flags {
		word, err := c.spell(given)
		if err != nil {
			return nil, err
		}
		f := c.flag(given.name)
		if !given.hasValue {
			given.value = "true"
		}
		_, repeatable := f.(*cli.StringSliceFlag)
		if first, twice := values[f]; twice && !repeatable && first != given.value {
			return nil, fmt.Errorf("%s is given twice, as %q and as %q; give it once, or run %s once for each", dashed(f.Names()[0]),
				first, given.value, c.name)
		}
		values[f], words = given.value, append(words, word)
	}
	return words, nil
}

// spell returns a flag as one word, under its main name.
func (c *command) spell(given givenFlag) (string, error) {
	switch f := c.flag(given.name); {
	case f == nil:
		return "", fmt.Errorf("%s has no flag %s%s", c.name, dashed(given.name), c.flagHint(given.name))
	case given.hasValue:
		return "--" + f.Names()[0] + "=" + given.value, nil
	case takesValue(f):
		return "", fmt.Errorf("%s needs a value; see layq help %s", dashed(given.name), c.name)
	default:
		return "--" + f.Names()[0], nil
	}
}

// flagHint ends the error for an unknown flag. For one that belongs to another command, it says what to do here.
func (c *command) flagHint(name string) string {
	output := name == "o" || name == "output"
	switch {
	case name == "window" && strings.Contains(c.args, "X1"):
		return fmt.Sprintf("; the window follows the file, as in: layq %s %s", c.name, c.args)
	case output && c.flag("report") != nil:
		return "; write a file with --report"
	case output:
		return "; results go to standard output"
	}
	var names []string
	for _, f := range c.flags {
		names = append(names, dashed(f.Names()[0]))
	}
	if meant := meaningOf(dashed(name), names); meant != "" {
		names = []string{meant}
	}
	return text.Hint(dashed(name), names)
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

func commandNames() []string {
	names := make([]string, len(commands))
	for i, c := range commands {
		names[i] = c.name
	}
	return names
}
