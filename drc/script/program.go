package script

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/layq/layq/internal/text"
)

const (
	mostFileBytes = 64 << 20
	mostTextBytes = 256 << 20 // of a script with all that it includes
)

// A program is a script's text, with the files that it includes put in their places.
type program struct {
	path   string
	text   []byte
	places []place // of each line of text
	files  []string
}

// A place is a line of a file.
type place struct {
	file string
	line int
}

func (p place) String() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

var includeLine = regexp.MustCompile(`^\s*#\s*%include\s+(.*?)\s*$`)

// readProgram joins files into one script, which goes by the name of the first.
func readProgram(paths ...string) (*program, error) {
	p := &program{path: paths[0]}
	for _, path := range paths {
		if err := p.include(path, nil); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// include appends a file, which those of outer include in turn.
func (p *program) include(path string, outer []string) error {
	content, first, err := readScript(path)
	if err != nil {
		return err
	}
	p.files = append(p.files, path)
	outer = append(outer, filepath.Clean(path))
	for i, line := range strings.Split(strings.TrimSuffix(content, "\n"), "\n") {
		here := place{path, first + i}
		if !strings.Contains(line, "%include") || !includeLine.MatchString(line) {
			p.add(line, here)
			continue
		}
		inner := strings.Trim(includeLine.FindStringSubmatch(line)[1], `"'`)
		if !filepath.IsAbs(inner) {
			inner = filepath.Join(filepath.Dir(path), inner)
		}
		switch {
		case strings.Contains(line, "$"):
			err = unsupported("an expression in a %include line")
		case slices.Contains(outer, filepath.Clean(inner)):
			err = fmt.Errorf("%s includes itself", inner)
		case len(p.text) > mostTextBytes:
			err = errors.New("the script includes too much")
		default:
			err = p.include(inner, outer)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", here, err)
		}
	}
	return nil
}

// add appends a line.
func (p *program) add(line string, at place) {
	p.text = append(append(p.text, line...), '\n')
	p.places = append(p.places, at)
}

// placeOf returns where a line of the text came from. Past the end, as for a missing "end", that is the last line.
func (p *program) placeOf(line int) place { return p.places[min(max(line, 1), len(p.places))-1] }

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// readScript returns the Ruby in a file, and the line on which it begins.
func readScript(path string) (ruby string, line int, err error) {
	content, err := text.ReadFile(path, mostFileBytes)
	if err != nil {
		return "", 0, err
	}
	if bytes.IndexByte(content, 0) >= 0 { // Ruby would take it for the end of the script
		return "", 0, fmt.Errorf("%s: this is not text; save the script as UTF-8", path)
	}
	content = []byte(lineEnds.Replace(string(content)))
	if !slices.Contains([]string{".lydrc", ".lym"}, strings.ToLower(filepath.Ext(path))) {
		return string(content), 1, nil
	}
	ruby, line, err = readMacro(content)
	if err != nil {
		return "", 0, fmt.Errorf("%s: %w", path, err)
	}
	return ruby, line, nil
}

// readMacro takes the script out of a .lydrc or .lym file.
func readMacro(content []byte) (ruby string, line int, err error) {
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	fields := map[string]string{}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return "", 0, err
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local == "klayout-macro" {
			continue
		}
		if start.Name.Local == "text" {
			line, _ = decoder.InputPos()
		}
		var value string
		if err := decoder.DecodeElement(&value, &start); err != nil {
			return "", 0, err
		}
		fields[start.Name.Local] = value
	}
	switch language := strings.TrimSpace(fields["dsl-interpreter-name"]); {
	case line == 0:
		return "", 0, errors.New("the macro has no text; if the file is plain Ruby, end its name in .drc")
	case strings.TrimSpace(fields["interpreter"]) != "dsl" || !strings.HasPrefix(language, "drc-dsl"):
		return "", 0, unsupported("a macro that is no DRC script")
	case strings.TrimSpace(fields["prolog"]+fields["epilog"]) != "":
		return "", 0, unsupported("a macro's prolog and epilog")
	}
	return fields["text"], line, nil
}
