// Package windowlist reads lists of windows, four numbers a line and perhaps a
// name, as editors and spreadsheets save them.
package windowlist

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

const longestLine = 1 << 16

// failedCell finds a row that begins with such as #REF! or #N/A, and so would pass for a comment.
var failedCell = regexp.MustCompile(`^[ \t",;]*(#\p{Lu}[\p{Lu}/0]+[!?]?)"?[,;\t][ "]*[-+.#0-9]`)

// A Window is one row of a list.
type Window struct {
	geom.Rect
	Named bool   // the list has a column of names; this is the same in all its rows
	Name  string // may be empty even so
}

// Read yields each window as soon as its line has ended. An error names the line, and is the last result.
func Read(r io.Reader, scale text.Scale) iter.Seq2[Window, error] {
	return func(yield func(Window, error) bool) {
		lines := bufio.NewScanner(text.NewReader(r))
		lines.Buffer(make([]byte, longestLine), longestLine)
		lines.Split(anyLineEnd())
		list := parser{scale: scale}
		for lines.Scan() {
			list.line++
			window, found, err := list.parse(lines.Text())
			if err != nil {
				yield(Window{}, fmt.Errorf("line %d: %w", list.line, err))
				return
			}
			if found && !yield(window, nil) {
				return
			}
		}
		if err := list.finish(lines.Err()); err != nil {
			yield(Window{}, err)
		}
	}
}

// anyLineEnd splits at LF, CR or CRLF, without waiting to see what follows a CR.
func anyLineEnd() bufio.SplitFunc {
	afterCR := false
	return func(data []byte, atEOF bool) (advance int, line []byte, err error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		if n := bytes.IndexAny(data[start:], "\r\n"); n >= 0 {
			afterCR = data[start+n] == '\r'
			return start + n + 1, data[start : start+n], nil
		}
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}

type parser struct {
	scale      text.Scale
	line       int
	firstTitle int  // its line, or 0
	begun      bool // a window has been read
	names      side // where the column of names is, as the header or the first window shows
	numbered   bool // some name was a number
	fields     []string
}

func (p *parser) parse(line string) (window Window, found bool, err error) {
	if strings.ContainsRune(line, 0) {
		return window, false, errors.New("this is not text in UTF-8 or UTF-16; a window list has four numbers a line")
	}
	if cell := failedCell.FindStringSubmatch(line); cell != nil {
		return window, false, fmt.Errorf("%.40q is a spreadsheet's error, not a number; mend the row, or put \"# \" before it", cell[1])
	}
	row := WithoutBoxNotation(line)
	p.fields = appendFields(p.fields[:0], withoutComment(row))
	if len(p.fields) == 0 {
		return window, false, nil
	}
	name, where, numbers := p.cutName(row)
	switch {
	case where != nowhere:
		window.Name, p.names, p.fields, p.numbered = name, where, numbers, p.numbered || beginsLikeNumber(name)
	case !p.begun && isTitle(p.fields) && !isRowWithSlip(row):
		p.firstTitle, p.names = cmp.Or(p.firstTitle, p.line), namesInHeader(row)
		return window, false, checkHeader(p.fields)
	// Where names are numbers, four numbers may be a name and three coordinates.
	case len(p.fields) != 4 || p.numbered && !hasEmptyCell(row, p.names):
		return window, false, fmt.Errorf("want four numbers, X1 Y1 X2 Y2, not %.60q%s", line, advice(line, len(p.fields)))
	case !p.begun && !hasEmptyCell(row, p.names):
		p.names = nowhere // what looked like a header of five columns was a title
	}
	p.begun, window.Named = true, p.names != nowhere
	window.Rect, err = p.scale.Window([4]string(p.fields))
	return window, true, err
}

func advice(line string, fields int) string {
	if fields > 4 && strings.Contains(line, ",") && !strings.Contains(line, ";") {
		return "; keep at most one other column, of names, first or last in every row, and note that decimal commas need " +
			"semicolons between the numbers"
	}
	return "; mend the row, or put # before it"
}

// boxNotation fits a box as KLayout prints it, "(x1,y1;x2,y2)". A "box:" may lead it.
var boxNotation = regexp.MustCompile(strings.ReplaceAll(`(?:box: *)?\(N,N;N,N\)`, "N", ` *([^\s,;()"]+) *`))

// WithoutBoxNotation returns the text with KLayout's "(x1,y1;x2,y2)" turned into "x1 y1 x2 y2".
func WithoutBoxNotation(text string) string {
	if !strings.Contains(text, "(") {
		return text
	}
	return boxNotation.ReplaceAllString(text, "$1 $2 $3 $4")
}

func withoutComment(row string) string {
	row, _, _ = strings.Cut(row, "#")
	return row
}

// appendFields appends the words and numbers of a row. Beside semicolons, a comma is a decimal point.
func appendFields(fields []string, row string) []string {
	if strings.Contains(row, ";") {
		row = strings.ReplaceAll(row, ",", ".")
	}
	return slices.AppendSeq(fields, strings.FieldsFuncSeq(row, isPadding))
}

func isPadding(r rune) bool {
	switch r {
	case ',', ';', '"', '\'', '\ufeff', '\u200b', '\x1a':
		return true
	}
	return unicode.IsSpace(r)
}

func (p *parser) finish(err error) error {
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("line %d is over %d bytes long; a window list has four numbers a line", p.line+1, longestLine)
	case err == nil && !p.begun && p.firstTitle > 0:
		return fmt.Errorf("line %d: neither this row nor any after it is four numbers, X1 Y1 X2 Y2", p.firstTitle)
	}
	return err
}

// isTitle reports whether a row is mostly words. A window with a typing error is not, and so gets an error instead of being skipped.
func isTitle(fields []string) bool {
	numbers := 0
	for _, field := range fields {
		if beginsLikeNumber(field) {
			numbers++
		}
	}
	return 2*numbers < len(fields) || numbers < 3 && !beginsLikeNumber(fields[0])
}

func beginsLikeNumber(field string) bool {
	return strings.IndexAny(strings.TrimLeft(field, "+-−.(["), "0123456789") == 0
}

// checkHeader refuses a header that shows the columns to be other than X1 Y1 X2 Y2.
func checkHeader(fields []string) error {
	axes := ""
	for _, field := range fields {
		axes += axis(field)
	}
	if len(axes) == 4 && axes != "xyxy" {
		return fmt.Errorf("the columns are %.60q; they must be two corners, X1 Y1 X2 Y2", strings.Join(fields, " "))
	}
	return nil
}

// axis returns "x" or "y" for the name of a coordinate, "s" for that of a size, and else "".
func axis(name string) string {
	name = strings.Trim(strings.ToLower(name), "0123456789_")
	for _, corner := range []string{"min", "max", "ll", "ur"} {
		name = strings.Trim(strings.Replace(name, corner, "", 1), "_")
	}
	switch name {
	case "x", "left", "right":
		return "x"
	case "y", "bottom", "top":
		return "y"
	case "w", "h", "width", "height", "dx", "dy":
		return "s"
	}
	return ""
}
