//go:build !purego

#include "textflag.h"

// These work on bytes, which the kernel generator's 32-bit lanes do not suit.

// The steps are those of paeth in paeth.go. For bytes, a >= b exactly where the saturated b - a is zero.
//
// func subtractPaethAVX2(out, row, above *byte, pixelSize, n int)
TEXT ·subtractPaethAVX2(SB), NOSPLIT, $0-40
	MOVQ         out+0(FP), DI
	MOVQ         row+8(FP), SI
	MOVQ         above+16(FP), DX
	MOVQ         pixelSize+24(FP), BX
	MOVQ         n+32(FP), CX
	MOVL         $0x7f, AX
	VMOVD        AX, X14
	VPBROADCASTB X14, Y14
	VPXOR        Y13, Y13, Y13

loop:
	VMOVDQU   (SI), Y0           // left
	VPMINUB   (DX)(BX*1), Y0, Y1 // low
	VPMAXUB   (DX)(BX*1), Y0, Y2 // high
	VPMAXUB   (DX), Y1, Y3
	VPMINUB   Y2, Y3, Y3         // corner, held to the range
	VPSUBB    Y1, Y3, Y4         // toLow
	VPSUBB    Y3, Y2, Y5         // toHigh
	VPSRLW    $1, Y4, Y6
	VPAND     Y14, Y6, Y6
	VPSUBUSB  Y6, Y5, Y6
	VPCMPEQB  Y13, Y6, Y6        // half(toLow) >= toHigh
	VPSRLW    $1, Y5, Y7
	VPAND     Y14, Y7, Y7
	VPSUBUSB  Y7, Y4, Y7
	VPCMPEQB  Y13, Y7, Y7        // half(toHigh) >= toLow
	VPBLENDVB Y7, Y2, Y3, Y3
	VPBLENDVB Y6, Y1, Y3, Y3     // the prediction
	VMOVDQU   (SI)(BX*1), Y0
	VPSUBB    Y3, Y0, Y0
	VMOVDQU   Y0, (DI)
	ADDQ      $32, SI
	ADDQ      $32, DX
	ADDQ      $32, DI
	SUBQ      $32, CX
	JG        loop
	VZEROUPPER
	RET

// The weights of a vector's bytes in Adler-32, from 32 for the first down to 1.
DATA weights<>+0(SB)/8, $0x191a1b1c1d1e1f20
DATA weights<>+8(SB)/8, $0x1112131415161718
DATA weights<>+16(SB)/8, $0x090a0b0c0d0e0f10
DATA weights<>+24(SB)/8, $0x0102030405060708
GLOBL weights<>(SB), RODATA|NOPTR, $32

// func adlerAVX2(data *byte, n int) (sum, weighted uint32)
TEXT ·adlerAVX2(SB), NOSPLIT, $0-24
	MOVQ     data+0(FP), SI
	MOVQ     n+8(FP), CX
	VPXOR    Y0, Y0, Y0       // the sum
	VPXOR    Y1, Y1, Y1       // the sums before each vector, which count 32 times
	VPXOR    Y2, Y2, Y2       // the bytes by their weights within a vector
	VPXOR    Y13, Y13, Y13
	VPCMPEQW Y14, Y14, Y14
	VPSRLW   $15, Y14, Y14    // ones
	VMOVDQU  weights<>(SB), Y12

loop:
	VMOVDQU    (SI), Y3
	VPADDD     Y0, Y1, Y1
	VPSADBW    Y13, Y3, Y4
	VPADDD     Y4, Y0, Y0
	VPMADDUBSW Y12, Y3, Y3
	VPMADDWD   Y14, Y3, Y3
	VPADDD     Y3, Y2, Y2
	ADDQ       $32, SI
	SUBQ       $32, CX
	JG         loop

	VPSLLD       $5, Y1, Y1
	VPADDD       Y1, Y2, Y2
	VPHADDD      Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPHADDD      X0, X0, X0
	VMOVD        X0, AX
	VPEXTRD      $1, X0, BX
	MOVL         AX, sum+16(FP)
	MOVL         BX, weighted+20(FP)
	VZEROUPPER
	RET
