package shape

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Props are the properties of a shape, such as its net: a set of keys with
// values. Each key and value is an int64, a float64, a string, a bool or nil.
// Equal sets are equal as Props, and the zero Props are none.
type Props string // for each property, in the order of the encoded keys: two lengths as varints, then the key and the value

// A property is one of some Props. All its parts are encoded.
type property struct{ whole, key, value string }

// at returns the property that begins at a position.
func (p Props) at(position int) property {
	rest := string(p[position:])
	keyLength, valueLength, start := int(rest[0]), int(rest[1]), 2
	if keyLength|valueLength >= 0x80 {
		keyLength, valueLength, start = longLengths(rest)
	}
	middle := start + keyLength
	return property{rest[:middle+valueLength], rest[start:middle], rest[middle : middle+valueLength]}
}

// each yields the properties in order.
func (p Props) each(yield func(property) bool) {
	for position := 0; position < len(p); {
		next := p.at(position)
		position += len(next.whole)
		if !yield(next) {
			return
		}
	}
}

func longLengths(text string) (key, value, end int) {
	header := []byte(text[:min(len(text), 2*binary.MaxVarintLen64)])
	first, n := binary.Uvarint(header)
	second, m := binary.Uvarint(header[n:])
	return int(first), int(second), n + m
}

// Greatest returns every key of some sets, each with its greatest value among them.
func Greatest(sets []Props, compare func(a, b any) int) Props {
	var few [32]property
	greatest := few[:0]
	for _, set := range sets {
		for next := range set.each {
			i, found := slices.BinarySearchFunc(greatest, next.key, func(p property, key string) int { return strings.Compare(p.key, key) })
			if !found {
				greatest = slices.Insert(greatest, i, next)
			} else if order := compare(decode(next.value), decode(greatest[i].value)); order > 0 || order == 0 && next.value < greatest[i].value {
				greatest[i] = next
			}
		}
	}
	text := make([]byte, 0, 512)
	for i := range greatest {
		text = append(text, greatest[i].whole...)
	}
	return Props(text)
}

// With returns p with a key set.
func (p Props) With(key, value any) Props {
	var buffers [3][48]byte
	k, v := appendEncoded(buffers[0][:0], key), appendEncoded(buffers[1][:0], value)
	lengths := binary.AppendUvarint(binary.AppendUvarint(buffers[2][:0], uint64(len(k))), uint64(len(v)))
	from, to := 0, 0
	for old := range p.each {
		if old.key == string(k) {
			to += len(old.whole)
		}
		if old.key >= string(k) {
			break
		}
		from, to = from+len(old.whole), to+len(old.whole)
	}
	return p[:from] + Props(lengths) + Props(k) + Props(v) + p[to:]
}

// Get returns the value of a key, or nil.
func (p Props) Get(key any) any {
	var buffer [48]byte
	wanted := appendEncoded(buffer[:0], key)
	for position := 0; position < len(p); {
		// Formulas spend most of their time here. Most keys are told apart by their length or their last letter.
		keyLength, valueLength := int(p[position]), int(p[position+1])
		if keyLength|valueLength < 0x80 && (keyLength != len(wanted) || p[position+1+keyLength] != wanted[keyLength-1]) {
			position += 2 + keyLength + valueLength
			continue
		}
		next := p.at(position)
		if next.key == string(wanted) {
			return decode(next.value)
		}
		position += len(next.whole)
	}
	return nil
}

// All yields each key with its value.
func (p Props) All(yield func(key, value any) bool) {
	for next := range p.each {
		if !yield(decode(next.key), decode(next.value)) {
			return
		}
	}
}

func appendEncoded(text []byte, value any) []byte {
	switch value := value.(type) {
	case nil:
		return append(text, 'n')
	case bool:
		return strconv.AppendBool(append(text, 'b'), value)
	case int:
		return strconv.AppendInt(append(text, 'i'), int64(value), 10)
	case int64:
		return strconv.AppendInt(append(text, 'i'), value, 10)
	case float64:
		return binary.BigEndian.AppendUint64(append(text, 'f'), math.Float64bits(value))
	case string:
		return append(append(text, 's'), value...)
	}
	return append(append(text, 's'), fmt.Sprint(value)...)
}

// decode is the inverse of appendEncoded, so parsing cannot fail.
func decode(text string) (value any) {
	switch text[0] {
	case 'b':
		value = text[1:] == "true"
	case 'i':
		value, _ = strconv.ParseInt(text[1:], 10, 64)
	case 'f':
		value = math.Float64frombits(binary.BigEndian.Uint64([]byte(text[1:9])))
	case 's':
		value = text[1:]
	}
	return value
}
