//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func probeAVX2(m *matcher, start, end int) (at, from int, isRun, isRepeat bool)
TEXT ·probeAVX2(SB), NOSPLIT, $0-42
	MOVQ  m+0(FP), DI
	MOVQ  matcher_data(DI), SI
	MOVQ  SI, R8
	SUBQ  matcher_pixelSize(DI), R8 // the data, a pixel earlier
	MOVQ  start+8(FP), BX           // at
	MOVQ  end+16(FP), R9
	SUBQ  $const_probeSize, R9
	MOVQ  $const_hashA, R10
	MOVQ  $const_hashB, R11
	MOVQ  $const_hashC, R12
	MOVL  $const_missesPerStep, R13 // that, plus the misses
	VPXOR X15, X15, X15
	JMP   more

probe:
	VMOVDQU   (SI)(BX*1), X0
	VPCMPEQB  X15, X0, X1
	VPMOVMSKB X1, AX
	MOVBLZX   AX, AX
	POPCNTL   AX, AX
	CMPL      AX, $(8-const_busyBytes+1)
	SBBQ      R15, R15
	NOTQ      R15                          // maskC
	MOVQ      matcher_busyMask(DI), R14
	ORQ       R15, R14                     // maskB
	MOVQ      (SI)(BX*1), AX
	MOVQ      8(SI)(BX*1), CX
	MOVQ      16(SI)(BX*1), DX
	ANDQ      R14, CX
	ANDQ      R15, DX
	IMULQ     R10, AX
	IMULQ     R11, CX
	IMULQ     R12, DX
	ADDQ      CX, AX
	ADDQ      DX, AX
	SHRQ      $(64-const_hashBits), AX
	MOVL      matcher_recent(DI)(AX*4), DX // from
	MOVL      BX, matcher_recent(DI)(AX*4)

	MOVQ  (SI)(DX*1), AX
	MOVQ  8(SI)(DX*1), CX
	XORQ  (SI)(BX*1), AX
	XORQ  8(SI)(BX*1), CX
	ANDQ  R14, CX
	ORQ   CX, AX
	MOVQ  16(SI)(DX*1), CX
	XORQ  16(SI)(BX*1), CX
	ANDQ  R15, CX
	VPXOR (R8)(BX*1), X0, X0          // zero for a run
	ORQ   CX, AX                      // zero for a repeat
	JNE   noRepeat
	LEAQ  const_longestOffset(DX), CX
	CMPQ  BX, CX
	JLE   found
	INCQ  AX

noRepeat:
	VPTEST X0, X0
	JEQ    found
	MOVL   R13, AX
	SHRL   $2, AX                                        // missesPerStep
	IMULQ  matcher_pixelSize(DI), AX
	ADDQ   AX, BX
	CMPL   R13, $(const_missesPerStep*const_longestStep)
	ADCL   $0, R13

more:
	CMPQ BX, R9
	JLE  probe
	MOVQ BX, at+24(FP)
	MOVQ $0, from+32(FP)
	MOVB $0, isRun+40(FP)
	MOVB $0, isRepeat+41(FP)
	RET

found:
	MOVQ   BX, at+24(FP)
	MOVQ   DX, from+32(FP)
	VPTEST X0, X0
	SETEQ  isRun+40(FP)
	TESTQ  AX, AX
	SETEQ  isRepeat+41(FP)
	RET

// ADD_CODE puts the code of a byte above the CX bits that are pending in DX.
#define ADD_CODE(offset) \
	MOVBLZX offset(SI), AX;                      \
	SHLXQ   CX, literalTable_bits(R8)(AX*8), BX; \
	ORQ     BX, DX;                              \
	ADDQ    literalTable_length(R8)(AX*8), CX

// FLUSH stores the pending bits, and passes the bytes that they finish.
#define FLUSH \
	MOVQ  DX, (DI);   \
	MOVL  CX, AX;     \
	ANDL  $56, AX;    \
	SHRXQ AX, DX, DX; \
	SHRL  $3, AX;     \
	ADDQ  AX, DI;     \
	ANDL  $7, CX

// func writeLiteralsBMI2(t *literalTable, data, out []byte, at int, pending, count uint64) (newAt int, newPending, newCount uint64)
TEXT ·writeLiteralsBMI2(SB), NOSPLIT, $0-104
	MOVQ t+0(FP), R8
	MOVQ data_base+8(FP), SI
	MOVQ data_len+16(FP), R9
	MOVQ out_base+32(FP), DI
	ADDQ at+56(FP), DI
	MOVQ pending+64(FP), DX
	MOVQ count+72(FP), CX
	JMP  moreFours

four:
	ADD_CODE(0)
	ADD_CODE(1)
	ADD_CODE(2)
	ADD_CODE(3)
	FLUSH
	ADDQ $4, SI

moreFours:
	SUBQ $4, R9
	JGE  four
	ADDQ $4, R9
	JEQ  done

one:
	ADD_CODE(0)
	INCQ SI
	DECQ R9
	JNE  one
	FLUSH

done:
	SUBQ out_base+32(FP), DI
	MOVQ DI, newAt+80(FP)
	MOVQ DX, newPending+88(FP)
	MOVQ CX, newCount+96(FP)
	RET
