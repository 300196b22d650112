package schedule

import (
	"reflect"
	"slices"

	"softrender/internal/kernel/gen/graph"
)

// Cost is what a step takes, in cycles.
type Cost struct {
	// Issue is its share of the vector units, Latency the wait for its result, and Divider how long it keeps the next
	// root or quotient from starting.
	Issue, Latency, Divider float64
}

// Processor is what HideLatency needs to know of a processor.
type Processor struct {
	Cost func(*graph.Node) Cost
	// Registers is how many values may be alive at once.
	Registers int
}

// window is how many of a way's waiting steps are candidates for the next turn. More would start chains so early
// that their values crowd the registers.
const window = 16

// HideLatency reorders the steps of an interleaved loop so that few of them wait for the one before.
//
// A processor does that by itself, but only among the next hundred or so instructions, and a shading kernel is one
// chain of several hundred. This is list scheduling: it plays the processor's part with a longer view, and always
// takes the step that could start soonest. Of several that could start at once it takes the earliest way's, so the
// ways drift apart, and one is in the divider while the next gathers. Nothing moves across a branch.
func HideLatency(woven []*graph.Node, p Processor) (ordered []*graph.Node) {
	for len(woven) > 0 {
		end := slices.IndexFunc(woven, func(n *graph.Node) bool { return n.Op == graph.If || n.Op == graph.EndIf })
		if end < 0 {
			return append(ordered, newTimetable(woven, nil, p).fill()...)
		}
		ordered = append(append(ordered, newTimetable(woven[:end], woven[end:], p).fill()...), woven[end])
		woven = woven[end+1:]
	}
	return ordered
}

// timetable is a stretch of steps without a branch, being put in order.
type timetable struct {
	Processor
	// waiting are each way's steps, and placed those that have been given their turn.
	waiting [][]*graph.Node
	placed  []*graph.Node
	// after lists the steps that each must follow, and done is when each placed one's result is ready.
	after map[*graph.Node][]*graph.Node
	done  map[*graph.Node]float64
	// readers counts the steps that have yet to read each value.
	readers          map[*graph.Node]int
	alive            int
	now, dividerFree float64
}

func newTimetable(steps, later []*graph.Node, p Processor) *timetable {
	t := &timetable{
		Processor: p, after: map[*graph.Node][]*graph.Node{}, done: map[*graph.Node]float64{},
		readers: map[*graph.Node]int{},
	}
	for i, n := range steps {
		for len(t.waiting) <= n.Way {
			t.waiting = append(t.waiting, nil)
		}
		t.waiting[n.Way], t.readers[n] = append(t.waiting[n.Way], n), 0
		for _, earlier := range steps[:i] {
			if slices.Contains(n.Args, earlier) || conflict(earlier, n) {
				t.after[n] = append(t.after[n], earlier)
			}
		}
	}
	for _, n := range slices.Concat(steps, later) {
		for _, arg := range n.Args {
			if _, isOurs := t.readers[arg]; isOurs {
				t.readers[arg]++
			}
		}
	}
	return t
}

// conflict says that two steps may touch the same memory, and that one of them writes it. Different ways have
// different lanes, which only Keep mixes.
func conflict(a, b *graph.Node) bool {
	writes := func(n *graph.Node) bool { return n.Op.IsEffect() && n.Op != graph.Prefetch }
	if !writes(a) && !writes(b) || a.Way != b.Way && a.Op != graph.Keep && b.Op != graph.Keep {
		return false
	}
	for _, p := range a.Places {
		for _, q := range b.Places {
			// Callers may pass one column for two parameters, and a slice may point anywhere.
			if p.Param != q.Param || p.Offset == q.Offset || p.Type.Kind() == reflect.Slice || q.Type.Kind() == reflect.Slice {
				return true
			}
		}
	}
	return false
}

func (t *timetable) fill() []*graph.Node {
	for n := t.next(); n != nil; n = t.next() {
		t.take(n)
	}
	return t.placed
}

// isFree says that a step only names a column, and so is best placed right before its first reader.
func isFree(n *graph.Node) bool { return n.Op == graph.Load }

// start is when a step could begin. It reports false if a step that it must follow has no turn yet.
func (t *timetable) start(n *graph.Node) (at float64, known bool) {
	for _, earlier := range t.after[n] {
		ready, known := t.done[earlier]
		if !known && isFree(earlier) {
			ready, known = t.start(earlier)
		}
		if !known {
			return 0, false
		}
		at = max(at, ready)
	}
	if t.Cost(n).Divider > 0 {
		at = max(at, t.dividerFree)
	}
	return max(at, t.now), true
}

// growth is how many more values are alive after a step.
func (t *timetable) growth(n *graph.Node) (change int) {
	if t.readers[n] > 0 {
		change++
	}
	for _, arg := range n.Args {
		if _, isPlaced := t.done[arg]; isPlaced && t.readers[arg] == 1 {
			change--
		}
	}
	return change
}

// next returns the step whose turn it is, or nil at the end.
func (t *timetable) next() (best *graph.Node) {
	var least []float64
	for _, steps := range t.waiting {
		for _, n := range steps[:min(len(steps), window)] {
			at, known := t.start(n)
			if !known {
				continue
			}
			// When registers run short, only the very first step may take another, so that its way comes to an end.
			reluctance := 0.0
			if isFree(n) {
				reluctance = 2
			} else if t.alive >= t.Registers && t.growth(n) > 0 && n != t.first() {
				reluctance = 1
			}
			if rank := []float64{reluctance, at, -t.Cost(n).Divider}; best == nil || slices.Compare(rank, least) < 0 {
				best, least = n, rank
			}
		}
	}
	return best
}

// first is the earliest waiting step of the earliest way.
func (t *timetable) first() *graph.Node {
	return t.waiting[slices.IndexFunc(t.waiting, func(steps []*graph.Node) bool { return len(steps) > 0 })][0]
}

// take gives a step its turn, after the loads that it needs.
func (t *timetable) take(n *graph.Node) {
	for _, earlier := range t.after[n] {
		if _, isPlaced := t.done[earlier]; !isPlaced {
			t.take(earlier)
		}
	}
	at, _ := t.start(n)
	cost := t.Cost(n)
	t.now, t.done[n] = at+cost.Issue, at+cost.Latency
	if cost.Divider > 0 {
		t.dividerFree = at + cost.Divider
	}
	if t.readers[n] > 0 {
		t.alive++
	}
	for _, arg := range n.Args {
		if t.readers[arg]--; t.readers[arg] == 0 {
			t.alive--
		}
	}
	t.waiting[n.Way] = slices.DeleteFunc(t.waiting[n.Way], func(m *graph.Node) bool { return m == n })
	t.placed = append(t.placed, n)
}
