package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/internal/format/lyp"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// This file turns names into layers and back. A name may come from --lyp, from
// the file, from the deck in use, or from the process that the file's layers point to.

// layersNamed asks each source of names in turn. It returns nil if none knows the name.
func (s *source) layersNamed(name string, properties lyp.Properties) lyp.Properties {
	for _, known := range []lyp.Properties{properties, s.namedInFile(), s.deckNames, namedInProcess(s.process)} {
		if found := entriesNamed(name, known); found != nil {
			return found
		}
	}
	return nil
}

// namedInBuiltinDeck returns the names of the built-in deck that fits the file, which has more layers than pictures show.
func (c *call) namedInBuiltinDeck(s *source) lyp.Properties {
	builtin, err := deck.Pick(s.fileLayers())
	if err != nil {
		return nil
	}
	d, err := deck.Load(c.ctx, builtin.Name, deck.Options{})
	if err != nil {
		return nil
	}
	return namedInDeck(d)
}

func namedInDeck(d *drc.Deck) (entries lyp.Properties) {
	for _, layer := range slices.SortedFunc(maps.Keys(d.LayerNames), layout.Layer.Compare) {
		entries = append(entries, namedEntry(model.Layer(layer), d.LayerNames[layer]))
	}
	return entries
}

func (s *source) namedInFile() (entries lyp.Properties) {
	names := model.Unwrap(s.layout).LayerNames
	for _, layer := range slices.SortedFunc(maps.Keys(names), model.Layer.Compare) {
		for _, name := range names[layer] {
			entries = append(entries, namedEntry(layer, name))
		}
	}
	return entries
}

// namedInProcess returns nil for a nil process.
func namedInProcess(p *process.Process) (entries lyp.Properties) {
	if p != nil {
		for _, layer := range p.Layers() {
			entries = append(entries, namedEntry(layer.Layer, layer.Name))
		}
	}
	return entries
}

func namedEntry(layer model.Layer, name string) lyp.Entry {
	return lyp.Entry{Number: int64(layer.Number), Datatype: int64(layer.Datatype), Name: name}
}

// entriesNamed takes the first reading of name that finds anything. So "met1" is "met1.drawing", and "met1.*" is all its purposes.
func entriesNamed(name string, all lyp.Properties) lyp.Properties {
	plain := plainName(name)
	for _, matches := range []func(string) bool{
		func(known string) bool { return known == name },
		func(known string) bool { return strings.EqualFold(known, name) },
		func(known string) bool { return plainName(known) == plain },
		func(known string) bool {
			return text.Match(name, known) || text.Match(name, known+".drawing") && strings.HasSuffix(name, ".*")
		},
	} {
		if found := slices.DeleteFunc(slices.Clone(all), func(e lyp.Entry) bool { return e.Name == "" || !matches(e.Name) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

var (
	metalName = regexp.MustCompile(`^met(?:al)?(\d)`)
	firstName = regexp.MustCompile(`^(li|licon|via)1\b`)
)

// plainName gives the usual spellings of a layer one form: "Metal1.drawing" and "met1" are "m1", and "li1" is "li".
func plainName(name string) string {
	name = strings.TrimSuffix(strings.ToLower(name), ".drawing")
	return firstName.ReplaceAllString(metalName.ReplaceAllString(name, "m$1"), "$1")
}

func (s *source) unknownLayer(name string) error {
	var names []string
	for _, e := range slices.Concat(s.properties, s.namedInFile(), s.deckNames, namedInProcess(s.process)) {
		if e.Name != "" {
			names = append(names, strings.TrimSuffix(e.Name, ".drawing"))
		}
	}
	if names == nil {
		return fmt.Errorf("no layer is named %q; give numbers, as 68/20, or names with --lyp FILE", name)
	}
	return fmt.Errorf("no layer is named %q%s", name, text.Hint(name, names))
}

// layerName returns a layer's name from --lyp or the file, or "".
func (s *source) layerName(layer layout.Layer) string {
	if i := s.properties.Find(layer.Number, layer.Datatype); i >= 0 && s.properties[i].Name != "" {
		return s.properties[i].Name
	}
	return s.layout.LayerName(layer)
}

// shownName is layerName for text output. It falls back on the process's name for the layer.
// The process is only guessed, so formats for programs do without that.
func (s *source) shownName(layer layout.Layer) string {
	name := s.layerName(layer)
	if name == "" && s.process != nil {
		known, _ := s.process.Find(model.Layer(layer))
		name = known.Name
	}
	return name
}
