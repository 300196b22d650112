package neon

import "softrender/internal/kernel/gen/graph"

// NEON cannot turn a mask into bits. So the lanes' upper halves go to a general register, where their signs are
// isolated and multiplied by tallyFactor. The product's top byte is then the mask, and the byte below it is how many
// bytes those lanes add to a list.
const (
	everyLane   = 1<<48 | 1<<32 | 1<<16 | 1
	tallyFactor = (1<<8|4)<<48 | (2<<8|4)<<32 | (4<<8|4)<<16 | (8<<8 | 4)
)

// whereClear, as the Number of a Keep or a Rank, picks the lanes whose sign is clear.
const whereClear = 1

// startCounts readies the registers that Keep uses.
func (a *assembler) startCounts() {
	for _, counter := range a.kernel.Counters {
		if own, found := a.counts[counter]; found {
			a.line("MOVD ZR, %v", own)
		} else {
			a.storeWord("ZR", counter)
		}
	}
	if len(a.live) > 0 {
		// Go's assembler would load so long a number through R27.
		a.line("MOVD $%#x, %v", tallyFactor&0xffff, a.tallyFactor)
		for shift := 16; shift < 64; shift += 16 {
			a.line("MOVK $(%#x<<%d), %v", uint64(tallyFactor)>>shift&0xffff, shift, a.tallyFactor)
		}
	}
	for _, live := range a.live {
		a.line("MOVD $%#x, %v", everyLane, live)
	}
}

// findLiveLanes has nothing to do before the last round.
func (a *assembler) findLiveLanes() {
	a.line("SUB %v, %v, %v", a.first, a.end, temp0)
	a.line("CMP $%d, %v", a.ways*width, temp0)
	a.line("BGE full")
	table, edge := a.file.liveLanes()
	a.line("MOVD $%s<>+%d(SB), %v", table, edge, temp1)
	a.line("SUB %v<<1, %v", temp0, temp1)
	for way, live := range a.live {
		a.loadGeneral("MOVD", 8, live, address{temp1, 8 * way})
	}
	a.label("full")
}

// tally leaves in temp0 the product for the lanes that n picks.
func (a *assembler) tally(n *graph.Node) {
	signs := a.take(n.Args[0])[0]
	if rank := a.tallied; rank != nil && rank.Args[0] == n.Args[0] && rank.Number == n.Number {
		return
	}
	a.takeHalf(temp0, signs, 0)
	isolate := "AND"
	if n.Number == whereClear {
		isolate = "BIC"
	}
	a.line("%s %v>>15, %v, %[2]v", isolate, temp0, a.live[n.Way])
	a.line("MUL %v, %v", a.tallyFactor, temp0)
}

// count returns a register with the length of a counter's lists, in bytes.
func (a *assembler) count(counter graph.Place) general {
	if own, found := a.counts[counter]; found {
		return own
	}
	a.loadGeneral("MOVWU", 4, temp2, a.field(counter))
	return temp2
}

func (a *assembler) storeWord(register string, to graph.Place) {
	at := a.reach(a.field(to), 4)
	a.line("MOVW %s, %d(%v)", register, at.offset, at.base)
}

// loadByTally reads the row of a table that the mask within the tally in temp0 names.
func (a *assembler) loadByTally(out vector, table string) {
	a.line("LSR $56, %v, %v", temp0, temp1)
	a.loadElement(loadVector, out, a.point(pointer{table: table}, addressTemp), temp1)
}

func (a *assembler) keep(n *graph.Node) {
	a.tally(n)
	count := a.count(n.Places[0])
	if lists := n.Places[1:]; len(lists) > 0 {
		a.loadByTally(scratch, a.file.packings())
		for i, list := range lists {
			value := a.take(n.Args[1+i])[0]
			packed := a.claim(nil)
			a.pickBytes(packed, value, scratch)
			a.storeAt(packed, a.point(elements(list), addressTemp), count)
		}
	}
	a.line("UBFX $48, %v, $8, %[1]v", temp0)
	a.line("ADD %v, %v", temp0, count)
	if count == temp2 {
		a.storeWord(count.String(), n.Places[0])
	}
}

func (a *assembler) rank(n *graph.Node) {
	a.tally(n)
	out := a.claim(n)
	a.loadByTally(out, a.file.ranks())
	a.line("LSR $2, %v, %v", a.count(n.Places[0]), temp1)
	a.broadcast(scratch, temp1)
	a.binary(forms[graph.AddInt], out, out, scratch)
}
