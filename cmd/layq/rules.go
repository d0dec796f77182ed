package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/internal/format/lyp"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// candidates are the decks that a check may use: the one that was asked for, or else all that are built in.
type candidates struct {
	decks   []*drc.Deck
	asked   bool
	builtin bool        // the deck that was asked for is a built-in one
	script  *scriptDeck // in place of decks
	// onCell is set in place of decks for a Starlark deck that asks questions of the layout.
	onCell func(top *layout.Cell) (*drc.Deck, error)
}

func (c *call) candidateDecks() (*candidates, error) {
	options := deck.Options{Expressions: c.StringSlice("expression"), Print: func(line string) { notef("deck: %s", line) }}
	var source []byte
	script, err := c.namedScript()
	switch {
	case script != nil || err != nil:
		return &candidates{asked: true, script: script}, err
	case c.IsSet("rd") && (c.IsSet("deck") || options.Expressions != nil):
		err = errNoScript
	case c.IsSet("deck") && c.String("deck") == "":
		err = errors.New("--deck is empty; name a file, or one of those that layq decks lists")
	case c.IsSet("deck"):
		source, err = deck.Read(c.String("deck"))
	case options.Expressions != nil:
	default:
		all := &candidates{}
		for _, builtin := range deck.Builtins() {
			d, err := deck.Load(c.ctx, builtin.Name, options)
			if err != nil {
				return nil, err
			}
			all.decks = append(all.decks, d)
		}
		return all, nil
	}
	if err != nil {
		return nil, err
	}
	return c.starlarkDeck(source, options)
}

// starlarkDeck runs the deck of --deck and -e, as far as it goes without the layout.
func (c *call) starlarkDeck(code []byte, options deck.Options) (*candidates, error) {
	name, printed := cmp.Or(c.String("deck"), "-e"), 0
	_, unknown := deck.Lookup(name)
	found, show := &candidates{asked: true, builtin: unknown == nil}, options.Print
	options.Print = func(line string) { printed++; show(line) }
	asked, err := deck.Parse(c.ctx, name, code, options)
	if errors.Is(err, deck.ErrNeedsTop) {
		found.onCell = func(top *layout.Cell) (*drc.Deck, error) {
			seen := printed // the deck begins anew, and prints those lines again
			again := deck.Options{Expressions: options.Expressions, Top: top, Cache: c.cache, Plain: c.Bool("plain")}
			again.Print = func(line string) {
				seen--
				if seen < 0 {
					show(line)
				}
			}
			return deck.Parse(c.ctx, name, code, again)
		}
		return found, nil
	}
	if err == nil {
		// A mistake in --rule is found now, before the layout is loaded.
		_, err = c.ruleChoice(asked, &source{})
	}
	found.decks = []*drc.Deck{asked}
	return found, err
}

// deckFiles returns the files that --deck reads.
func (c *call) deckFiles(decks *candidates) []string {
	switch {
	case decks.script != nil:
		return decks.script.Files()
	case c.IsSet("deck") && !decks.builtin:
		return []string{c.String("deck")}
	}
	return nil
}

// reads returns a test of whether any of the decks reads a layer.
func (c *candidates) reads() func(layout.Layer) bool {
	read := map[layout.Layer]bool{}
	for _, d := range c.decks {
		for _, layer := range d.Layers() {
			read[layer] = true
		}
	}
	return func(layer layout.Layer) bool { return read[layer] }
}

// layerNames returns the names that the decks give to layers.
func (c *candidates) layerNames() (names lyp.Properties) {
	for _, d := range c.decks {
		names = append(names, namedInDeck(d)...)
	}
	return names
}

// openForCheck opens a layout, with the layers that keep wants, and gives it its deck.
func (c *call) openForCheck(path string, decks *candidates, keep func(layout.Layer) bool) (s *source, err error) {
	if err := c.watchDeck(decks); err != nil {
		return nil, err
	}
	if decks.script == nil {
		c.deckNames = decks.layerNames()
		c.needsProperties = decks.onCell != nil || slices.ContainsFunc(decks.decks, (*drc.Deck).ReadsProperties)
		if decks.onCell != nil || slices.ContainsFunc(decks.decks, (*drc.Deck).ReadsAllLayers) {
			keep = nil
		}
		if keep == nil && c.cache != nil { // to read it again for the markers' instances would take much of a second check
			c.needsProperties = true
		}
		if !isFile(path) { // a pipe cannot be read again to name the markers' nets and instances
			c.needsProperties, keep = true, nil
		}
		s, err = c.open(path, layq.Layers(keep))
		if err != nil {
			return nil, err
		}
		if !decks.asked {
			decks.script, err = c.fittingProcess(s)
			if err != nil {
				return nil, err
			}
		}
	}
	if decks.script == nil && c.Bool("log") {
		notef("--log shows the output of a KLayout script, and the deck is not one")
	}
	switch {
	case decks.script != nil: // which may read anything
		c.deckNames, c.needsProperties = nil, true
		s, err = c.open(path, layq.Layers(nil))
		if err == nil {
			s.deck, err = decks.script.rulesOn(c, s)
		}
	case c.IsSet("rd"):
		err = errNoScript
	case decks.onCell != nil:
		s.deck, err = decks.onCell(s.top)
	default:
		s.deck, err = decks.pick(s)
	}
	return s, err
}

// pick returns the deck for a layout. A built-in one is refused for a layout
// of another process, where a layer in common could give a clean verdict by chance.
func (c *candidates) pick(s *source) (*drc.Deck, error) {
	layers, first := s.fileLayers(), c.decks[0]
	fitting, err := deck.Pick(layers)
	mostlyUnread := 2*len(slices.DeleteFunc(slices.Clone(layers), c.reads())) > len(layers)
	switch {
	case c.asked && c.builtin && fitting.Name != first.Name && mostlyUnread:
		err = fmt.Errorf("the layers are not those of the deck %s", first.Name)
	case c.asked:
		return first, nil
	case err == nil:
		notef("%s: using the built-in deck %s, which fits its layers", s.path, fitting.Name)
		return c.decks[slices.IndexFunc(c.decks, func(d *drc.Deck) bool { return d.Name == fitting.Name })], nil
	}
	return nil, s.blame(fmt.Errorf("%w, so nothing was checked; write your process's rules as a deck and give it with --deck "+
		"(layq decks %s prints one to start from)", err, first.Name))
}

// ownRules returns those of d's rules that the user wrote. A built-in deck or a foundry's script may well read layers that a
// chip does without.
func (c *call) ownRules(decks *candidates, d *drc.Deck) []drc.Rule {
	if decks.asked && !decks.builtin && decks.script == nil {
		return slices.Clone(d.Rules)
	}
	return slices.Clone(d.Rules[len(d.Rules)-len(c.StringSlice("expression")):])
}

// ruleChoice returns a test of whether a rule fits --rule and --group. If s has such layers,
// the rule must also read one of --layer, and none of --exclude-layer.
func (c *call) ruleChoice(d *drc.Deck, s *source) (func(drc.Rule) bool, error) {
	for _, id := range splitList(c.StringSlice("rule")...) {
		if i := slices.IndexFunc(d.Unchecked, func(u drc.Unchecked) bool { return u.ID == id }); i >= 0 {
			return nil, fmt.Errorf("the deck %s does not check the rule %q: %s", d.Name, id, d.Unchecked[i].Reason)
		}
	}
	byID, err := c.choiceBy("rule", d, func(r drc.Rule) string { return r.ID })
	if err != nil {
		return nil, err
	}
	byGroup, err := c.choiceBy("group", d, func(r drc.Rule) string { return r.Group })
	if err != nil {
		return nil, err
	}
	readsOneOf := func(r drc.Rule, layers []layout.Layer) bool {
		return layers != nil && slices.ContainsFunc((&drc.Deck{Rules: []drc.Rule{r}}).Layers(), func(layer layout.Layer) bool {
			return slices.Contains(layers, layer)
		})
	}
	chosen := func(r drc.Rule) bool {
		return byID(r) && byGroup(r) && (s.picked == nil || readsOneOf(r, s.picked)) && !readsOneOf(r, s.excluded)
	}
	if !slices.ContainsFunc(d.Rules, chosen) {
		given := slices.DeleteFunc([]string{"rule", "group", "layer", "exclude-layer"}, func(flag string) bool { return !c.IsSet(flag) })
		return nil, fmt.Errorf("no rule of the deck %s fits --%s; ask for less", d.Name, strings.Join(given, " as well as --"))
	}
	return chosen, nil
}

// choiceBy returns a test of whether a rule's name fits one of a flag's globs, each of which must fit some rule.
func (c *call) choiceBy(flag string, d *drc.Deck, nameOf func(drc.Rule) string) (func(drc.Rule) bool, error) {
	globs := splitList(c.StringSlice(flag)...)
	if globs == nil && c.IsSet(flag) {
		return nil, fmt.Errorf("--%s is empty; name a %[1]s, or leave it out to check all", flag)
	}
	var names []string
	for _, r := range d.Rules {
		if name := nameOf(r); name != "" {
			names = append(names, name)
		}
	}
	for _, pattern := range globs {
		if !slices.ContainsFunc(names, func(name string) bool { return text.Match(pattern, name) }) {
			return nil, fmt.Errorf("the deck %s has no %s %q%s", d.Name, flag, pattern, text.Hint(pattern, names))
		}
	}
	return func(r drc.Rule) bool {
		return globs == nil || slices.ContainsFunc(globs, func(pattern string) bool { return text.Match(pattern, nameOf(r)) })
	}, nil
}
