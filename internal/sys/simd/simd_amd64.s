//go:build !purego

#include "textflag.h"

// func greatestAVX2(words *uint32, n int, mask uint32) uint32
TEXT ·greatestAVX2(SB), NOSPLIT, $0-28
	MOVQ         words+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVL         mask+16(FP), AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	VPXOR        Y0, Y0, Y0

loop:
	PREFETCHT0 2048(SI)       // the processor's own prefetching stops at each 4 KiB
	VPAND      (SI), Y3, Y1
	VPAND      32(SI), Y3, Y2
	VPMAXUD    Y1, Y2, Y1
	VPMAXUD    Y1, Y0, Y0
	ADDQ       $64, SI
	SUBQ       $16, CX
	JG         loop

	VEXTRACTI128 $1, Y0, X1
	VPMAXUD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMAXUD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMAXUD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+24(FP)
	VZEROUPPER
	RET
