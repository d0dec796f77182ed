package oasisread

// A trapezoid fills its box but for two slanted sides. If it is horizontal, the
// slants say how far the top of each side lies right of its foot:
//
//	   +-------+
//	  /  a > 0  \  b < 0
//	 +-----------+
//
// If it is vertical, they say how far the left end of the lower and of the
// upper side lies above the right end.

func (p *parser) trapezoid(k kind, info byte) {
	p.size(info)
	p.vertical, p.slantA, p.slantB = info&0x80 != 0, 0, 0
	if k != trapezoidBRecord {
		p.slantA = p.signed()
	}
	if k != trapezoidARecord {
		p.slantB = p.signed()
	}
}

// compactSlants holds the signs of a and b for each type of compact trapezoid, whose sides are at 45 degrees.
var compactSlants = [...][2]int64{
	{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, 1}, {1, 1}, {-1, -1}, // horizontal
	{0, 1}, {0, -1}, {-1, 0}, {1, 0}, {-1, 1}, {1, -1}, {-1, -1}, {1, 1}, // vertical
	{0, -1}, {0, 1}, {1, 0}, {-1, 0}, // half a square
	{1, -1}, {-1, 1}, // pointing up, down
	{-1, 1}, {1, -1}, // pointing right, left
	{0, 0}, {0, 0}, // rectangle, square
}

func (p *parser) compactTrapezoid(info byte) {
	if p.gives(varForm, info&0x80) {
		p.form = p.unsigned()
		if p.form >= uint64(len(compactSlants)) {
			p.damaged("a compact trapezoid has unknown type %d", p.form)
			p.form = 0
		}
	}
	p.size(info)
	switch p.form {
	case 16, 17, 18, 19, 25:
		p.imply(varHeight, &p.height, p.width)
	case 20, 21:
		p.imply(varWidth, &p.width, 2*p.height)
	case 22, 23:
		p.imply(varHeight, &p.height, 2*p.width)
	}
	across := p.height
	p.vertical = p.form/8 == 1 || p.form == 22 || p.form == 23
	if p.vertical {
		across = p.width
	}
	p.slantA, p.slantB = compactSlants[p.form][0]*across, compactSlants[p.form][1]*across
}

// appendTrapezoid appends the last trapezoid's corners, of which a triangle has three.
func (p *parser) appendTrapezoid(dst []vector) []vector {
	w, h, a, b := p.width, p.height, p.slantA, p.slantB
	corners := [4]vector{{max(-a, 0), 0}, {w - max(b, 0), 0}, {w + min(b, 0), h}, {max(a, 0), h}}
	if p.vertical {
		corners = [4]vector{{0, max(a, 0)}, {w, max(-a, 0)}, {w, h - max(b, 0)}, {0, h + min(b, 0)}}
	}
	for i, corner := range corners {
		if i == 0 || corner != corners[i-1] {
			dst = append(dst, corner)
		}
	}
	return dst
}
