package x86

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/schedule"
)

// assembler turns a kernel into one assembly function.
type assembler struct {
	Target
	*registers
	*File

	params     []reg.Register
	first, end reg.GPVirtual         // the lanes still to do
	live       reg.GPVirtual         // a bit for each lane of this round that lies before end
	ways       int                   // registers of lanes in a round
	runBase    map[int]reg.GPVirtual // the run number of each way's first lane
	counts     map[graph.Place]reg.GPVirtual
	starts     map[graph.Place]reg.GPVirtual // of the slices that the kernel indexes
	temp       [scratchRegisters]reg.Register
	branches   []string
	labels     int
}

// Kernel adds a kernel to the file.
func (f *File) Kernel(function string, k *graph.Kernel, target Target) {
	a := assembler{Target: target, File: f, first: f.GP64(), end: f.GP64(), runBase: map[int]reg.GPVirtual{}}
	a.temp = [...]reg.Register{a.Vector(0), a.Vector(1)}
	steps := schedule.Lower(k.Effects, lowering{target, map[*graph.Node][]*graph.Node{}}.replace)
	if target == AVX512 {
		steps = fuseBitwise(steps)
	}
	before, body := schedule.Hoist(steps)
	a.prologue(k, function)
	a.loadSliceStarts(body)
	a.loadMasks(body)
	a.loops(before, body, waysOf(k, target))

	a.Label("done")
	for _, counter := range k.Counters {
		if count := a.counts[counter]; count != nil {
			a.MOVL(count.As32(), a.field(counter))
		}
	}
	a.AllocLocal(a.frameSize())
	a.VZEROUPPER()
	a.RET()
}

// loops emits the steps before the loop, and the loop. A round may overshoot by less than kernel.Spare, so after wider
// rounds, single registers do what is left.
func (a *assembler) loops(before, body []*graph.Node, ways int) {
	order := func(ways int) []*graph.Node {
		return schedule.HideLatency(schedule.Interleave(body, ways), a.processor())
	}
	within := order(ways)
	var rest []*graph.Node
	if ways*a.Width > kernel.Spare {
		rest = order(1)
	}
	a.registers = newRegisters(a.File, a.Target, slices.Concat(before, within, rest), a.refetch)
	for _, n := range before {
		a.step(n)
	}
	if rest == nil {
		a.loop("round", "done", within, ways)
		return
	}
	a.loop("round", "rest", within, ways)
	a.Label("rest")
	a.loop("single", "done", rest, 1)
}

func waysOf(k *graph.Kernel, target Target) int {
	if k.WideWays > 0 && target == AVX512 {
		return k.WideWays
	}
	if k.Interleaved {
		return 2
	}
	return 1
}

// loop repeats steps while lanes are left for all its ways, or for as many as the spare room asks.
func (a *assembler) loop(label, exit string, steps []*graph.Node, ways int) {
	a.ways = ways
	a.evictAll()
	compare := func() {
		reach := a.first
		if beyond := ways*a.Width - kernel.Spare; beyond > 0 {
			reach = a.GP64()
			a.LEAQ(operand.Mem{Base: a.first, Disp: beyond}, reach)
		}
		a.CMPQ(reach, a.end)
	}
	compare()
	a.JGE(operand.LabelRef(exit))
	a.Label(label)
	if a.live != nil {
		a.findLiveLanes(label + "_full")
	}
	for i, n := range steps {
		if isFoldable(steps[i:], len(a.uses[n])) {
			a.homes[n] = a.column(n)
		} else {
			a.step(n)
		}
	}
	a.ADDQ(operand.U8(ways*a.Width), a.first)
	compare()
	a.JL(operand.LabelRef(label))
}

func (a *assembler) prologue(k *graph.Kernel, function string) {
	a.Begin(function, 0, "func("+strings.Join(k.Params, ", ")+" *byte, n int)")
	for _, name := range k.Params {
		a.params = append(a.params, a.Load(a.Param(name), a.GP64()))
	}
	a.Load(a.Param("n"), a.end)
	if k.Capacity > 0 {
		a.MOVQ(operand.U32(k.Capacity), a.first)
		a.CMPQ(a.end, a.first)
		a.CMOVQGT(a.first, a.end)
	}
	a.XORQ(a.first, a.first)
	if len(k.Counters) > 0 {
		a.counts, a.live = map[graph.Place]reg.GPVirtual{}, a.GP64()
		a.MOVQ(operand.I32(-1), a.live)
	}
	for _, counter := range k.Counters {
		// Registers are scarce, so a count that indexes no list stays in memory.
		indexes := func(n *graph.Node) bool { return n.Op == graph.Keep && n.Places[0] == counter && len(n.Places) > 1 }
		if !slices.ContainsFunc(k.Effects, indexes) {
			a.MOVL(operand.U32(0), a.field(counter))
			continue
		}
		a.counts[counter] = a.GP64()
		a.MOVQ(operand.U32(0), a.counts[counter])
	}
}

func (a *assembler) loadMasks(steps []*graph.Node) {
	readsThree := func(n *graph.Node) bool { return n.Op == quarterRecords && n.Number>>2 == 3 }
	if a.Target == AVX512 && slices.ContainsFunc(steps, readsThree) {
		for part, mask := range threeWordsMasks {
			a.KMOVW(a.Word(0b111<<(4*part)), mask)
		}
	}
}

func (a *assembler) loadSliceStarts(steps []*graph.Node) {
	a.starts = map[graph.Place]reg.GPVirtual{}
	for _, n := range steps {
		for _, p := range n.Places {
			if p.Type.Kind() == reflect.Slice && a.starts[p] == nil {
				a.starts[p] = a.GP64()
				a.MOVQ(a.field(p), a.starts[p])
			}
		}
	}
}

// findLiveLanes has nothing to do before the last round.
func (a *assembler) findLiveLanes(full string) {
	left := a.GP64()
	a.MOVQ(a.end, left)
	a.SUBQ(a.first, left)
	a.CMPQ(left, operand.U8(a.ways*a.Width))
	a.JGE(operand.LabelRef(full))
	a.BZHIQ(left, a.live, a.live)
	a.Label(full)
}

func (a *assembler) field(p graph.Place) operand.Mem {
	return operand.Mem{Base: a.params[p.Param], Disp: p.Offset}
}

// elements is the address of the first element of an array or a slice.
func (a *assembler) elements(p graph.Place) operand.Mem {
	if p.Type.Kind() != reflect.Slice {
		return a.field(p)
	}
	return operand.Mem{Base: a.starts[p]}
}

// column is where the lanes of a load or a store lie.
func (a *assembler) column(n *graph.Node) operand.Mem {
	return a.field(n.Places[0]).Offset(4*(n.Number+n.Way*a.Width)).Idx(a.first, 4)
}

func (a *assembler) refetch(n *graph.Node, into reg.Register) {
	switch {
	case n.Op == graph.Constant && n.Number == 0:
		a.VXORPS(into, into, into)
	case n.Op == graph.Constant:
		a.VBROADCASTSS(a.Word(uint32(n.Number)), into)
	case n.Op == graph.Length:
		a.VBROADCASTSS(a.field(n.Places[0]).Offset(8), into)
	default:
		a.VBROADCASTSS(a.field(n.Places[0]), into)
	}
}

// broadcast copies a general register's low word to every lane.
func (a *assembler) broadcast(from reg.GPVirtual, into reg.Register) {
	a.VMOVD(from.As32(), low128(a.temp[0]))
	a.VPBROADCASTD(low128(a.temp[0]), into)
}

// step emits one node. Its result may share a register with an argument, so each node
// finishes reading its arguments before it first writes the result.
func (a *assembler) step(n *graph.Node) {
	if n.Op == quarterRecords || n.Op == graph.Prefetch {
		indices := a.inMemoryByLane(n.Args[0])
		a.release(n.Args)
		if n.Op == quarterRecords {
			a.gather(n, indices, a.claim(n, nil))
		} else {
			a.prefetch(n, indices)
		}
		return
	}
	if n.Op == bitwise {
		a.bitwise(n)
		return
	}
	if form, isArithmetic := arithmetics[n.Op]; isArithmetic {
		a.arithmetic(n, form)
		return
	}
	args := a.load(n.Args)
	if n.Op == graph.Save {
		a.inMemory(n.Args[0])
	}
	a.release(n.Args)
	if n.Op.IsEffect() {
		a.effect(n, args)
		return
	}
	out := a.claim(n, nil)
	switch n.Op {
	case graph.Select, graph.Mask:
		a.choose(n, args, out)
	case graph.Rank:
		a.rank(n, args, out)
	case evens, odds:
		a.unzip(int(n.Op-evens), args, out)
	case thirds:
		a.pick(a.sequence(n.Number, 3), args, out)
	case lastThirds:
		a.pick(a.lastThirds(n.Number), args, out)
	default:
		a.read(n, args, out)
	}
}

// asOperand returns where an instruction can read a value that no register holds.
func (a *assembler) asOperand(n *graph.Node) (operand.Mem, bool) {
	if slices.Contains(a.holds, n) {
		return operand.Mem{}, false
	}
	if n.Op == graph.Constant {
		return a.repeated(uint32(n.Number), a.Width), true
	}
	home, found := a.homes[n]
	return home, found
}

// arithmetic leaves its last argument in memory, if it is there.
func (a *assembler) arithmetic(n *graph.Node, form arithmetic) {
	args := n.Args
	if _, inMemory := a.asOperand(args[0]); inMemory && n.Op.Commutes() {
		args = []*graph.Node{args[1], args[0]}
	}
	var operands []operand.Op
	if n.Op.IsShift() {
		operands = append(operands, operand.U8(n.Number))
	} else if home, inMemory := a.asOperand(args[len(args)-1]); inMemory {
		operands, args = append(operands, home), args[:len(args)-1]
	}
	for _, arg := range slices.Backward(a.load(args)) {
		operands = append(operands, arg)
	}
	a.release(n.Args)
	out := a.claim(n, nil)
	if (n.Op == graph.Bits || n.Op == graph.FromBits) && operands[0] == operand.Op(out) {
		return
	}
	form.on(a.Target)(a.Context, append(operands, out)...)
}

func (a *assembler) effect(n *graph.Node, args []reg.Register) {
	switch n.Op {
	case graph.Store:
		a.VMOVUPS(args[0], a.column(n))
	case graph.StoreRecords:
		a.storeRecords(n, args)
	case graph.Keep:
		a.keep(n, args)
	case graph.If:
		hits := a.compareToBits(n, args)
		for way := 1; way < a.ways; way++ {
			a.ORL(a.compareToBits(n, args[2*way:]).As32(), hits.As32())
		}
		a.evictAll()
		a.labels++
		a.branches = append(a.branches, fmt.Sprint("skip", a.labels))
		a.TESTL(hits.As32(), hits.As32())
		a.JZ(operand.LabelRef(a.branches[len(a.branches)-1]))
	case graph.EndIf:
		a.evictAll()
		a.Label(a.branches[len(a.branches)-1])
		a.branches = a.branches[:len(a.branches)-1]
	}
}

// isFoldable says that the first of steps is a load whose only user can read the column itself,
// because nothing is written in between.
func isFoldable(steps []*graph.Node, uses int) bool {
	if steps[0].Op != graph.Load || uses != 1 {
		return false
	}
	for _, n := range steps[1:] {
		if slices.Contains(n.Args, steps[0]) {
			return true
		}
		if n.Op.IsEffect() {
			break
		}
	}
	return false
}
