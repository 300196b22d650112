package neon

import (
	"slices"

	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/schedule"
)

// assembler turns a kernel into one function.
type assembler struct {
	code
	registers
	file   *File
	kernel *graph.Kernel
	ways   int // registers of lanes in a round
	// invariants have a vector register each.
	invariants []*graph.Node
	lookups    []lookup

	free        []general
	first, end  general        // the lanes still to do
	firstRun    []general      // the run number of each way's first lane
	records     [width]general // the lanes' indices or pointers, in a gather
	ownRecords  general        // points at the records that the lanes' own numbers name
	live        []general      // each way's lanes that lie before end, as bits of everyLane
	tallyFactor general
	tallied     *graph.Node // the Rank whose tally is still in temp0, for its Keep
	counts      map[graph.Place]general
	pointers    map[pointer]general
	pointerUses census[pointer]
	branches    []branch
	labels      int
}

// Kernel adds a kernel to the file.
func (f *File) Kernel(function string, k *graph.Kernel) {
	l := newLowering()
	before, within := schedule.Hoist(fuse(schedule.Lower(k.Effects, l.replace)))
	delayIndex(within)
	ways := chooseWays(within, l.lookups)
	within = schedule.Interleave(within, ways)
	l.gatherInTurn(within)

	// A rehearsal finds the pointers that deserve a register.
	rehearsal := newAssembler(f, k, l.lookups, ways, before, within)
	rehearsal.emit(before, within, nil)
	a := newAssembler(f, k, l.lookups, ways, before, within)
	a.emit(before, within, rehearsal.pointerUses.busiest(len(a.free)))
	f.function(function, 8*len(k.Params)+8, max(a.slots, a.reserved), &a.code)
}

func has(steps []*graph.Node, ops ...graph.Op) bool {
	return slices.ContainsFunc(steps, func(n *graph.Node) bool { return slices.Contains(ops, n.Op) })
}

// delayIndex works out the lanes' numbers no earlier than they are needed. Descriptions tend to ask first.
func delayIndex(steps []*graph.Node) {
	at := slices.IndexFunc(steps, func(n *graph.Node) bool { return n.Op == graph.Index })
	for ; at >= 0 && steps[at+1].Op != graph.If && !slices.Contains(steps[at+1].Args, steps[at]); at++ {
		steps[at].Serial = steps[at+1].Serial // gatherInTurn needs these in order
		steps[at], steps[at+1] = steps[at+1], steps[at]
	}
}

// chooseWays works on several registers of lanes at once where their values fit. That gives the processor
// independent chains to overlap, and shares out the cost of the loop and of loading invariants.
func chooseWays(steps []*graph.Node, lookups []lookup) int {
	const shortLoop, roomForValues = 12, 28
	divides, branches := has(steps, graph.Div, graph.Sqrt), has(steps, graph.If)
	switch pressure := schedule.Pressure(steps); {
	case has(steps, graph.Rank):
		return 1
	case has(steps, addresses, indices):
		// A gather whose indices lie in columns can start early. Any other's long wait costs more than spills do.
		waits := func(l lookup) bool { return l.source == nil || l.source.Op != graph.Load }
		if divides || branches || slices.ContainsFunc(lookups, waits) {
			return 2
		}
		return 1
	case divides && branches && 2*pressure <= vectorRegisters:
		return 2 // each branch cuts the chains short, which also costs more than a few spills
	case 2*pressure > roomForValues:
		return 1
	case branches && !divides && len(steps) > 2*shortLoop:
		return 1 // fewer lanes skip a long branch more often
	case len(steps) <= shortLoop:
		return 4
	}
	return 2
}

func newAssembler(f *File, k *graph.Kernel, lookups []lookup, ways int, before, within []*graph.Node) *assembler {
	a := &assembler{
		file: f, kernel: k, lookups: lookups, ways: ways, free: freeGenerals(),
		counts: map[graph.Place]general{}, pointers: map[pointer]general{},
	}
	a.registers = registers{
		code: &a.code, refetch: a.refetch, uses: schedule.Uses(slices.Concat(before, within)),
		lowest: scratch + 1, pinned: vectorRegisters, placement: placement{homes: map[*graph.Node]int{}},
	}
	if has(within, graph.LookUp) {
		a.lowest = 4
	}
	a.first, a.end = a.general(), a.general()
	if len(k.Counters) > 0 {
		a.tallyFactor = a.general()
	}
	for range ways {
		if len(k.Counters) > 0 {
			a.live = append(a.live, a.general())
		}
		if has(within, graph.RunIndex) {
			a.firstRun = append(a.firstRun, a.general())
		}
	}
	if has(within, ownRecords) {
		a.ownRecords, a.reserved = a.general(), ways*width
	}
	if has(within, addresses, indices) {
		a.records = [width]general{a.general(), a.general(), a.general(), a.general()}
	}
	// Counts that get no register are kept in their fields.
	for _, counter := range k.Counters[:min(len(k.Counters), len(a.free)/2)] {
		a.counts[counter] = a.general()
	}
	return a
}

func (a *assembler) general() general {
	r := a.free[0]
	a.free = a.free[1:]
	return r
}

func (a *assembler) emit(before, within []*graph.Node, pointers []pointer) {
	a.prologue(pointers)
	a.invariants = a.chooseInvariants(within)
	for _, n := range before {
		a.step(n)
	}
	a.pin(a.invariants)
	a.pointerUses = census[pointer]{}

	a.label("round")
	if len(a.live) > 0 {
		a.findLiveLanes()
	}
	for _, n := range within {
		a.step(n)
		if n.Op == graph.RunIndex {
			for _, p := range pointers {
				if p.byRun && p.way == n.Way {
					a.workOut(p, a.pointers[p])
				}
			}
		}
	}
	for _, p := range pointers {
		a.add(a.pointers[p], a.pointers[p], p.stride*a.ways*width)
	}
	a.add(a.first, a.first, a.ways*width)
	a.line("CMP %v, %v", a.end, a.first)
	a.line("BLT round")

	a.label("done")
	for _, counter := range a.kernel.Counters {
		a.line("LSR $2, %v, %v", a.count(counter), temp2)
		a.storeWord(temp2.String(), counter)
	}
	a.line("RET")
}

func (a *assembler) prologue(pointers []pointer) {
	a.line("MOVD n+%d(FP), %v", 8*len(a.kernel.Params), a.end)
	if a.kernel.Capacity > 0 {
		a.line("MOVD $%d, %v", a.kernel.Capacity, temp0)
		a.line("CMP %v, %v", temp0, a.end)
		a.line("CSEL GT, %v, %v, %[2]v", temp0, a.end)
	}
	a.line("MOVD ZR, %v", a.first)
	for _, p := range pointers {
		own := a.general()
		if !p.byRun {
			a.workOut(p.start(), own)
		}
		a.pointers[p] = own
	}
	a.startCounts()
	a.line("CMP $0, %v", a.end)
	a.line("BLE done")
}

// chooseInvariants returns those that get the registers which the loop's own values leave over.
func (a *assembler) chooseInvariants(steps []*graph.Node) []*graph.Node {
	var invariants census[*graph.Node]
	for _, n := range steps {
		for _, arg := range n.Args {
			if arg.Invariant {
				invariants.count(arg)
			}
		}
	}
	// A step may need a register for each of its arguments.
	const mostArguments, forOtherInvariants = 4, 2
	room := vectorRegisters - int(a.lowest) - max(schedule.Pressure(steps), mostArguments)
	if len(invariants.seen) > room {
		room -= forOtherInvariants
	}
	return invariants.busiest(room)
}
