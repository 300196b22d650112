package neon

import "softrender/internal/kernel/gen/graph"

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
	a.line("LSR $%d, %v, %v", tallyShift, temp0, temp1)
	a.loadRow(out, a.point(pointer{table: table}, addressTemp), temp1)
}

func (a *assembler) keep(n *graph.Node) {
	a.takeWord(temp0, a.take(n.Args[0])[0], 0)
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
	a.line("ADD %v.UXTB, %v", temp0, count)
	if count == temp2 {
		a.storeWord(count.String(), n.Places[0])
	}
}

func (a *assembler) rank(n *graph.Node) {
	a.takeWord(temp0, a.take(n.Args[0])[0], 0)
	out := a.claim(n)
	a.loadByTally(out, a.file.ranks())
	a.line("LSR $2, %v, %v", a.count(n.Places[0]), temp0)
	a.broadcast(scratch, temp0)
	a.binary(forms[graph.AddInt], out, out, scratch)
}
