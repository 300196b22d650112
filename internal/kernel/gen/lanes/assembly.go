package lanes

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// assembler turns a kernel into one assembly function.
type assembler struct {
	Target
	*registers
	*X86File

	params     []reg.Register
	first, end reg.GPVirtual         // the lanes still to do
	live       reg.GPVirtual         // a bit for each lane of this round that lies before end
	ways       int                   // registers of lanes in a round
	runBase    map[int]reg.GPVirtual // the run number of each way's first lane
	counts     map[place]reg.GPVirtual
	starts     map[place]reg.GPVirtual // of the slices that the kernel indexes
	temp       [scratchRegisters]reg.Register
	branches   []string
	labels     int
}

// Assemble adds the kernel to a file.
func (k *Kernel) Assemble(function string, file *X86File) {
	a := assembler{
		Target: k.target, X86File: file, first: file.GP64(), end: file.GP64(),
		runBase: map[int]reg.GPVirtual{}, ways: k.ways,
	}
	a.temp = [...]reg.Register{a.Vector(0), a.Vector(1)}
	before, within := hoist(k.schedule())
	within = interleave(within, a.ways)
	a.prologue(k, function)
	a.loadSliceStarts(within)
	a.registers = newRegisters(file, k.target, slices.Concat(before, within), a.refetch)
	for _, n := range before {
		a.step(n)
	}
	a.evictAll()
	a.CMPQ(a.first, a.end)
	a.JGE(operand.LabelRef("done"))

	a.Label("round")
	if len(k.counters) > 0 {
		a.findLiveLanes()
	}
	for i, n := range within {
		if isFoldable(within[i:], len(a.uses[n])) {
			a.homes[n] = a.column(n)
		} else {
			a.step(n)
		}
	}
	a.ADDQ(operand.U8(a.ways*a.Width), a.first)
	a.CMPQ(a.first, a.end)
	a.JL(operand.LabelRef("round"))

	a.Label("done")
	for _, counter := range k.counters {
		a.MOVL(a.counts[counter].As32(), a.field(counter))
	}
	a.AllocLocal(a.frameSize())
	a.VZEROUPPER()
	a.RET()
}

func (a *assembler) prologue(k *Kernel, function string) {
	var names []string
	for _, p := range k.params {
		names = append(names, p.name)
	}
	a.Begin(function, 0, "func("+strings.Join(names, ", ")+" *byte, n int)")
	for _, name := range names {
		a.params = append(a.params, a.Context.Load(a.Param(name), a.GP64()))
	}
	a.Context.Load(a.Param("n"), a.end)
	if k.capacity > 0 {
		a.MOVQ(operand.U32(k.capacity), a.first)
		a.CMPQ(a.end, a.first)
		a.CMOVQGT(a.first, a.end)
	}
	a.XORQ(a.first, a.first)
	if len(k.counters) > 0 {
		a.counts, a.live = map[place]reg.GPVirtual{}, a.GP64()
		a.MOVQ(operand.I32(-1), a.live)
	}
	for _, counter := range k.counters {
		a.counts[counter] = a.GP64()
		a.MOVQ(operand.U32(0), a.counts[counter])
	}
	if a.Target == AVX512 {
		mask := a.GP32()
		a.MOVL(operand.U32(0b111), mask)
		a.KMOVW(mask, threeWordsMask)
	}
}

func (a *assembler) loadSliceStarts(steps []*node) {
	a.starts = map[place]reg.GPVirtual{}
	for _, n := range steps {
		for _, p := range n.places {
			if p.typ.Kind() == reflect.Slice && a.starts[p] == nil {
				a.starts[p] = a.GP64()
				a.MOVQ(a.field(p), a.starts[p])
			}
		}
	}
}

// findLiveLanes has nothing to do before the last round.
func (a *assembler) findLiveLanes() {
	left := a.GP64()
	a.MOVQ(a.end, left)
	a.SUBQ(a.first, left)
	a.CMPQ(left, operand.U8(a.ways*a.Width))
	a.JGE(operand.LabelRef("full"))
	a.BZHIQ(left, a.live, a.live)
	a.Label("full")
}

func (a *assembler) field(p place) operand.Mem {
	return operand.Mem{Base: a.params[p.param], Disp: p.offset}
}

// elements is the address of the first element of an array or a slice.
func (a *assembler) elements(p place) operand.Mem {
	if p.typ.Kind() != reflect.Slice {
		return a.field(p)
	}
	return operand.Mem{Base: a.starts[p]}
}

// column is where the lanes of a load or a store lie.
func (a *assembler) column(n *node) operand.Mem {
	return a.field(n.places[0]).Offset(4*(n.number+n.way*a.Width)).Idx(a.first, 4)
}

func (a *assembler) refetch(n *node, into reg.Register) {
	switch {
	case n.op == opConstant && n.number == 0:
		a.VXORPS(into, into, into)
	case n.op == opConstant:
		a.VBROADCASTSS(a.Word(uint32(n.number)), into)
	case n.op == opLength:
		a.VBROADCASTSS(a.field(n.places[0]).Offset(8), into)
	default:
		a.VBROADCASTSS(a.field(n.places[0]), into)
	}
}

// broadcast copies a general register's low word to every lane.
func (a *assembler) broadcast(from reg.GPVirtual, into reg.Register) {
	a.VMOVD(from.As32(), low128(a.temp[0]))
	a.VPBROADCASTD(low128(a.temp[0]), into)
}

// step emits one node. Its result may share a register with an argument, so each node
// finishes reading its arguments before it first writes the result.
func (a *assembler) step(n *node) {
	if n.op == opGather || n.op == opPrefetch {
		indices := a.inMemoryByLane(n.args[0])
		a.release(n.args)
		if n.op == opGather {
			a.gather(n, indices, a.claim(n, nil))
		} else {
			a.prefetch(n, indices)
		}
		return
	}
	if form, isArithmetic := arithmetics[n.op]; isArithmetic {
		a.arithmetic(n, form)
		return
	}
	args := a.load(n.args)
	if n.op == opSave {
		a.inMemory(n.args[0])
	}
	a.release(n.args)
	if n.op.isEffect() {
		a.effect(n, args)
		return
	}
	out := a.claim(n, nil)
	switch n.op {
	case opSelect, opMask:
		a.choose(n, args, out)
	case opRank:
		a.rank(n, args, out)
	case opEvens, opOdds:
		a.unzip(int(n.op-opEvens), args, out)
	default:
		a.read(n, args, out)
	}
}

// asOperand returns where an instruction can read a value that no register holds.
func (a *assembler) asOperand(n *node) (operand.Mem, bool) {
	if slices.Contains(a.holds, n) {
		return operand.Mem{}, false
	}
	if n.op == opConstant {
		return a.repeated(uint32(n.number), a.Width), true
	}
	home, found := a.homes[n]
	return home, found
}

// arithmetic leaves its last argument in memory, if it is there.
func (a *assembler) arithmetic(n *node, form arithmetic) {
	args := n.args
	if _, inMemory := a.asOperand(args[0]); inMemory && n.op.commutes() {
		args = []*node{args[1], args[0]}
	}
	var operands []operand.Op
	if n.op.isShift() {
		operands = append(operands, operand.U8(n.number))
	} else if home, inMemory := a.asOperand(args[len(args)-1]); inMemory {
		operands, args = append(operands, home), args[:len(args)-1]
	}
	for _, arg := range slices.Backward(a.load(args)) {
		operands = append(operands, arg)
	}
	a.release(n.args)
	out := a.claim(n, nil)
	if (n.op == opBits || n.op == opFromBits) && operands[0] == operand.Op(out) {
		return
	}
	emit := form.avx2
	if a.Target == AVX512 && form.avx512 != nil {
		emit = form.avx512
	}
	emit(a.Context, append(operands, out)...)
}

func (a *assembler) effect(n *node, args []reg.Register) {
	switch n.op {
	case opStore:
		a.VMOVUPS(args[0], a.column(n))
	case opStoreRecords:
		a.storeRecords(n, args)
	case opKeep:
		a.keep(n, args)
	case opIf:
		hits := a.compareToBits(n, args)
		for way := 1; way < a.ways; way++ {
			a.ORL(a.compareToBits(n, args[2*way:]).As32(), hits.As32())
		}
		a.evictAll()
		a.labels++
		a.branches = append(a.branches, fmt.Sprint("skip", a.labels))
		a.TESTL(hits.As32(), hits.As32())
		a.JZ(operand.LabelRef(a.branches[len(a.branches)-1]))
	case opEndIf:
		a.evictAll()
		a.Label(a.branches[len(a.branches)-1])
		a.branches = a.branches[:len(a.branches)-1]
	}
}
