package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// This file reads text in the encodings that editors save it in.

// NewReader returns r's text without its byte-order mark, and in UTF-8 if it was
// UTF-16. It waits for two bytes of r, and after that only for what is read.
func NewReader(r io.Reader) io.Reader {
	source := bufio.NewReaderSize(r, 1<<16)
	head, err := source.Peek(2)
	switch {
	case err != nil:
		return io.MultiReader(bytes.NewReader(head), failed{err})
	case head[0] == 0xff && head[1] == 0xfe || head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(source)
	case head[0] == 0xfe && head[1] == 0xff || head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(source)
	case head[0] == 0xef:
		if mark, _ := source.Peek(3); string(mark) == "\ufeff" {
			_, _ = source.Discard(3)
		}
	}
	return source
}

type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

// Decode returns data as UTF-8. What is neither that nor UTF-16 is taken as Windows-1252.
func Decode(data []byte) []byte {
	text, _ := io.ReadAll(NewReader(bytes.NewReader(data)))
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text)
	}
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
