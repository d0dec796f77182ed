package htmlreport

import (
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/render/internal/raster"
	"github.com/layq/layq/render/internal/violation"
)

// In pixels of the map.
const (
	spotSide     = 9  // of the square that one dot stands for
	dotsApart    = 13 // between the first dots of two rules, so that each can be seen and clicked
	leastWindow  = 8
	leastOutline = 50 // a smaller marker is only a dot
)

const mostOutlines = 24

// overview returns the map, or nil if there is nothing to show. For a run in a
// window the map is of that, and a small locator shows where it lies in the cell.
func (a *figureMaker) overview(rules []rule) (overview, locator *figure) {
	whole, shown := a.outcome.Extent, a.outcome.Extent
	window := geom.Nowhere()
	if a.outcome.Window != nil {
		window = a.outcome.Window.Intersect(whole)
		shown = window
	}
	for _, r := range rules {
		for i := range r.Markers {
			shown = shown.Union(r.Markers[i].Bounds())
		}
	}
	if shown.Empty() || a.outcome.Tops != nil || a.Top == nil && rules == nil && window.Empty() {
		return nil, nil
	}
	styles := a.Styles
	if rules != nil {
		styles = dimmed(styles, 0.5)
	}
	draw := func(r geom.Rect, side int) *figure {
		// A thin layout is given room for the dots that are set aside.
		x, y := middle(r)
		least := float64(max(r.Width(), r.Height())) / 8
		r = r.Union(raster.Rect(x-least, y-least, x+least, y+least))
		// A picture of a dense chip compresses badly as PNG, and would take megabytes.
		f := a.figure(r.Grow(max(r.Width(), r.Height())/40+1), side, styles, "jpeg")
		f.frame(window)
		return f
	}
	overview = draw(shown, mapSide)
	overview.dot(rules)
	overview.outlineLarge(rules)
	if !shown.Contains(whole) {
		locator = draw(whole, locatorSide)
	}
	return overview, locator
}

// frame outlines a window, large enough to see.
func (f *figure) frame(window geom.Rect) {
	if !window.Empty() {
		x, y := f.view.At(middle(window))
		width, height := max(float64(window.Width())/f.view.Pixel, leastWindow), max(float64(window.Height())/f.view.Pixel, leastWindow)
		f.Window = fmt.Sprintf("M%.1f %.1fh%.1fv%.1fh%.1fz", x-width/2, y-height/2, width, height, -width)
	}
}

// outlineLarge draws, under the dots, the first markers that a dot would say little of, such as the path of a short.
func (f *figure) outlineLarge(rules []rule) {
	var outlines []mark
	for _, r := range rules {
		for i := 0; i < len(r.Markers) && len(outlines) < mostOutlines; i++ {
			if bounds := r.Markers[i].Bounds(); float64(max(bounds.Width(), bounds.Height())) >= leastOutline*f.view.Pixel {
				outlines = append(outlines, mark{Path: f.outline(&r.Markers[i]).Path})
			}
		}
	}
	f.Marks = append(outlines, f.Marks...)
}

// dot gives every rule one dot that no other hides, and then one to each spot that has a marker and no dot yet.
// Rules with the fewest markers go first, so that a common rule cannot crowd them out.
func (f *figure) dot(rules []rule) {
	var rarestFirst []*rule
	for i := range rules {
		if len(rules[i].Markers) > 0 {
			rarestFirst = append(rarestFirst, &rules[i])
		}
	}
	slices.SortStableFunc(rarestFirst, func(r, s *rule) int { return len(r.Markers) - len(s.Markers) })
	firsts, taken := dots{}, map[image.Point]bool{}
	for _, r := range rarestFirst {
		marker, dot := f.firstDot(r, firsts)
		firsts.add(dot)
		taken[dot.Div(spotSide)] = true
		if dot != marker {
			f.Leaders += fmt.Sprintf("M%d %dL%d %d", dot.X, dot.Y, marker.X, marker.Y)
		}
		f.Marks = append(f.Marks, mark{Path: string(appendDot(nil, dot)), Rule: r})
	}
	for _, r := range rarestFirst {
		var path []byte
		for i := range r.Markers {
			if at := f.pixelOf(&r.Markers[i]); !taken[at.Div(spotSide)] {
				taken[at.Div(spotSide)], path = true, appendDot(path, at)
			}
		}
		if path != nil {
			f.Marks = append(f.Marks, mark{Path: string(path), Rule: r})
		}
	}
	slices.Reverse(f.Marks) // the last is drawn on top
}

// firstDot returns the place of one of a rule's markers, and of its dot. They
// are the same, unless all its markers lie under other dots. Then the dot is set beside them.
func (f *figure) firstDot(r *rule, others dots) (marker, dot image.Point) {
	for i := range slices.Backward(r.Markers) {
		marker = f.pixelOf(&r.Markers[i])
		if !others.crowd(marker) {
			return marker, marker
		}
	}
	// A sunflower's spiral tries ever farther places, evenly all round.
	const tries, goldenAngle = 20_000, 2.39996
	for i := range tries {
		sin, cos := math.Sincos(goldenAngle * float64(i))
		radius := dotsApart + 3*math.Sqrt(float64(i))
		dot = marker.Add(image.Pt(int(radius*cos), int(radius*sin)))
		if dot.In(image.Rect(0, 0, f.Width, f.Height).Inset(dotsApart/2)) && !others.crowd(dot) {
			return marker, dot
		}
	}
	return marker, marker // the map is full
}

func (f *figure) pixelOf(m *drc.Marker) image.Point {
	x, y := f.view.At(middle(violation.Anchor(m)))
	return image.Pt(int(math.Round(x)), int(math.Round(y)))
}

func appendDot(path []byte, at image.Point) []byte { return fmt.Appendf(path, "M%d %dh0", at.X, at.Y) }

// dots are filed by squares of the side dotsApart.
type dots map[image.Point][]image.Point

func (d dots) add(p image.Point) { d[p.Div(dotsApart)] = append(d[p.Div(dotsApart)], p) }

// crowd reports whether one of the dots is too near to p.
func (d dots) crowd(p image.Point) bool {
	for i := range 9 {
		for _, other := range d[p.Div(dotsApart).Add(image.Pt(i%3-1, i/3-1))] {
			if gap := other.Sub(p); gap.X*gap.X+gap.Y*gap.Y < dotsApart*dotsApart {
				return true
			}
		}
	}
	return false
}
