package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/layq/layq/internal/text"
)

func init() {
	register(command{
		name: "completion", args: "SHELL", summary: "print the script that completes commands and flags in bash, zsh or fish",
		examples: []string{
			"layq completion bash > ~/.local/share/bash-completion/completions/layq",
			"layq completion zsh > ~/.zfunc/_layq",
			"layq completion fish > ~/.config/fish/completions/layq.fish",
		},
		run: runCompletion,
	})
}

var completers = map[string]func(io.Writer){"bash": completeBash, "zsh": completeZsh, "fish": completeFish}

func runCompletion(c *call) error {
	if err := c.wantArgs(1); err != nil {
		return err
	}
	write := completers[c.args[0]]
	if write == nil {
		shells := slices.Sorted(maps.Keys(completers))
		return fmt.Errorf("the shell is one of %s, not %q%s", strings.Join(shells, ", "), c.args[0], text.Hint(c.args[0], shells))
	}
	w := bufio.NewWriter(os.Stdout)
	write(w)
	return w.Flush()
}

// completeBash leaves file names to bash, which offers them when nothing else fits.
func completeBash(w io.Writer) {
	fmt.Fprintf(w, `_layq() {
  local word=${COMP_WORDS[COMP_CWORD]} offers=
  case "${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]} $word" in
  "help help "*) offers='%[1]s' ;;
`, strings.Join(commandNames(), " "))
	for _, c := range commands {
		names := []string{"--help"}
		for _, f := range c.flagInfos() {
			names = append(names, f.names...)
			if f.choices != nil {
				fmt.Fprintf(w, "  \"%s %s \"*) offers='%s' ;;\n", c.name, f.names[0], strings.Join(f.choices, " "))
			}
		}
		fmt.Fprintf(w, "  \"%s \"*\" -\"*) offers='%s' ;;\n", c.name, strings.Join(names, " "))
	}
	fmt.Fprintf(w, `  esac
  ((COMP_CWORD > 1)) || offers='%s help --help --version'
  COMPREPLY=($(compgen -W "$offers" -- "$word"))
}
complete -o default -F _layq layq
`, strings.Join(commandNames(), " "))
}

func completeZsh(w io.Writer) {
	quoted := strings.NewReplacer("'", `'\''`, "[", `\[`, "]", `\]`, ":", `\:`).Replace
	fmt.Fprint(w, "#compdef layq\n\nlocal -a verbs=(\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  '%s:%s'\n", c.name, quoted(c.summary))
	}
	fmt.Fprint(w, `)
if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
  _describe command verbs
  return
fi
shift words
((CURRENT--))
case $words[1] in
`)
	for _, c := range commands {
		fmt.Fprintf(w, "%s) _arguments \\\n", c.name)
		for _, f := range c.flagInfos() {
			var value string
			switch {
			case f.choices != nil:
				value = fmt.Sprintf(":%s:(%s)", f.placeholder, strings.Join(f.choices, " "))
			case f.takesFile:
				value = ":" + f.placeholder + ":_files"
			case f.placeholder != "":
				value = ":" + f.placeholder + ": "
			}
			for _, name := range f.names {
				fmt.Fprintf(w, "  '*%s[%s]%s' \\\n", name, quoted(f.usage), value)
			}
		}
		fmt.Fprint(w, "  '*:file:_files' ;;\n")
	}
	fmt.Fprint(w, "esac\n")
}

func completeFish(w io.Writer) {
	quoted := strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace
	for _, c := range commands {
		fmt.Fprintf(w, "complete -c layq -n '__fish_use_subcommand; or __fish_seen_subcommand_from help' -f -a %s -d '%s'\n",
			c.name, quoted(c.summary))
		for _, f := range c.flagInfos() {
			fmt.Fprintf(w, "complete -c layq -n '__fish_seen_subcommand_from %s'", c.name)
			for _, name := range f.names {
				if long, ok := strings.CutPrefix(name, "--"); ok {
					fmt.Fprint(w, " -l ", long)
				} else {
					fmt.Fprint(w, " -s ", name[1:])
				}
			}
			switch {
			case f.takesFile:
				fmt.Fprint(w, " -r")
			case f.placeholder != "":
				fmt.Fprintf(w, " -x -a '%s'", strings.Join(f.choices, " "))
			}
			fmt.Fprintf(w, " -d '%s'\n", quoted(f.usage))
		}
	}
}
