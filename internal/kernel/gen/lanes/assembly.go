package lanes

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// assembler turns a kernel into one assembly function.
type assembler struct {
	Target
	*registers
	constants Constants

	params     []reg.Register
	first, end reg.GPVirtual // the lanes still to do
	live       reg.GPVirtual // a bit for each lane of this round that lies before end
	runBase    reg.GPVirtual // the run number of this round's first lane
	temp       [scratchRegisters]reg.Register
	branches   []string
	labels     int
}

// Assemble adds the kernel to avo's output.
func (k *Kernel) Assemble(function string, constants Constants) {
	a := assembler{Target: k.target, constants: constants, first: build.GP64(), end: build.GP64(), runBase: build.GP64()}
	a.temp = [...]reg.Register{a.Vector(0), a.Vector(1)}
	steps := k.schedule()
	a.prologue(k, function)
	a.registers = newRegisters(k.target, steps, a.refetch)

	build.Label("round")
	build.CMPQ(a.first, a.end)
	build.JGE(operand.LabelRef("done"))
	if len(k.counters) > 0 {
		a.findLiveLanes()
	}
	for _, n := range steps {
		a.step(n)
	}
	build.ADDQ(operand.U8(a.Width), a.first)
	build.JMP(operand.LabelRef("round"))

	build.Label("done")
	build.AllocLocal(a.frameSize())
	build.VZEROUPPER()
	build.RET()
}

func (a *assembler) prologue(k *Kernel, function string) {
	var names []string
	for _, p := range k.params {
		names = append(names, p.name)
	}
	build.TEXT(function, 0, "func("+strings.Join(names, ", ")+" *byte, n int)")
	for _, name := range names {
		a.params = append(a.params, build.Load(build.Param(name), build.GP64()))
	}
	build.Load(build.Param("n"), a.end)
	if k.capacity > 0 {
		build.MOVQ(operand.U32(k.capacity), a.first)
		build.CMPQ(a.end, a.first)
		build.CMOVQGT(a.first, a.end)
	}
	build.XORQ(a.first, a.first)
	for _, counter := range k.counters {
		build.MOVL(operand.U32(0), a.field(counter))
	}
	if a.Target == AVX512 {
		mask := build.GP32()
		build.MOVL(operand.U32(0b111), mask)
		build.KMOVW(mask, threeWordsMask)
	}
}

func (a *assembler) findLiveLanes() {
	left, width := build.GP64(), build.GP64()
	a.live = build.GP64()
	build.MOVQ(a.end, left)
	build.SUBQ(a.first, left)
	build.MOVQ(operand.U32(a.Width), width)
	build.CMPQ(left, width)
	build.CMOVQGT(width, left)
	build.MOVQ(operand.I32(-1), a.live)
	build.BZHIQ(left, a.live, a.live)
}

func (a *assembler) field(p place) operand.Mem {
	return operand.Mem{Base: a.params[p.param], Disp: p.offset}
}

// elements is the address of the first element of an array or a slice.
func (a *assembler) elements(p place) operand.Mem {
	if p.typ.Kind() != reflect.Slice {
		return a.field(p)
	}
	data := build.GP64()
	build.MOVQ(a.field(p), data)
	return operand.Mem{Base: data}
}

func (a *assembler) refetch(n *node, into reg.Register) {
	switch {
	case n.op == opConstant && n.number == 0:
		build.VXORPS(into, into, into)
	case n.op == opConstant:
		build.VBROADCASTSS(a.constants.Word(uint32(n.number)), into)
	case n.op == opLength:
		build.VBROADCASTSS(a.field(n.places[0]).Offset(8), into)
	default:
		build.VBROADCASTSS(a.field(n.places[0]), into)
	}
}

// broadcast copies a general register's low word to every lane.
func (a *assembler) broadcast(from reg.GPVirtual, into reg.Register) {
	build.VMOVD(from.As32(), low128(a.temp[0]))
	build.VPBROADCASTD(low128(a.temp[0]), into)
}

// step emits one node. Its result may share a register with an argument, so each node
// finishes reading its arguments before it first writes the result.
func (a *assembler) step(n *node) {
	if n.op == opGather {
		indices := a.inMemory(n.args[0])
		a.release(n.args)
		a.gather(n, indices, a.claim(n, nil))
		return
	}
	args := a.load(n.args)
	a.release(n.args)
	if n.op.isEffect() {
		a.effect(n, args)
		return
	}
	out := a.claim(n, nil)
	switch form, isArithmetic := arithmetics[n.op]; {
	case isArithmetic:
		a.arithmetic(n, form, args, out)
	case n.op == opSelect || n.op == opMask:
		a.choose(n, args, out)
	case n.op == opRank:
		a.rank(n, args, out)
	case n.op == opEvens || n.op == opOdds:
		a.unzip(int(n.op-opEvens), args, out)
	default:
		a.read(n, args, out)
	}
}

func (a *assembler) arithmetic(n *node, form arithmetic, args []reg.Register, out reg.Register) {
	if (n.op == opBits || n.op == opFromBits) && args[0] == out {
		return
	}
	var operands []operand.Op
	if n.op.isShift() {
		operands = append(operands, operand.U8(n.number))
	}
	for _, arg := range slices.Backward(args) {
		operands = append(operands, arg)
	}
	emit := form.avx2
	if a.Target == AVX512 && form.avx512 != nil {
		emit = form.avx512
	}
	emit(append(operands, out)...)
}

func (a *assembler) effect(n *node, args []reg.Register) {
	switch n.op {
	case opStore:
		build.VMOVUPS(args[0], a.field(n.places[0]).Idx(a.first, 4))
	case opStoreRecords:
		a.storeRecords(n, args)
	case opKeep:
		a.keep(n, args)
	case opIf:
		hits := a.compareToBits(n, args)
		a.evictAll()
		a.labels++
		a.branches = append(a.branches, fmt.Sprint("skip", a.labels))
		build.TESTL(hits.As32(), hits.As32())
		build.JZ(operand.LabelRef(a.branches[len(a.branches)-1]))
	case opEndIf:
		a.evictAll()
		build.Label(a.branches[len(a.branches)-1])
		a.branches = a.branches[:len(a.branches)-1]
	}
}
