package script

import (
	"fmt"
	"maps"
	"slices"
)

// tags returns the names of the properties that the report's shapes have.
func (r *report) tags(found results) []string {
	names := map[string]bool{}
	walk(r.Categories, nil, func(_ []string, c *category) {
		for _, layer := range c.Layers {
			for _, s := range found.of(layer) {
				for key := range s.Props.All {
					names[fmt.Sprint(key)] = true
				}
			}
		}
	})
	return slices.Sorted(maps.Keys(names))
}
