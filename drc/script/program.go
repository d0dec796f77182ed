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

var (
	includeLine = regexp.MustCompile(`^\s*#\s*%include\s+(.*?)\s*$`)
	ownPlace    = regexp.MustCompile(`\b__(FILE|LINE)__\b`)
)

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

// add appends a line. In it, __FILE__ and __LINE__ are those of its own file.
func (p *program) add(line string, at place) {
	if strings.Contains(line, "__") {
		line = ownPlace.ReplaceAllStringFunc(line, func(word string) string {
			if word == "__FILE__" {
				return "Layq::Script.file(__LINE__)"
			}
			return fmt.Sprint(at.line)
		})
	}
	p.text = append(append(p.text, line...), '\n')
	p.places = append(p.places, at)
}

// placeOf returns where a line of the text came from. Past the end, as for a missing "end", that is the last line.
func (p *program) placeOf(line int) place { return p.places[min(max(line, 1), len(p.places))-1] }

// readScript returns the Ruby in a file, and the line on which it begins.
func readScript(path string) (ruby string, line int, err error) {
	content, err := text.ReadFile(path, mostFileBytes)
	if err != nil {
		return "", 0, err
	}
	content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
	if start := bytes.TrimSpace(content); !bytes.HasPrefix(start, []byte("<?xml")) && !bytes.HasPrefix(start, []byte("<klayout-macro")) {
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
		return "", 0, errors.New("the macro has no text")
	case strings.TrimSpace(fields["interpreter"]) != "dsl" || !strings.HasPrefix(language, "drc-dsl"):
		return "", 0, unsupported("a macro that is no DRC script")
	case strings.TrimSpace(fields["prolog"]+fields["epilog"]) != "":
		return "", 0, unsupported("a macro's prolog and epilog")
	}
	return fields["text"], line, nil
}

var (
	global      = regexp.MustCompile(`\$([A-Za-z]\w*)(\s*=[^=~].*)?`)
	rubyGlobals = []string{"stdin", "stdout", "stderr", "DEBUG", "VERBOSE", "LOAD_PATH", "LOADED_FEATURES", "PROGRAM_NAME", "FILENAME"}
)

// unsetVariables returns the global variables that the text reads before it sets them, and that are not given.
func (p *program) unsetVariables(given map[string]string) (unset []string) {
	seen := map[string]bool{}
	var scan func(code string)
	scan = func(code string) {
		for _, m := range global.FindAllStringSubmatch(code, -1) {
			name, assignment := m[1], m[2]
			scan(assignment)
			if _, isGiven := given[name]; !seen[name] && !isGiven && assignment == "" && !slices.Contains(rubyGlobals, name) {
				unset = append(unset, name)
			}
			seen[name] = true
		}
	}
	for line := range strings.Lines(string(p.text)) {
		if !strings.HasPrefix(strings.TrimSpace(line), "#") {
			scan(line)
		}
	}
	return unset
}
