package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/internal/format/lyp"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// A layerChoice is what --layer and --exclude-layer ask for, as it was typed.
type layerChoice struct{ wanted, excluded []string }

func (c *call) layerChoice() (choice layerChoice, err error) {
	list := func(flag string) []string {
		terms := splitList(c.StringSlice(flag)...)
		if terms == nil && c.IsSet(flag) {
			err = fmt.Errorf("--%s is empty; give one such as 68/20", flag)
		}
		return terms
	}
	choice = layerChoice{list("layer"), list("exclude-layer")}
	return choice, err
}

// parseLayerNumbers reads 68/20, 68, 68/* or */20. It returns nil for anything else.
func parseLayerNumbers(term string) lyp.Properties {
	numbers := [2]int64{lyp.Any, lyp.Any}
	for i, part := range strings.SplitN(term, "/", 2) {
		if part != "*" {
			n, err := strconv.ParseUint(part, 10, 32)
			if err != nil {
				return nil
			}
			numbers[i] = int64(n)
		}
	}
	return lyp.Properties{{Number: numbers[0], Datatype: numbers[1]}}
}

func holds(entries lyp.Properties, layer layout.Layer) bool {
	return entries.Find(layer.Number, layer.Datatype) >= 0
}

// filter returns the layers to read, before the file has said what its names
// mean; nil is all. With guess set, it takes a name for what any known process means by it.
func (c layerChoice) filter(properties lyp.Properties, guess bool) func(layout.Layer) bool {
	var wanted, excluded lyp.Properties
	for _, term := range c.excluded {
		excluded = append(excluded, parseLayerNumbers(term)...)
	}
	for _, term := range c.wanted {
		entries := parseLayerNumbers(term)
		if entries == nil {
			entries = entriesNamed(term, properties)
		}
		if entries == nil && guess {
			for _, p := range process.All {
				entries = append(entries, entriesNamed(term, namedInProcess(p))...)
			}
		}
		if entries == nil || slices.ContainsFunc(entries, func(e lyp.Entry) bool { return e.Number == lyp.ByName }) {
			wanted = nil
			break
		}
		wanted = append(wanted, entries...)
	}
	if wanted == nil && excluded == nil {
		return nil
	}
	return func(layer layout.Layer) bool {
		return (wanted == nil || holds(wanted, layer)) && !holds(excluded, layer)
	}
}

// noLayer keeps a list of chosen layers from being empty, which would mean all.
var noLayer = layout.Layer{Number: math.MaxUint32, Datatype: math.MaxUint32}

// chooseLayers sets s.picked, s.excluded and s.layers.
func (c *call) chooseLayers(s *source, choice layerChoice) (err error) {
	s.picked, err = c.resolveLayers(s, choice.wanted)
	if err != nil {
		return err
	}
	s.excluded, err = c.resolveLayers(s, choice.excluded)
	if err != nil {
		return err
	}
	s.layers = s.picked
	if s.excluded != nil {
		if s.picked == nil {
			s.layers = s.fileLayers()
		}
		s.layers = slices.DeleteFunc(slices.Clone(s.layers), func(layer layout.Layer) bool { return slices.Contains(s.excluded, layer) })
		if len(s.layers) == 0 {
			s.layers = []layout.Layer{noLayer}
		}
	}
	return nil
}

// resolveLayers returns the layers that the terms name, sorted. An unknown name
// is an error. A layer with nothing on it gets a warning, and stays in the list.
func (c *call) resolveLayers(s *source, terms []string) (layers []layout.Layer, err error) {
	for _, term := range terms {
		entries := parseLayerNumbers(term)
		if entries == nil {
			entries = s.layersNamed(term, s.properties)
		}
		if entries == nil {
			entries = entriesNamed(term, c.namedInBuiltinDeck(s))
		}
		if entries == nil {
			return nil, s.unknownLayer(term)
		}
		found := slices.DeleteFunc(s.fileLayers(), func(layer layout.Layer) bool { return !holds(entries, layer) })
		if len(found) == 0 {
			absent := layout.Layer{Number: uint32(entries[0].Number), Datatype: uint32(entries[0].Datatype)}
			s.warnf("nothing is on layer %s%s", term, s.layerHint(absent))
			found = append(found, absent)
		}
		layers = append(layers, found...)
	}
	slices.SortFunc(layers, layout.Layer.Compare)
	return slices.Compact(layers), nil
}

// layerHint suggests a layer of the file for which an absent one may be a slip, if there is one.
func (s *source) layerHint(absent layout.Layer) string {
	var layers []string
	for _, layer := range s.fileLayers() {
		layers = append(layers, layer.String())
	}
	typed := strings.ReplaceAll(absent.String(), strconv.FormatUint(math.MaxUint32, 10), "") // without a wildcard
	return text.Hint(typed, slices.DeleteFunc(layers, func(l string) bool { return l == typed || !text.Resembles(typed, l) }))
}

// fileLayers returns the layers that the file uses, read or not.
func (s *source) fileLayers() []layout.Layer {
	var layers []layout.Layer
	for _, layer := range model.Unwrap(s.layout).UsedLayers() {
		layers = append(layers, layout.Layer(layer))
	}
	return layers
}

// summaries returns those of a cell's layers that were chosen.
func (s *source) summaries(cell *layout.Cell) []layout.Summary {
	return slices.DeleteFunc(cell.Summaries(), func(summary layout.Summary) bool {
		return s.layers != nil && !slices.Contains(s.layers, summary.Layer)
	})
}
