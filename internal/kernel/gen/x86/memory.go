package x86

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/graph"
)

func (a *assembler) read(n *graph.Node, args []reg.Register, out reg.Register) {
	switch n.Op {
	case graph.Index:
		a.broadcast(a.first, out)
		a.VPADDD(a.sequence(n.Way*a.Width, 1), out, out)
	case graph.Load:
		a.VMOVUPS(a.column(n), out)
	case graph.RunIndex:
		numbers, base := a.column(n), a.GP64()
		a.runBase[n.Way] = base
		a.MOVL(numbers, base.As32())
		a.ANDL(operand.U32(kernel.Batch-1), base.As32())
		a.VBROADCASTSS(numbers, a.temp[0])
		a.VMOVUPS(numbers, out)
		a.VPSUBD(a.temp[0], out, out)
	case graph.LoadRun:
		a.VPERMPS(a.field(n.Places[0]).Idx(a.runBase[n.Way], 4), args[0], out)
	case graph.LookUp:
		a.lookUp(a.field(n.Places[0]), args[0], out)
	case rawWords:
		a.readWithinSlice(n, out)
	case rawCells:
		cells := a.laneRecords(n, 8*(n.Number>>8))
		a.VMOVUPS(cells.Offset(4*a.Width*(n.Number&255)), out)
	}
}

// laneRecords is the address of the first lane's record, in an array with size bytes for each lane.
func (a *assembler) laneRecords(n *graph.Node, size int) operand.Mem {
	offset := a.GP64()
	a.IMUL3Q(operand.U32(size), a.first, offset)
	return a.elements(n.Places[0]).Offset(n.Way*a.Width*size).Idx(offset, 1)
}

func (a *assembler) lookUp(table operand.Mem, index, out reg.Register) {
	if a.Target == AVX512 {
		a.VPERMD(table, index, out)
		return
	}
	a.VPERMD(table, index, a.temp[0])
	a.VPERMD(table.Offset(32), index, a.temp[1])
	a.VPSLLD(operand.U8(28), index, out)
	a.VBLENDVPS(out, a.temp[1], a.temp[0], out)
}

// unzip takes every second word of two registers, starting at word 0 or 1.
func (a *assembler) unzip(start int, args []reg.Register, out reg.Register) {
	if a.Target == AVX512 {
		a.pick(a.sequence(start, 2), args, out)
		return
	}
	a.VSHUFPS(operand.U8(0x88+0x55*start), args[1], args[0], out)
	a.VPERMPD(operand.U8(0xd8), out, out)
}

// pick takes the words that a table names, from two AVX-512 registers.
func (a *assembler) pick(table operand.Mem, args []reg.Register, out reg.Register) {
	into := out
	if slices.Contains(args, out) {
		into = a.temp[0]
	}
	a.VMOVUPS(table, into)
	a.VPERMI2D(args[1], args[0], into)
	if into != out {
		a.VMOVAPS(into, out)
	}
}

// readWithinSlice masks out the words beyond the slice's end, which then cannot fault.
func (a *assembler) readWithinSlice(n *graph.Node, out reg.Register) {
	const lessThan = operand.U8(1)
	words, part, left := n.Number>>8, n.Number&255, a.GP64()
	a.MOVQ(a.field(n.Places[0]).Offset(8), left)
	a.CMPQ(left, a.first)
	a.CMOVQLT(a.first, left)
	a.SUBQ(a.first, left)
	a.IMUL3Q(operand.U32(words), left, left)
	a.VPBROADCASTD(left.As32(), a.temp[0])
	a.VMOVUPS(a.sequence((n.Way*words+part)*a.Width, 1), a.temp[1])
	a.VPCMPUD(lessThan, a.temp[0], a.temp[1], comparedMask)
	a.VMOVUPS_Z(a.laneRecords(n, 4*words).Offset(4*a.Width*part), comparedMask, out)
}

// gather loads the whole record of every fourth lane. Plain loads and a transpose are several
// times faster than one gather instruction for each field.
func (a *assembler) gather(n *graph.Node, indices operand.Mem, out reg.Register) {
	quarter, words := n.Number&3, n.Number>>2
	records, scale := a.elements(n.Places[0]), uint8(indexScale(int(n.Places[0].Type.Elem().Size())))
	if words == 3 && a.Target == AVX2 {
		a.VMOVUPS(a.threeWords(), low128(a.temp[1]))
	}
	for part := range a.Width / 4 {
		index := a.GP64()
		a.MOVL(indices.Offset(4*(4*part+quarter)), index.As32())
		address := records.Idx(index, scale)
		if words == 3 && a.Target == AVX512 {
			a.mergeThreeWords(address, part, out)
			continue
		}
		var record operand.Op = address
		if words < 4 {
			record = a.loadWords(address, words)
		}
		switch {
		case part == 0:
			a.VMOVUPS(record, low128(out))
		case a.Target == AVX512:
			a.VINSERTF32X4(operand.U8(part), record, out, out)
		default:
			a.VINSERTF128(operand.U8(part), record, out, out)
		}
	}
}

func (a *assembler) prefetch(n *graph.Node, indices operand.Mem) {
	for lane := 0; lane < a.Width; lane += 2 {
		index := a.GP64()
		a.MOVL(indices.Offset(4*lane), index.As32())
		a.PREFETCHT0(a.elements(n.Places[0]).Idx(index, 8))
	}
}

// mergeThreeWords loads one 128-bit part of a register with a single instruction. The word that the mask leaves out
// cannot fault.
func (a *assembler) mergeThreeWords(address operand.Mem, part int, out reg.Register) {
	if part == 0 {
		a.VMOVUPS_Z(address, threeWordsMasks[0], low128(out))
	} else {
		a.VBROADCASTF32X4(address, threeWordsMasks[part], out)
	}
}

// loadWords reads fewer than four words, and not a byte past them.
func (a *assembler) loadWords(address operand.Mem, words int) reg.Register {
	into := low128(a.temp[0])
	switch words {
	case 1:
		a.VMOVD(address, into)
	case 2:
		a.VMOVQ(address, into)
	default:
		a.VMASKMOVPS(address, low128(a.temp[1]), into)
	}
	return into
}

func (a *assembler) storeRecords(n *graph.Node, args []reg.Register) {
	records := a.laneRecords(n, 16)
	for part := range a.Width / 4 {
		for quarter, from := range args {
			to := records.Offset(16 * (4*part + quarter))
			switch {
			case part == 0:
				a.VMOVUPS(low128(from), to)
			case a.Target == AVX512:
				a.VEXTRACTF32X4(operand.U8(part), from, to)
			default:
				a.VEXTRACTF128(operand.U8(part), from, to)
			}
		}
	}
}
