package script

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// forks are the processes that a script has forked. Each has a channel of its own, and all share the workspace.
type forks struct {
	children    sync.WaitGroup
	forked      int
	failedChild error // in a deck: one has left with a status other than 0
}

// fork begins to serve the socket that Ruby has just sent. It returns the number above which the child numbers its layers.
func (s *server) fork() (int64, error) {
	socket, err := receiveSocket(s.ruby.lifeline)
	if err != nil {
		return 0, fatal{fmt.Errorf("cannot fork: %w", err)}
	}
	child, origin := &client{channel: newChannel(socket, socket), forked: true}, request{lines: s.request.lines}
	s.children.Go(func() {
		defer socket.Close()
		s.serve(child)
		s.mu.Lock()
		defer s.mu.Unlock()
		if !child.ended && s.failure == nil { // its parent may never ask how it ended
			s.request = origin
			s.fail(unsupported("a forked process that is killed, as its rules may not have run"))
		}
	})
	s.forked++
	return int64(s.forked) << 32, nil
}

// leave is a child's last request. It has the files that are due, or in a deck all that the child has output.
func (s *server) leave(status int, e *ending) error {
	s.request.from.ended = true
	if status != 0 {
		err := fmt.Errorf("%s: a process that it forked ended with exit status %d, so rules may not have run", s.program.path, status)
		if s.checked != nil {
			s.failedChild = err
		} else {
			s.options.Warn(err.Error())
		}
	}
	if s.checked == nil {
		paths, err := s.write(e)
		s.savedPaths = append(s.savedPaths, paths...)
		return computed(err)
	}
	s.otherReports = append(s.otherReports, e.Reports...)
	if slices.ContainsFunc(e.Targets, func(t target) bool { return len(t.Outputs) > 0 }) {
		return unsupported("a target in a forked process of a deck")
	}
	return nil
}

// joinReports returns a deck's own reports, and one more with whatever else the others hold. So a marker counts once, however often
// it was saved and merged. The order does not depend on which process ended first.
func joinReports(own, others []report) []report {
	type entry struct {
		category, values string
		layer            reference
	}
	seen, extra := map[entry]bool{}, map[string]*category{}
	isNew := func(e entry) bool {
		known := seen[e]
		seen[e] = true
		return !known
	}
	for i, r := range slices.Concat(own, others) {
		walk(r.Categories, nil, func(names []string, c *category) {
			id := strings.Join(names, ".")
			layers := slices.DeleteFunc(slices.Clone(c.Layers), func(l reference) bool { return !isNew(entry{category: id, layer: l}) })
			items := slices.DeleteFunc(slices.Clone(c.Items), func(it item) bool {
				return !isNew(entry{category: id, values: fmt.Sprintf("%q", it.Values)})
			})
			if i < len(own) || len(c.Categories) > 0 && len(layers)+len(items) == 0 {
				return
			}
			extra[id] = cmp.Or(extra[id], &category{Name: id, Description: c.Description})
			extra[id].Layers, extra[id].Items = append(extra[id].Layers, layers...), append(extra[id].Items, items...)
		})
	}
	var joined report
	for _, id := range slices.Sorted(maps.Keys(extra)) {
		joined.Categories = append(joined.Categories, *extra[id])
	}
	return append(own, joined)
}
