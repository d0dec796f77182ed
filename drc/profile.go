package drc

import (
	"cmp"
	"slices"
	"time"

	"github.com/layq/layq/drc/internal/engine"
)

// A Profile says where a run spent its time and memory. Each list begins with the slowest.
type Profile struct {
	// Rules has the rules by id. Rules that share a layer share its cost evenly.
	Rules []Cost
	// Lines has the lines of the deck, as file:line. A layer that several lines make counts for the first.
	Lines []Cost
}

// A Cost is what some layers took to compute.
type Cost struct {
	Name string
	Time time.Duration // of the processor, summed over all threads
	// Bytes is the most that the layers took in one tile, and all that was stored of them between passes.
	Bytes int64
}

// costs sums costs by name.
type costs map[string]Cost

func (c costs) add(name string, n *engine.Node, sharers int) {
	spent, bytes := n.Usage()
	c[name] = Cost{name, c[name].Time + spent/time.Duration(sharers), c[name].Bytes + int64(bytes/sharers)}
}

func (c costs) sorted() (list []Cost) {
	for _, cost := range c {
		if cost.Time > 0 {
			list = append(list, cost)
		}
	}
	slices.SortFunc(list, func(a, b Cost) int { return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(a.Name, b.Name)) })
	return list
}

func (r *run) profile() *Profile {
	readers := map[*engine.Node][]string{}
	for i, result := range r.results {
		for _, n := range result.Ancestry() {
			for _, out := range r.outputs[i] {
				readers[n] = append(readers[n], r.rules[out.rule].ID)
			}
		}
	}
	rules, lines := costs{}, costs{}
	for _, n := range r.session.Nodes() {
		lines.add(cmp.Or(n.Place, "(no line)"), n, 1)
		if readers[n] == nil {
			rules.add("(the deck's questions)", n, 1)
		}
		for _, id := range readers[n] {
			rules.add(id, n, len(readers[n]))
		}
	}
	return &Profile{rules.sorted(), lines.sorted()}
}
