package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func avx2() isa {
	// AVX2 has no compress instruction, and permutes by the positions of the ones in each byte instead.
	setBits := GLOBL("setBits", RODATA|NOPTR)
	for mask := range 256 {
		var positions U64
		for bit := 7; bit >= 0; bit-- {
			if mask>>bit&1 == 1 {
				positions = positions<<8 | U64(bit)
			}
		}
		DATA(8*mask, positions)
	}
	return func(w width, l limits, live GPVirtual) func(Mem, Register) {
		r := ranges{spread(w, l.high, YMM), spread(w, l.span, YMM)}
		table := GP64()
		LEAQ(setBits, table)
		return func(block Mem, out Register) {
			lower, upper := GP64(), r.match(w, block)
			ANDL(live.As32(), upper.As32())
			MOVL(U32(1<<lanes-1), live.As32()) // every further block is full
			MOVBLZX(upper.As8(), lower.As32())
			SHRL(U8(8), upper.As32())
			for half, bits := range []GPVirtual{lower, upper} {
				ids := YMM()
				VPMOVZXBD(Mem{Base: table, Index: bits, Scale: 8}, ids)
				VPERMD(block.Offset(w.ids()+32*half), ids, ids)
				VMOVDQU(ids, Mem{Base: out})
				advance(out, bits)
			}
		}
	}
}

// ranges is limits with a register for each column.
type ranges struct{ high, span [4]VecVirtual }

// match returns a bit for each entry of block that is in range.
func (r ranges) match(w width, block Mem) GPVirtual {
	mask := GP64()
	if w == narrow {
		in, upper := r.inRange(w, block), XMM()
		VEXTRACTI128(U8(1), in, upper)
		VPACKSSWB(upper, in.AsX(), upper)
		VPMOVMSKB(upper, mask.As32())
		return mask
	}
	upper := GP32()
	VMOVMSKPS(r.inRange(w, block), mask.As32())
	VMOVMSKPS(r.inRange(w, block.Offset(32)), upper)
	SHLL(U8(8), upper)
	ORL(upper, mask.As32())
	return mask
}

// inRange tests one vector of each column. AVX2 has no unsigned compare, so it
// gathers by how much each lane is out of range, and compares that with zero.
func (r ranges) inRange(w width, block Mem) VecVirtual {
	var all VecVirtual
	for c := range 4 {
		excess := YMM()
		if w == narrow {
			VPSUBW(block.Offset(w.column(c)), r.high[c], excess)
			VPSUBUSW(r.span[c], excess, excess)
		} else {
			VPSUBD(block.Offset(w.column(c)), r.high[c], excess)
			VPMAXUD(r.span[c], excess, excess)
			VPSUBD(r.span[c], excess, excess)
		}
		if c == 0 {
			all = excess
		} else {
			VPOR(excess, all, all)
		}
	}
	zero := YMM()
	VPXOR(zero, zero, zero)
	if w == narrow {
		VPCMPEQW(zero, all, all)
	} else {
		VPCMPEQD(zero, all, all)
	}
	return all
}
