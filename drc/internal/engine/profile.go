package engine

import (
	"sync/atomic"
	"time"
)

// A usage is what computing a node has taken, without its inputs.
type usage struct {
	time  atomic.Int64 // summed over the threads
	bytes atomic.Int64 // the most in one tile
}

func (u *usage) held(bytes int) {
	for most := u.bytes.Load(); int64(bytes) > most && !u.bytes.CompareAndSwap(most, int64(bytes)); {
		most = u.bytes.Load()
	}
}

// A clock charges a thread's processor time to the node that it is computing.
type clock struct {
	timed   bool
	running *Node
	since   time.Duration
}

// charge stops the time of the running node and starts that of n, which may be nil. It returns the former.
func (t *clock) charge(n *Node) (former *Node) {
	if !t.timed {
		return nil
	}
	now := threadTime()
	if t.running != nil {
		t.running.usage.time.Add(int64(now - t.since))
	}
	former, t.running, t.since = t.running, n, now
	return former
}

// Usage returns the processor time that n itself has taken on all threads, and the memory
// that it has needed: the most in one tile, and all that was stored of it.
func (n *Node) Usage() (spent time.Duration, bytes int) {
	return time.Duration(n.usage.time.Load()), int(n.usage.bytes.Load()) + n.storedBytes
}

// Nodes returns all nodes, inputs first.
func (g *Graph) Nodes() []*Node { return g.nodes }

// Ancestry returns n and all that it is computed from.
func (n *Node) Ancestry() []*Node {
	var all []*Node
	seen := map[*Node]bool{nil: true}
	var enter func(nodes ...*Node)
	enter = func(nodes ...*Node) {
		for _, n := range nodes {
			if !seen[n] {
				seen[n], all = true, append(all, n)
				enter(n.Inputs...)
				enter(n.Seldom...)
			}
		}
	}
	enter(n)
	return all
}
