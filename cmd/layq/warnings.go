package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/layout"
)

// A flow reads nothing but its reports, so each warning is printed and also kept for them.

// warnf warns of something about the whole call, once.
func (c *call) warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
		notef("warning: %s", warning)
	}
}

// warnf warns of something about the layout.
func (s *source) warnf(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	s.warnings = append(s.warnings, warning)
	notef("%s: warning: %s", s.path, warning)
}

// gatherWarnings prints the warnings of a run, and adds to them those that were printed
// before. Of several layouts, each is named.
func (c *call) gatherWarnings(o *drc.Outcome, layouts ...*source) {
	for _, warning := range o.Warnings {
		notef("warning: %s", warning)
	}
	var earlier []string
	for _, s := range layouts {
		for _, warning := range s.warnings {
			if len(layouts) > 1 {
				warning = s.path + ": " + warning
			}
			earlier = append(earlier, warning)
		}
	}
	o.Warnings = slices.Concat(earlier, o.Warnings, c.warnings)
}

// warnOfMissingInput names the layers that some rules read and the top cell lacks, since a mistyped
// one would pass for a clean chip. It also names those of the rules that had no input in o, which may be nil.
func (s *source) warnOfMissingInput(rules []drc.Rule, o *drc.Outcome) {
	var present []layout.Summary
	for _, top := range s.tops() {
		present = append(present, top.Summaries()...)
	}
	missing := slices.DeleteFunc((&drc.Deck{Rules: rules}).Layers(), func(layer layout.Layer) bool {
		return slices.ContainsFunc(present, func(summary layout.Summary) bool { return summary.Layer == layer })
	})
	var layers, idle, parts []string
	for _, layer := range missing {
		layers = append(layers, strings.TrimSuffix(layer.String()+" ("+cmp.Or(s.deck.LayerNames[layer], s.shownName(layer))+")", " ()"))
	}
	for i := 0; o != nil && i < len(o.Rules); i++ {
		if rule := &o.Rules[i]; rule.NoInput && slices.ContainsFunc(rules, func(r drc.Rule) bool { return r.ID == rule.ID }) {
			idle = append(idle, rule.ID)
		}
	}
	if layers != nil {
		where := fmt.Sprintf("cell %q", s.top.Name())
		if s.library != nil {
			where = "any cell"
		}
		parts = append(parts, "nothing is on "+listed("layer", layers)+" in "+where)
	}
	if idle != nil {
		parts = append(parts, listed("rule", idle)+" had no input")
	}
	switch warning := strings.Join(parts, "; "); {
	case len(missing) == 1:
		s.warnf("%s%s", warning, strings.Replace(s.layerHint(missing[0]), "mean", "mean layer", 1))
	case parts != nil:
		s.warnf("%s", warning)
	}
}

// listed returns "layer 1/0" or "layers 1/0, 2/0".
func listed(noun string, names []string) string {
	if len(names) > 1 {
		noun += "s"
	}
	return noun + " " + strings.Join(names, ", ")
}
