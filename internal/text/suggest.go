package text

import (
	"fmt"
	"strings"
)

// This file finds the name that a misspelt one was meant to be.

// longest is how many bytes of a name are compared, which bounds the cost of a pair.
const longest = 256

// Nearest returns the name that takes the fewest edits from word, whatever the
// case, or "" if there are none. A name that holds word beats one as far off that does not.
func Nearest(word string, names []string) string {
	word = fold(word)
	nearest, least := "", -1
	for _, name := range names {
		folded := fold(name)
		cost := 2 * distance(word, folded)
		if strings.Contains(folded, word) {
			// A word that is part of a long name is likely an abbreviation, so the missing letters count less.
			cost = min(cost, 4)*longest - longest + len(folded) - len(word)
		} else {
			cost *= longest
		}
		if nearest == "" || cost < least {
			nearest, least = name, cost
		}
	}
	return nearest
}

// Hint returns `; did you mean "name"?`, to end an error with, or "" if there are no names.
func Hint(word string, names []string) string {
	if nearest := Nearest(word, names); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

func fold(name string) string { return strings.ToLower(name[:min(len(name), longest)]) }

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Resembles reports whether word could be a slip for name, or a part of it, and not some other name altogether.
func Resembles(word, name string) bool {
	word, name = fold(word), fold(name)
	return distance(word, name) <= max(len(name)/3, 1) || len(word) > 1 && strings.Contains(name, word) || strings.HasPrefix(word, name)
}
