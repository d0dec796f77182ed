// Command gen writes the vector kernels of package scan. It is a module of its
// own, so that the assembler is no dependency of layq.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of scan.Job, in bytes.
const (
	jobFirst = 0
	jobCount = 8
	jobWide  = 12
	jobLow   = 16
	jobHigh  = 32
	jobSize  = 48
)

const (
	lanes          = 16
	lineSize       = 64
	prefetchBlocks = 6 // of each job; the processor follows a longer one unaided
)

// A width is the size of a stored coordinate in bytes.
type width int

const (
	narrow width = 2
	wide   width = 4
)

func (w width) column(c int) int { return c * lanes * int(w) }
func (w width) ids() int         { return w.column(4) }
func (w width) blockSize() int   { return w.ids() + 4*lanes }

// ranges holds, for each column and in every lane, the greatest value wanted
// and how far below it the least is.
type ranges struct{ high, span [4]VecVirtual }

// An isa is the part of a kernel that differs between instruction sets.
type isa interface {
	// vector returns a register in which to compare coordinates of width w.
	vector(w width) VecVirtual
	// match sets mask to a bit for each entry of block that is in range.
	match(w width, block Mem, r ranges, mask GPVirtual)
	// keep stores the ids that mask selects at out, and moves out past them.
	keep(ids Mem, mask GPVirtual, out Register)
}

func main() {
	ConstraintExpr("!purego")

	TEXT("runAVX2", NOSPLIT, "func(out *uint32, jobs *byte, n int, setBits *[256][8]uint8) int")
	kernel(avx2{setBits: Load(Param("setBits"), GP64())})

	TEXT("runAVX512", NOSPLIT, "func(out *uint32, jobs *byte, n int) int")
	kernel(avx512{})

	Generate()
}

func kernel(set isa) {
	out, job, end := Load(Param("out"), GP64()), Load(Param("jobs"), GP64()), Load(Param("n"), GP64())
	IMUL3Q(U32(jobSize), end, end)
	ADDQ(job, end)
	prefetch(job, end)

	Label("job")
	block, left := GP64(), GP64()
	MOVQ(Mem{Base: job, Disp: jobFirst}, block)
	MOVL(Mem{Base: job, Disp: jobCount}, left.As32())
	CMPB(Mem{Base: job, Disp: jobWide}, U8(0))
	JNE(LabelRef("wide"))
	scanJob(set, narrow, "narrow_block", job, block, left, out)
	JMP(LabelRef("next"))
	Label("wide")
	scanJob(set, wide, "wide_block", job, block, left, out)
	Label("next")
	ADDQ(U8(jobSize), job)
	CMPQ(job, end)
	JB(LabelRef("job"))

	SUBQ(Load(Param("out"), GP64()), out)
	SHRQ(U8(2), out)
	Store(out, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// prefetch asks for the start of every job, so that their cache misses overlap.
func prefetch(first, end Register) {
	job, block, left, most := GP64(), GP64(), GP32(), GP32()
	MOVQ(first, job)
	MOVL(U32(prefetchBlocks*lanes), most)
	Label("prefetch_job")
	MOVQ(Mem{Base: job, Disp: jobFirst}, block)
	MOVL(Mem{Base: job, Disp: jobCount}, left)
	CMPL(left, most)
	CMOVLHI(most, left)
	Label("prefetch_block")
	for at := 0; at < narrow.blockSize(); at += lineSize {
		PREFETCHT0(Mem{Base: block, Disp: at})
	}
	ADDQ(U32(narrow.blockSize()), block)
	SUBL(U8(lanes), left)
	JG(LabelRef("prefetch_block"))
	ADDQ(U8(jobSize), job)
	CMPQ(job, end)
	JB(LabelRef("prefetch_job"))
}

func scanJob(set isa, w width, loop string, job Register, block, left GPVirtual, out Register) {
	broadcast, subtract := VPBROADCASTW, VPSUBW
	if w == wide {
		broadcast, subtract = VPBROADCASTD, VPSUBD
	}
	var r ranges
	for c := range 4 {
		r.high[c], r.span[c] = set.vector(w), set.vector(w)
		broadcast(Mem{Base: job, Disp: jobHigh + 4*c}, r.high[c])
		broadcast(Mem{Base: job, Disp: jobLow + 4*c}, r.span[c])
		subtract(r.span[c], r.high[c], r.span[c])
	}

	Label(loop)
	mask, live := GP64(), GP64()
	set.match(w, Mem{Base: block}, r, mask)
	Comment("Drop the lanes past the last entry.")
	MOVL(U32(lanes), live.As32())
	CMPQ(left, live)
	CMOVQLT(left, live)
	BZHIL(live.As32(), mask.As32(), mask.As32())
	set.keep(Mem{Base: block, Disp: w.ids()}, mask, out)
	ADDQ(U32(w.blockSize()), block)
	SUBQ(U8(lanes), left)
	JG(LabelRef(loop))
}

// advance moves out past one id for each bit of mask, which it overwrites.
func advance(out Register, mask GPVirtual) {
	POPCNTL(mask.As32(), mask.As32())
	LEAQ(Mem{Base: out, Index: mask, Scale: 4}, out)
}

type avx512 struct{}

func (avx512) vector(w width) VecVirtual {
	if w == wide {
		return ZMM()
	}
	return YMM()
}

func (set avx512) match(w width, block Mem, r ranges, mask GPVirtual) {
	const lessOrEqual = U8(2)
	subtract, compare := VPSUBW, VPCMPUW
	if w == wide {
		subtract, compare = VPSUBD, VPCMPUD
	}
	in := K()
	for c := range 4 {
		below := set.vector(w)
		subtract(block.Offset(w.column(c)), r.high[c], below)
		if c == 0 {
			compare(lessOrEqual, r.span[c], below, in)
		} else {
			compare(lessOrEqual, r.span[c], below, in, in)
		}
	}
	KMOVW(in, mask.As32())
}

// keep compresses into a register: compressing to memory is slow on some processors.
func (avx512) keep(ids Mem, mask GPVirtual, out Register) {
	wanted, v := K(), ZMM()
	KMOVW(mask.As32(), wanted)
	VMOVDQU32(ids, v)
	VPCOMPRESSD(v, wanted, v)
	VMOVDQU32(v, Mem{Base: out})
	advance(out, mask)
}

type avx2 struct{ setBits Register }

func (avx2) vector(width) VecVirtual { return YMM() }

func (set avx2) match(w width, block Mem, r ranges, mask GPVirtual) {
	if w == narrow {
		in, upper := set.inRange(w, block, r), XMM()
		VEXTRACTI128(U8(1), in, upper)
		VPACKSSWB(upper, in.AsX(), upper)
		VPMOVMSKB(upper, mask.As32())
		return
	}
	upper := GP32()
	VMOVMSKPS(set.inRange(w, block, r), mask.As32())
	VMOVMSKPS(set.inRange(w, block.Offset(32), r), upper)
	SHLL(U8(8), upper)
	ORL(upper, mask.As32())
}

// inRange tests one vector of each column. AVX2 has no unsigned compare, so it
// gathers by how much each lane is out of range, and compares that with zero.
func (avx2) inRange(w width, block Mem, r ranges) VecVirtual {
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

func (set avx2) keep(ids Mem, mask GPVirtual, out Register) {
	lower := GP64()
	MOVBLZX(mask.As8(), lower.As32())
	SHRL(U8(8), mask.As32())
	for half, bits := range []GPVirtual{lower, mask} {
		v := YMM()
		VPMOVZXBD(Mem{Base: set.setBits, Index: bits, Scale: 8}, v)
		VPERMD(ids.Offset(32*half), v, v)
		VMOVDQU(v, Mem{Base: out})
		advance(out, bits)
	}
}
