package layq_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/layq/layq"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/saved"
	"github.com/layq/layq/layout"
)

const demo = "testdata/layouts/demo.gds"

// tinyOASIS holds a row of 100 rectangles on 68/20.
var tinyOASIS = []byte("%SEMI-OASIS\r\n\x01\x031.0\x00\xe8\x07\x01\x0e\x03top\x14\x67\x44\x14\x0a\x05\x02\x62\x14\x02" +
	strings.Repeat("\x00", 14))

// tinyBzip2 is tinyOASIS, compressed. Go has no writer for it.
const tinyBzip2 = "" +
	"\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x40\xb7\xef\xb3\x00\x00\x0a\xff\x81\x7a\x93\x04\x00\x02\x03\x60\x00\x26\x22\x88" +
	"\x00\x10\x80\xc4\x00\x00\x40\x20\x00\x22\x84\x36\xa7\x92\x68\xc9\x93\x4f\x6a\x9e\xa1\x46\x86\x80\x00\x00\x8c\x1f\x42\x24" +
	"\xdc\x93\x66\x9c\x8f\x25\xed\xfe\x3c\xe3\x1d\xa8\x98\x80\x53\x50\x2e\xcd\x4f\x3f\x17\x72\x45\x38\x50\x90\x40\xb7\xef\xb3"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var compressors = map[string]func(io.Writer) io.WriteCloser{
	"gzip": func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) },
	"zstd": func(w io.Writer) io.WriteCloser {
		return must(zstd.NewWriter(w, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1)))
	},
	"xz": func(w io.Writer) io.WriteCloser { return must(xz.WriterConfig{DictCap: 1 << 16}.NewWriter(w)) },
}

func compress(method string, data []byte) []byte {
	var packed bytes.Buffer
	w := compressors[method](&packed)
	must(w.Write(data))
	must(0, w.Close())
	return packed.Bytes()
}

// store writes a file whose name says nothing true.
func store(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "chip.txt")
	must(0, os.WriteFile(path, data, 0o666))
	return path
}

func fingerprint(t *testing.T, data []byte, options ...layq.Option) (string, error) {
	chip, err := layq.Open(t.Context(), store(t, data), options...)
	if err != nil {
		return "", err
	}
	defer chip.Close()
	return model.Unwrap(chip.Layout()).Fingerprint(), nil
}

func index(t *testing.T, data []byte) []byte {
	var file bytes.Buffer
	must(0, saved.Write(t.Context(), &file, model.Unwrap(must(layq.Read(t.Context(), store(t, data)))), saved.Origin{}))
	return file.Bytes()
}

func TestEveryWrappingReadsAlike(t *testing.T) {
	metal := layq.Layers(func(l layout.Layer) bool { return l.Number == 68 })
	for _, plain := range [][]byte{must(os.ReadFile(demo)), tinyOASIS} {
		forms := map[string][]byte{
			"saved index":      index(t, plain),
			"compressed index": compress("zstd", index(t, plain)),
			"twice":            compress("gzip", compress("xz", plain)),
			"padded gzip":      append(compress("gzip", plain), make([]byte, 512)...),
		}
		for method := range compressors {
			forms[method] = compress(method, plain)
			forms[method+" in members"] = slices.Concat(compress(method, plain[:7]), compress(method, plain[7:]))
		}
		if bytes.Equal(plain, tinyOASIS) {
			forms["bzip2"] = []byte(tinyBzip2)
		}
		for _, option := range []layq.Option{layq.Threads(1), metal} {
			want := must(fingerprint(t, plain, option))
			for name, data := range forms {
				if got, err := fingerprint(t, data, option); err != nil || got != want {
					t.Errorf("%s reads differently; error %v", name, err)
				}
			}
		}
	}
}

func TestDamagedCompressionIsNeverMisread(t *testing.T) {
	want := must(fingerprint(t, tinyOASIS))
	for _, packed := range [][]byte{compress("gzip", tinyOASIS), compress("zstd", tinyOASIS), compress("xz", tinyOASIS), []byte(tinyBzip2)} {
		for at := range packed {
			changed := slices.Clone(packed)
			changed[at] ^= 0x10
			for _, data := range [][]byte{packed[:at], changed} {
				if got, err := fingerprint(t, data); err == nil && got != want {
					t.Errorf("%q is misread", data)
				}
			}
		}
	}
}

func TestBadFilesAreNamed(t *testing.T) {
	gzipped := compress("gzip", must(os.ReadFile(demo)))
	for want, data := range map[string]string{
		"the file is empty":            "",
		"ends within its header":       "%SEMI",
		"Git LFS pointer":              "version https://git-lfs.github.com/spec/v1\n",
		"web page":                     "\n\n<!DOCTYPE html>",
		"zip archive":                  "PK\x03\x04",
		"tar archive":                  string(compress("gzip", append(make([]byte, 257), "ustar"...))),
		"this is DEF":                  "VERSION 5.8 ;\nDESIGN top ;\n",
		"begins with zeros":            strings.Repeat("\x00", 5000),
		`as it begins "hello\x1b"`:     "hello\x1b",
		"the gzip data ends early":     string(gzipped[:len(gzipped)/2]),
		"gzip data does not decompres": string(gzipped[:len(gzipped)-8]) + "checksum",
		"compressed over 3 times":      string(compress("gzip", compress("gzip", compress("gzip", gzipped)))),
	} {
		path := store(t, []byte(data))
		if _, err := layq.Open(t.Context(), path); err == nil || !strings.HasPrefix(err.Error(), path+": ") ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := layq.Open(t.Context(), "absent.gds"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	if _, err := layq.Open(t.Context(), "testdata"); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder: %v", err)
	}
}

func TestTop(t *testing.T) {
	const library = "testdata/layouts/library.gds"
	if _, err := layq.Open(t.Context(), library); !errors.Is(err, layout.ErrSeveralTops) {
		t.Errorf("got %v", err)
	}
	name := must(layq.Read(t.Context(), library)).Tops()[1].Name()
	if got := must(layq.Open(t.Context(), library, layq.Top(name))).Name(); got != name {
		t.Errorf("got cell %q, want %q", got, name)
	}
}

func TestProgressAndCancel(t *testing.T) {
	var done, total int64
	must(layq.Read(t.Context(), demo, layq.Progress(func(d, all int64) { done, total = d, all })))
	if size := must(os.Stat(demo)).Size(); done != size || total != size {
		t.Errorf("progress ends at %d of %d, not %d", done, total, size)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := layq.Read(ctx, demo, layq.Progress(func(int64, int64) { cancel() })); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}
