package text

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, data := range []string{"1µ", "\ufeff1µ", "\xff\xfe1\x00\xb5\x00", "\xfe\xff\x001\x00\xb5"} {
		if got := string(Decode([]byte(data))); got != "1µ" {
			t.Errorf("%q reads as %q", data, got)
		}
	}
	if got := string(Decode([]byte("1\xb5m"))); got != "1\ufffdm" {
		t.Errorf("Latin-1 reads as %q", got)
	}
	if got := string(Decode([]byte("1"))); got != "1" {
		t.Errorf("one byte reads as %q", got)
	}
}

func TestReadErrors(t *testing.T) {
	folder := t.TempDir()
	large := filepath.Join(folder, "large")
	if err := os.WriteFile(large, make([]byte, 1<<20+1), 0o666); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{folder: "is a folder", large: "over 1 MiB", large + "r": "larger: "} {
		if _, err := ReadFile(path, 1<<20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}
