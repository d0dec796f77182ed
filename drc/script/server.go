package script

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime/metrics"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/formula"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/atomicfile"
	"github.com/layq/layq/internal/format/output"
)

// A server answers the requests of one script.
type server struct {
	*workspace
	ctx     context.Context
	program *program
	reading

	options Options
	ruby    *ruby

	mu       sync.Mutex // requests are served one at a time, whichever process makes them
	request  request    // that is being served
	served   int64
	mainPath string // of the first source that the script named
	asked    bool   // it has asked something of a layer
	ending   *ending
	failure  error

	forks
	saves
}

// A client is the script's first process, or one that it has forked.
type client struct {
	channel
	forked bool
	ended  bool // it has said that it is done
}

// A request is a line of JSON from Ruby.
type request struct {
	from   *client
	name   string
	args   []json.RawMessage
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
	r, err := startRuby(s.ctx, o.Stdout, o.Stderr)
	if err != nil {
		return 0, err
	}
	defer r.closePipes()
	defer context.AfterFunc(s.ctx, r.abort)()
	s.nodes, s.netters, s.flagged = map[int]node{}, map[int]op.Netter{}, map[reference]*op.Expr{}
	s.probed = map[conductor]*probed{}
	s.options, s.ruby = o, r
	j := job{Path: s.program.path, Text: string(s.program.text), Variables: readable(variables)}
	j.Version, j.Table = VersionLine(), tableOfOperations()
	j.Deck, j.Bare, j.Fills = s.checked != nil, s.program.isBare(), s.fills
	if o.Layout != "" {
		j.Layout = &o.Layout
	}
	first := &client{channel: r.channel}
	if r.begin(j) == nil { // a pipe that breaks means that Ruby has ended, and its status says why
		s.serve(first)
	}
	if !first.ended {
		r.abort()
	}
	status, err = r.wait()
	s.children.Wait()
	switch {
	case s.ctx.Err() != nil || s.failure != nil:
		return 0, cmp.Or(s.ctx.Err(), s.failure)
	case err != nil:
		return 0, fmt.Errorf("%s: Ruby ended before the script did (%w)", s.program.path, err)
	case s.ending == nil:
		return 0, fmt.Errorf("%s: Ruby ended before the script did (exit status %d)", s.program.path, status)
	}
	if j.Deck {
		s.ending.Reports = joinReports(s.ending.Reports, s.otherReports)
	}
	return status, s.failedChild
}

// readable returns the variables whose names Ruby can spell. Flows set others too, which KLayout takes and no script can read.
func readable(variables map[string]string) map[string]string {
	kept := map[string]string{}
	for name, value := range variables {
		if variableName.MatchString(name) {
			kept[name] = value
		}
	}
	return kept
}

// serve answers a process until it is gone, or the script has ended.
func (s *server) serve(p *client) {
	handlers := s.handlers()
	for p.forked || !p.ended {
		line, err := p.requests.ReadBytes('\n')
		if err != nil {
			return
		}
		reply := s.answer(p, line, handlers)
		if reply != nil && p.send(reply) != nil {
			return
		}
	}
}

// answer serves a request. The reply is its result; or an error's text, and why the run must end, unless the
// script may rescue that error. The error of a queued request ends the run, as the script has gone past the call.
func (s *server) answer(p *client, line []byte, handlers map[string]any) (reply []any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer func() {
		if fault := recover(); fault != nil {
			s.fail(fmt.Errorf("internal error, please report it with the command and the files: %v", fault))
		}
	}()
	if s.failure != nil {
		return nil
	}
	s.served++
	if s.options.Progress != nil && s.checked != nil { // in KLayout's place, the script's log shows the progress
		s.options.Progress(s.served, 0)
	}
	s.request = request{from: p}
	q := &s.request
	if err := json.Unmarshal(line, &[]any{&q.name, &q.args, &q.number, &q.lines, &q.queued}); err != nil {
		s.fail(err)
		return nil
	}
	if p.ended {
		s.fail(unsupported("a forked process that goes on after exec or exit"))
		return nil
	}
	if slices.Contains([]string{"cell", "own_shapes", "edit", "write"}, q.name) {
		op.AskAnything(s.ctx)
	}
	result, err := s.call(handlers[q.name], q.args)
	err = classified(err)
	switch {
	case err != nil && q.queued:
		s.fail(err)
	case errors.Is(err, errors.ErrUnsupported):
		return []any{nil, err.Error(), "unsupported"}
	case errors.As(err, new(fatal)):
		return []any{nil, err.Error(), "failed"}
	case err != nil:
		return []any{nil, err.Error()}
	case !q.queued:
		return []any{result}
	}
	return nil
}

// fail ends the run with an error, at the lines of the request.
func (s *server) fail(err error) {
	defer s.ruby.abort()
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

// A fatal error ends the run, and would end KLayout's too. A script that rescued it would pass over a rule.
type fatal struct{ error }

func (f fatal) Unwrap() error { return f.error }

// An ownFault is one that KLayout raises at the same call, so the script may rescue it.
type ownFault struct{ error }

func (f ownFault) Unwrap() error { return f.error }

// classified makes "not supported" of every refusal that is not known to be KLayout's too.
func classified(err error) error {
	known := errors.As(err, new(fatal)) || errors.As(err, new(ownFault)) || errors.As(err, new(formula.SyntaxError)) ||
		errors.As(err, new(op.MisuseError)) || errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission)
	if err == nil || known || errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return unsupported("this call: " + err.Error())
}

// handlers returns all that Ruby can ask. The arguments of a request are those of its function.
func (s *server) handlers() map[string]any {
	return map[string]any{
		"finish": s.finish, "stop": stop, "place": s.place, "claim": s.claimFile, "memory": memory, "unit": s.fixUnit,
		"fork": s.fork, "leave": s.leave, "save": s.save, "load": s.load, "markers": s.markers, "marker_count": s.markerCount,
		"line": s.line, "wants_files": s.wantsFiles, "reads": s.reads, "wants_variables": s.wantsVariables, "takes": s.takes,
		"outline": outlineOf, "crossing": crossing,
		"open": s.open, "source": s.source, "top": s.files.topName, "cells": s.files.cellNames, "cell": s.files.cellFacts,
		"own_shapes": s.files.ownShapes, "edit": s.edit, "write": s.writeLayout,
		"input": s.input, "extent": s.extent, "insert": s.insert, "apply": s.apply, "connect": s.connect,
		"probe": s.probe, "pick": s.pick, "ask": s.ask, "shapes": s.shapes,
		"next_step": nextStep, "narrow": s.narrow,
	}
}

// call calls a function that returns a result, an error, or both.
func (w *workspace) call(handler any, encoded []json.RawMessage) (result any, err error) {
	f := reflect.ValueOf(handler)
	if handler == nil || f.Type().NumIn() != len(encoded) {
		return nil, errors.New("there is no such request")
	}
	args := make([]reflect.Value, len(encoded))
	for i, data := range encoded {
		args[i] = reflect.New(f.Type().In(i)).Elem()
		if err := w.decode(data, args[i].Addr().Interface()); err != nil {
			return nil, err
		}
	}
	results := f.Call(args)
	err, _ = results[len(results)-1].Interface().(error)
	return results[0].Interface(), err
}

func (s *server) finish(e *ending) error {
	s.ending, s.request.from.ended = e, true
	return nil
}

// stop is always queued, so its error ends the run.
func stop(why, message string) error {
	if why == "unsupported" {
		return unsupportedError(message)
	}
	return fatal{errors.New(message)}
}

func (s *server) place(line int) string { return s.program.placeOf(line).file }

func (s *server) line(line int) int { return s.program.placeOf(line).line }

// profiledLine returns the outermost line of the request, if a profile is wanted.
func (s *server) profiledLine() string {
	lines := s.request.lines
	if !s.options.Profile || len(lines) == 0 {
		return ""
	}
	at := s.program.placeOf(lines[len(lines)-1])
	at.file = filepath.Base(at.file)
	return at.String()
}

func (s *server) claimFile(path string, isLayout bool) error {
	if s.checked != nil { // a deck writes no file
		return nil
	}
	if isLayout && (output.Check(path) != nil || otherFormat.MatchString(path)) {
		return unsupported("the format of the target " + path)
	}
	if atomicfile.Check(path) == nil && atomicfile.Check(path, s.inputs()...) != nil {
		return unsupported("writing over " + path + ", which is an input of this run")
	}
	return computed(atomicfile.Check(path))
}

// otherFormat matches the names for which KLayout writes a format that is not a mask's.
var otherFormat = regexp.MustCompile(`(?i)\.(cif|dxf|txt|mag|lef|def|lstr)(\.gz)?$`)

// inputs returns the files that must not be written.
func (s *server) inputs() []string {
	return append(s.files.paths(), s.program.files...)
}

func memory() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func (s *server) open(path string) (*layoutFacts, error) {
	return s.files.facts(s.files.open(s.ctx, path))
}

// source opens a layout and picks its cell. In a deck, the cell to check takes the place of the script's first source.
func (s *server) source(path, name string, main bool) ([]any, error) {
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
