//go:build !purego

#include "textflag.h"

// Loads span i of the block into the low half of a register, and span i+4 into the high half.
#define LOAD(i, x, y) \
	VMOVDQU     (16*i)(AX), x; \
	VINSERTI128 $1, (16*i+64)(AX), y, y

// func sieve(hits []sieveHit, run []numberedSpan, block *[8]numberedSpan, d, slack int32) int
TEXT ·sieve(SB), NOSPLIT, $0-72
	MOVQ hits_base+0(FP), DI
	MOVQ run_base+24(FP), SI
	MOVQ run_len+32(FP), R8
	MOVQ block+48(FP), AX

	// Transpose the block: Y0 is each at, Y1 each lo and Y2 each hi.
	LOAD(0, X0, Y0)
	LOAD(1, X1, Y1)
	LOAD(2, X2, Y2)
	LOAD(3, X3, Y3)
	VPUNPCKLDQ  Y1, Y0, Y4
	VPUNPCKHDQ  Y1, Y0, Y5
	VPUNPCKLDQ  Y3, Y2, Y6
	VPUNPCKHDQ  Y3, Y2, Y7
	VPUNPCKLQDQ Y6, Y4, Y0
	VPUNPCKHQDQ Y6, Y4, Y1
	VPUNPCKLQDQ Y7, Y5, Y2

	MOVL         slack+60(FP), AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	VPSUBD       Y3, Y1, Y1
	VPADDD       Y3, Y2, Y2

	// A depth must lie from 0 up to d. With the top bits inverted, one signed compare tests both ends.
	MOVL         $0x80000000, AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	VPXOR        Y3, Y0, Y0
	ADDL         d+56(FP), AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3

	XORL BX, BX // hits
	XORL CX, CX // the place in the run
	JMP  test

loop:
	VPBROADCASTD (SI), Y4
	VPBROADCASTD 4(SI), Y5
	VPBROADCASTD 8(SI), Y6
	VPSUBD       Y4, Y0, Y4
	VPCMPGTD     Y4, Y3, Y4 // near enough
	VPCMPGTD     Y2, Y5, Y5 // above
	VPCMPGTD     Y6, Y1, Y6 // below
	VPOR         Y5, Y6, Y5
	VPANDN       Y4, Y5, Y4
	VMOVMSKPS    Y4, AX
	MOVL         CX, (DI)(BX*8)
	MOVL         AX, 4(DI)(BX*8)
	CMPL         AX, $1     // carries if there is no hit
	SBBQ         $-1, BX
	ADDQ         $16, SI
	INCQ         CX

test:
	CMPQ CX, R8
	JLT  loop
	VZEROUPPER
	MOVQ BX, ret+64(FP)
	RET
