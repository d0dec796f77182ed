package input

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
)

func TestExpansionIsLimited(t *testing.T) {
	const size = 1 << 16
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(make([]byte, size)); err != nil || w.Close() != nil {
		t.Fatal("cannot compress")
	}
	stored := &meter{done: 1000}
	for room, want := range map[int64]string{size: "", size - 1: "expands to over 1 GiB and 200 times its size"} {
		source := bufio.NewReader(bytes.NewReader(packed.Bytes()))
		e := &expander{compression: compressionOf(packed.Bytes()), source: source, stored: stored, done: freeExpansion + maxRatio*stored.done - room}
		if _, err := io.ReadAll(e); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("with room for %d bytes: got %v, want %q", room, err, want)
		}
	}
}
