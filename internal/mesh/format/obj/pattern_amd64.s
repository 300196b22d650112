//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These read lines that fit a pattern. The comment on that type says how.
//
//	SI   the line                R9   the batch           R11  the last place for a line
//	DI   the count of items      R10  the items in a line R12  the count of lines
//	Z0   64 bytes of text        Z2   where its stops are
//	Z1   those less '0'          Z3   where the stop before each is

#define SPLAT(value, z) \
	MOVL         $(value), AX; \
	VPBROADCASTD AX, z

// Z26 counts from 0, Z25 from -1, and each word of Z24 from -8. K5 leaves out the first stop, which has none before.
// Z20 and Z19 are the weights that add digits into pairs, and those into fours.
#define START \
	MOVQ         b+0(FP), R9;               \
	MOVQ         p+8(FP), R8;               \
	MOVQ         text+16(FP), SI;           \
	MOVQ         last+32(FP), R11;          \
	ADDQ         SI, R11;                   \
	ADDQ         at+24(FP), SI;             \
	XORL         DI, DI;                    \
	XORL         R12, R12;                  \
	MOVQ         pattern_count(R8), R10;    \
	KMOVQ        pattern_used(R8), K7;      \
	VMOVDQU8     pattern_stops(R8), Z31;    \
	VMOVDQU8     pattern_least(R8), Z30;    \
	VMOVDQU8     pattern_slack(R8), Z29;    \
	VMOVDQU8     pattern_lanes(R8), Z28;    \
	VMOVDQU8     pattern_lanes+64(R8), Z27; \
	VMOVDQU8     places<>(SB), Z26;         \
	SPLAT(0x01010101, Z25);                 \
	VPSUBB       Z25, Z26, Z25;             \
	MOVQ         $-2, AX;                   \
	KMOVQ        AX, K5;                    \
	MOVQ         $0xfffefdfcfbfaf9f8, AX;   \
	VPBROADCASTQ AX, Z24;                   \
	SPLAT(0x30303030, Z23);                 \
	SPLAT(0x09090909, Z22);                 \
	SPLAT(0x0a0a0a0a, Z21);                 \
	SPLAT(0x010a010a, Z20);                 \
	SPLAT(0x00010064, Z19)

// LOAD marks the bytes that are no digits in K1, and leaves the place of the line's end in BX.
#define LOAD \
	CMPQ     SI, R11;              \
	JGE      done;                 \
	CMPQ     DI, $const_batchSize; \
	JGE      done;                 \
	VMOVDQU8 (SI), Z0;             \
	VPCMPEQB Z21, Z0, K2;          \
	KMOVQ    K2, BX;               \
	TZCNTQ   BX, BX;               \
	VPSUBB   Z23, Z0, Z1;          \
	VPCMPUB  $6, Z22, Z1, K1

// FIT lists the stops of K1, and gives up unless they and their distances are the pattern's.
#define FIT \
	VPCOMPRESSB.Z Z26, K1, Z2;         \
	VPERMB.Z      Z2, Z25, K5, Z3;     \
	VPERMB        Z0, Z2, Z4;          \
	VPCMPUB       $4, Z31, Z4, K7, K2; \
	VPSUBB        Z3, Z2, Z4;          \
	VPSUBB        Z30, Z4, Z4;         \
	VPCMPUB       $6, Z29, Z4, K7, K3; \
	KORTESTQ      K2, K3;              \
	JNE           done

// GATHER puts a run of digits at the end of each word of z, and leaves its two stops in Z4 and Z5.
#define GATHER(lanes, z) \
	VPERMB   Z2, lanes, Z4; \
	VPERMB   Z3, lanes, Z5; \
	VPADDB   Z24, Z4, z;    \
	VPCMPGTB Z5, z, K2;     \
	VPERMB.Z Z1, z, K2, z

// FOURS adds the digits of each word into two numbers of four.
#define FOURS(z) \
	VPMADDUBSW Z20, z, z; \
	VPMADDWD   Z19, z, z

#define FINISH \
	SUBQ text+16(FP), SI;   \
	MOVQ SI, end+40(FP);    \
	MOVQ R12, lines+48(FP); \
	VZEROUPPER;             \
	RET

DATA places<>+0(SB)/8, $0x0706050403020100
DATA places<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA places<>+16(SB)/8, $0x1716151413121110
DATA places<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA places<>+32(SB)/8, $0x2726252423222120
DATA places<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA places<>+48(SB)/8, $0x3736353433323130
DATA places<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL places<>(SB), RODATA|NOPTR, $64

// The low three bits of the distance from a point to the next stop choose one of these.
DATA powers<>+0(SB)/8, $1e7
DATA powers<>+8(SB)/8, $1e8
DATA powers<>+16(SB)/8, $1e1
DATA powers<>+24(SB)/8, $1e2
DATA powers<>+32(SB)/8, $1e3
DATA powers<>+40(SB)/8, $1e4
DATA powers<>+48(SB)/8, $1e5
DATA powers<>+56(SB)/8, $1e6
GLOBL powers<>(SB), RODATA|NOPTR, $64

// The whole digits times a power of ten are exact, so adding the decimals rounds once, as the conversion in
// scan.Cursor.Float does.
//
// func matchVertices(b *vertexBatch, p *pattern, text *byte, at, last int) (end, lines int)
TEXT ·matchVertices(SB), NOSPLIT, $0-56
	START
	MOVBLZX pattern_stops+1(R8), DX
	MOVL    R10, AX
	SHLL    $16, AX
	ORL     AX, DX                  // each line's letter and count
	SPLAT(0x2d2d2d2d, Z18)
	SPLAT(0x20202020, Z17)
	SPLAT(0x80808080, Z16)
	SPLAT(10000, Z14)
	VPSLLQ  $56, Y16, Y13           // the sign of a float64
	VPXOR   Y12, Y12, Y12
	VMOVUPD powers<>(SB), Z11

line:
	LOAD
	VPCMPEQB      Z18, Z0, K2
	VPCMPEQB      -1(SI), Z17, K2, K2               // the minus signs after spaces
	KANDNQ        K1, K2, K1
	FIT
	GATHER(Z28, Z6)
	VPSUBB        Z5, Z4, Z4
	VPERMPD       Z11, Z4, Z4                       // ten to the count of decimals
	VPTESTMQ      Z16, Z6, K2                       // a sign is below '0'
	KSHIFTRB      $4, K2, K2
	VPMAXSB       Z12, Z6, Z6
	FOURS(Z6)
	VPMULUDQ      Z14, Z6, Z7
	VPSRLQ        $32, Z6, Z6
	VPADDQ        Z7, Z6, Z6
	VCVTQQ2PD     Z6, Z6
	VEXTRACTF64X4 $1, Z6, Y7                        // the digits before the points
	VMULPD        Y4, Y7, Y7
	VADDPD        Y7, Y6, Y6
	VXORPD        Y13, Y4, K2, Y4
	VDIVPD        Y4, Y6, Y6
	VMOVUPD       Y6, vertexBatch_numbers(R9)(DI*8)
	MOVL          DX, vertexBatch_lines(R9)(R12*4)
	ADDQ          R10, DI
	INCQ          R12
	LEAQ          1(SI)(BX*1), SI
	JMP           line

done:
	FINISH

#define INDICES(list) (faceBatch_indices+list*4*const_batchRoom)(R9)(DI*4)

// func matchFaces(b *faceBatch, p *pattern, text *byte, at, last int) (end, lines int)
TEXT ·matchFaces(SB), NOSPLIT, $0-56
	START
	SPLAT(0x00012710, Z18)
	SPLAT(1, Z17)
	MOVL  $-1, AX
	BZHIL R10, AX, AX
	KMOVW AX, K6      // the lanes of the positions

line:
	LOAD
	FIT
	GATHER(Z28, Z6)
	GATHER(Z27, Z7)
	FOURS(Z6)
	FOURS(Z7)
	VPACKUSDW     Z7, Z6, Z6
	VPMADDWD      Z18, Z6, Z6
	VPTESTNMD     Z6, Z6, K2
	KTESTW        K2, K6
	JNE           done                              // no vertex has the index 0
	VPSUBD        Z17, Z6, Z6
	VMOVDQU       X6, INDICES(const_positionList)
	VEXTRACTI32X4 $1, Z6, INDICES(const_uvList)
	VEXTRACTI32X4 $2, Z6, INDICES(const_normalList)
	MOVW          R10, faceBatch_counts(R9)(R12*2)
	ADDQ          R10, DI
	INCQ          R12
	LEAQ          1(SI)(BX*1), SI
	JMP           line

done:
	FINISH
