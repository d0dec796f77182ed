package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"regexp"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/saved"
)

func init() {
	register(command{
		name:    "index",
		args:    "FILE",
		summary: "save a layout in a form that opens at once",
		details: "The saved index holds every cell and layer, and any command takes it as its FILE.\n" +
			"It warns when the file that it was made from has changed.",
		examples:     []string{"layq index chip.gds.gz -o chip.lqx"},
		flags:        []cli.Flag{outputFlag("write to `OUT`, not to FILE.lqx"), threadsFlag()},
		copiesLayout: true,
		run:          runIndex,
	})
}

// layoutName fits the names that other tools take for GDSII or OASIS.
var layoutName = regexp.MustCompile(`(?i)\.(gds|gds2|gdsii|oas|oasis)(\.(gz|zst|xz|bz2))?$`)

func runIndex(c *call) error {
	if err := c.wantArgs(1); err != nil {
		return err
	}
	path := c.args[0]
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 && !c.IsSet("output") {
		return fmt.Errorf("%s is a pipe; name the index with -o", path)
	}
	out := cmp.Or(c.String("output"), path+".lqx")
	if err := atomicfile.Check(out, path); err != nil {
		return err
	}
	if layoutName.MatchString(out) {
		return fmt.Errorf("cannot write %s: a saved index would pass for a layout under that name; end it in .lqx", out)
	}
	origin := saved.OriginOf(path, out)
	s, err := c.read(path)
	if err != nil {
		return err
	}
	err = atomicfile.Write(c.ctx, out, func(w io.Writer) error { return saved.Write(c.ctx, w, model.Unwrap(s.layout), origin) }, path)
	if err := s.layout.Err(); err != nil {
		return s.blame(err)
	}
	if err == nil && !c.IsSet("output") {
		notef("wrote %s", out)
	}
	return err
}
