//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These follow kernel.go step by step. Every amd64 processor has SSE2.

TEXT ·addRowsSSE2(SB), NOSPLIT, $0-56
	MOVQ  dst+0(FP), DI
	MOVQ  dstStride+8(FP), R8
	MOVQ  src+16(FP), SI
	MOVQ  srcStride+24(FP), R9
	MOVQ  whole+32(FP), BX
	MOVQ  height+40(FP), CX
	MOVQ  mask+48(FP), AX
	MOVOU (AX), X2

row:
	XORQ AX, AX

group:
	MOVOU   (SI)(AX*2), X0
	MOVOU   (DI)(AX*2), X1
	CMPQ    AX, BX
	JGE     tail
	PADDUSW X0, X1
	MOVOU   X1, (DI)(AX*2)
	ADDQ    $const_lanes, AX
	JMP     group

tail:
	PAND    X2, X0
	PADDUSW X0, X1
	MOVOU   X1, (DI)(AX*2)
	LEAQ    (DI)(R8*2), DI
	LEAQ    (SI)(R9*2), SI
	DECQ    CX
	JNZ     row
	RET

// LOWER makes least no more than other.
#define LOWER(least, other) \
	MOVO    least, X7 \
	PSUBUSW other, X7 \
	PSUBW   X7, least

// WIDEN adds an eighth to v.
#define WIDEN(v) \
	MOVO    v, X7  \
	PSRLW   $3, X7 \
	PADDUSW X7, v

// CHANNEL blends paint into one channel, by alpha in X2 and hidden in X1.
#define CHANNEL(channel, paint) \
	MOVOU   (2*channel*const_channelStride)(DI), X3 \
	MOVO    X3, X4                                  \
	PMULHUW X1, X4                                  \
	PSUBW   X4, X3                                  \
	MOVO    paint, X4                               \
	PMULHUW X2, X4                                  \
	PADDW   X4, X3                                  \
	MOVOU   X3, (2*channel*const_channelStride)(DI)

TEXT ·blendRowSSE2(SB), NOSPLIT, $0-32
	MOVQ  colours+0(FP), DI
	MOVQ  cover+8(FP), SI
	MOVQ  width+16(FP), CX
	MOVQ  b+24(FP), AX
	MOVOU brush_inside(AX), X8
	MOVOU brush_outline(AX), X9
	MOVOU brush_shadow(AX), X10
	MOVOU brush_red(AX), X11
	MOVOU brush_green(AX), X12
	MOVOU brush_blue(AX), X13

group:
	MOVOU (SI), X0                         // above
	MOVOU (2*const_planeStride-2)(SI), X1  // left
	MOVOU (2*const_planeStride)(SI), X2    // here
	MOVOU (2*const_planeStride+2)(SI), X3  // right
	MOVOU (4*const_planeStride)(SI), X4    // below

	LOWER(X0, X1)
	PADDW X7, X1 // the greater of above and left
	LOWER(X0, X3)
	LOWER(X0, X4)

	WIDEN(X0)
	MOVO    X2, X3
	PSUBUSW X0, X3
	PMULHUW X9, X3 // the outline's part of alpha

	MOVO    X2, X4
	WIDEN(X4)
	PSUBUSW X4, X1
	PMULHUW X10, X1 // the shadow

	PMULHUW X8, X2
	PADDW   X3, X2 // alpha
	PADDW   X2, X1 // hidden

	CHANNEL(0, X11)
	CHANNEL(1, X12)
	CHANNEL(2, X13)

	ADDQ $(2*const_lanes), SI
	ADDQ $(2*const_lanes), DI
	SUBQ $const_lanes, CX
	JG   group
	RET
