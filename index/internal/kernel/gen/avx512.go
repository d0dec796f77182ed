package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const lessOrEqual = U8(2)

func avx512() isa {
	// For each word of a narrow block's coordinates, the low word of its column's limit.
	columnOf := GLOBL("columnOf", RODATA|NOPTR)
	for at := 0; at < narrow.ids(); at += 8 {
		DATA(at, U64(0x0002_0002_0002_0002*(at/narrow.column(1))))
	}
	return func(w width, l limits, live GPVirtual) func(Mem, Register) {
		wanted := K()
		KMOVW(live.As32(), wanted)
		var match func(block Mem)
		if w == narrow {
			match = matchNarrow512(l, columnOf, wanted)
		} else {
			match = matchWide512(l, wanted)
		}
		return func(block Mem, out Register) {
			match(block)
			// Compressing straight to memory is slow on some processors.
			ids, mask := ZMM(), GP64()
			VMOVDQU32(block.Offset(w.ids()), ids)
			VPCOMPRESSD(ids, wanted, ids)
			VMOVDQU32(ids, Mem{Base: out})
			KMOVW(wanted, mask.As32())
			advance(out, mask)
			KXNORW(K0, K0, wanted) // every further block is full
		}
	}
}

// matchNarrow512 tests a corner, which is two columns, in each compare. What
// it returns clears the bit of wanted for each entry that is out of range.
func matchNarrow512(l limits, columnOf Mem, wanted OpmaskVirtual) func(Mem) {
	var high, span [2]VecVirtual
	for corner := range 2 {
		order := ZMM()
		high[corner], span[corner] = ZMM(), ZMM()
		VMOVDQU16(columnOf.Offset(narrow.column(2*corner)), order)
		VPERMW(l.high.AsZ(), order, high[corner])
		VPERMW(l.span.AsZ(), order, span[corner])
	}
	return func(block Mem) {
		lower, upper, in, inY := ZMM(), ZMM(), K(), K()
		VPSUBW(block, high[0], lower)
		VPSUBW(block.Offset(narrow.column(2)), high[1], upper)
		VPCMPUW(lessOrEqual, span[0], lower, in)
		VPCMPUW(lessOrEqual, span[1], upper, in, in)
		KSHIFTRD(U8(lanes), in, inY)
		KANDW(in, wanted, wanted)
		KANDW(inY, wanted, wanted)
	}
}

func matchWide512(l limits, wanted OpmaskVirtual) func(Mem) {
	high, span := spread(wide, l.high, ZMM), spread(wide, l.span, ZMM)
	return func(block Mem) {
		for c := range 4 {
			below := ZMM()
			VPSUBD(block.Offset(wide.column(c)), high[c], below)
			VPCMPUD(lessOrEqual, span[c], below, wanted, wanted)
		}
	}
}
