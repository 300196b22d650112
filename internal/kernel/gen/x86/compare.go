package x86

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel/gen/graph"
)

// AVX-512's mask registers.
var (
	comparedMask = reg.K1
	// threeWordsMasks select the first three words of each 128 bits.
	threeWordsMasks = [4]reg.Register{reg.K2, reg.K3, reg.K4, reg.K5}
)

const lessQuiet = operand.U8(0x11)

// compare leaves n's condition in comparedMask or, for AVX2, in into.
func (a *assembler) compare(n *graph.Node, args []reg.Register, into reg.Register) {
	if a.Target == AVX512 {
		into = comparedMask
	}
	switch {
	case n.Test == graph.LessFloat:
		a.VCMPPS(lessQuiet, args[1], args[0], into)
	case n.Test == graph.LessInt:
		a.VPCMPGTD(args[0], args[1], into)
	case n.Test == graph.EqualInt:
		a.VPCMPEQD(args[0], args[1], into)
	case a.Target == AVX512:
		const unequal = operand.U8(4)
		a.VPCMPD(unequal, args[0], args[1], into)
	default:
		a.VPCMPEQD(args[0], args[1], into)
		a.VPCMPEQD(a.temp[1], a.temp[1], a.temp[1])
		a.VPXOR(a.temp[1], into, into)
	}
}

// compareToBits returns n's condition as one bit for each lane.
func (a *assembler) compareToBits(n *graph.Node, args []reg.Register) reg.GPVirtual {
	hits := a.GP64()
	a.compare(n, args, a.temp[0])
	if a.Target == AVX512 {
		a.KMOVW(comparedMask, hits.As32())
	} else {
		a.VMOVMSKPS(a.temp[0], hits.As32())
	}
	return hits
}

func (a *assembler) choose(n *graph.Node, args []reg.Register, out reg.Register) {
	if n.Op == graph.Mask {
		a.compare(n, args, out)
		if a.Target == AVX512 {
			a.VPMOVM2D(comparedMask, out)
		}
		return
	}
	a.compare(n, args, a.temp[0])
	if a.Target == AVX512 {
		a.VBLENDMPS(args[2], args[3], comparedMask, out)
	} else {
		a.VBLENDVPS(a.temp[0], args[2], args[3], out)
	}
}

// byteRow widens the eight bytes that a table has for an 8-bit mask.
func (a *assembler) byteRow(table operand.Mem, mask, into reg.Register) {
	start := a.GP64()
	a.LEAQ(table, start)
	a.VPMOVZXBD(operand.Mem{Base: start}.Idx(mask, 8), into)
}

func (a *assembler) keep(n *graph.Node, args []reg.Register) {
	hits, count := a.compareToBits(n, args), a.counts[n.Places[0]]
	live := a.live
	if n.Way > 0 {
		live = a.GP64()
		a.RORXQ(operand.U8(n.Way*a.Width), a.live, live)
	}
	a.ANDL(live.As32(), hits.As32())
	for i, list := range n.Places[1:] {
		// Lanes past the end come last, so those that the stale mask lets through do no harm.
		if a.Target == AVX512 {
			a.VMOVAPS(args[2+i], a.temp[1])
			a.VPCOMPRESSD(args[2+i], comparedMask, a.temp[1])
		} else {
			if i == 0 {
				a.byteRow(a.setLanes(), hits, a.temp[0])
			}
			a.VPERMD(args[2+i], a.temp[0], a.temp[1])
		}
		a.VMOVUPS(a.temp[1], a.field(list).Idx(count, 4))
	}
	a.POPCNTL(hits.As32(), hits.As32())
	if count == nil {
		a.ADDL(hits.As32(), a.field(n.Places[0]))
	} else {
		a.ADDL(hits.As32(), count.As32())
	}
}

func (a *assembler) rank(n *graph.Node, args []reg.Register, out reg.Register) {
	hits, before := a.compareToBits(n, args), a.GP64()
	if a.Target == AVX512 {
		a.VPBROADCASTD(hits.As32(), out)
		a.VPANDD(a.lanesUpTo(), out, out)
		a.VPOPCNTD(out, out)
	} else {
		a.byteRow(a.runningCounts(), hits, out)
	}
	a.LEAL(operand.Mem{Base: a.counts[n.Places[0]], Disp: -1}, before.As32())
	a.broadcast(before, a.temp[1])
	a.VPADDD(a.temp[1], out, out)
}
