package x86

import (
	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/schedule"
)

// processor is Intel's Ice Lake, roughly. Later ones, and AMD's, are close enough for an order to carry over.
func (t Target) processor() schedule.Processor {
	return schedule.Processor{Cost: t.cost, Registers: 2*t.Width - scratchRegisters}
}

func (t Target) cost(n *graph.Node) schedule.Cost {
	// Two units take 512 bits, and three take 256.
	unit, lanes := 0.5, float64(t.Width)
	if t == AVX2 {
		unit = 0.4
	}
	takes := func(units, latency float64) schedule.Cost {
		return schedule.Cost{Issue: units * unit, Latency: latency}
	}
	switch n.Op {
	case graph.Load, graph.Store, graph.Bits, graph.FromBits, rawCells:
		return schedule.Cost{}
	case graph.Div:
		return schedule.Cost{Issue: 3 * unit, Latency: 4 + lanes*7/8, Divider: lanes * 11 / 16}
	case graph.Sqrt:
		return schedule.Cost{Issue: 3 * unit, Latency: 5 + lanes*7/8, Divider: lanes * 12 / 16}
	case graph.Add, graph.Sub, graph.Mul, graph.Min, graph.Max, graph.Round, graph.ToFloat:
		return takes(1, 4)
	case graph.ScalePairs:
		return takes(1, 5)
	case graph.Floor, graph.MulInt:
		return takes(2, 9)
	case graph.LoadRun, graph.LookUp, evens, odds, thirds, lastThirds:
		return takes(1, 3)
	case graph.Select, graph.Mask, rawWords:
		return takes(2, 5)
	case quarterRecords, graph.Prefetch:
		return takes(lanes/4, 20)
	case graph.Keep, graph.Rank, graph.StoreRecords:
		return takes(float64(2*len(n.Args)), 6)
	}
	return takes(1, 1)
}
