//go:build !purego

#include "textflag.h"

#define PLANE(x, y, z, w) \
	VBROADCASTSD (AX), x;   \
	VBROADCASTSD 8(AX), y;  \
	VBROADCASTSD 16(AX), z; \
	VBROADCASTSD 24(AX), w

// AT is camtrans.Vec4.At for the points in Y3, Y4 and Y5.
#define AT(x, y, z, w, to) \
	VMULPD Y3, x, to;  \
	VMULPD Y4, y, Y2;  \
	VADDPD Y2, to, to; \
	VMULPD Y5, z, Y2;  \
	VADDPD Y2, to, to; \
	VADDPD w, to, to

// func anyRatioAbove(points *[3]float32, n int, over, under *camtrans.Vec4, best float64) bool
TEXT ·anyRatioAbove(SB), NOSPLIT, $0-41
	MOVQ         points+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         over+16(FP), AX
	PLANE(Y8, Y9, Y10, Y11)
	MOVQ         under+24(FP), AX
	PLANE(Y12, Y13, Y14, Y15)
	VBROADCASTSD best+32(FP), Y7
	VPXOR        Y6, Y6, Y6

loop:
	PREFETCHT0 1536(SI)              // the next leaf, which is often wanted too
	VMOVUPS    (SI), X3              // x0 y0 z0 x1
	VBLENDPS   $4, 16(SI), X3, X3
	VBLENDPS   $2, 32(SI), X3, X3    // x0 x3 x2 x1
	VMOVUPS    4(SI), X4
	VBLENDPS   $4, 20(SI), X4, X4
	VINSERTPS  $0x10, 40(SI), X4, X4 // y0 y3 y2 y1
	VMOVUPS    8(SI), X5
	VBLENDPS   $4, 24(SI), X5, X5
	VINSERTPS  $0x10, 44(SI), X5, X5 // z0 z3 z2 z1
	VCVTPS2PD  X3, Y3
	VCVTPS2PD  X4, Y4
	VCVTPS2PD  X5, Y5
	AT(Y8, Y9, Y10, Y11, Y0)
	AT(Y12, Y13, Y14, Y15, Y1)
	VDIVPD     Y1, Y0, Y0
	VCMPPD     $0x1e, Y7, Y0, Y0     // greater
	VPOR       Y0, Y6, Y6
	ADDQ       $48, SI
	SUBQ       $4, CX
	JG         loop
	VPTEST     Y6, Y6
	SETNE      ret+40(FP)
	VZEROUPPER
	RET
