package lyrdb

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
)

// ValueOf returns a shape's property as reports hold it: a finite float64, or else a string.
func ValueOf(property any) any {
	switch p := property.(type) {
	case nil:
		return "nil"
	case int64:
		return float64(p)
	case float64:
		if !math.IsNaN(p) && !math.IsInf(p, 0) {
			return p
		}
	}
	return fmt.Sprint(property)
}

// AppendTagged appends a property as an item's value, such as "[#ratio] float: 853.5".
func AppendTagged(dst []byte, name string, property any) []byte {
	dst = appendWord(append(dst, "[#"...), name)
	value := ValueOf(property)
	if number, ok := value.(float64); ok {
		return strconv.AppendFloat(append(dst, "] float: "...), number, 'g', 12, 64)
	}
	return appendWord(append(dst, "] text: "...), fmt.Sprint(value))
}

var word = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

// appendWord quotes a text unless it is one word.
func appendWord(dst []byte, s string) []byte {
	if word.MatchString(s) {
		return append(dst, s...)
	}
	return AppendASCII(dst, s)
}
