package script

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/layout"
)

// A layerFilter picks layers by their numbers, or by their name.
type layerFilter struct {
	numbers, datatypes []span
	name               string
}

// A span is a range of numbers, ends included.
type span struct{ first, last uint32 }

var filterName = regexp.MustCompile(`^(?:([A-Za-z_$][\w.$]*)|'([^'\\]*)'|"([^"\\]*)")$`)

// parseFilters reads KLayout's notation for layers, such as "68/0-4,6-*;69/20" or "met1".
func parseFilters(texts []string) (filters []layerFilter, err error) {
	for part := range strings.SplitSeq(strings.Join(texts, ";"), ";") {
		part = strings.TrimSpace(part)
		if m := filterName.FindStringSubmatch(part); m != nil {
			filters = append(filters, layerFilter{name: m[1] + m[2] + m[3]})
		} else if part != "" {
			numbers, datatypes, found := strings.Cut(strings.TrimSuffix(strings.TrimPrefix(part, "("), ")"), "/")
			if !found {
				datatypes = "0"
			}
			f := layerFilter{numbers: parseSpans(numbers), datatypes: parseSpans(datatypes)}
			if f.numbers == nil || f.datatypes == nil {
				return nil, unsupported(fmt.Sprintf("the layer filter %q; filters look like 68/20 or 68/0-4,6-*", part))
			}
			filters = append(filters, f)
		}
	}
	return filters, nil
}

// parseSpans returns nil for a faulty list.
func parseSpans(list string) (spans []span) {
	end := func(text string, wild uint32) (uint32, error) {
		text = strings.TrimSpace(text)
		if text == "*" {
			return wild, nil
		}
		n, err := strconv.ParseUint(text, 10, 32)
		return uint32(n), err
	}
	for item := range strings.SplitSeq(list, ",") {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, badFirst := end(from, 0)
		last, badLast := end(to, math.MaxUint32)
		if badFirst != nil || badLast != nil || first > last {
			return nil
		}
		spans = append(spans, span{first, last})
	}
	return spans
}

// passes reports whether the filter takes a layer with these numbers and this name.
func (f layerFilter) passes(layer layout.Layer, name string) bool {
	within := func(spans []span, n uint32) bool {
		return slices.ContainsFunc(spans, func(s span) bool { return s.first <= n && n <= s.last })
	}
	return within(f.numbers, layer.Number) && within(f.datatypes, layer.Datatype) || f.name != "" && f.name == name
}

// pickLayers returns the layers that pass any filter: those of l, and those that a filter names exactly.
func pickLayers(l *layout.Layout, filters []layerFilter) (layers []layout.Layer) {
	single := func(spans []span) bool { return len(spans) == 1 && spans[0].first == spans[0].last }
	for _, f := range filters {
		if single(f.numbers) && single(f.datatypes) {
			layers = append(layers, layout.Layer{Number: f.numbers[0].first, Datatype: f.datatypes[0].first})
			continue
		}
		for _, layer := range l.Layers() {
			if f.passes(layer, l.LayerName(layer)) {
				layers = append(layers, layer)
			}
		}
	}
	slices.SortFunc(layers, layout.Layer.Compare)
	return slices.Compact(layers)
}
