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
		e := &expander{
			compression: compressionOf(packed.Bytes()), source: source, stored: stored, done: freeExpansion + maxRatio*stored.done - room,
		}
		if _, err := io.ReadAll(e); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("with room for %d bytes: got %v, want %q", room, err, want)
		}
	}
}

func expand(packed string) (string, error) {
	source := bufio.NewReader(strings.NewReader(packed))
	plain, err := io.ReadAll(&expander{compression: compressionOf([]byte(packed)), source: source, stored: &meter{}})
	return string(plain), err
}

// These are "chip", as each tool compresses it.
const (
	zstdChip  = "\x28\xb5\x2f\xfd\x04\x58\x21\x00\x00\x63\x68\x69\x70\x6f\xe2\x66\x8a"
	bzip2Chip = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xf9\x8d\x56\x55\x00\x00\x00\x01\x80\x08\x60\x40\x00\x20" +
		"\x00\x21\x9a\x68\x33\x4d\x13\x3c\x5d\xc9\x14\xe1\x42\x43\xe6\x35\x59\x54"
)

func TestPaddingAndSkippableFramesArePassedOver(t *testing.T) {
	var forms []string
	for n := range 16 {
		skippable := string([]byte{0x50 + byte(n)}) + "\x2a\x4d\x18\x04\x00\x00\x00note"
		padding := strings.Repeat("\x00", n*n)
		forms = append(forms, skippable+zstdChip+skippable, zstdChip+padding, bzip2Chip+padding)
	}
	for _, packed := range forms {
		if got, err := expand(packed); got != "chip" || err != nil {
			t.Errorf("%q: got %q, %v", packed, got, err)
		}
	}
}

func TestACutFileIsNotMadeWholeByPadding(t *testing.T) {
	for _, packed := range []string{zstdChip, bzip2Chip} {
		for n := 4; n < len(packed); n++ {
			if _, err := expand(packed[:n]); err == nil || !strings.Contains(err.Error(), "ends early") {
				t.Errorf("%q: got %v", packed[:n], err)
			}
		}
	}
}

func TestWhatIsBeyondTheDecodersIsNotCalledDamage(t *testing.T) {
	for packed, want := range map[string]string{
		"\x28\xb5\x2f\xfd\x04\xa0\x21\x00\x00\x63\x68\x69\x70\x6f\xe2\x66\x8a": "a window of over 512 MiB",
		"\xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46" +
			"\x02\x01\x04\x00\x21\x01\x16\x00\x0d\x86\x35\x1f\x01\x00\x03\x63": "try xz -d",
		"\xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46" +
			"\x02\x00\x21\x01\x25\x00\x00\x00\x3b\x78\x7b\x41\x01\x00\x03\x63": "try xz -d",
	} {
		if _, err := expand(packed); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "damaged") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
