package geom

import (
	"encoding/binary"
	"errors"
	"math"
)

const (
	transformSize = 40
	offGridFlag   = 8
)

// AppendBinary appends t exactly, as five little-endian words of 64 bits. Four
// are floats: the move's x and y, and the cosine and sine times the
// magnification, which are 0 on the grid. The last is the orientation, plus 8
// off the grid. It never fails.
func (t Transform) AppendBinary(b []byte) ([]byte, error) {
	for _, v := range [...]float64{t.x, t.y, t.cos, t.sin} {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(v))
	}
	flags := uint64(t.orientation)
	if t.offGrid {
		flags |= offGridFlag
	}
	return binary.LittleEndian.AppendUint64(b, flags), nil
}

// UnmarshalBinary undoes [Transform.AppendBinary].
func (t *Transform) UnmarshalBinary(b []byte) error {
	if len(b) == transformSize {
		float := func(i int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(b[8*i:])) }
		flags := binary.LittleEndian.Uint64(b[32:])
		read := Transform{float(0), float(1), float(2), float(3), Orientation(flags & 7), flags&offGridFlag != 0}
		sum, turns := read.x+read.y+read.cos+read.sin, read.cos != 0 || read.sin != 0
		if flags < 2*offGridFlag && turns == read.offGrid && !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			*t = read
			return nil
		}
	}
	return errors.New("the bytes are not those of a transform")
}
