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

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/layout"
)

// Check returns an error if a name asks for a format that is not written.
func Check(path string) error {
	for _, other := range []string{".oas", ".oasis", ".oas.gz", ".oas.zst", ".lqx", ".xz", ".bz2", ".zip"} {
		if strings.HasSuffix(strings.ToLower(path), other) {
			return fmt.Errorf("cannot write %s: layouts are written as GDSII; end the name in .gds, .gds.gz or .gds.zst", path)
		}
	}
	return nil
}

// Write writes l as GDSII, compressed as the name says.
func Write(ctx context.Context, w io.Writer, path string, l *layout.Layout) (err error) {
	var packer io.WriteCloser
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		packer = gzip.NewWriter(w)
	case ".zst":
		if packer, err = zstd.NewWriter(w); err != nil {
			return err
		}
	default:
		return gdswrite.Write(ctx, w, l)
	}
	return cmp.Or(gdswrite.Write(ctx, packer, l), packer.Close())
}
