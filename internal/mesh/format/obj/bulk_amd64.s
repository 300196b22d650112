//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Both scanners look at a window of 64 bytes, and make a mask of its "stops": the bytes that are neither
// digits nor a leading minus sign. Taking the lowest bit off that mask steps from stop to stop, with no loop
// over the digits. The window starts afresh with each line, and wherever the next word might not end in it.
//
//	SI   the window             R8   the line's start     R11  the last place for a window
//	BX   the latest stop in it  R9   the batch            R12  the count of lines
//	DX   the stops after that   DI   the count of items   R13  the count of items before this line

#define SPLAT(value, x, y) \
	MOVL         $(value), AX; \
	VMOVD        AX, x;        \
	VPBROADCASTD x, y

// Adding Y15 moves the digits to the ten lowest signed bytes, which are those not above Y14.
// Y13 is the minus sign.
#define STOP_CONSTANTS \
	SPLAT(0x50505050, X15, Y15); \
	SPLAT(0x89898989, X14, Y14); \
	SPLAT(0x2d2d2d2d, X13, Y13)

// These weights add neighbouring digits into pairs, those into fours, and those into eights.
#define DIGIT_CONSTANTS \
	SPLAT(0x0f0f0f0f, X11, Y11); \
	SPLAT(0x010a010a, X10, Y10); \
	SPLAT(0x00010064, X9, Y9);   \
	SPLAT(0x00012710, X8, Y8)

// MASK gathers the top bits of Y2 and Y3.
#define MASK(to) \
	VPMOVMSKB Y2, to;  \
	VPMOVMSKB Y3, AX;  \
	SHLQ      $32, AX; \
	ORQ       AX, to

// WINDOW leaves the bytes that are no digits in DX, and marks the minus signs in Y2 and Y3.
#define WINDOW \
	CMPQ     SI, R11;              \
	JGE      done;                 \
	CMPQ     DI, $const_batchSize; \
	JGE      done;                 \
	VMOVDQU  (SI), Y0;             \
	VMOVDQU  32(SI), Y1;           \
	VPADDB   Y15, Y0, Y2;          \
	VPADDB   Y15, Y1, Y3;          \
	VPCMPGTB Y14, Y2, Y2;          \
	VPCMPGTB Y14, Y3, Y3;          \
	MASK(DX);                      \
	VPCMPEQB Y13, Y0, Y2;          \
	VPCMPEQB Y13, Y1, Y3

#define NEXT_STOP(to) \
	TZCNTQ DX, to; \
	BLSRQ  DX, DX

#define START \
	MOVQ b+0(FP), R9;      \
	MOVQ text+8(FP), SI;   \
	MOVQ last+24(FP), R11; \
	ADDQ SI, R11;          \
	ADDQ at+16(FP), SI;    \
	XORL DI, DI;           \
	XORL R12, R12

// PASS_LINE_END moves SI to the next line, or gives up this one if it does not end at the latest stop.
#define PASS_LINE_END \
	LEAQ 1(SI)(BX*1), SI; \
	CMPB -1(SI), $0x0a;   \
	JEQ  4(PC);           \
	CMPW -1(SI), $0x0a0d; \
	JNE  done;            \
	INCQ SI

// A number is its digits as a whole number, divided by a power of ten. Both are exact, so the quotient is
// the nearest float64, as in scan.Cursor.Float. The scan only lists the two, and a second loop divides.
//
// func scanVertices(b *vertexBatch, text *byte, at, last int) (end, lines int)
TEXT ·scanVertices(SB), NOSPLIT, $0-48
	START
	STOP_CONSTANTS
	DIGIT_CONSTANTS
	SPLAT(0x20202020, X12, Y12)
	LEAQ    ·tables(SB), R15
	VMOVDQU numberTables_places(R15), X7

line:
	MOVQ SI, R8
	MOVQ DI, R13
	INCQ SI
	CMPW (R8), $0x2076 // "v "
	JEQ  window
	MOVL (R8), AX
	ANDL $0xffffff, AX
	INCQ SI
	CMPL AX, $0x206e76 // "vn "
	JEQ  window
	CMPL AX, $0x207476 // "vt "
	JNE  done

window:  // SI is at a space
	WINDOW
	VPCMPEQB -1(SI), Y12, Y0
	VPCMPEQB 31(SI), Y12, Y1
	VPAND    Y0, Y2, Y2
	VPAND    Y1, Y3, Y3
	MASK(CX)                 // the minus signs after spaces
	XORQ     CX, DX
	NEXT_STOP(BX)

number:
	XORL  R14, R14
	CMPB  1(SI)(BX*1), $'-'
	SETEQ R14               // whether it is negative
	LEAQ  3(BX)(R14*1), R10
	NEXT_STOP(CX)
	CMPB  (SI)(CX*1), $'.'
	JNE   pointless
	NEXT_STOP(BX)
	MOVQ  BX, AX

digits:  // they start at R10-2 and end before AX, with the point at CX
	VPAND   -16(SI)(AX*1), X11, X0
	NOTQ    CX
	ADDQ    AX, CX                                    // the count of decimals
	SUBQ    R10, AX                                   // the count of digits, less 1
	CMPQ    AX, $15
	JAE     done
	VPADDB  numberTables_leading(R15)(CX*1), X7, X1   // moves the whole digits over the point
	VPOR    numberTables_leading+1(R15)(AX*1), X1, X1 // clears what is before them
	VPSHUFB X1, X0, X0
	CMPB    (SI)(BX*1), $'9'
	JA      exponent

keep:
	LEAQ    (R14)(CX*2), CX
	MOVQ    numberTables_divisors(R15)(CX*8), AX
	MOVQ    AX, vertexBatch_numbers(R9)(DI*8)
	LEAQ    (DI)(DI*1), AX
	VMOVDQU X0, vertexBatch_digits(R9)(AX*8)
	INCQ    DI

after:
	CMPB (SI)(BX*1), $' '
	JNE  end
	CMPQ BX, $(63-23)     // the longest number has 22 characters
	JLE  number
	ADDQ BX, SI
	JMP  window

pointless:  // it is read as if a point followed it
	LEAQ 1(CX), AX
	INCQ BX
	CMPQ BX, CX
	MOVQ CX, BX
	JNE  digits
	JMP  after     // there was only a space

exponent:  // it has a sign, and two or three digits of which only the last two may count
	MOVWLZX (SI)(BX*1), R10
	LEAQ    4(BX), AX
	BLSRQ   DX, DX
	NEXT_STOP(BX)
	SUBQ    BX, AX
	JEQ     scale
	INCQ    AX
	JNE     done
	CMPB    -3(SI)(BX*1), $'0'
	JNE     done

scale:
	MOVWLZX -2(SI)(BX*1), AX
	ANDL    $0x0f0f, AX
	IMULL   $(10<<8+1), AX
	MOVBLZX AH, AX
	ADDQ    AX, CX
	ORL     $0x20, R10
	CMPL    R10, $0x2d65     // "e-"
	JEQ     scaled
	CMPL    R10, $0x2b65     // "e+"
	JNE     done
	SUBQ    AX, CX
	SUBQ    AX, CX

scaled:
	CMPQ CX, $22
	JBE  keep
	JMP  done

end:
	PASS_LINE_END
	MOVBLZX 1(R8), AX
	MOVQ    DI, CX
	SUBQ    R13, CX
	MOVW    AX, vertexBatch_lines(R9)(R12*4)
	MOVW    CX, vertexBatch_lines+2(R9)(R12*4)
	CMPQ    CX, $3
	JGE     accept
	CMPQ    CX, $2
	JNE     done
	CMPL    AX, $'t'
	JNE     done

accept:
	INCQ R12
	JMP  line

done:
	SUBQ         text+8(FP), R8
	MOVQ         R8, end+32(FP)
	MOVQ         R12, lines+40(FP)
	VBROADCASTSD numberTables_divisors+8*16(R15), Y6 // 1e8
	LEAQ         vertexBatch_digits(R9), SI
	LEAQ         vertexBatch_numbers(R9), DI
	JMP          more

divide:  // four at a time
	VMOVDQU      (SI), Y0
	VMOVDQU      32(SI), Y1
	VPMADDUBSW   Y10, Y0, Y0
	VPMADDUBSW   Y10, Y1, Y1
	VPMADDWD     Y9, Y0, Y0
	VPMADDWD     Y9, Y1, Y1
	VPACKUSDW    Y1, Y0, Y0
	VPMADDWD     Y8, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPUNPCKLDQ   X1, X0, X2
	VPUNPCKHDQ   X1, X0, X3
	VPUNPCKLQDQ  X3, X2, X0   // the first eight digits of each
	VPUNPCKHQDQ  X3, X2, X1   // the last eight
	VCVTDQ2PD    X0, Y0
	VCVTDQ2PD    X1, Y1
	VMULPD       Y6, Y0, Y0
	VADDPD       Y1, Y0, Y0
	VDIVPD       (DI), Y0, Y0
	VMOVUPD      Y0, (DI)
	ADDQ         $64, SI
	ADDQ         $32, DI
	SUBQ         $4, R13

more:
	TESTQ R13, R13
	JG    divide
	VZEROUPPER
	RET

#define TAIL(list) (faceBatch_tails+list*8*const_batchRoom)(R9)(DI*8)

#define KEEP_TAIL(list) \
	MOVQ -8(SI)(BX*1), AX; \
	MOVQ AX, TAIL(list)

// func scanFaces(b *faceBatch, text *byte, at, last int) (end, lines, corners int)
TEXT ·scanFaces(SB), NOSPLIT, $0-56
	START
	STOP_CONSTANTS
	XORL R14, R14 // all the signs

line:
	MOVQ SI, R8
	MOVQ DI, R13
	INCQ SI
	CMPW (R8), $0x2066 // "f "
	JNE  done

window:  // SI is at a space
	WINDOW
	VPOR      Y2, Y3, Y0
	VPMOVMSKB Y0, AX
	TESTL     AX, AX
	JNZ       signs

lengths:  // spreads each stop over the eight bytes before it; a byte that is left starts too long an index
	RORXQ $1, DX, AX
	ORQ   DX, AX
	RORXQ $2, AX, CX
	ORQ   CX, AX
	RORXQ $4, AX, CX
	ORQ   CX, AX
	RORXQ $8, DX, CX
	ORQ   CX, AX
	INCQ  AX
	JNZ   done
	NEXT_STOP(BX)

corner:
	LEAQ 1(BX), CX
	NEXT_STOP(BX)
	CMPQ BX, CX
	JEQ  after            // there was only a space
	CMPB (SI)(CX*1), $'0'
	JEQ  done
	KEEP_TAIL(const_positionList)
	CMPB (SI)(BX*1), $'/'
	JNE  noUV
	NEXT_STOP(BX)
	KEEP_TAIL(const_uvList)
	CMPB (SI)(BX*1), $'/'
	JNE  noNormal
	NEXT_STOP(BX)
	KEEP_TAIL(const_normalList)

counted:
	INCQ DI

after:
	CMPB (SI)(BX*1), $' '
	JNE  end
	CMPQ BX, $(63-27)     // the longest corner has 26 characters
	JLE  corner
	ADDQ BX, SI
	JMP  window

noUV:
	MOVQ $0, TAIL(const_uvList)

noNormal:
	MOVQ $0, TAIL(const_normalList)
	JMP  counted

signs:  // a minus sign leads an index where it is between a stop and a digit
	MASK(CX)
	LEAQ  (DX)(DX*1), AX
	ANDQ  AX, CX
	RORXQ $1, DX, AX
	ANDNQ CX, AX, CX
	XORQ  CX, DX
	ORQ   CX, R14
	JMP   lengths

end:
	PASS_LINE_END
	MOVQ DI, CX
	SUBQ R13, CX
	CMPQ CX, $3
	JLT  done
	MOVW CX, faceBatch_counts(R9)(R12*2)
	INCQ R12
	JMP  line

done:
	SUBQ text+8(FP), R8
	MOVQ R8, end+32(FP)
	MOVQ R12, lines+40(FP)
	MOVQ R13, corners+48(FP)
	MOVQ R14, faceBatch_signs(R9)
	VZEROUPPER
	RET

// FOURS clears each of four tails up to its last byte that is no digit, and adds the rest into two fours.
#define FOURS(from, y) \
	VMOVDQU    from, y;     \
	VPADDB     Y15, y, Y2;  \
	VPCMPGTB   Y14, Y2, Y2; \
	VPSRLQ     $8, Y2, Y3;  \
	VPOR       Y3, Y2, Y2;  \
	VPSRLQ     $16, Y2, Y3; \
	VPOR       Y3, Y2, Y2;  \
	VPSRLQ     $32, Y2, Y3; \
	VPOR       Y3, Y2, Y2;  \
	VPAND      Y11, y, y;   \
	VPANDN     y, Y2, y;    \
	VPMADDUBSW Y10, y, y;   \
	VPMADDWD   Y9, y, y

// func convertTails(indices *uint32, tails *uint64, n int)
TEXT ·convertTails(SB), NOSPLIT, $0-24
	MOVQ     indices+0(FP), DI
	MOVQ     tails+8(FP), SI
	MOVQ     n+16(FP), CX
	STOP_CONSTANTS
	DIGIT_CONSTANTS
	VPCMPEQD Y12, Y12, Y12     // -1

loop:
	FOURS((SI), Y0)
	FOURS(32(SI), Y1)
	VPACKUSDW Y1, Y0, Y0
	VPMADDWD  Y8, Y0, Y0
	VPERMQ    $0xd8, Y0, Y0 // packing interleaved the halves
	VPADDD    Y12, Y0, Y0
	VMOVDQU   Y0, (DI)
	ADDQ      $64, SI
	ADDQ      $32, DI
	SUBQ      $8, CX
	JG        loop
	VZEROUPPER
	RET
