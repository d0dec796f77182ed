package oasiswrite

import (
	"bytes"
	"slices"
)

// groups gather the positions of equal elements. The zero value is ready to use.
type groups struct {
	list  []*group // spare ones lie beyond the length
	known map[string]*group
	boxes [1 << 8]*group // a cache before known for the commonest elements: rectangles without properties
	key   fields

	// Each position that was added, and the number of its group. No group grows a list of its own, as fresh memory is slow.
	added, sorted []vector
	numbers       []uint32
}

type group struct {
	element
	number    uint32
	count     int
	positions []vector // set by take
}

// expect makes room for that many positions.
func (g *groups) expect(count int) {
	g.added, g.numbers = slices.Grow(g.added, count), slices.Grow(g.numbers, count)
}

// add keeps no memory of e's but its annotation, which never changes.
func (g *groups) add(e *element, at vector) *group {
	var found *group
	if e.record == rectangleRecord && len(e.annotation) == 0 {
		slot := &g.boxes[uint64(e.width<<32+e.height)*0x9e3779b97f4a7c15>>56]
		if *slot == nil || (*slot).width != e.width || (*slot).height != e.height {
			*slot = g.find(e)
		}
		found = *slot
	} else {
		found = g.find(e)
	}
	found.count++
	g.added, g.numbers = append(g.added, at), append(g.numbers, found.number)
	return found
}

// find returns the group of e, which has to be on the layer of all the others.
func (g *groups) find(e *element) *group {
	g.key = append(g.key[:0], e.record, e.orientation).unsigned(uint64(e.width)).unsigned(uint64(e.height)).unsigned(uint64(len(e.body)))
	g.key = append(append(append(append(g.key, e.body...), byte(len(e.extra))), e.extra...), e.annotation...)
	if found := g.known[string(g.key)]; found != nil {
		return found
	}
	if g.known == nil {
		g.known = map[string]*group{}
	}
	n := len(g.list)
	g.list = slices.Grow(g.list, 1)[:n+1]
	if g.list[n] == nil {
		g.list[n] = new(group)
	}
	added := g.list[n]
	body, extra := added.body[:0], added.extra[:0]
	body, extra = append(body, e.body...), append(extra, e.extra...)
	*added = group{element: *e, number: uint32(n)}
	added.body, added.extra = body, extra
	g.known[string(g.key)] = added
	return added
}

// take returns the groups in the order to write them in, and empties g. They are valid until the next add.
func (g *groups) take() []*group {
	const small = 64 // to clear a map takes as long as it once was large
	all := g.list
	g.sorted = slices.Grow(g.sorted[:0], len(g.added))
	room := g.sorted[:len(g.added)]
	for _, equal := range all {
		equal.positions, room = room[:0], room[equal.count:]
	}
	for i, number := range g.numbers {
		all[number].positions = append(all[number].positions, g.added[i])
	}
	slices.SortFunc(all, func(a, b *group) int { return a.compare(&b.element) })
	if len(all) > small {
		g.known = nil
	}
	clear(g.known)
	clear(g.boxes[:])
	g.list, g.added, g.numbers = g.list[:0], g.added[:0], g.numbers[:0]
	return all
}

// compare puts elements of one layer beside those with which they share the most modal variables.
func (e *element) compare(f *element) int {
	switch {
	case e.record != f.record:
		return int(e.record) - int(f.record)
	case !bytes.Equal(e.annotation, f.annotation):
		return bytes.Compare(e.annotation, f.annotation)
	case min(e.width, e.height) != min(f.width, f.height):
		return sign(min(e.width, e.height) - min(f.width, f.height))
	case e.width != f.width:
		return sign(e.width - f.width)
	case e.height != f.height:
		return sign(e.height - f.height)
	case !bytes.Equal(e.extra, f.extra):
		return bytes.Compare(e.extra, f.extra)
	case !bytes.Equal(e.body, f.body):
		return bytes.Compare(e.body, f.body)
	}
	return int(e.orientation) - int(f.orientation)
}

func sign(v int64) int { return int(min(max(v, -1), 1)) }
