package drc

import (
	"math"
	"slices"
	"sort"
	"sync"
)

// ordinaryVertices is the size up to which a marker counts only against Options.MaxMarkers.
// The vertices past it have a budget of their own, so that huge polygons cannot fill the memory.
const ordinaryVertices = 16

// A keeper counts all markers, and keeps as many as its limits allow. Each rule
// keeps its first markers in sorted order, so the order of arrival does not matter.
type keeper struct {
	mu    sync.Mutex
	rules []RuleOutcome
	most  int // markers

	held       int // markers
	extraAdded int // vertices past the ordinary, since the last trim
}

func (k *keeper) add(rule int, markers []Marker, waived int) {
	extra := 0
	for i := range markers {
		extra += extraVertices(&markers[i])
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	r := &k.rules[rule]
	r.Count, r.Waived, r.Markers = r.Count+int64(len(markers)), r.Waived+int64(waived), append(r.Markers, markers...)
	k.held, k.extraAdded = k.held+len(markers), k.extraAdded+extra
	if k.held-k.most > max(k.most/2, len(k.rules)) || k.extraAdded > k.vertexBudget()/2 {
		k.trim()
	}
}

// mostWaived is how many of a rule's waived markers are kept.
const mostWaived = 100_000

// addWaived keeps markers that [keeper.add] has counted as waived.
func (k *keeper) addWaived(rule int, markers []Marker) {
	k.mu.Lock()
	defer k.mu.Unlock()
	r := &k.rules[rule]
	r.WaivedMarkers = append(r.WaivedMarkers, markers...)
	if len(r.WaivedMarkers) > 2*mostWaived {
		r.trimWaived()
	}
}

func (r *RuleOutcome) trimWaived() {
	slices.SortFunc(r.WaivedMarkers, compareMarkers)
	r.WaivedMarkers = r.WaivedMarkers[:min(len(r.WaivedMarkers), mostWaived)]
}

func extraVertices(m *Marker) int { return max(m.vertices()-ordinaryVertices, 0) }

// vertexBudget grows with a raised limit on markers, but does not shrink with a lowered one.
func (k *keeper) vertexBudget() int {
	return ordinaryVertices * min(max(k.most, DefaultMaxMarkers), math.MaxInt/ordinaryVertices)
}

// trim sorts each rule's markers, and drops those past its share. A violated rule always keeps one.
func (k *keeper) trim() {
	markers, vertices := k.shares()
	k.held, k.extraAdded = 0, 0
	for i := range k.rules {
		r := &k.rules[i]
		r.trimWaived()
		slices.SortFunc(r.Markers, compareMarkers)
		kept := 0
		for spent := 0; kept < min(len(r.Markers), markers) && spent <= vertices; kept++ {
			spent += extraVertices(&r.Markers[kept])
		}
		if kept < len(r.Markers) {
			r.Markers = slices.Clone(r.Markers[:kept])
		}
		k.held += kept
	}
}

// shares returns how many markers, and how many extra vertices, each rule may keep.
// Both only fall as the counts rise, so what was dropped is never wanted later.
func (k *keeper) shares() (markers, vertices int) {
	markers = 1 + sort.Search(k.most-1, func(i int) bool {
		room := int64(k.most)
		for _, r := range k.rules {
			room -= min(r.Count, int64(i)+2)
		}
		return room < 0
	})
	violated := 0
	for _, r := range k.rules {
		violated += int(min(r.Count, 1))
	}
	return markers, k.vertexBudget() / max(violated, 1)
}
