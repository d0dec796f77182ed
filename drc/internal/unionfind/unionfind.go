// Package unionfind joins numbers into disjoint sets.
package unionfind

// Sets hold the parent of each member. A set's root is its least member.
type Sets []int32

// New returns a set for each of some members.
func New(members int) Sets {
	sets := make(Sets, members)
	for i := range sets {
		sets[i] = int32(i)
	}
	return sets
}

// Root returns the least member of i's set.
func (s Sets) Root(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

// Join makes one set of i's and j's.
func (s Sets) Join(i, j int32) {
	i, j = s.Root(i), s.Root(j)
	s[max(i, j)] = min(i, j)
}
