package input

import (
	"bytes"
	"fmt"
	"regexp"
	"unicode/utf8"

	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/format/decode"
)

// A Format is a way to store a layout.
type Format int

// The formats that can be read.
const (
	GDSII Format = iota
	OASIS
	SavedIndex
)

// headSize is how much of a file tells what it is.
const headSize = 2048

var magics = [...]string{GDSII: "\x00\x06\x00\x02", OASIS: "%SEMI-OASIS", SavedIndex: "\x89LQX\r\n\x1a\n"}

func formatOf(head []byte) (Format, error) {
	if len(head) == 0 {
		return 0, errkind.Newf(errkind.ErrDamaged, "the file is empty; copy or export it again")
	}
	for format, magic := range magics {
		if bytes.HasPrefix(head, []byte(magic)) {
			return Format(format), nil
		}
		if bytes.HasPrefix([]byte(magic), head) {
			return 0, errkind.Newf(errkind.ErrDamaged, "byte %d: the file ends within its header; %s", len(head), decode.Cut)
		}
	}
	return 0, errkind.Newf(errkind.ErrUnknownFormat, "%s", describe(head))
}

const convert = "; export it as GDSII or OASIS first"

// foreign holds the files that people mistake for layouts: a pattern for the head, with each byte taken as a character.
var foreign = []struct{ pattern, message string }{
	{`^version https://git-lfs`, "this is a Git LFS pointer, not the layout itself; fetch that with `git lfs pull`"},
	{`^/annex/objects/`, "this is a git-annex pointer, not the layout itself; fetch that with `git annex get`"},
	{`(?i)<!doctype html|<html`, "this is a web page, not a layout; download the raw file instead"},
	{`^PK\x03\x04`, "this is a zip archive; unpack it and name the layout in it"},
	{`(?s)^.{257}ustar`, "this is a tar archive; unpack it and name the layout in it"},
	{`^(7z\xbc\xaf|Rar!)`, "this is an archive; unpack it and name the layout in it"},
	{`^(\x04\x22\x4d\x18|\x1f\x9d|LZIP|\x5d\x00\x00)`, "this compression is not gzip, zstd, xz or bzip2; decompress the file first"},
	{`^(\x89PNG|\xff\xd8\xff|%PDF)`, "this is a picture or a PDF, not a layout; name a GDSII or OASIS file"},
	{`^magic\s`, "this is a Magic cell; write it as GDSII with `gds write` first"},
	{`(?m)^\s*DESIGN\s+\S+\s*;`, "this is DEF, which holds no cell geometry" + convert},
	{`(?m)^\s*(VERSION\s+[\d.]+\s*;|MACRO\s+\S+\s*$)`, "this is LEF or DEF, not mask geometry" + convert},
	{`^\s*HEADER\s+\d`, "this is GDSII dumped as text" + convert},
	{`(?m)^DS\s*\d+[ \d]*;`, "this is CIF" + convert},
	{`(?m)^\s*0\s+SECTION\s`, "this is DXF" + convert},
	{`<\?xml`, "this is XML, such as a report or layer properties, not a layout; name a GDSII or OASIS file"},
	{`^\x00+$`, "the file begins with zeros, as after a failed copy; copy or export it again"},
}

func describe(head []byte) string {
	var characters []byte
	for _, b := range head {
		characters = utf8.AppendRune(characters, rune(b))
	}
	for _, kind := range foreign {
		if regexp.MustCompile(kind.pattern).Match(characters) {
			return kind.message
		}
	}
	return fmt.Sprintf("this is not GDSII, OASIS or a saved index, as it begins %+q; name a layout file", head[:min(len(head), 16)])
}
