package shape

import "slices"

// Distinct sorts shapes in place, and returns them with equal ones only once.
func Distinct(shapes []Shape) []Shape {
	slices.SortFunc(shapes, Compare)
	return slices.CompactFunc(shapes, func(a, b Shape) bool { return Compare(a, b) == 0 })
}
