package drc

import (
	"slices"
	"sort"
	"sync"
)

// A keeper counts all markers and keeps a bounded number. Each rule keeps its
// first ones, up to a common level, so what is kept does not depend on the order of arrival.
type keeper struct {
	mu    sync.Mutex
	rules []RuleOutcome
	most  int
	held  int
}

func (k *keeper) add(rule int, markers []Marker, waived int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	r := &k.rules[rule]
	r.Count, r.Waived, r.Markers = r.Count+int64(len(markers)), r.Waived+int64(waived), append(r.Markers, markers...)
	if k.held += len(markers); k.held-k.most > max(k.most/2, len(k.rules)) {
		k.trim()
	}
}

// trim sorts the markers, and drops those past the level. A violated rule always keeps one.
func (k *keeper) trim() {
	level := 1 + sort.Search(k.most-1, func(i int) bool {
		room := int64(k.most)
		for _, r := range k.rules {
			room -= min(r.Count, int64(i)+2)
		}
		return room < 0
	})
	k.held = 0
	for i := range k.rules {
		r := &k.rules[i]
		slices.SortFunc(r.Markers, compareMarkers)
		if len(r.Markers) > level {
			r.Markers = slices.Clone(r.Markers[:level])
		}
		k.held += len(r.Markers)
	}
}
