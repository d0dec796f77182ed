// Package output writes a layout in the format that a file's name asks for.
package output

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/oasiswrite"
)

// Check returns an error if a name asks for a format that is not written.
func Check(path string) error {
	for _, other := range []string{".lqx", ".xz", ".bz2", ".zip"} {
		if strings.HasSuffix(strings.ToLower(path), other) {
			return fmt.Errorf("cannot write %s: layouts are written as GDSII or OASIS; end the name in .gds, .gds.gz, .gds.zst or .oas", path)
		}
	}
	return nil
}

var oasisName = regexp.MustCompile(`(?i)\.(oas|oasis)(\.gz|\.zst)?$`)

// IsOASIS reports whether a name asks for OASIS. Any other gets GDSII.
func IsOASIS(path string) bool { return oasisName.MatchString(path) }

// Write writes l in the format that the name asks for, compressed as it says.
func Write(ctx context.Context, w io.Writer, path string, l *layout.Layout) (err error) {
	write := gdswrite.Write
	if IsOASIS(path) {
		write = oasiswrite.Write
	}
	var packer io.WriteCloser
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		packer = gzip.NewWriter(w)
	case ".zst":
		packer, err = zstd.NewWriter(w)
		if err != nil {
			return err
		}
	default:
		return write(ctx, w, l)
	}
	return cmp.Or(write(ctx, packer, l), packer.Close())
}
