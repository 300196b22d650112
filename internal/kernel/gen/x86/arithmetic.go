package x86

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"softrender/internal/kernel/gen/graph"
)

type context = build.Context

type instruction = func(c *context, operands ...operand.Op)

// arithmetic is an operation's two forms. A missing AVX-512 form is the AVX2 one.
type arithmetic struct {
	avx2, avx512 instruction
}

func (a arithmetic) on(target Target) instruction {
	if target == AVX512 && a.avx512 != nil {
		return a.avx512
	}
	return a.avx2
}

func three(emit func(c *context, a, b, out operand.Op)) instruction {
	return func(c *context, o ...operand.Op) { emit(c, o[0], o[1], o[2]) }
}

const roundDownQuietly = operand.U8(9)

var arithmetics = map[graph.Op]arithmetic{
	graph.Add:  {avx2: (*context).VADDPS},
	graph.Sub:  {avx2: (*context).VSUBPS},
	graph.Mul:  {avx2: (*context).VMULPS},
	graph.Div:  {avx2: (*context).VDIVPS},
	graph.Min:  {avx2: (*context).VMINPS},
	graph.Max:  {avx2: (*context).VMAXPS},
	graph.Sqrt: {avx2: (*context).VSQRTPS},
	graph.Floor: {
		avx2:   func(c *context, o ...operand.Op) { c.VROUNDPS(roundDownQuietly, o[0], o[1]) },
		avx512: func(c *context, o ...operand.Op) { c.VRNDSCALEPS(roundDownQuietly, o[0], o[1]) },
	},
	graph.Round:         {avx2: (*context).VCVTPS2DQ},
	graph.ToFloat:       {avx2: (*context).VCVTDQ2PS},
	graph.Bits:          {avx2: (*context).VMOVUPS},
	graph.FromBits:      {avx2: (*context).VMOVUPS},
	graph.AddInt:        {avx2: (*context).VPADDD},
	graph.SubInt:        {avx2: (*context).VPSUBD},
	graph.MulInt:        {avx2: (*context).VPMULLD},
	graph.MinInt:        {avx2: (*context).VPMINSD},
	graph.MaxInt:        {avx2: (*context).VPMAXSD},
	graph.MinUnsigned:   {avx2: (*context).VPMINUD},
	graph.And:           {three((*context).VPAND), (*context).VPANDD},
	graph.Or:            {three((*context).VPOR), (*context).VPORD},
	graph.Xor:           {three((*context).VPXOR), (*context).VPXORD},
	graph.Left:          {avx2: (*context).VPSLLD},
	graph.Right:         {avx2: (*context).VPSRAD},
	graph.RightUnsigned: {avx2: (*context).VPSRLD},
	graph.AddPairs:      {avx2: (*context).VPADDW},
	graph.SubPairs:      {avx2: (*context).VPSUBW},
	graph.ScalePairs:    {avx2: (*context).VPMULHRSW},
	graph.ZipLow:        {avx2: (*context).VUNPCKLPS},
	graph.ZipHigh:       {avx2: (*context).VUNPCKHPS},
	graph.ZipLowPairs:   {avx2: (*context).VUNPCKLPD},
	graph.ZipHighPairs:  {avx2: (*context).VUNPCKHPD},
}
