package lanes

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// AVX-512's mask registers.
var (
	comparedMask   = reg.K1
	threeWordsMask = reg.K2
)

const lessQuiet = operand.U8(0x11)

// compare leaves n's condition in comparedMask or, for AVX2, in into.
func (a *assembler) compare(n *node, args []reg.Register, into reg.Register) {
	if a.Target == AVX512 {
		into = comparedMask
	}
	switch {
	case n.test == lessFloat:
		build.VCMPPS(lessQuiet, args[1], args[0], into)
	case n.test == lessInt:
		build.VPCMPGTD(args[0], args[1], into)
	case n.test == equalInt:
		build.VPCMPEQD(args[0], args[1], into)
	case a.Target == AVX512:
		const unequal = operand.U8(4)
		build.VPCMPD(unequal, args[0], args[1], into)
	default:
		build.VPCMPEQD(args[0], args[1], into)
		build.VPCMPEQD(a.temp[1], a.temp[1], a.temp[1])
		build.VPXOR(a.temp[1], into, into)
	}
}

// compareToBits returns n's condition as one bit for each lane.
func (a *assembler) compareToBits(n *node, args []reg.Register) reg.GPVirtual {
	hits := build.GP64()
	a.compare(n, args, a.temp[0])
	if a.Target == AVX512 {
		build.KMOVW(comparedMask, hits.As32())
	} else {
		build.VMOVMSKPS(a.temp[0], hits.As32())
	}
	return hits
}

func (a *assembler) choose(n *node, args []reg.Register, out reg.Register) {
	if n.op == opMask {
		a.compare(n, args, out)
		if a.Target == AVX512 {
			build.VPMOVM2D(comparedMask, out)
		}
		return
	}
	a.compare(n, args, a.temp[0])
	if a.Target == AVX512 {
		build.VBLENDMPS(args[2], args[3], comparedMask, out)
	} else {
		build.VBLENDVPS(a.temp[0], args[2], args[3], out)
	}
}

// byteRow widens the eight bytes that a table has for an 8-bit mask.
func byteRow(table operand.Mem, mask, into reg.Register) {
	start := build.GP64()
	build.LEAQ(table, start)
	build.VPMOVZXBD(operand.Mem{Base: start}.Idx(mask, 8), into)
}

func (a *assembler) keep(n *node, args []reg.Register) {
	hits, count := a.compareToBits(n, args), a.counts[n.places[0]]
	live := a.live
	if n.way > 0 {
		live = build.GP64()
		build.RORXQ(operand.U8(n.way*a.Width), a.live, live)
	}
	build.ANDL(live.As32(), hits.As32())
	for i, list := range n.places[1:] {
		// Lanes past the end come last, so those that the stale mask lets through do no harm.
		if a.Target == AVX512 {
			build.VMOVAPS(args[2+i], a.temp[1])
			build.VPCOMPRESSD(args[2+i], comparedMask, a.temp[1])
		} else {
			if i == 0 {
				byteRow(a.constants.setLanes(), hits, a.temp[0])
			}
			build.VPERMD(args[2+i], a.temp[0], a.temp[1])
		}
		build.VMOVUPS(a.temp[1], a.field(list).Idx(count, 4))
	}
	build.POPCNTL(hits.As32(), hits.As32())
	build.ADDL(hits.As32(), count.As32())
}

func (a *assembler) rank(n *node, args []reg.Register, out reg.Register) {
	hits, before := a.compareToBits(n, args), build.GP64()
	if a.Target == AVX512 {
		build.VPBROADCASTD(hits.As32(), out)
		build.VPANDD(a.constants.lanesUpTo(), out, out)
		build.VPOPCNTD(out, out)
	} else {
		byteRow(a.constants.runningCounts(), hits, out)
	}
	build.LEAL(operand.Mem{Base: a.counts[n.places[0]], Disp: -1}, before.As32())
	a.broadcast(before, a.temp[1])
	build.VPADDD(a.temp[1], out, out)
}
