package neon

import (
	"fmt"
	"slices"

	"softrender/internal/kernel/gen/graph"
)

// step emits one node. Its result may share a register with an argument, so each node
// finishes reading its arguments before it first writes the result.
func (a *assembler) step(n *graph.Node) {
	switch {
	case n.Op == blend:
		a.blend(n)
	case n.Op == addProduct || n.Op == subProduct || n.Op == addRight:
		a.accumulate(n)
	case n.Op.IsArithmetic():
		a.arithmetic(n)
	case n.Op.IsEffect():
		a.effect(n)
	case n.Op == addresses || n.Op == indices:
		a.findRecords(n)
	case n.Op == ownRecords:
		a.findOwnRecords(n)
	case n.Op == graph.Rank:
		a.rank(n)
	default:
		a.read(n)
	}
	if n.Op == graph.Rank {
		a.tallied = n
	} else if n.Op != graph.Store && !n.Op.IsArithmetic() {
		a.tallied = nil
	}
}

func (a *assembler) arithmetic(n *graph.Node) {
	args := a.take(n.Args...)
	out := a.claim(n)
	switch {
	case n.Op.IsShift():
		a.shift(n.Op, out, args[0], n.Number)
	case forms[n.Op] == form{}:
		panic(fmt.Sprint("NEON has no form of operation ", n.Op))
	case len(args) == 1:
		a.unary(forms[n.Op], out, args[0])
	default:
		a.binary(forms[n.Op], out, args[0], args[1])
	}
}

// blend has three instructions to choose from, each of which overwrites a different argument.
func (a *assembler) blend(n *graph.Node) {
	args := a.take(n.Args...)
	switch mask, yes, no := args[0], args[1], args[2]; {
	case a.holds[mask] == nil:
		a.holds[mask] = n
		a.binary(selectByResult, mask, yes, no)
	case a.holds[no] == nil:
		a.holds[no] = n
		a.binary(insertIfTrue, no, yes, mask)
	case a.holds[yes] == nil:
		a.holds[yes] = n
		a.binary(insertIfFalse, yes, no, mask)
	default:
		out := a.claim(n, args...)
		a.move(out, mask)
		a.binary(selectByResult, out, yes, no)
	}
}

func (a *assembler) refetch(n *graph.Node, into vector) {
	switch n.Op {
	case graph.Constant:
		a.loadLiteral(into, repeated(uint32(n.Number)))
	case graph.Uniform:
		a.loadBroadcast(into, a.field(n.Places[0]))
	case graph.Length:
		header := a.field(n.Places[0])
		a.loadBroadcast(into, address{header.base, header.offset + 8})
	default:
		panic("a value was used outside the IfAny that made it")
	}
}

func (a *assembler) loadLiteral(into vector, value row) {
	table, offset := a.file.literal(value)
	a.transfer(loadVector, into, a.vectorAt(pointer{table: table}, offset))
}

func (a *assembler) newLabel(stem string) string {
	a.labels++
	return fmt.Sprint(stem, a.labels)
}

// branch is an open If.
type branch struct {
	label  string
	before placement
}

func (a *assembler) effect(n *graph.Node) {
	switch n.Op {
	case graph.Save:
		a.saveInvariant(n.Args[0])
	case graph.Store:
		value := a.take(n.Args[0])[0]
		a.transfer(storeVector, value, a.perLane(n, 4, 0))
	case graph.StoreRecords:
		for lane, record := range a.take(n.Args...) {
			a.transfer(storeVector, record, a.perLane(n, vectorBytes, lane*vectorBytes))
		}
	case graph.Keep:
		a.keep(n)
	case graph.Prefetch:
		a.prefetch(n)
	case graph.If:
		masks := a.take(n.Args...)
		either := masks[0]
		for _, mask := range masks[1:] {
			a.binary(forms[graph.Or], scratch, either, mask)
			either = scratch
		}
		a.binary(maxOfPairs, scratch, either, either)
		a.takeHalf(temp0, scratch, 0)
		b := branch{a.newLabel("skip"), a.snapshot()}
		a.branches = append(a.branches, b)
		a.line("CBZ %v, %s", temp0, b.label)
	case graph.EndIf:
		b := a.branches[len(a.branches)-1]
		a.branches = a.branches[:len(a.branches)-1]
		a.restore(b.before)
		a.label(b.label)
	}
}

// saveInvariant puts a value on the stack, from where the loop can load it in one instruction.
func (a *assembler) saveInvariant(n *graph.Node) {
	if n.Op.IsRefetched() && slices.Contains(a.invariants, n) {
		a.uses[n] = a.uses[n][1:]
	} else {
		a.save(a.take(n)[0])
	}
}
