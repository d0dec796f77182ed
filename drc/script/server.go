package script

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"runtime/metrics"
	"slices"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/output"
	"github.com/layq/layq/layout"
)

// A server answers the requests of one script.
type server struct {
	*workspace
	ctx     context.Context
	program *program

	profile bool

	request  request // that is being served
	mainPath string  // of the first source that the script named
	asked    bool    // it has asked something of a layer
	ending   *ending
	failure  error
}

// A request is a line of JSON from Ruby.
type request struct {
	name   string
	args   json.RawMessage
	number int   // for the first layer or the netter that it makes
	lines  []int // of the script, that led to it, innermost first
	queued bool  // the script has gone on, and takes no reply
}

// An ending is what a script leaves to be computed and written.
type ending struct {
	Unit    float64
	Reports []report
	Targets []target
}

var variableName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

// run runs the script to its end, and returns its exit status.
func (s *server) run(variables map[string]string, o Options) (status int, err error) {
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		if !variableName.MatchString(name) {
			return 0, fmt.Errorf("%q cannot be the name of a variable; give NAME=VALUE", name)
		}
	}
	r, err := startRuby(s.ctx, o.Stdout, o.Stderr)
	if err != nil {
		return 0, err
	}
	s.nodes, s.netters, s.flagged = map[int]node{}, map[int]op.Netter{}, map[reference]*op.Expr{}
	s.profile = o.Profile
	j := job{Path: s.program.path, Text: string(s.program.text), Variables: variables}
	j.Version, j.Table = "layq "+LanguageVersion(), tableOfOperations()
	if o.Layout != "" {
		j.Layout = &o.Layout
	}
	ended := false
	defer func() { // after a panic
		if !ended {
			_, _ = r.wait(false)
		}
	}()
	var served int64
	// A pipe that breaks means that Ruby has ended, and its status says why.
	for err = r.begin(j); err == nil && s.ending == nil && s.failure == nil; {
		err = s.serveNext(r)
		served++
		if o.Progress != nil && s.checked != nil { // in KLayout's place, the script's log shows the progress
			o.Progress(served, 0)
		}
	}
	ended = true
	status, err = r.wait(s.ending != nil)
	switch {
	case s.ctx.Err() != nil || s.failure != nil:
		return 0, cmp.Or(s.ctx.Err(), s.failure)
	case err != nil:
		return 0, fmt.Errorf("%s: Ruby ended before the script did (%w)", s.program.path, err)
	case s.ending == nil:
		return 0, fmt.Errorf("%s: Ruby ended before the script did (exit status %d)", s.program.path, status)
	}
	return status, nil
}

// serveNext serves a request. The reply is its result; or an error's text, and why the run must end, unless the
// script may rescue that error. The error of a queued request ends the run, as the script has gone past the call.
func (s *server) serveNext(r *ruby) error {
	line, err := r.requests.ReadBytes('\n')
	if err != nil {
		return err
	}
	s.request = request{}
	q := &s.request
	if err := json.Unmarshal(line, &[]any{&q.name, &q.args, &q.number, &q.lines, &q.queued}); err != nil {
		s.fail(err)
		return nil
	}
	result, err := s.serve(q.name, func(into ...any) error { return json.Unmarshal(q.args, &into) })
	switch {
	case err != nil && q.queued:
		s.fail(err)
	case errors.Is(err, errors.ErrUnsupported):
		return r.send([]any{nil, err.Error(), "unsupported"})
	case errors.As(err, new(fatal)):
		return r.send([]any{nil, err.Error(), "failed"})
	case err != nil:
		return r.send([]any{nil, err.Error()})
	case !q.queued:
		return r.send([]any{result})
	}
	return nil
}

// fail ends the run with an error, at the lines of the request.
func (s *server) fail(err error) {
	lines := s.request.lines
	switch last := len(lines) - 1; {
	case last < 0:
		s.failure = fmt.Errorf("%s: %w", s.program.path, err)
	case lines[last] == lines[0]:
		s.failure = fmt.Errorf("%v: %w", s.program.placeOf(lines[0]), err)
	default:
		s.failure = fmt.Errorf("%v: %w; reached from %v", s.program.placeOf(lines[0]), err, s.program.placeOf(lines[last]))
	}
}

// A fatal error is layq's own, such as a limit that KLayout lacks. A script that rescued it would pass over a rule.
type fatal struct{ error }

func (f fatal) Unwrap() error { return f.error }

// arguments decodes a request's arguments.
type arguments func(into ...any) error

// requests are all that Ruby can ask.
var requests = map[string]func(*server, arguments) (any, error){
	"finish": (*server).finish, "stop": (*server).stop, "place": (*server).place, "claim": (*server).claimFile,
	"memory": (*server).memory, "unit": (*server).fixUnit, "outline": (*server).outline, "crossing": (*server).crossing,
	"open": (*server).open, "source": (*server).source, "top": (*server).top,
	"cells": (*server).cells, "cell": (*server).cell, "own_shapes": (*server).ownShapes,
	"input": (*server).input, "extent": (*server).extent, "insert": (*server).insert, "flatten": (*server).flatten,
	"apply": (*server).apply, "connect": (*server).connect, "pick": (*server).pick, "ask": (*server).ask, "shapes": (*server).shapes,
}

func (s *server) serve(name string, args arguments) (any, error) {
	if serve := requests[name]; serve != nil {
		return serve(s, args)
	}
	return nil, unsupported(name)
}

func (s *server) finish(args arguments) (any, error) {
	var e ending
	err := args(&e)
	if err == nil {
		s.ending = &e
	}
	return nil, err
}

// stop is always queued, so its error ends the run.
func (*server) stop(args arguments) (any, error) {
	var why, message string
	if err := args(&why, &message); err != nil {
		return nil, err
	}
	if why == "unsupported" {
		return nil, unsupportedError(message)
	}
	return nil, errors.New(message)
}

func (s *server) place(args arguments) (any, error) {
	var line int
	err := args(&line)
	return s.program.placeOf(line).file, err
}

// profiledLine returns the outermost line of the request, if a profile is wanted.
func (s *server) profiledLine() string {
	lines := s.request.lines
	if !s.profile || len(lines) == 0 {
		return ""
	}
	at := s.program.placeOf(lines[len(lines)-1])
	at.file = filepath.Base(at.file)
	return at.String()
}

func (s *server) claimFile(args arguments) (any, error) {
	var path string
	var isLayout bool
	if err := args(&path, &isLayout); err != nil || s.checked != nil { // a deck writes no file
		return nil, err
	}
	if isLayout && (output.Check(path) != nil || otherFormat.MatchString(path)) {
		return nil, unsupported("the format of the target " + path)
	}
	return nil, atomicfile.Check(path, s.inputs()...)
}

// otherFormat matches the names for which KLayout writes a format that is not a mask's.
var otherFormat = regexp.MustCompile(`(?i)\.(cif|dxf|txt|mag|lef|def|lstr)(\.gz)?$`)

// inputs returns the files that must not be written.
func (s *server) inputs() []string {
	return append(s.files.paths(), s.program.files...)
}

func (*server) memory(arguments) (any, error) {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64(), nil
}

func (*server) outline(args arguments) (any, error) {
	var path []int32
	if err := args(&path); err != nil {
		return nil, err
	}
	return outlineOf(path)
}

func (*server) crossing(args arguments) (any, error) {
	var a, b [4]int32
	err := args(&a, &b)
	return crossing(a, b), err
}

func (s *server) open(args arguments) (any, error) {
	var path string
	if err := args(&path); err != nil {
		return nil, err
	}
	return s.files.facts(s.files.open(s.ctx, path))
}

// source opens a layout and picks its cell. In a deck, the cell to check takes the place of the script's first source.
func (s *server) source(args arguments) (any, error) {
	var path, name string
	var main bool
	if err := args(&path, &name, &main); err != nil {
		return nil, err
	}
	if main && s.mainPath == "" {
		s.mainPath = path
	}
	id := 0
	if s.checked != nil && main && path == s.mainPath {
		name = s.checked.Name()
	} else {
		id = s.files.open(s.ctx, path)
	}
	c, err := s.files.cell(id, name)
	if err != nil {
		return nil, err
	}
	facts, err := s.files.facts(id)
	return []any{facts, c.Name()}, err
}

func (s *server) top(args arguments) (any, error) {
	c, err := s.cellOf(args)
	if err != nil {
		return nil, err
	}
	return c.Name(), nil
}

func (s *server) cell(args arguments) (any, error) {
	c, err := s.cellOf(args)
	if err != nil {
		return nil, err
	}
	return cellFacts(c), nil
}

func (s *server) cellOf(args arguments) (*layout.Cell, error) {
	var id int
	var name string
	if err := args(&id, &name); err != nil {
		return nil, err
	}
	return s.files.cell(id, name)
}

func (s *server) cells(args arguments) (any, error) {
	var id int
	if err := args(&id); err != nil {
		return nil, err
	}
	l, err := s.files.layout(id)
	if err != nil {
		return nil, err
	}
	return cellNames(l.Cells()), nil
}

func (s *server) ownShapes(args arguments) (any, error) {
	var id int
	var cell, layer string
	if err := args(&id, &cell, &layer); err != nil {
		return nil, err
	}
	rows, err := s.files.ownShapes(id, cell, layer)
	if err != nil {
		return nil, fatal{err}
	}
	return rows, nil
}
