package main

import (
	"fmt"
	"html"
	"strings"
)

// The plot's measures, in pixels.
const (
	margin     = 16
	labelWidth = 76
	panelWidth = 230
	longestBar = 175
	headHeight = 66
	rowHeight  = 16
	nameHeight = 26
)

// plot draws a panel for each size of window, with a bar for each chip and
// index: its search time as a multiple of dynbucket's. All share one scale.
func plot(chips []chip) string {
	sizes := []string{"small", "medium", "large"}
	multiple := func(c chip, row []any, size string) float64 {
		return c.figure(row, size+"_ns") / c.figure(c.all[0], size+"_ns")
	}
	most := 1.0
	for _, c := range chips {
		for _, row := range c.all {
			for _, size := range sizes {
				most = max(most, multiple(c, row, size))
			}
		}
	}

	var body strings.Builder
	text := func(x, y int, weight, s string) {
		fmt.Fprintf(&body, `<text x="%d" y="%d" font-weight="%s">%s</text>`+"\n", x, y, weight, html.EscapeString(s))
	}
	left := func(panel int) int { return margin + labelWidth + panel*panelWidth }
	text(margin, 26, "bold", "Search time as a multiple of dynbucket's; shorter is better")
	for panel, size := range sizes {
		text(left(panel), 52, "normal", size+" windows")
	}
	y := headHeight - nameHeight/2
	for _, c := range chips {
		y += nameHeight
		text(margin, y, "bold", c.name)
		for i, row := range c.all {
			y += rowHeight
			text(margin, y, "normal", c.index(row))
			colour := "#9aa5b1"
			if i == 0 {
				colour = "#0b6bcb"
			}
			for panel, size := range sizes {
				m := multiple(c, row, size)
				width := max(int(m/most*longestBar), 1)
				fmt.Fprintf(&body, `<rect x="%d" y="%d" width="%d" height="12" fill="%s"/>`+"\n", left(panel), y-10, width, colour)
				text(left(panel)+width+5, y, "normal", fmt.Sprintf("%.1f", m))
			}
		}
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12" fill="#1f2933">
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, left(len(sizes)), y+margin, &body)
}
