package density

import (
	"cmp"
	"math"
	"slices"

	"github.com/layq/layq/geom"
)

// Picked are the windows that a rule has picked, with their densities, once its stage has run.
// The windows themselves carry no properties, since those would change how they merge.
type Picked struct {
	rule    Rule
	windows []pickedWindow // by their lower left corners: x, then y
}

type pickedWindow struct {
	geom.Rect
	density float64
}

// A Finding is a window's density, and the end of the rule's range that it is past. The limit is 0 if the rule has none.
type Finding struct{ Density, Limit float64 }

// Miss returns how far the density is from the limit.
func (f Finding) Miss() float64 { return math.Abs(f.Density - f.Limit) }

func compareCorners(w pickedWindow, corner geom.Point) int {
	return cmp.Or(cmp.Compare(w.MinX, corner.X), cmp.Compare(w.MinY, corner.Y))
}

func (p *Picked) set(windows []pickedWindow) {
	slices.SortFunc(windows, func(a, b pickedWindow) int { return compareCorners(a, b.Min()) })
	p.windows = windows
}

// Worst returns the finding on the worst window that lies within bounds.
func (p *Picked) Worst(bounds geom.Rect) (worst Finding, found bool) {
	for corner := bounds.Min(); corner.X < bounds.MaxX; corner.X++ {
		i, _ := slices.BinarySearchFunc(p.windows, corner, compareCorners)
		if i == len(p.windows) {
			break
		}
		if p.windows[i].MinX > corner.X { // on to the next column that has a window
			corner.X = p.windows[i].MinX - 1
			continue
		}
		for ; i < len(p.windows) && p.windows[i].MinX == corner.X && bounds.Contains(p.windows[i].Rect); i++ {
			if f := p.rule.finding(p.windows[i].density); !found || f.Miss() > worst.Miss() {
				worst, found = f, true
			}
		}
	}
	return worst, found
}

func (r *Rule) finding(density float64) Finding {
	switch {
	case r.Inverse && density < r.Least, !r.Inverse && r.Least > 0 && r.Most >= 1:
		return Finding{density, r.Least}
	case r.Inverse, r.Least <= 0 && r.Most < 1:
		return Finding{density, r.Most}
	}
	return Finding{Density: density}
}
