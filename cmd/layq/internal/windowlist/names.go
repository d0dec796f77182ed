package windowlist

import (
	"slices"
	"strings"
)

// This file finds a list's column of names.

// A side is where in a row the name stands.
type side int

const (
	nowhere side = iota
	first
	last
)

// separators are tried in this order, since a cell between semicolons or tabs may hold commas, and any cell spaces.
var separators = []rune{';', '\t', ',', ' '}

// cutName splits a row into a name and four numbers. Where is nowhere if it is no such row,
// or if the rows before it have their names elsewhere.
func (p *parser) cutName(row string) (name string, where side, numbers []string) {
	if p.begun && p.names == nowhere {
		return "", nowhere, nil
	}
	// A "#" begins a comment only if the row is whole without it, and it is not within quotes.
	rows := []string{withoutComment(row), row}
	if strings.Count(rows[0], `"`)%2 == 1 {
		rows = rows[1:]
	} else if isWindow(p.fields) {
		return "", nowhere, nil
	}
	for _, row := range rows {
		for _, separator := range separators {
			if separator == ' ' && !p.begun && !strings.Contains(row, `"`) && isTitle(appendFields(nil, row)) {
				continue // a sentence that ends in a date
			}
			for _, where := range []side{first, last} {
				name, numbers := cutCell(cellsOf(row, separator), separator, where)
				// A fifth number is a slip, unless a header or an earlier row has shown that it is a name.
				isName := p.names == where || !p.begun && slices.ContainsFunc(appendFields(nil, name), func(word string) bool {
					return !beginsLikeNumber(word)
				})
				if isName && isWindow(numbers) {
					return unquoted(name), where, numbers
				}
			}
		}
	}
	return "", nowhere, nil
}

// cutCell returns the cell on one side, and the fields of the others. Between spaces, a name may have several words.
func cutCell(cells []string, separator rune, where side) (name string, rest []string) {
	if len(cells) < 2 {
		return "", nil
	}
	if where == last {
		slices.Reverse(cells)
	}
	n := 1
	for separator == ' ' && n < len(cells) && !beginsLikeNumber(unquoted(cells[n])) {
		n++
	}
	words, others := cells[:n], cells[n:]
	if where == last {
		slices.Reverse(words)
		slices.Reverse(others)
	}
	name, numbers := strings.Join(words, " "), strings.Join(others, string(separator))
	// Spaces separate cells only where nothing else does: "pad 7,0,0,1" lacks a number.
	if separator == ' ' && (strings.ContainsAny(numbers, ",;\t") || !strings.HasPrefix(name, `"`) && strings.ContainsAny(name, ",;\t")) {
		return "", nil
	}
	return name, appendFields(nil, numbers)
}

// cellsOf splits a row at the separators that are not within double quotes. It drops empty cells.
func cellsOf(row string, separator rune) (cells []string) {
	quoted, start := false, 0
	for i, r := range row + string(separator) {
		quoted = quoted != (r == '"')
		if r == separator && !quoted {
			if cell := row[start:i]; strings.TrimFunc(cell, isPadding) != "" {
				cells = append(cells, strings.TrimSpace(cell))
			}
			start = i + 1
		}
	}
	return cells
}

func unquoted(cell string) string {
	if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
	}
	return cell
}

func isWindow(fields []string) bool {
	return len(fields) == 4 && !slices.ContainsFunc(fields, func(field string) bool { return !beginsLikeNumber(field) })
}

// namesInHeader returns the side on which a header has a fifth column, beside four that are named as coordinates.
func namesInHeader(row string) side {
	isOther := func(cell string) bool {
		word, _, _ := strings.Cut(unquoted(cell), " ") // as in "x1 (um)"
		return axis(word) == ""
	}
	for _, separator := range separators {
		switch cells := cellsOf(withoutComment(row), separator); {
		case len(cells) != 5:
		case isOther(cells[0]) && !slices.ContainsFunc(cells[1:], isOther):
			return first
		case isOther(cells[4]) && !slices.ContainsFunc(cells[:4], isOther):
			return last
		}
	}
	return nowhere
}

// isRowWithSlip reports whether a row of many words is a long name and some numbers, which must not pass for a title.
func isRowWithSlip(row string) bool {
	return slices.ContainsFunc(separators[:3], func(separator rune) bool {
		cells := cellsOf(row, separator)
		return len(cells) >= 4 && !isTitle(cells)
	})
}

// hasEmptyCell reports whether a row has an empty cell on that side.
func hasEmptyCell(row string, where side) bool {
	row = strings.Trim(withoutComment(row), ` "`)
	return where == first && row != strings.TrimLeft(row, ",;\t") || where == last && row != strings.TrimRight(row, ",;\t")
}
