package report

import (
	"regexp"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
)

// This file words, and reads back, what a report database has no field for. It goes into
// comments and descriptions, because flows take an item's values for its geometry.

var (
	commentForm = regexp.MustCompile(`^(?:at (\([^)]*\)) in (` + quoted + `), placed (\w+)(?:; )?)?` +
		`(?:instance (` + quoted + `)(?:; )?)?(?:nets((?:,? (?:` + quoted + `))+))?`)
	quotedForm = regexp.MustCompile(quoted)
	sourceForm = regexp.MustCompile(` ?\[([^\[\]]+:\d+)\]$`)
)

// appendComment appends to an empty text "at (l,b;r,t) in 'cell', placed r90; instance 'u1'; nets 'a', 'b'", or the parts that m has.
func appendComment(dst []byte, scale text.Scale, top string, m *drc.Marker) []byte {
	begin := func(words string) []byte {
		if len(dst) > 0 {
			dst = append(dst, "; "...)
		}
		return append(dst, words...)
	}
	if m.Cell != "" && m.Cell != top && m.Cell != m.Top {
		dst = appendBox(begin("at "), scale, m.InCell)
		dst = lyrdb.AppendASCII(append(dst, " in "...), m.Cell)
		dst = append(append(dst, ", placed "...), orientations[m.Orientation&7]...)
	}
	if m.Instance != "" {
		dst = lyrdb.AppendASCII(begin("instance "), m.Instance)
	}
	for i, net := range m.Nets {
		if i == 0 {
			dst = begin("nets ")
		} else {
			dst = append(dst, ", "...)
		}
		dst = lyrdb.AppendASCII(dst, net)
	}
	return dst
}

// parseComment sets what [appendComment] wrote of m, and ignores any other comment.
func (g *grid) parseComment(comment string, m *drc.Marker) {
	if comment == "" {
		return
	}
	parts := commentForm.FindStringSubmatch(comment)
	m.Instance = lyrdb.Unquote(parts[4])
	for _, net := range quotedForm.FindAllString(parts[5], -1) {
		m.Nets = append(m.Nets, lyrdb.Unquote(net))
	}
	scratch := *g // a comment that is out of range is no fault of the report's
	box, err := scratch.parseBox(parts[1])
	if orientation := slices.Index(orientations, parts[3]); err == nil && orientation >= 0 {
		m.Cell, m.InCell, m.Orientation = lyrdb.Unquote(parts[2]), box.Bounds(), geom.Orientation(orientation)
	}
}

// withSource returns "description [file:line]".
func withSource(description, source string) string {
	if source == "" {
		return description
	}
	return strings.TrimSpace(description + " [" + source + "]")
}

// cutSource undoes [withSource].
func cutSource(whole string) (description, source string) {
	parts := sourceForm.FindStringSubmatch(whole)
	if parts == nil {
		return whole, ""
	}
	return strings.TrimSuffix(whole, parts[0]), parts[1]
}
