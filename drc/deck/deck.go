// Package deck reads design-rule decks written in Starlark, and holds the
// built-in ones.
//
// Running a deck describes its checks, and [drc.Run] applies them. A deck cannot
// reach files or the network, and one that runs too long is stopped.
// The language is described in docs/drc.md and docs/operations.md.
package deck

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// maxSource is the size of the largest deck, in bytes.
const maxSource = 16 << 20

// Options add to a deck. The zero Options read it as it is.
type Options struct {
	// Expressions each become a rule, named e1, e2 and so on, after the deck's
	// own. They can use the names that the deck defines.
	Expressions []string
	// Print gets what the deck prints. Nil discards it.
	Print func(line string)
	// Top is the cell that the deck's questions are about. A deck that asks any is
	// for that cell alone, since it may choose its rules by the answers.
	Top *layout.Cell
	// Cache, if not nil, keeps the answers to those questions for later runs.
	Cache *drc.Cache
	// Plain answers them as [drc.Options.Plain] does, and takes nothing from the cache.
	Plain bool
}

// Load is [Read] and then [Parse].
func Load(ctx context.Context, name string, options Options) (*drc.Deck, error) {
	source, err := Read(name)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, name, source, options)
}

// Read returns the source of the built-in deck of that name, or else of the file.
func Read(name string) ([]byte, error) {
	builtin, unknown := Lookup(name)
	if unknown == nil {
		return []byte(builtin.Source), nil
	}
	source, err := text.ReadFile(name, maxSource)
	if errors.Is(err, fs.ErrNotExist) && filepath.Base(name) == name && filepath.Ext(name) == "" {
		return nil, fmt.Errorf("there is no file %s, and %w", name, unknown)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the deck: %w", err)
	}
	return source, nil
}

// Parse runs a deck's source, which may be UTF-8, or UTF-16 with a byte-order mark, with any line ends.
// An error begins with path and the line. A deck with no rules is an error.
func Parse(ctx context.Context, path string, source []byte, options Options) (*drc.Deck, error) {
	text := text.Decode(source)
	if bytes.ContainsAny(text, "\x00\x01\x02\x03\x04\x05\x06") {
		return nil, fmt.Errorf("%s: this is not text; a deck is a Starlark file in UTF-8", path)
	}
	s := newSession(ctx, filepath.Base(path), options)
	defer s.close()
	stop := context.AfterFunc(ctx, func() { s.thread.Cancel("interrupted") })
	defer stop()

	err := s.run(path, text)
	for i := 0; err == nil && i < len(options.Expressions); i++ {
		err = s.addExpression(i+1, options.Expressions[i])
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	case len(s.deck.Rules) == 0:
		return nil, errkind.Newf(drc.ErrNoRules,
			`%s has no rules; add one, such as rule("m1.2", "m1 too close", layer(68, 20).space(0.14))`, path)
	}
	return &s.deck, nil
}

// dialect allows what people expect of a script. Without recursion, only loops can run long.
var dialect = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}

// run executes a file, and keeps the names that it defines.
func (s *session) run(path string, text []byte) error {
	file, err := dialect.Parse(path, text, 0)
	if err != nil {
		return s.explain(err, nil)
	}
	if err := guard(file); err != nil {
		return s.explain(err, file)
	}
	program, err := starlark.FileProgram(file, s.names.Has)
	if err != nil {
		return s.explain(err, file)
	}
	globals, err := program.Init(s.thread, s.names)
	if err != nil {
		return s.explain(err, file)
	}
	maps.Copy(s.names, globals)
	return nil
}

// addExpression makes the nth expression a rule.
func (s *session) addExpression(n int, text string) error {
	text = strings.TrimSpace(text)
	place := fmt.Sprintf("expression %d", n)
	tree, err := dialect.ParseExpr(place, text, 0)
	if err == nil {
		err = guard(tree)
	}
	if err != nil {
		return s.explain(err, nil)
	}
	value, err := starlark.EvalExprOptions(dialect, s.thread, tree, s.names)
	if err != nil {
		return s.explain(err, tree)
	}
	rule := drc.Rule{ID: fmt.Sprintf("e%d", n), Description: text}
	if err := s.addRule(rule, starlark.Tuple{value}, place); err != nil {
		return fmt.Errorf("%s: %w", place, err)
	}
	return nil
}
