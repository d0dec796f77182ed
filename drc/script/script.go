// Package script runs KLayout's DRC scripts on layq's engine. A script is Ruby,
// and the system's Ruby runs it, with the rights of the user.
//
// [Script.Run] does what KLayout would: the script names its layout and its
// reports. [Script.Deck] makes a script a deck like any other. Where KLayout's flat
// and deep modes differ, the answer is that of geometry. Whatever layq lacks gives an error
// that wraps [errors.ErrUnsupported], and then nothing is written.
package script

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/diskcache"
	"github.com/layq/layq/drc/internal/op"
)

// LanguageVersion returns the release of KLayout whose language scripts may use.
func LanguageVersion() string { return "0.30.10" }

// VersionLine returns what klayout -v prints. Drivers take its second word or its last for the version.
func VersionLine() string {
	return fmt.Sprintf("KLayout %s as run by layq, for the scripts of %[1]s", LanguageVersion())
}

// A Script is a KLayout script, or the scripts of a [Process].
type Script struct {
	name      string
	parts     []part
	unchecked []drc.Unchecked
}

// A part is one run of Ruby.
type part struct {
	*program
	group     string            // of its rules, in a process
	variables map[string]string // that its process's driver sets
}

// Options say how a script is run. The zero Options will do.
type Options struct {
	Variables map[string]string // global variables, without their $
	// Layout is the file that the script reads unless it names another. A deck reads it in any case.
	Layout string

	Stdout, Stderr io.Writer               // the script's own; nil discards
	Warn           func(warning string)    // may be nil
	Progress       func(done, total int64) // may be nil; the total is 0 until the script has ended
	Tile           float64                 // as in [drc.Options]
	Cache          *drc.Cache              // as in [drc.Options]. A deck keeps to this one when it is run
	Plain          bool                    // as in [drc.Options]
	Profile        bool                    // note which line makes each layer, for [drc.Options.Profile]

	// Reads, unless nil, is told of each file that a deck reads or tries to read while it runs, beside its own [Script.Files].
	Reads func(path string)
}

// Open reads a script, which is Ruby or a macro in XML, and the files that it includes.
func Open(path string) (*Script, error) {
	p, err := readProgram(path)
	if err != nil {
		return nil, err
	}
	return &Script{name: filepath.Base(path), parts: []part{{program: p}}}, nil
}

// Files returns the files that s was read from.
func (s *Script) Files() (paths []string) {
	for _, p := range s.parts {
		paths = append(paths, p.files...)
	}
	return paths
}

// unsupportedError is the text of an error that wraps [errors.ErrUnsupported].
type unsupportedError string

func (u unsupportedError) Error() string { return string(u) }
func (unsupportedError) Unwrap() error   { return errors.ErrUnsupported }

func unsupported(feature string) error { return unsupportedError("not supported: " + feature) }

func newWorkspace(o *Options) *workspace {
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	w := &workspace{files: files{warn: o.Warn}}
	w.settings.Tile, w.settings.Folder = o.Tile, (*diskcache.Folder)(o.Cache)
	w.settings.Dialect, w.settings.Growing, w.settings.Profile = op.Scripts, true, o.Profile
	w.settings.SetPlain(o.Plain)
	return w
}

// isBare reports whether the script is plain Ruby, which has the RBA classes but not the functions of DRC.
func (p *program) isBare() bool { return strings.EqualFold(filepath.Ext(p.path), ".rb") }

// layoutVariables are the names under which scripts take their layout.
var layoutVariables = []string{"input", "in_gds", "gds_file", "input_file"}

// Run runs a script from [Open] as KLayout would, and returns its exit status. When
// the script has ended, its reports and layouts are written: all of them, or after an error none.
// An error also removes the reports that the script has saved by itself.
func (s *Script) Run(ctx context.Context, o Options) (status int, err error) {
	if len(s.parts) != 1 || s.parts[0].group != "" {
		return 0, errors.New("a process's scripts run only as a deck")
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	w, p := newWorkspace(&o), s.parts[0].program
	defer w.close()
	for _, name := range layoutVariables { // read while Ruby starts
		if info, err := os.Stat(o.Variables[name]); err == nil && info.Mode().IsRegular() {
			w.files.open(ctx, o.Variables[name])
		}
	}
	server := &server{workspace: w, ctx: ctx, program: p}
	defer func() {
		if err != nil {
			server.removeSaved()
		}
	}()
	status, err = server.run(o.Variables, o)
	if err != nil {
		return 0, err
	}
	if !server.ending.hasOutput() && status == 0 && !server.asked && !p.isBare() {
		o.Warn(server.noRule(server.unset(o.Variables), "-rd").Error())
	}
	return status, server.writeEnding()
}

func (w *workspace) close() {
	if w.session != nil {
		w.session.Close()
	}
}

func (e *ending) hasOutput() bool {
	for _, r := range e.Reports {
		if len(r.Categories) > 0 {
			return true
		}
	}
	for _, t := range e.Targets {
		if len(t.Outputs)+len(t.Changes.Fills) > 0 {
			return true
		}
	}
	return false
}
