package lanes

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

type opcode int

const (
	// Arithmetic, as listed in the table below.
	opAdd opcode = iota
	opSub
	opMul
	opDiv
	opMin
	opMax
	opSqrt
	opFloor
	opRound
	opToFloat
	opBits
	opFromBits
	opAddInt
	opSubInt
	opMulInt
	opMinInt
	opMaxInt
	opMinUnsigned
	opAnd
	opOr
	opXor
	opLeft
	opRight
	opRightUnsigned
	opAddPairs
	opSubPairs
	opScalePairs
	opZipLow // the four steps of a 4x4 transpose, in assembly only
	opZipHigh
	opZipLowPairs
	opZipHighPairs

	// Values that are fetched again rather than kept on the stack.
	opConstant
	opUniform
	opLength

	opIndex
	opSelect
	opMask
	opLoad
	opRunIndex
	opLoadRun
	opLookUp
	opGather  // one word of a record in Go; a quarter of the lanes' whole records in assembly
	opLowWord // one cell's low word in Go; a register of raw cells in assembly
	opEvens
	opOdds
	opRank

	// Effects.
	opStore
	opStoreRecords
	opKeep
	opPrefetch // in assembly only
	opIf
	opEndIf
	opSave // puts an invariant value on the stack, in assembly only
)

func (op opcode) isRefetched() bool { return op >= opConstant && op <= opLength }
func (op opcode) isEffect() bool    { return op >= opStore }

type x86 = build.Context

type instruction = func(c *x86, operands ...operand.Op)

// arithmetic is an operation's three forms. The Go form wraps each product and quotient
// in float32(), which stops fusion. A missing AVX-512 form is the AVX2 one.
type arithmetic struct {
	portable     string
	avx2, avx512 instruction
}

func three(emit func(c *x86, a, b, out operand.Op)) instruction {
	return func(c *x86, o ...operand.Op) { emit(c, o[0], o[1], o[2]) }
}

const roundDownQuietly = operand.U8(9)

var arithmetics = map[opcode]arithmetic{
	opAdd:  {portable: "%s + %s", avx2: (*x86).VADDPS},
	opSub:  {portable: "%s - %s", avx2: (*x86).VSUBPS},
	opMul:  {portable: "float32(%s * %s)", avx2: (*x86).VMULPS},
	opDiv:  {portable: "float32(%s / %s)", avx2: (*x86).VDIVPS},
	opMin:  {portable: "lesser(%s, %s)", avx2: (*x86).VMINPS},
	opMax:  {portable: "greater(%s, %s)", avx2: (*x86).VMAXPS},
	opSqrt: {portable: "sqrt(%s)", avx2: (*x86).VSQRTPS},
	opFloor: {
		portable: "floor(%s)",
		avx2:     func(c *x86, o ...operand.Op) { c.VROUNDPS(roundDownQuietly, o[0], o[1]) },
		avx512:   func(c *x86, o ...operand.Op) { c.VRNDSCALEPS(roundDownQuietly, o[0], o[1]) },
	},
	opRound:         {portable: "round(%s)", avx2: (*x86).VCVTPS2DQ},
	opToFloat:       {portable: "float32(%s)", avx2: (*x86).VCVTDQ2PS},
	opBits:          {portable: "bitsOf(%s)", avx2: (*x86).VMOVUPS},
	opFromBits:      {portable: "fromBits(%s)", avx2: (*x86).VMOVUPS},
	opAddInt:        {portable: "%s + %s", avx2: (*x86).VPADDD},
	opSubInt:        {portable: "%s - %s", avx2: (*x86).VPSUBD},
	opMulInt:        {portable: "%s * %s", avx2: (*x86).VPMULLD},
	opMinInt:        {portable: "min(%s, %s)", avx2: (*x86).VPMINSD},
	opMaxInt:        {portable: "max(%s, %s)", avx2: (*x86).VPMAXSD},
	opMinUnsigned:   {portable: "min(uint32(%s), uint32(%s))", avx2: (*x86).VPMINUD},
	opAnd:           {"%s & %s", three((*x86).VPAND), (*x86).VPANDD},
	opOr:            {"%s | %s", three((*x86).VPOR), (*x86).VPORD},
	opXor:           {"%s ^ %s", three((*x86).VPXOR), (*x86).VPXORD},
	opLeft:          {portable: "%s << %d", avx2: (*x86).VPSLLD},
	opRight:         {portable: "%s >> %d", avx2: (*x86).VPSRAD},
	opRightUnsigned: {portable: "int32(uint32(%s) >> %d)", avx2: (*x86).VPSRLD},
	opAddPairs:      {portable: "addPairs(%s, %s)", avx2: (*x86).VPADDW},
	opSubPairs:      {portable: "subPairs(%s, %s)", avx2: (*x86).VPSUBW},
	opScalePairs:    {portable: "scalePairs(%s, %s)", avx2: (*x86).VPMULHRSW},
	opZipLow:        {avx2: (*x86).VUNPCKLPS},
	opZipHigh:       {avx2: (*x86).VUNPCKHPS},
	opZipLowPairs:   {avx2: (*x86).VUNPCKLPD},
	opZipHighPairs:  {avx2: (*x86).VUNPCKHPD},
}

// commutes is not so for Min and Max, whose order decides what a NaN gives.
func (op opcode) commutes() bool {
	switch op {
	case opAdd, opMul, opAddInt, opMulInt, opMinInt, opMaxInt, opMinUnsigned,
		opAnd, opOr, opXor, opAddPairs, opScalePairs:
		return true
	}
	return false
}

func (op opcode) isShift() bool { return op == opLeft || op == opRight || op == opRightUnsigned }
