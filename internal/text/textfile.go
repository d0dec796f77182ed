package text

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Text files are UTF-8, or UTF-16 with a byte-order mark. The mark is dropped, and bytes that are neither become U+FFFD.
func decoder() transform.Transformer { return unicode.BOMOverride(unicode.UTF8.NewDecoder()) }

// NewReader returns r's text in UTF-8. It waits for three bytes of r, and after that only for what is read.
func NewReader(r io.Reader) io.Reader { return transform.NewReader(r, decoder()) }

// Decode returns data's text in UTF-8.
func Decode(data []byte) []byte {
	text, _, _ := transform.Bytes(decoder(), data) // these decoders do not fail
	return text
}

// ReadFile returns the decoded text of a file of at most limit bytes. Its errors name the file.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := OpenFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s: the file is over %d MiB; is it the right one?", path, limit>>20)
	}
	return Decode(data), nil
}

// OpenFile is [os.Open], with errors for users.
func OpenFile(path string) (*os.File, error) {
	file, err := os.Open(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, e.Err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, fmt.Errorf("%s: this is a folder; name a file", path)
	}
	return file, err
}
