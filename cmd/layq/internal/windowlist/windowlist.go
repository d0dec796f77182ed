// Package windowlist reads lists of windows, four numbers a line, as editors
// and spreadsheets save them.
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

// Read yields each window as soon as its line has ended. An error names the line, and is the last result.
func Read(r io.Reader, scale text.Scale) iter.Seq2[geom.Rect, error] {
	return func(yield func(geom.Rect, error) bool) {
		lines := bufio.NewScanner(text.NewReader(r))
		lines.Buffer(make([]byte, longestLine), longestLine)
		lines.Split(anyLineEnd())
		list := parser{scale: scale}
		for lines.Scan() {
			list.line++
			window, found, err := list.parse(lines.Text())
			if err != nil {
				yield(geom.Nowhere(), fmt.Errorf("line %d: %w", list.line, err))
				return
			}
			if found && !yield(window, nil) {
				return
			}
		}
		if err := list.finish(lines.Err()); err != nil {
			yield(geom.Nowhere(), err)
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
	fields     []string
}

func (p *parser) parse(line string) (window geom.Rect, found bool, err error) {
	if strings.ContainsRune(line, 0) {
		return window, false, errors.New("this is not text in UTF-8 or UTF-16; a window list has four numbers a line")
	}
	if cell := failedCell.FindStringSubmatch(line); cell != nil {
		return window, false, fmt.Errorf("%.40q is a spreadsheet's error, not a number; mend the row, or put \"# \" before it", cell[1])
	}
	p.split(line)
	switch {
	case len(p.fields) == 0:
		return window, false, nil
	case !p.begun && isTitle(p.fields):
		p.firstTitle = cmp.Or(p.firstTitle, p.line)
		return window, false, checkHeader(p.fields)
	case len(p.fields) != 4:
		return window, false, fmt.Errorf("want four numbers, X1 Y1 X2 Y2, not %.60q%s", line, advice(line, len(p.fields)))
	}
	p.begun = true
	window, err = p.scale.Window([4]string(p.fields))
	return window, true, err
}

func advice(line string, fields int) string {
	if fields > 4 && strings.Contains(line, ",") && !strings.Contains(line, ";") {
		return "; remove other columns, and note that decimal commas need semicolons between the numbers"
	}
	return "; mend the row, or put # before it"
}

func (p *parser) split(line string) {
	line, _, _ = strings.Cut(line, "#")
	if strings.Contains(line, ";") {
		line = strings.ReplaceAll(line, ",", ".")
	}
	p.fields = slices.AppendSeq(p.fields[:0], strings.FieldsFuncSeq(line, func(r rune) bool {
		switch r {
		case ',', ';', '"', '\'', '\ufeff', '\u200b', '\x1a':
			return true
		}
		return unicode.IsSpace(r)
	}))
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

// isTitle tells words from a window with a slip in it, which must not be passed over.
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
