package lyp

import (
	"strconv"
	"strings"
)

const largestPattern = 32

// A Pattern is a stipple that tiles the plane. The zero Pattern is solid.
type Pattern struct {
	Width, Height int
	Rows          [largestPattern]uint32 // from the top; bit x is the pixel x from the left
}

// At reports whether a pixel is painted. Y runs downward, and neither may be negative.
func (p *Pattern) At(x, y int) bool {
	return p.Width == 0 || p.Rows[y%p.Height]>>(x%p.Width)&1 != 0
}

// Density returns the share of pixels that are painted: 1 if solid, 0 if hollow.
func (p *Pattern) Density() float64 {
	width, height, painted := max(p.Width, 1), max(p.Height, 1), 0
	for i := range width * height {
		if p.At(i%width, i/width) {
			painted++
		}
	}
	return float64(painted) / float64(width*height)
}

func parsePattern(lines []string) Pattern {
	p := Pattern{Width: 1, Height: max(min(len(lines), largestPattern), 1)}
	for y, line := range lines[:min(len(lines), largestPattern)] {
		line = strings.TrimSpace(line)
		for x := range min(len(line), largestPattern) {
			p.Width = max(p.Width, x+1)
			if line[x] == '*' {
				p.Rows[y] |= 1 << x
			}
		}
	}
	return p
}

// findPattern resolves "C3", the file's own fourth pattern, or "I3", one that is built in.
func findPattern(name string, custom []Pattern) Pattern {
	n, err := strconv.Atoi(strings.TrimLeft(name, "CI"))
	switch {
	case err != nil || n < 0:
		return Pattern{}
	case name[0] != 'C':
		return builtIn(n)
	case n < len(custom):
		return custom[n]
	}
	return Pattern{}
}

// builtIn draws the numbered patterns in kind: solid, hollow, dots and hatchings. The rarer ones are all one cross-hatching.
func builtIn(n int) Pattern {
	const side = 16
	p := Pattern{Width: side, Height: side}
	for i := range side * side {
		if x, y := i%side, i/side; paints(n, x, y, x-y+side, x+y) {
			p.Rows[y] |= 1 << x
		}
	}
	return p
}

func paints(n, x, y, falling, rising int) bool {
	hatchings := [4]struct{ pitch, width int }{{4, 1}, {8, 1}, {4, 2}, {8, 2}}
	switch {
	case n < 2:
		return n == 0
	case n == 2:
		return rising%2 == 0
	case n == 3:
		return y%2 == 0 && rising%4 == 0
	case n < 8:
		return falling%hatchings[n-4].pitch < hatchings[n-4].width
	case n < 12:
		return rising%hatchings[n-8].pitch < hatchings[n-8].width
	case n == 12:
		return falling%4 == 0 || rising%4 == 0
	case n == 14:
		return (x/2+y/2)%2 == 0
	}
	return falling%8 == 0 || rising%8 == 0
}
