package deck

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"strings"
	"unicode"

	"go.starlark.net/starlark"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
)

// A session is one run of a deck: the names that it sees and the rules that it has made.
type session struct {
	thread   *starlark.Thread
	names    starlark.StringDict
	deck     drc.Deck
	declared map[string]string // by rule id: the place where it was
	netter   op.Netter         // the connections made so far
	top      *layout.Cell      // that questions are about, or nil
	cache    *drc.Cache        // for their answers, or nil
	plain    bool              // they are found with no shortcut
	answers  *op.Session       // nil until the first question
}

func newSession(ctx context.Context, name string, options Options) *session {
	s := &session{
		thread:   &starlark.Thread{Print: func(*starlark.Thread, string) {}},
		deck:     drc.Deck{Name: name, LayerNames: map[layout.Layer]string{}},
		declared: map[string]string{},
		top:      options.Top,
		cache:    options.Cache,
		plain:    options.Plain,
	}
	if options.Print != nil {
		s.thread.Print = func(_ *starlark.Thread, line string) { options.Print(line) }
	}
	s.thread.SetMaxExecutionSteps(maxSteps)
	s.thread.SetLocal("session", s)
	s.thread.SetLocal("context", ctx)
	s.names = maps.Clone(termStarts)
	for name, body := range map[string]func(*call) starlark.Value{
		"layer": s.input(shape.Polygons), "labels": s.input(shape.Labels), "rule": s.rule, "unchecked": s.unchecked,
		"connect": s.connect, "connect_global": s.connectGlobal, "clear_connections": s.clearConnections,
	} {
		s.names[name] = function{name, body}
	}
	for name, o := range operations[0] {
		s.names[name] = function{name, func(c *call) starlark.Value { return c.apply(o, nil) }}
	}
	for _, m := range metrics {
		s.names[m.name] = m
	}
	maps.Copy(s.names, guards)
	return s
}

func (s *session) close() {
	if s.answers != nil {
		s.answers.Close()
	}
}

// input returns the function that reads a layer's polygons, or its labels.
func (s *session) input(kind shape.Kind) func(*call) starlark.Value {
	return func(c *call) starlark.Value {
		slots := []front.Slot{{Name: "layer", Positional: true}, {Name: "datatype", Positional: true}, {Name: "name", Positional: true}}
		given := c.bindSlots(append(slots, front.Slots(front.InputParams)...))
		c.require("layer", "datatype")
		layer := layout.Layer{Number: c.whole("layer"), Datatype: c.whole("datatype")}
		if name := c.text("name"); name != "" && s.deck.LayerNames[layer] == "" {
			s.deck.LayerNames[layer] = name
		}
		for _, slot := range slots {
			delete(given, slot.Name)
		}
		e, err := front.Extend(op.Input(op.Source{}, kind, model.Layer(layer)), given)
		c.err = cmp.Or(c.err, err)
		if err == nil {
			e.Place = s.line()
		}
		return shapes{e}
	}
}

func (s *session) connect(c *call) starlark.Value {
	c.bind(2, "a", "b")
	if a, b := c.layer("a"), c.layer("b"); c.err == nil {
		s.netter, c.err = s.netter.Connect(a, b)
	}
	return starlark.None
}

func (s *session) connectGlobal(c *call) starlark.Value {
	c.bind(2, "layer", "name")
	if layer, name := c.layer("layer"), c.text("name"); c.err == nil {
		s.netter, c.err = s.netter.ConnectGlobal(layer, name)
	}
	return starlark.None
}

func (s *session) clearConnections(c *call) starlark.Value {
	c.bind(0)
	s.netter = op.Netter{}
	return starlark.None
}

func (s *session) rule(c *call) starlark.Value {
	var results starlark.Tuple
	if len(c.args) > 2 {
		c.args, results = c.args[:2], c.args[2:]
	}
	c.bind(2, "id", "description", "group")
	rule := drc.Rule{ID: c.text("id"), Description: c.text("description"), Group: c.text("group")}
	if c.err == nil {
		at := s.thread.CallFrame(s.thread.CallStackDepth() - 1).Pos
		rule.Source = fmt.Sprintf("%s:%d", at.Filename(), at.Line)
		c.err = s.addRule(rule, results, s.place())
	}
	return starlark.None
}

func (s *session) unchecked(c *call) starlark.Value {
	c.bind(2, "id", "reason")
	rule := drc.Unchecked{ID: c.text("id"), Reason: c.text("reason")}
	if c.err == nil {
		c.err = s.declare(rule.ID, s.place())
	}
	s.deck.Unchecked = append(s.deck.Unchecked, rule)
	return starlark.None
}

func (s *session) addRule(rule drc.Rule, results starlark.Tuple, place string) error {
	if len(results) == 0 {
		return fmt.Errorf("%q has no result; give one after the description, such as m1.space(0.14)", rule.ID)
	}
	for _, value := range results {
		result, ok := value.(shapes)
		if !ok {
			return fmt.Errorf("a result must be polygons, edges, edge pairs or labels, not %s", describe(value))
		}
		rule.Results = append(rule.Results, result.result())
	}
	if err := s.declare(rule.ID, place); err != nil {
		return err
	}
	s.deck.Rules = append(s.deck.Rules, rule)
	return nil
}

func (s *session) declare(id, place string) error {
	if strings.TrimSpace(id) == "" || strings.ContainsFunc(id, unicode.IsControl) {
		return errors.New("an id must be one line of text, such as \"m1.2\"")
	}
	if earlier, taken := s.declared[id]; taken {
		return fmt.Errorf("the id %q is already used at %s; choose another, or give one rule both results", id, earlier)
	}
	s.declared[id] = place
	return nil
}

// place names the top-level line that is running.
func (s *session) place() string {
	return fmt.Sprintf("line %d", s.thread.CallFrame(s.thread.CallStackDepth()-1).Pos.Line)
}

// line is like place, with the name of the file.
func (s *session) line() string {
	if s.thread.CallStackDepth() == 0 {
		return ""
	}
	at := s.thread.CallFrame(s.thread.CallStackDepth() - 1).Pos
	return fmt.Sprintf("%s:%d", filepath.Base(at.Filename()), at.Line)
}

func (c *call) layer(name string) *op.Expr {
	value, isLayer := c.values[name].(shapes)
	if !isLayer {
		c.want(name, "a layer")
	}
	return value.Expr
}

// whole returns a layer number or datatype.
func (c *call) whole(name string) uint32 {
	var n uint32
	if value, ok := c.values[name].(starlark.Int); !ok || starlark.AsInt(value, &n) != nil {
		c.want(name, fmt.Sprintf("a whole number from 0 to %d", uint32(math.MaxUint32)))
	}
	return n
}
