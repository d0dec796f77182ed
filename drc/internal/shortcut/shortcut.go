// Package shortcut is the table of all the ways in which the checker saves work.
// None of them changes a result, and any set of them can be switched off.
package shortcut

import "sync/atomic"

// An ID is a shortcut's place in [Table].
type ID uint8

// A Set holds shortcuts, as bits.
type Set uint64

// All is every shortcut. With all of them off, the checker takes the plain path.
const All = ^Set(0)

// Has reports whether the set holds a shortcut.
func (s Set) Has(id ID) bool { return s>>id&1 != 0 }

// Switches say which shortcuts may be taken, and record which were. The zero Switches allow all.
type Switches struct {
	Off   Set
	taken atomic.Uint64
}

// On reports whether a shortcut may be taken.
func (s *Switches) On(id ID) bool { return !s.Off.Has(id) }

// Take is like On, for a caller that has found the shortcut's condition to hold.
func (s *Switches) Take(id ID) bool {
	if s.On(id) && !s.Taken().Has(id) {
		s.taken.Or(1 << id)
	}
	return s.On(id)
}

// Taken returns the shortcuts that have been taken.
func (s *Switches) Taken() Set { return Set(s.taken.Load()) }
