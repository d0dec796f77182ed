// Package output writes a layout in the format that a file's name asks for.
package output

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/saved"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/oasiswrite"
)

// packers holds the compression for each ending.
var packers = map[string]func(io.Writer) (io.WriteCloser, error){
	".gz":  func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
	".zst": func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
	".xz":  func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
}

type format int

const (
	gdsFormat format = iota
	oasisFormat
	indexFormat
)

func ending(path string) string { return strings.ToLower(filepath.Ext(path)) }

// formatOf returns the format that a name asks for. One that names none gets GDSII.
func formatOf(path string) format {
	if packers[ending(path)] != nil {
		path = strings.TrimSuffix(path, filepath.Ext(path))
	}
	switch ending(path) {
	case ".oas", ".oasis":
		return oasisFormat
	case ".lqx":
		return indexFormat
	}
	return gdsFormat
}

// Check returns an error if a name asks for a compression that is not written.
func Check(path string) error {
	if e := ending(path); e == ".bz2" || e == ".zip" {
		return fmt.Errorf("cannot write %s: layq does not write %s; end the name in .gds, .oas or .lqx, and then in .gz, .zst or .xz if you like",
			path, e)
	}
	return nil
}

// Writer returns what writes l in the format that the name asks for, compressed as it says.
func Writer(ctx context.Context, path string, l *layout.Layout) func(io.Writer) error {
	plain := func(w io.Writer) error {
		switch formatOf(path) {
		case oasisFormat:
			return oasiswrite.Write(ctx, w, l)
		case indexFormat:
			return saved.Write(ctx, w, model.Unwrap(l), saved.OriginOf("", path))
		}
		return gdswrite.Write(ctx, w, l)
	}
	newPacker := packers[ending(path)]
	if newPacker == nil {
		return plain
	}
	return func(w io.Writer) error {
		packer, err := newPacker(w)
		if err != nil {
			return err
		}
		return cmp.Or(plain(packer), packer.Close())
	}
}
