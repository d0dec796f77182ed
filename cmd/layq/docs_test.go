package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/layq/layq/internal/testkit/tools"
)

// A shown command is a line of a console block that begins "$ ", with the output below it.
type shown struct {
	line          int
	command, want string
}

// TestDocs runs the console blocks of each page in one shell, in a folder that
// holds a copy of testdata. Standard error counts as output. "..." stands for
// any lines, or within a line for any text. A command goes on after a backslash, or on lines that begin "> ".
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	top, _ := filepath.Glob("../../*.md")
	below, _ := filepath.Glob("../../*/*.md")
	for _, page := range append(top, below...) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		if commands := shownIn(string(text)); commands != nil {
			t.Run(strings.TrimPrefix(filepath.ToSlash(page), "../../"), func(t *testing.T) {
				t.Parallel()
				if slices.ContainsFunc(commands, func(c shown) bool { return strings.Contains(c.command, ".drc") }) {
					tools.Need(t, "ruby")
				}
				runShown(t, commands)
			})
		}
	}
}

func shownIn(page string) (commands []shown) {
	inBlock, continued := false, false
	for i, line := range strings.Split(page, "\n") {
		line = strings.TrimRight(line, " \r")
		switch {
		case strings.HasPrefix(line, "```"):
			inBlock = line == "```console"
		case !inBlock:
		case strings.HasPrefix(line, "$ "):
			commands = append(commands, shown{line: i + 1, command: line[2:]})
		case commands == nil:
		case continued || commands[len(commands)-1].want == "" && strings.HasPrefix(line+" ", "> "):
			commands[len(commands)-1].command += "\n" + strings.TrimPrefix(strings.TrimPrefix(line, ">"), " ")
		default:
			commands[len(commands)-1].want += line + "\n"
		}
		continued = inBlock && strings.HasSuffix(line, `\`)
	}
	return commands
}

func runShown(t *testing.T, commands []shown) {
	const mark = "\x1e"
	var script strings.Builder
	for _, c := range commands {
		command := strings.ReplaceAll(c.command, "go run ./cmd/layq", "layq")
		fmt.Fprintf(&script, "%s\ns=$?; printf '%s%%d%[2]s' $s; (exit $s)\n", command, mark)
	}
	shell := exec.CommandContext(t.Context(), "sh", "-c", script.String())
	shell.Dir, shell.Env = t.TempDir(), append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	if err := os.CopyFS(filepath.Join(shell.Dir, "testdata"), os.DirFS("../../testdata")); err != nil {
		t.Fatal(err)
	}
	output, _ := shell.CombinedOutput() // each command's status is in the output
	parts := strings.Split(string(output), mark)
	for i, c := range commands {
		if 2*i+1 >= len(parts) {
			t.Fatalf("line %d: the shell ended at %s\n%s", c.line, c.command, parts[len(parts)-1])
		}
		got := parts[2*i]
		status, _ := strconv.Atoi(parts[2*i+1])
		if !fitsShown(got, c.want) || status > exitFound && !strings.Contains(c.want, "layq: ") {
			t.Errorf("line %d: %s\nexited %d and printed:\n%s\nbut the page shows:\n%s", c.line, c.command, status, got, c.want)
		}
	}
}

// fitsShown ignores blank lines at the end, and spaces at the ends of lines.
func fitsShown(got, want string) bool {
	var pattern, text strings.Builder
	for line := range strings.Lines(strings.TrimRight(want, "\n")) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSuffix(line, "\n")), `\.\.\.`, ".*") + `\n`)
		}
	}
	for line := range strings.Lines(strings.TrimRight(got, "\n")) {
		text.WriteString(strings.TrimRight(line, " \r\n") + "\n")
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(text.String())
}

func TestShownOutputIsHeldToThePage(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"a\nb\nc\n", "a\n...\n"}: true, {"a\nc\n", "a\n...\nc\n"}: true, {"took 3 s \n", "took ... s\n"}: true, {"", ""}: true,
		{"a\nb\n", "a\n"}: false, {"a\n", ""}: false, {"", "a\n"}: false, {"1x5\n", "1.5\n"}: false,
	} {
		if fitsShown(pair[0], pair[1]) != want {
			t.Errorf("%q against %q: want %v", pair[0], pair[1], want)
		}
	}
}
