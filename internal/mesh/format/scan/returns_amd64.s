//go:build !purego

#include "textflag.h"

// func pairedLength(text []byte) int
TEXT ·pairedLength(SB), NOSPLIT, $0-32
	MOVQ         text_base+0(FP), SI
	MOVQ         text_len+8(FP), CX
	SUBQ         $32, CX
	MOVL         $0x0a0d, AX
	VMOVD        AX, X3
	VPBROADCASTB X3, Y2              // \r
	VPSRLW       $8, X3, X3
	VPBROADCASTB X3, Y3              // \n
	MOVQ         $-32, AX

loop:
	ADDQ     $32, AX
	CMPQ     AX, CX
	JGE      done
	VPCMPEQB (SI)(AX*1), Y2, Y0
	VPCMPEQB 1(SI)(AX*1), Y3, Y1
	VPTEST   Y0, Y1              // carries if Y1 covers Y0
	JCS      loop

done:
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET
