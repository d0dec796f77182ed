package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/internal/format/lyp"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// A layerChoice is what --layer asks for. Nil asks for all.
type layerChoice []layerTerm

type layerTerm struct {
	text    string
	entries lyp.Properties // empty for a name that only the layout can explain
}

func parseLayerChoice(lists []string, properties lyp.Properties) (choice layerChoice, err error) {
	for _, text := range splitList(lists...) {
		term := layerTerm{text: text}
		if entry, ok := parseLayerNumbers(text); ok {
			term.entries = lyp.Properties{entry}
		} else {
			term.entries = entriesNamed(text, properties)
		}
		choice = append(choice, term)
	}
	if len(lists) > 0 && choice == nil {
		return nil, errors.New("--layer is empty; give one such as 68/20")
	}
	return choice, nil
}

// parseLayerNumbers reads 68/20, 68, 68/* or */20.
func parseLayerNumbers(text string) (e lyp.Entry, ok bool) {
	numbers := [2]int64{lyp.Any, lyp.Any}
	for i, part := range strings.SplitN(text, "/", 2) {
		if part != "*" {
			n, err := strconv.ParseUint(part, 10, 32)
			if err != nil {
				return e, false
			}
			numbers[i] = int64(n)
		}
	}
	return lyp.Entry{Number: numbers[0], Datatype: numbers[1]}, true
}

// entriesNamed takes the first reading of name that finds anything. So "met1" is "met1.drawing", and "met1.*" is all its purposes.
func entriesNamed(name string, all lyp.Properties) lyp.Properties {
	for _, matches := range []func(string) bool{
		func(known string) bool { return known == name },
		func(known string) bool { return strings.EqualFold(known, name) },
		func(known string) bool { return strings.EqualFold(known, name+".drawing") },
		func(known string) bool { return known != "" && text.Match(name, known) },
	} {
		if found := slices.DeleteFunc(slices.Clone(all), func(e lyp.Entry) bool { return !matches(e.Name) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

func (t layerTerm) has(layer layout.Layer) bool {
	return t.entries.Find(layer.Number, layer.Datatype) >= 0
}

// filter returns the layers to read, or nil if all must be.
func (c layerChoice) filter() func(layout.Layer) bool {
	if c == nil || slices.ContainsFunc(c, func(t layerTerm) bool { return t.entries == nil }) {
		return nil
	}
	return func(layer layout.Layer) bool {
		return slices.ContainsFunc(c, func(t layerTerm) bool { return t.has(layer) })
	}
}

// resolve returns the chosen layers, sorted. An unknown name is an error, and a layer with nothing on it a warning.
func (c layerChoice) resolve(s *source) (layers []layout.Layer, err error) {
	for _, term := range c {
		if term.entries == nil {
			if term.entries = entriesNamed(term.text, s.namedInFile()); term.entries == nil {
				return nil, s.unknownLayer(term.text)
			}
		}
		found := slices.DeleteFunc(s.fileLayers(), func(layer layout.Layer) bool { return !term.has(layer) })
		if len(found) == 0 {
			// An absent layer keeps the list from being empty, which would mean all.
			absent := layout.Layer{Number: uint32(term.entries[0].Number), Datatype: uint32(term.entries[0].Datatype)}
			s.warnAbsent(term.text, absent)
			found = append(found, absent)
		}
		layers = append(layers, found...)
	}
	slices.SortFunc(layers, layout.Layer.Compare)
	return slices.Compact(layers), nil
}

// fileLayers returns the layers that the file uses, read or not.
func (s *source) fileLayers() []layout.Layer {
	layers := s.layout.Layers()
	for _, layer := range model.Unwrap(s.layout).FileLayers {
		layers = append(layers, layout.Layer(layer))
	}
	slices.SortFunc(layers, layout.Layer.Compare)
	return slices.Compact(layers)
}

func (s *source) namedInFile() (entries lyp.Properties) {
	names := model.Unwrap(s.layout).LayerNames
	for _, layer := range slices.SortedFunc(maps.Keys(names), model.Layer.Compare) {
		for _, name := range names[layer] {
			entries = append(entries, lyp.Entry{Number: int64(layer.Number), Datatype: int64(layer.Datatype), Name: name})
		}
	}
	return append(entries, s.deckNames...)
}

func (s *source) unknownLayer(name string) error {
	var names []string
	for _, e := range slices.Concat(s.properties, s.namedInFile()) {
		if e.Name != "" {
			names = append(names, strings.TrimSuffix(e.Name, ".drawing"))
		}
	}
	if names == nil {
		return fmt.Errorf("no layer is named %q; give numbers, as 68/20, or names with --lyp FILE", name)
	}
	return fmt.Errorf("no layer is named %q%s", name, text.Hint(name, names))
}

// warnAbsent tells of a layer, as it was given, that the file does not use.
func (s *source) warnAbsent(given string, absent layout.Layer) {
	var layers []string
	for _, layer := range s.fileLayers() {
		layers = append(layers, layer.String())
	}
	notef("%s: warning: nothing is on layer %s%s", s.path, given, text.Hint(strings.ReplaceAll(absent.String(), "4294967295", ""), layers))
}

// layerName returns a layer's name from --lyp or the file, or "".
func (s *source) layerName(layer layout.Layer) string {
	if i := s.properties.Find(layer.Number, layer.Datatype); i >= 0 && s.properties[i].Name != "" {
		return s.properties[i].Name
	}
	return s.layout.LayerName(layer)
}

// summaries returns those of a cell's layers that were chosen.
func (s *source) summaries(cell *layout.Cell) []layout.Summary {
	return slices.DeleteFunc(cell.Summaries(), func(summary layout.Summary) bool {
		return s.layers != nil && !slices.Contains(s.layers, summary.Layer)
	})
}
