// Gen writes the layouts of testdata/layouts, or a chip of any size for benchmarks:
//
//	go run ./internal/testkit/demochip/gen -d testdata/layouts
//	go run ./internal/testkit/demochip/gen -blocks 30 -o chip.gds
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/layq/layq"
	"github.com/layq/layq/internal/testkit/demochip"
	"github.com/layq/layq/layout"
)

func main() {
	folder := flag.String("d", "", "write the test layouts into `FOLDER`")
	out := flag.String("o", "", "write a chip to `FILE`, in the format that its name asks for")
	blocks := flag.Int("blocks", 1, "the chip's size: `N` blocks of about a million shapes each")
	flag.Parse()
	if err := run(*folder, *out, *blocks); err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(2)
	}
}

func run(folder, out string, blocks int) error {
	if (folder == "") == (out == "") || flag.NArg() > 0 {
		return errors.New("give either -d FOLDER or -o FILE")
	}
	if out != "" {
		return write(out, func() (*layout.Layout, error) { return demochip.Chip(blocks) })
	}
	for name, draw := range demochip.Files() {
		if err := write(filepath.Join(folder, name), draw); err != nil {
			return err
		}
	}
	return nil
}

func write(path string, draw func() (*layout.Layout, error)) error {
	l, err := draw()
	if err != nil {
		return err
	}
	return layq.Write(context.Background(), path, l)
}
