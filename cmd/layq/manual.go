package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
)

func init() {
	register(command{
		name: "manual", summary: "print every help page as one man page",
		examples: []string{"layq manual | man -l -", "layq manual > ~/.local/share/man/man1/layq.1"},
		run:      runManual,
	})
}

func runManual(c *call) error {
	if len(c.args) > 0 {
		return fmt.Errorf("manual takes no arguments; for one command, see layq help %s", c.args[0])
	}
	app := newApp()
	version, _ := release()
	description, _, _ := strings.Cut(app.Description, "\n\nExamples:")
	w := bufio.NewWriter(os.Stdout)
	fmt.Fprintf(w, ".TH LAYQ 1 \"\" \"layq %s\"\n.nh\n.ad l\n", roff(version))
	fmt.Fprintf(w, ".SH NAME\nlayq \\- %s\n", roff(app.Usage))
	fmt.Fprintf(w, ".SH SYNOPSIS\n.nf\n%s\n.fi\n", roff(app.UsageText))
	fmt.Fprintf(w, ".SH DESCRIPTION\n%s\n.SH COMMANDS\n", roff(description))
	for _, c := range commands {
		c.writeManual(w)
	}
	return w.Flush()
}

func (c *command) writeManual(w io.Writer) {
	fmt.Fprintf(w, ".SS layq %s\n", roff(strings.TrimSpace(c.name+" "+c.args)))
	fmt.Fprintf(w, "%s.\n", roff(strings.ToUpper(c.summary[:1])+c.summary[1:]))
	if c.details != "" {
		fmt.Fprintln(w, roff(c.details))
	}
	for _, f := range c.flagInfos() {
		fmt.Fprintf(w, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(strings.Join(f.names, ", ")), roff(f.placeholder), roff(f.usage))
		if f.byDefault != "" {
			fmt.Fprintf(w, "(default: %s)\n", roff(f.byDefault))
		}
	}
	fmt.Fprintf(w, ".PP\n.EX\n%s\n.EE\n", roff(strings.Join(c.examples, "\n")))
}

// roff escapes text, so that no line is a request and an example can be pasted into a shell.
var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "~", `\(ti`, "^", `\(ha`, ".", `\&.`,
	"\n\n", "\n.PP\n").Replace
