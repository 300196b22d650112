package neon

import (
	"math"

	"softrender/internal/kernel/gen/graph"
)

// facts hold for a float whatever a kernel is given. They say when one of NEON's instructions gives x86's result.
type facts struct {
	quiet  bool // it is no signalling NaN
	number bool // it is no NaN at all
	// low and high bound it, unless it is NaN.
	low, high float32
}

var (
	infinity = float32(math.Inf(1))
	anything = facts{low: -infinity, high: infinity}
	// computed is any result of float arithmetic, which makes every NaN quiet.
	computed = facts{quiet: true, low: -infinity, high: infinity}
)

func between(low, high float32) facts { return facts{true, true, low, high} }

func (f facts) excludesZero() bool { return f.low > 0 || f.high < 0 }
func (f facts) finite() bool       { return f.number && f.low > -infinity && f.high < infinity }

type knowledge map[*graph.Node]facts

func (k knowledge) of(n *graph.Node) facts {
	if f, found := k[n]; found {
		return f
	}
	return anything
}

// deduce works out the facts of n from those of its arguments.
func (k knowledge) deduce(n graph.Node) facts {
	var args [4]facts
	for i, arg := range n.Args {
		args[i] = k.of(arg)
	}
	switch a, b := args[0], args[1]; n.Op {
	case graph.Constant:
		if value := math.Float32frombits(uint32(n.Number)); !math.IsNaN(float64(value)) {
			return between(value, value)
		}
	case graph.Add, graph.Sub, graph.Mul:
		return combine(n.Op, a, b)
	case graph.Div:
		return computed
	case graph.Sqrt:
		if a.number && a.low >= 0 {
			return between(float32(math.Sqrt(float64(a.low))), float32(math.Sqrt(float64(a.high))))
		}
		return computed
	case graph.Floor:
		return facts{true, a.number, float32(math.Floor(float64(a.low))), float32(math.Floor(float64(a.high)))}
	case graph.And:
		if isConstant(n.Args[1], math.MaxInt32) { // the absolute value
			return facts{a.quiet, a.number, 0, max(-a.low, a.high)}
		}
	case graph.ToFloat:
		return converted(n.Args[0])
	case graph.Min, graph.Max:
		return extremeOf(n.Op, a, b)
	case graph.Select:
		yes, no := args[2], args[3]
		return facts{yes.quiet && no.quiet, yes.number && no.number, min(yes.low, no.low), max(yes.high, no.high)}
	}
	return anything
}

// combine tries the ends of both ranges, which is enough since rounding never reverses an order.
func combine(op graph.Op, a, b facts) facts {
	if !a.finite() || !b.finite() {
		return computed
	}
	result := between(infinity, -infinity)
	for _, x := range []float32{a.low, a.high} {
		for _, y := range []float32{b.low, b.high} {
			value := map[graph.Op]float32{graph.Add: x + y, graph.Sub: x - y, graph.Mul: x * y}[op]
			result.low, result.high = min(result.low, value), max(result.high, value)
		}
	}
	return result
}

// converted bounds an integer's value as a float.
func converted(integer *graph.Node) facts {
	switch {
	case integer.Op == graph.And && integer.Args[1].Op == graph.Constant && int32(integer.Args[1].Number) >= 0:
		return between(0, float32(integer.Args[1].Number))
	case integer.Op == graph.RightUnsigned && integer.Number > 0:
		return between(0, float32(uint32(math.MaxUint32)>>integer.Number))
	}
	return between(-1<<31, 1<<31)
}

// extremeOf rests on a NaN in either argument giving b.
func extremeOf(op graph.Op, a, b facts) facts {
	if op == graph.Min {
		b.low = min(a.low, b.low)
		if a.number {
			b.high = min(a.high, b.high)
		}
	} else {
		b.high = max(a.high, b.high)
		if a.number {
			b.low = max(a.low, b.low)
		}
	}
	return b
}
