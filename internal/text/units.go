package text

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/layq/layq/geom"
)

// This file converts between decimal text and database units, exactly:
// 0.145 micrometres are 145 units of 1 nm, never 144.

// far is where [Scale.Parse] stops counting, well outside the coordinate range.
const far = 1 << 40

// A Scale is the length of a database unit, as the decimal digits × 10^exponent.
type Scale struct {
	digits   uint64
	exponent int
}

// DatabaseUnits returns the scale of text that is in database units itself.
func DatabaseUnits() Scale { return Scale{digits: 1} }

// Micrometres returns the scale of text in micrometres, for a database unit of
// that many. The unit is taken to nine digits, which drops the noise of a file's binary fraction.
func Micrometres(unit float64) Scale {
	d, ok := parseDecimal(strconv.FormatFloat(unit, 'e', 8, 64))
	if !ok || unit <= 0 {
		return DatabaseUnits()
	}
	digits, _ := strconv.ParseUint(d.digits, 10, 64)
	return Scale{digits, d.exponent}
}

// A decimal is digits × 10^exponent. The digits neither begin nor end with 0.
type decimal struct {
	negative bool
	digits   string
	exponent int
}

func parseDecimal(text string) (d decimal, ok bool) {
	text, d.negative = strings.CutPrefix(text, "-")
	if !d.negative {
		text, d.negative = strings.CutPrefix(text, "−")
		if !d.negative {
			text = strings.TrimPrefix(text, "+")
		}
	}
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		exponent, err := strconv.ParseInt(text[e+1:], 10, 16)
		if err != nil {
			return d, false
		}
		text, d.exponent = text[:e], int(exponent)
	}
	whole, fraction, _ := strings.Cut(text, ".")
	digits := whole + fraction
	if digits == "" || strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return d, false
	}
	trimmed := strings.TrimRight(digits, "0")
	d.digits = strings.TrimLeft(trimmed, "0")
	d.exponent += len(digits) - len(trimmed) - len(fraction)
	return d, true
}

// Parse returns a decimal number in database units, rounded to nearest with halves away
// from zero. A number far outside the coordinate range is clamped, but stays outside it.
func (s Scale) Parse(text string) (int64, error) {
	d, ok := parseDecimal(text)
	if !ok {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	n := s.count(d.digits, d.exponent-s.exponent)
	if d.negative {
		return -n, nil
	}
	return n, nil
}

// count returns digits × 10^shift / s.digits, rounded.
func (s Scale) count(digits string, shift int) int64 {
	switch magnitude := len(digits) + shift; {
	case digits == "" || magnitude < 0:
		return 0
	case magnitude > 24:
		return far
	case magnitude <= 18 && shift >= 0:
		n, _ := strconv.ParseUint(digits, 10, 64)
		for range shift {
			n *= 10
		}
		return int64(min((2*n+s.digits)/(2*s.digits), far))
	}
	// Digits past the first decimal cannot carry a quotient over a half.
	tenths := (digits + strings.Repeat("0", max(shift+1, 0)))[:len(digits)+shift+1]
	n, _ := new(big.Int).SetString(tenths, 10)
	n.Add(n, big.NewInt(5*int64(s.digits))).Quo(n, big.NewInt(10*int64(s.digits)))
	if !n.IsInt64() {
		return far
	}
	return min(n.Int64(), far)
}

// Point parses a point, which must lie within the coordinate range.
func (s Scale) Point(x, y string) (geom.Point, error) {
	r, err := s.Window([4]string{x, y, x, y})
	if err == nil && r.Empty() {
		err = fmt.Errorf("the point %.40s %.40s lies outside the range of 32-bit coordinates", x, y)
	}
	return r.Min(), err
}

// Window parses two opposite corners, and returns the part of their rectangle
// that lies within the coordinate range, which may be [geom.Nowhere].
func (s Scale) Window(corners [4]string) (geom.Rect, error) {
	var v [4]int64
	for i, text := range corners {
		var err error
		v[i], err = s.Parse(text)
		if err != nil {
			return geom.Nowhere(), err
		}
	}
	minX, minY := max(min(v[0], v[2]), math.MinInt32), max(min(v[1], v[3]), math.MinInt32)
	maxX, maxY := min(max(v[0], v[2]), math.MaxInt32), min(max(v[1], v[3]), math.MaxInt32)
	if minX > maxX || minY > maxY {
		return geom.Nowhere(), nil
	}
	return geom.Rect{MinX: int32(minX), MinY: int32(minY), MaxX: int32(maxX), MaxY: int32(maxY)}, nil
}

// Append appends n database units as the shortest exact decimal. N must fit in 34 bits.
func (s Scale) Append(dst []byte, n int64) []byte {
	if n == 0 {
		return append(dst, '0')
	}
	if n < 0 {
		dst, n = append(dst, '-'), -n
	}
	v, decimals := uint64(n)*s.digits, -s.exponent
	for decimals > 0 && v%10 == 0 {
		v, decimals = v/10, decimals-1
	}
	var buffer [20]byte
	digits := strconv.AppendUint(buffer[:0], v, 10)
	whole := len(digits) - decimals
	switch {
	case decimals <= 0:
		return appendZeros(append(dst, digits...), -decimals)
	case whole <= 0:
		return append(appendZeros(append(dst, '0', '.'), -whole), digits...)
	}
	return append(append(append(dst, digits[:whole]...), '.'), digits[whole:]...)
}

func appendZeros(dst []byte, n int) []byte {
	for range n {
		dst = append(dst, '0')
	}
	return dst
}

// Format returns what [Scale.Append] appends.
func (s Scale) Format(n int64) string { return string(s.Append(nil, n)) }

// AppendPoint appends x, the separator and y.
func (s Scale) AppendPoint(dst []byte, p geom.Point, separator byte) []byte {
	return s.Append(append(s.Append(dst, int64(p.X)), separator), int64(p.Y))
}

// AppendRect appends the lower left and upper right corners, with the separator between the four numbers.
func (s Scale) AppendRect(dst []byte, r geom.Rect, separator byte) []byte {
	return s.AppendPoint(append(s.AppendPoint(dst, r.Min(), separator), separator), r.Max(), separator)
}

// AppendDistance appends a distance within the coordinate range, to a thousandth of a unit.
func (s Scale) AppendDistance(dst []byte, distance float64) []byte {
	exact := strconv.FormatFloat(math.Round(distance*1000)*float64(s.digits), 'f', 0, 64) + "e" + strconv.Itoa(s.exponent-3)
	scaled, _ := strconv.ParseFloat(exact, 64)
	return strconv.AppendFloat(dst, min(scaled, math.MaxFloat64), 'f', -1, 64)
}
