package neon

import (
	"maps"
	"math"
	"math/bits"

	"softrender/internal/kernel/gen/graph"
)

// lowering rewrites a graph so that most nodes are one instruction. Comparisons become values of their own, and
// a value that is asked for twice is made once.
type lowering struct {
	made   map[recipe]*graph.Node
	outer  []map[recipe]*graph.Node // what was made before each open If
	groups map[*graph.Node][]*graph.Node
	stored map[*graph.Node]graph.Place // the column that each value last went to
	known  knowledge
	// floors has the arguments of each Max that is not direct only because the first may be a signalling NaN.
	floors map[*graph.Node][]*graph.Node

	gathers   []span
	lookups   []lookup
	unchanged map[*graph.Node]bool        // the Loads that would give the same again
	ownWords  map[*graph.Node]*graph.Node // where in the lanes' own records each of their words lies
}

// recipe is all that decides a value which reads no column.
type recipe struct {
	op     graph.Op
	number int
	place  graph.Place
	args   [3]*graph.Node
}

func newLowering() *lowering {
	return &lowering{
		made: map[recipe]*graph.Node{}, groups: map[*graph.Node][]*graph.Node{},
		stored: map[*graph.Node]graph.Place{}, known: knowledge{}, floors: map[*graph.Node][]*graph.Node{},
		unchanged: map[*graph.Node]bool{}, ownWords: map[*graph.Node]*graph.Node{},
	}
}

func (l *lowering) once(n graph.Node) *graph.Node {
	r := recipe{op: n.Op, number: n.Number}
	copy(r.args[:], n.Args)
	if len(n.Places) > 0 {
		r.place = n.Places[0]
	}
	if l.made[r] == nil {
		l.made[r] = graph.New(n)
	}
	return l.made[r]
}

func (l *lowering) apply(op graph.Op, args ...*graph.Node) *graph.Node {
	return l.once(graph.Node{Op: op, Args: args})
}

func (l *lowering) constant(word uint32) *graph.Node {
	return l.once(graph.Node{Op: graph.Constant, Number: int(word)})
}

func isConstant(n *graph.Node, word uint32) bool {
	return n.Op == graph.Constant && n.Number == int(word)
}

func (l *lowering) replace(n graph.Node) *graph.Node {
	if n.Op == graph.Store || n.Op == graph.StoreRecords || n.Op == graph.Keep {
		clear(l.unchanged) // two parameters may point at one column
	}
	switch n.Op {
	case graph.Load:
		load := graph.New(n)
		l.unchanged[load] = true
		return load
	case graph.Bits, graph.FromBits:
		return n.Args[0]
	case graph.Index:
		return l.once(n)
	case graph.Word:
		return l.groups[n.Args[0]][n.Number]
	case graph.Gather:
		l.groups[&n] = l.gather(n)
		return &n
	case graph.LowWords:
		l.groups[&n] = lowWords(n)
		return &n
	case graph.StoreRecords:
		n.Args = graph.Transpose(n.Args)
	case graph.LookUp:
		word := l.apply(graph.And, n.Args[0], l.constant(15))
		n.Args[0] = l.apply(graph.AddInt, l.apply(graph.MulInt, word, l.constant(everyByte)), l.constant(firstWord))
	case graph.Mask:
		return l.mask(n)
	case graph.Select:
		return l.learn(n, l.blend(l.mask(n), n.Args[2], n.Args[3]))
	case graph.Keep, graph.Rank:
		signs, inverted := l.signs(n)
		n.Args = append([]*graph.Node{l.apply(highHalves, signs, signs)}, n.Args[2:]...)
		if inverted {
			n.Number = whereClear
		}
	case graph.Store:
		l.stored[n.Args[0]] = n.Places[0]
	case graph.Prefetch:
		return l.prefetch(n)
	case graph.If:
		n.Args = []*graph.Node{l.mask(n)}
		l.outer = append(l.outer, maps.Clone(l.made))
	case graph.EndIf:
		l.made, l.outer = l.outer[len(l.outer)-1], l.outer[:len(l.outer)-1]
	}
	if n.Op.IsArithmetic() || n.Op.IsRefetched() {
		return l.learn(n, l.arithmetic(n))
	}
	return graph.New(n)
}

// learn notes what is known of result, which stands for n.
func (l *lowering) learn(n graph.Node, result *graph.Node) *graph.Node {
	if _, found := l.known[result]; !found {
		l.known[result] = l.known.deduce(n)
	}
	return result
}

func (l *lowering) arithmetic(n graph.Node) *graph.Node {
	switch {
	case n.Op == graph.Min || n.Op == graph.Max:
		return l.extreme(n.Op, n.Args[0], n.Args[1])
	case n.Op == graph.Round:
		return l.round(n.Args[0])
	case n.Op.Commutes() && n.Args[0].Op == graph.Constant:
		n.Args[0], n.Args[1] = n.Args[1], n.Args[0]
	}
	if regrouped := l.regroup(n); regrouped != nil {
		return regrouped
	}
	if len(n.Args) < 2 || n.Args[1].Op != graph.Constant {
		return l.once(n)
	}
	switch a, word := n.Args[0], uint32(n.Args[1].Number); {
	case word == 0 && (n.Op == graph.AddInt || n.Op == graph.Or):
		return a
	case word == math.Float32bits(1) && n.Op == graph.Mul && l.known.of(a).quiet:
		return a
	case word == math.MaxInt32 && n.Op == graph.And:
		return l.apply(absolute, a)
	case word == math.MaxUint32 && n.Op == graph.Xor:
		return l.apply(not, a)
	case bits.OnesCount32(word) == 1 && n.Op == graph.MulInt:
		return l.once(graph.Node{Op: graph.Left, Args: n.Args[:1], Number: bits.TrailingZeros32(word)})
	}
	return l.once(n)
}

// regroup reorders a sum of three integers so that two of them can be added once for all, or returns nil.
func (l *lowering) regroup(n graph.Node) *graph.Node {
	if n.Op != graph.AddInt && n.Op != graph.SubInt {
		return nil
	}
	switch a, b := n.Args[0], n.Args[1]; {
	case a.Op == graph.AddInt && !a.Invariant && a.Args[1].Invariant && b.Invariant:
		return l.apply(graph.AddInt, a.Args[0], l.apply(n.Op, a.Args[1], b))
	case b.Op == graph.AddInt && isConstant(b.Args[1], lessRounder):
		// Rounded offsets tend to be added to one origin.
		return l.apply(n.Op, l.apply(n.Op, a, b.Args[1]), b.Args[0])
	}
	return nil
}

// extreme follows x86, which gives b unless a is beyond it. None of NEON's instructions does that for every NaN and
// zero, so it takes a comparison and a blend unless those cases are ruled out.
func (l *lowering) extreme(op graph.Op, a, b *graph.Node) *graph.Node {
	first, second := l.known.of(a), l.known.of(b)
	zerosAgree := first.excludesZero() || second.excludesZero() || op == graph.Max && isConstant(b, 0)
	direct := first.quiet && second.number && zerosAgree
	switch floor := l.floors[a]; {
	case direct && op == graph.Min && floor != nil && max(l.known.of(floor[1]).high, 0) < second.low:
		// A clamp may as well start with its upper bound, by an instruction that makes a NaN quiet for the next.
		return l.apply(maxNumber, l.apply(minOrNaN, floor[0], b), floor[1])
	case direct && op == graph.Min:
		return l.apply(minNumber, a, b)
	case direct:
		return l.apply(maxNumber, a, b)
	case op == graph.Min:
		return l.blend(l.apply(greaterFloat, b, a), a, b)
	}
	greater := l.blend(l.apply(greaterFloat, a, b), a, b)
	if second.number && zerosAgree {
		l.floors[greater] = []*graph.Node{a, b}
	}
	return greater
}

// From 2^23 to 2^24 the floats are the whole numbers, and their bits count in ones. So adding the middle one rounds a
// small number, and spares the unit that converts, which also has to take roots and divide.
const (
	rounder     = 0x4b400000 // 1.5·2^23
	lessRounder = 1<<32 - rounder
)

// round follows x86, which gives the least integer for NaN and for what does not fit.
func (l *lowering) round(a *graph.Node) *graph.Node {
	const tooLarge = 1 << 31
	f := l.known.of(a)
	if f.number && max(-f.low, f.high) < 1<<22 {
		return l.apply(graph.AddInt, l.apply(graph.Add, a, l.constant(rounder)), l.constant(lessRounder))
	}
	rounded := l.apply(roundSaturating, a)
	if f.number && f.high < tooLarge {
		return rounded
	}
	return l.blend(l.apply(greaterFloat, l.constant(math.Float32bits(tooLarge)), a), rounded, l.constant(1<<31))
}

// mask is n's condition.
func (l *lowering) mask(n graph.Node) *graph.Node {
	a, b := n.Args[0], n.Args[1]
	switch {
	case n.Test == graph.LessFloat:
		return l.apply(greaterFloat, b, a)
	case n.Test == graph.LessInt:
		return l.apply(greaterInt, b, a)
	case n.Test == graph.EqualInt:
		return l.apply(equal, a, b)
	case isConstant(b, 0):
		return l.apply(shareBits, a, a)
	}
	return l.apply(not, l.apply(equal, a, b))
}

func (l *lowering) blend(mask, yes, no *graph.Node) *graph.Node {
	switch {
	case mask.Op == not:
		return l.blend(mask.Args[0], no, yes)
	case isConstant(no, 0):
		return l.apply(graph.And, yes, mask)
	case isConstant(yes, 0):
		return l.apply(andNot, no, mask)
	}
	return l.apply(blend, mask, yes, no)
}

// signs returns a value whose sign is set where n's condition holds or, if inverted, where it fails.
func (l *lowering) signs(n graph.Node) (value *graph.Node, inverted bool) {
	switch a, b := n.Args[0], n.Args[1]; {
	case n.Test == graph.LessInt && isConstant(b, 0):
		value = a
	case n.Test == graph.LessInt && isConstant(a, math.MaxUint32):
		value, inverted = b, true
	default:
		value = l.mask(n)
	}
	if value.Op == not {
		return value.Args[0], !inverted
	}
	return value, inverted
}
