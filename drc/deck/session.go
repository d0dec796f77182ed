package deck

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"strings"
	"unicode"

	"go.starlark.net/starlark"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/layout"
)

// A session is one run of a deck: the names that it sees and the rules that it has made.
type session struct {
	thread   *starlark.Thread
	names    starlark.StringDict
	deck     drc.Deck
	declared map[string]string // by rule id: the place where it was
}

func newSession(name string, output func(string)) *session {
	s := &session{
		thread:   &starlark.Thread{Print: func(*starlark.Thread, string) {}},
		deck:     drc.Deck{Name: name, LayerNames: map[layout.Layer]string{}},
		declared: map[string]string{},
	}
	if output != nil {
		s.thread.Print = func(_ *starlark.Thread, line string) { output(line) }
	}
	s.thread.SetMaxExecutionSteps(maxSteps)
	s.names = starlark.StringDict{
		"layer":     function{"layer", s.layer},
		"rule":      function{"rule", s.rule},
		"unchecked": function{"unchecked", s.unchecked},
	}
	for _, m := range metrics {
		s.names[m.name] = m
	}
	maps.Copy(s.names, guards)
	return s
}

func (s *session) layer(c *call) starlark.Value {
	c.bind(2, "layer", "datatype", "name", "without_cells")
	layer := layout.Layer{Number: c.whole("layer"), Datatype: c.whole("datatype")}
	if name := c.text("name"); name != "" && s.deck.LayerNames[layer] == "" {
		s.deck.LayerNames[layer] = name
	}
	return shapes{drc.Layer(layer.Number, layer.Datatype, c.globs("without_cells")...)}
}

func (s *session) rule(c *call) starlark.Value {
	var results starlark.Tuple
	if len(c.args) > 2 {
		c.args, results = c.args[:2], c.args[2:]
	}
	c.bind(2, "id", "description", "group")
	rule := drc.Rule{ID: c.text("id"), Description: c.text("description"), Group: c.text("group")}
	if c.err == nil {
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
			return fmt.Errorf("a result must be polygons, edges or edge pairs, not %s", describe(value))
		}
		rule.Results = append(rule.Results, result.Result)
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

// whole returns a layer number or datatype.
func (c *call) whole(name string) uint32 {
	var n uint32
	if value, ok := c.values[name].(starlark.Int); !ok || starlark.AsInt(value, &n) != nil {
		c.want(name, fmt.Sprintf("a whole number from 0 to %d", uint32(math.MaxUint32)))
	}
	return n
}

// globs returns a list of cell names with wildcards.
func (c *call) globs(name string) []string {
	if !c.has(name) {
		return nil
	}
	list, ok := c.values[name].(starlark.Iterable)
	var globs []string
	if ok {
		for value := range starlark.Elements(list) {
			glob, _ := starlark.AsString(value)
			if ok = glob != "" && !strings.Contains(glob, "\n"); !ok {
				break
			}
			globs = append(globs, glob)
		}
	}
	if !ok {
		c.want(name, `a list of cell names, such as ["sram_*"]`)
	}
	return globs
}
