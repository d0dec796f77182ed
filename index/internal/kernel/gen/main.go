// Command gen writes the vector kernels of package kernel. It is a module of its
// own, so that the assembler is no dependency of layq.
//
// Each kernel does what kernel.runPortable does.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layouts of kernel.Job, kernel.Table and geom.Rect, in bytes.
const (
	jobTable, jobLines, jobFrom, jobSize = 0, 8, 16, 24
	tableBounds, tableCount              = 0, 16
	rectMin, rectMax                     = 0, 8
)

const (
	lanes          = 16
	lineSize       = 64
	prefetchBlocks = 6 // a packed bucket; the processor follows a longer one unaided
)

// A width is the size of a stored coordinate in bytes.
type width int

const (
	narrow width = 2
	wide   width = 4
)

func (w width) String() string   { return map[width]string{narrow: "narrow", wide: "wide"}[w] }
func (w width) column(c int) int { return c * lanes * int(w) }
func (w width) ids() int         { return w.column(4) }
func (w width) blockSize() int   { return w.ids() + 4*lanes }

// limits holds, in a 32-bit lane for each column, the greatest value wanted
// and how far below it the least is.
type limits struct{ high, span VecVirtual }

// An isa prepares to scan a table, given a bit for each live lane of the first
// block. What it returns scans one block, storing ids at out and moving out on.
type isa func(w width, l limits, live GPVirtual) func(block Mem, out Register)

func main() {
	ConstraintExpr("!purego")
	unbounded := GLOBL("unbounded", RODATA|NOPTR)
	DATA(0, U64(math.MaxInt32<<32|math.MaxInt32))
	kernel("runAVX2", avx2(), unbounded)
	kernel("runAVX512", avx512(), unbounded)
	prefetch()
	Generate()
}

func kernel(name string, set isa, unbounded Mem) {
	TEXT(name, NOSPLIT, "func(dst []uint32, jobs *byte, n int, low, high uint64) int")
	jobs, job := Load(Param("jobs"), GP64()), Load(Param("n"), GP64())
	IMUL3Q(U32(jobSize), job, job)
	LEAQ(Mem{Base: jobs, Index: job, Scale: 1, Disp: -jobSize}, job)

	out, limit := GP64(), GP64()
	base := Load(Param("dst").Base(), GP64())
	LEAQ(Mem{Base: base, Index: Load(Param("dst").Len(), GP64()), Scale: 4}, out)
	LEAQ(Mem{Base: base, Index: Load(Param("dst").Cap(), GP64()), Scale: 4}, limit)
	floor, ceiling := XMM(), XMM() // of each column, but for the job's own part of the floor
	VMOVDDUP(argument("low"), floor)
	VMOVQ(argument("high"), ceiling)
	VMOVHPS(unbounded, ceiling, ceiling)

	Label("job")
	table, first := locate(job)
	last := GP64()
	MOVL(table.Offset(tableCount), last.As32())
	SUBL(U8(1), last.As32())
	JB(LabelRef("next"))
	reach := GP64() // whole vectors are stored
	LEAQ(Mem{Base: out, Index: last, Scale: 4, Disp: 4 * lanes}, reach)
	CMPQ(reach, limit)
	JA(LabelRef("full"))
	l := cutToBounds(table, job, floor, ceiling)

	Comment("Blocks go last to first, so that only one has idle lanes, and no loop tests for them.")
	live, used := GP64(), GP32()
	MOVL(last.As32(), used)
	ANDL(U8(lanes-1), used)
	MOVL(U32(2), live.As32())
	SHLXL(used, live.As32(), live.As32())
	DECL(live.As32())
	SHRL(U8(4), last.As32())

	compareWidth(table)
	for _, w := range []width{narrow, wide} {
		if w == narrow {
			JA(LabelRef("wide"))
		} else {
			JMP(LabelRef("next"))
			Label("wide")
		}
		block := GP64()
		IMUL3Q(U32(w.blockSize()), last, block)
		ADDQ(first, block)
		scanBlock := set(w, l, live)
		Label(w.String() + "_block")
		scanBlock(Mem{Base: block}, out)
		SUBQ(U32(w.blockSize()), block)
		CMPQ(block, first)
		JAE(LabelRef(w.String() + "_block"))
	}

	Label("next")
	SUBQ(U8(jobSize), job)
	CMPQ(job, jobs)
	JAE(LabelRef("job"))

	returnLength(out)

	Label("full")
	returnLength(reach)
}

func returnLength(end Register) {
	SUBQ(Load(Param("dst").Base(), GP64()), end)
	SHRQ(U8(2), end)
	Store(end, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

func argument(name string) Mem {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// locate returns a job's table and the address of its first block.
func locate(job Register) (table Mem, first GPVirtual) {
	table, first = Mem{Base: GP64()}, GP64()
	MOVQ(Mem{Base: job, Disp: jobTable}, table.Base)
	MOVQ(Mem{Base: job, Disp: jobLines}, first)
	return table, first
}

// compareWidth sets the flags to "above" if the table is wide.
func compareWidth(table Mem) {
	x, y, bounds := GP32(), GP32(), table.Offset(tableBounds)
	MOVL(bounds.Offset(rectMax), x)
	MOVL(bounds.Offset(rectMax+4), y)
	SUBL(bounds.Offset(rectMin), x)
	SUBL(bounds.Offset(rectMin+4), y)
	ORL(y, x)
	CMPL(x, U32(math.MaxUint16))
}

func prefetch() {
	TEXT("prefetch", NOSPLIT, "func(table, lines *byte)")
	table := Mem{Base: Load(Param("table"), GP64())}
	PREFETCHT0(table.Offset(tableBounds))
	PREFETCHT0(table.Offset(tableCount)) // which may be on the next line
	lines := Mem{Base: Load(Param("lines"), GP64())}
	for at := prefetchBlocks*narrow.blockSize() - lineSize; at >= 0; at -= lineSize {
		PREFETCHNTA(lines.Offset(at)) // read once, so it should not push the directories out of the cache
	}
	RET()
}

// cutToBounds returns the job's limits within the table's bounds, or goes to the next job if they are empty.
func cutToBounds(table Mem, job Register, floor, ceiling VecVirtual) limits {
	low, own, crossed, l := XMM(), XMM(), XMM(), limits{XMM(), XMM()}
	VMOVDDUP(table.Offset(tableBounds+rectMin), low)
	VMOVDDUP(table.Offset(tableBounds+rectMax), l.high)
	VMOVLPS(Mem{Base: job, Disp: jobFrom}, floor, own)
	VPMAXSD(own, low, low)
	VPMINSD(ceiling, l.high, l.high)
	VPCMPGTD(l.high, low, crossed)
	VPTEST(crossed, crossed)
	JNZ(LabelRef("next"))
	VPSUBD(low, l.high, l.span)
	return l
}

// spread returns a register for each column, with its lane of v in every lane of width w.
func spread(w width, v VecVirtual, register func() VecVirtual) (columns [4]VecVirtual) {
	broadcast := VPBROADCASTW
	if w == wide {
		broadcast = VPBROADCASTD
	}
	for c := range columns {
		lane := v
		if c > 0 {
			lane = XMM()
			VPSHUFD(U8(c), v, lane)
		}
		columns[c] = register()
		broadcast(lane, columns[c])
	}
	return columns
}

// advance moves out past one id for each bit of mask, which it overwrites.
func advance(out Register, mask GPVirtual) {
	POPCNTL(mask.As32(), mask.As32())
	LEAQ(Mem{Base: out, Index: mask, Scale: 4}, out)
}
