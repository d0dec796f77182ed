package model

import (
	"fmt"
	"slices"
	"strings"
)

// instanceProperty is where routers write the name of a placement.
const instanceProperty = "61"

// Names returns the names of the placements from the top cell down to in. Those that have none are left out.
func (in *Instance) Names() []string {
	if in.Parent == nil {
		return nil
	}
	return in.Parent.Cell.appendInstanceName(in.Parent.Names(), in.Placement)
}

// JoinNames makes one name of those from [Instance.Names].
func JoinNames(names []string) string { return strings.Join(names, "/") }

// appendInstanceName appends the name of c's placement i, if it has one.
func (c *Cell) appendInstanceName(names []string, i uint32) []string {
	for _, p := range c.Placements().Annotation(i).Properties() {
		if p.Name == instanceProperty && len(p.Values) > 0 {
			return append(names, fmt.Sprint(p.Values[0]))
		}
	}
	return names
}

// HasInstanceNames reports whether any placement may have a name.
func (l *Layout) HasInstanceNames() bool {
	return slices.ContainsFunc(l.Cells, func(c *Cell) bool { return c.Placements() != nil && c.Placements().annotations != nil })
}
