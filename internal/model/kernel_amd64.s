//go:build !purego

#include "textflag.h"

// Inverting a number reverses its order, so one compare finds any side on which
// a rectangle misses: (MinX, MinY, ^MaxX, ^MaxY) > (w.MaxX, w.MaxY, ^w.MinX, ^w.MinY).
#define MISSES(offset, reg) \
	MOVOU   offset(SI), reg; \
	PXOR    X5, reg;         \
	PCMPGTL X4, reg

// func touchMask(rects []geom.Rect, window *geom.Rect) uint64
TEXT ·touchMask(SB), NOSPLIT, $0-40
	MOVQ    rects_base+0(FP), DI
	MOVQ    rects_len+8(FP), CX
	MOVQ    window+24(FP), AX
	PCMPEQL X5, X5
	PSLLO   $8, X5
	MOVOU   (AX), X4
	PSHUFL  $0x4e, X4, X4
	PXOR    X5, X4
	PXOR    X6, X6
	XORQ    AX, AX

	// From the last rectangle down, first singly and then by fours.
	SHLQ $4, CX
	LEAQ (DI)(CX*1), SI

single:
	TESTQ    $63, CX
	JZ       fours
	SUBQ     $16, CX
	SUBQ     $16, SI
	MISSES(0, X0)
	MOVMSKPS X0, BX
	CMPL     BX, $1 // carries if nothing missed
	ADCQ     AX, AX
	JMP      single

fours:
	CMPQ     SI, DI
	JEQ      done
	SUBQ     $64, SI
	MISSES(0, X0)
	MISSES(16, X1)
	MISSES(32, X2)
	MISSES(48, X3)
	PACKSSLW X1, X0
	PACKSSLW X3, X2
	PACKSSWB X2, X0
	PCMPEQL  X6, X0
	MOVMSKPS X0, BX
	SHLQ     $4, AX
	ORQ      BX, AX
	JMP      fours

done:
	MOVQ AX, ret+32(FP)
	RET

// X0 keeps the least of each coordinate and X1 the greatest. The result takes half of each.
#define EXTEND(offset) \
	MOVOU  offset(SI), X2; \
	PMINSD X2, X0;         \
	PMAXSD X2, X1

// func extendSSE41(bounds *geom.Rect, rects []geom.Rect)
TEXT ·extendSSE41(SB), NOSPLIT, $0-32
	MOVQ  bounds+0(FP), DI
	MOVQ  rects_base+8(FP), SI
	MOVQ  rects_len+16(FP), CX
	MOVOU (DI), X0
	MOVO  X0, X1

single:
	TESTQ $3, CX
	JZ    fours
	EXTEND(0)
	ADDQ  $16, SI
	DECQ  CX
	JMP   single

fours:
	SUBQ $4, CX
	JB   done
	EXTEND(0)
	EXTEND(16)
	EXTEND(32)
	EXTEND(48)
	ADDQ $64, SI
	JMP  fours

done:
	MOVQ   X0, (DI)
	MOVHPS X1, 8(DI)
	RET
