package script

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/layq/layq/internal/text"
)

// This file reads which scripts a kit's LibreLane configuration runs, and with which switches. That
// file is Tcl. Only the plain settings that kits make are read, and any other way to make them is an error.

// A signOff is one of LibreLane's steps.
type signOff struct {
	script    string
	variables map[string]string
}

var (
	checkSetting = regexp.MustCompile(`::env\(KLAYOUT_(DRC|DENSITY|ANTENNA)_(RUNSET|OPTIONS|DEFINES)\)`)
	fillSetting  = regexp.MustCompile(`::env\(KLAYOUT_(FILLER)_(SCRIPT|OPTIONS|DEFINES)\)`)
	tclWord      = regexp.MustCompile(`^(?:"([^"\\\[]*)"|\{([^{}\\$]*)\}|([^\s"{}\\\[\];]+))(?:\s+|$)`)
	tclVariable  = regexp.MustCompile(`\$(::env\(\w+\))?`)
	tclComment   = regexp.MustCompile(`^#.*|;\s*(#.*)?$`)

	stepGroups    = map[string]string{"DRC": "main", "DENSITY": "density", "ANTENNA": "antenna", "FILLER": "fill"}
	errTclSetting = errors.New("layq cannot read this setting; give the kit's script with --deck FILE, and its switches with --rd")
)

// libreLane returns the steps of an installed process that have some settings, and the file that they come from; or nothing.
func (p Process) libreLane(root string, setting *regexp.Regexp) (steps map[string]*signOff, sources []string, err error) {
	path := filepath.Join(root, p.Name, "libs.tech/librelane/config.tcl")
	config, err := text.ReadFile(path, mostFileBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	steps, err = readLibreLane(string(config), setting, map[string]string{"$::env(PDK_ROOT)": root, "$::env(PDK)": p.Name})
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return steps, []string{path}, nil
}

// readLibreLane returns the steps of a configuration by their groups of rules. env has the values of words such as $::env(PDK).
func readLibreLane(config string, setting *regexp.Regexp, env map[string]string) (map[string]*signOff, error) {
	steps, depth, command := map[string]*signOff{}, 0, ""
	for i, line := range strings.Split(lineEnds.Replace(config), "\n") {
		start, continued := strings.CutSuffix(strings.TrimSpace(line), `\`)
		command += start + " "
		if continued {
			continue
		}
		command = strings.TrimSpace(tclComment.ReplaceAllString(command, ""))
		if m := setting.FindStringSubmatch(command); m != nil {
			group := stepGroups[m[1]]
			if steps[group] == nil {
				steps[group] = &signOff{variables: map[string]string{}}
			}
			verb, value, _ := strings.Cut(command, m[0])
			if depth != 0 || !steps[group].set(strings.TrimSpace(verb), m[2] == "RUNSET" || m[2] == "SCRIPT", strings.TrimSpace(value), env) {
				return nil, fmt.Errorf("line %d: %w", i+1, errTclSetting)
			}
		}
		depth, command = depth+strings.Count(command, "{")-strings.Count(command, "}"), ""
	}
	return steps, nil
}

// set follows one command, and reports whether it could.
func (s *signOff) set(verb string, isScript bool, value string, env map[string]string) bool {
	list, isDict := strings.CutPrefix(value, "[dict create")
	if isDict {
		value = strings.TrimSpace(strings.TrimSuffix(list, "]"))
	}
	words, ok := tclWords(value, env)
	switch {
	case !ok:
		return false
	case isScript && verb == "set" && !isDict && len(words) == 1:
		s.script = words[0]
		return true
	case !isScript && verb == "set" && isDict && len(words)%2 == 0:
		clear(s.variables)
	case isScript || verb != "dict set" || isDict || len(words) != 2:
		return false
	}
	for i := 0; i < len(words); i += 2 {
		s.variables[words[i]] = words[i+1]
	}
	return true
}

func tclWords(text string, env map[string]string) (words []string, ok bool) {
	ok = true
	for text != "" {
		m := tclWord.FindStringSubmatch(text)
		if m == nil {
			return nil, false
		}
		text = text[len(m[0]):]
		words = append(words, tclVariable.ReplaceAllStringFunc(m[1]+m[2]+m[3], func(name string) string {
			value, known := env[name]
			ok = ok && known
			return value
		}))
	}
	return words, ok
}
