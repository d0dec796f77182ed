package skewer

import "github.com/layq/layq/index/internal/median"

// findOverlap reports two boxes that overlap, if some box of hosts overlaps one
// of guests and holds that guest's low face on the given axis. On all higher
// axes every host is known to overlap every guest. It reorders both lists.
//
// Of two intervals that overlap, one holds the other's low end. So this walks a
// segment tree over the guests' low ends, without storing it, and hands the
// hosts that span a node down to the next axis in both roles.
func (b builder[T]) findOverlap(hosts, guests list[T], axis int) error {
	if axis < 0 || min(len(hosts), len(guests)) <= 8 {
		return b.compareAll(hosts, guests)
	}
	b.keyByMin(guests, axis)
	least, most := guests[0].Key, guests[0].Key
	for _, guest := range guests {
		least, most = min(least, guest.Key), max(most, guest.Key)
	}
	hosts, _ = b.divide(hosts, func(box Box[T]) bool { return box.Min[axis] <= most && least < box.Max[axis] })
	spanning, partial := b.divide(hosts, func(box Box[T]) bool { return box.Min[axis] <= least && most < box.Max[axis] })

	half := len(guests) / 2
	median.Select(guests, half)
	if err := b.findOverlap(partial, guests[:half], axis); err != nil {
		return err
	}
	if err := b.findOverlap(partial, guests[half:], axis); err != nil {
		return err
	}
	if err := b.findOverlap(spanning, guests, axis-1); err != nil {
		return err
	}
	return b.findOverlap(guests, spanning, axis-1)
}

func (b builder[T]) compareAll(hosts, guests list[T]) error {
	for _, host := range hosts {
		for _, guest := range guests {
			if i, j := host.Value, guest.Value; i != j && b.boxes[i].overlaps(b.boxes[j]) {
				return &OverlapError{min(i, j), max(i, j)}
			}
		}
	}
	return nil
}

func (b Box[T]) overlaps(c Box[T]) bool {
	for axis := range b.Min {
		if b.Max[axis] <= c.Min[axis] || c.Max[axis] <= b.Min[axis] {
			return false
		}
	}
	return true
}
