package engine

import "github.com/layq/layq/drc/internal/shape"

// lists deal out a worker's lists of shapes. Most are read once, by the operation
// that asked for them, so a few lists serve a whole deck and stay in the processor's cache.
type lists struct {
	idle [][]shape.Shape
	lent []loan

	blocks      [][]shape.Shape // of the lists that last as long as the tile
	block, used int
}

// A loan is a list that is in use, and the memo that refers to it, if any.
type loan struct {
	list []shape.Shape
	memo *memo
}

// newList returns an empty list. Once it is filled, pass it to [lists.lend].
func (l *lists) newList() (list []shape.Shape) {
	if last := len(l.idle) - 1; last >= 0 {
		list, l.idle = l.idle[last], l.idle[:last]
	}
	return list
}

// lend returns a list from newList, which lasts until the kernel or the stage that is running has given its result.
func (l *lists) lend(list []shape.Shape) []shape.Shape {
	l.lent = append(l.lent, loan{list: list})
	return list
}

// takeBack ends the loans after the first few.
func (l *lists) takeBack(few int) {
	for _, loan := range l.lent[few:] {
		if loan.memo != nil {
			loan.memo.listed = false
		}
		if cap(loan.list) > 0 {
			l.idle = append(l.idle, loan.list[:0])
		}
	}
	l.lent = l.lent[:few]
}

// untilNextTile takes back a list from newList, and returns a copy that lasts as long as the tile.
func (l *lists) untilNextTile(list []shape.Shape) []shape.Shape {
	const leastBlock = 1 << 12
	l.idle = append(l.idle, list[:0])
	if len(list) == 0 {
		return nil
	}
	for ; l.block < len(l.blocks) && l.used+len(list) > len(l.blocks[l.block]); l.used = 0 {
		l.block++
	}
	if l.block == len(l.blocks) {
		l.blocks = append(l.blocks, make([]shape.Shape, max(len(list)*3/2, leastBlock)))
	}
	l.used += len(list)
	return append(l.blocks[l.block][l.used-len(list):l.used-len(list):l.used], list...)
}

// nextTile takes back all lists.
func (l *lists) nextTile() {
	l.takeBack(0)
	l.block, l.used = 0, 0
}
