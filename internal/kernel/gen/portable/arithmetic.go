package portable

import "softrender/internal/kernel/gen/graph"

// arithmetic wraps each product and quotient in float32(), which stops fusion.
var arithmetic = map[graph.Op]string{
	graph.Add:           "%s + %s",
	graph.Sub:           "%s - %s",
	graph.Mul:           "float32(%s * %s)",
	graph.Div:           "float32(%s / %s)",
	graph.Min:           "lesser(%s, %s)",
	graph.Max:           "greater(%s, %s)",
	graph.Sqrt:          "sqrt(%s)",
	graph.Floor:         "floor(%s)",
	graph.Round:         "round(%s)",
	graph.ToFloat:       "float32(%s)",
	graph.Bits:          "bitsOf(%s)",
	graph.FromBits:      "fromBits(%s)",
	graph.AddInt:        "%s + %s",
	graph.SubInt:        "%s - %s",
	graph.MulInt:        "%s * %s",
	graph.MinInt:        "min(%s, %s)",
	graph.MaxInt:        "max(%s, %s)",
	graph.MinUnsigned:   "min(uint32(%s), uint32(%s))",
	graph.And:           "%s & %s",
	graph.Or:            "%s | %s",
	graph.Xor:           "%s ^ %s",
	graph.Left:          "%s << %d",
	graph.Right:         "%s >> %d",
	graph.RightUnsigned: "int32(uint32(%s) >> %d)",
	graph.AddPairs:      "addPairs(%s, %s)",
	graph.SubPairs:      "subPairs(%s, %s)",
	graph.ScalePairs:    "scalePairs(%s, %s)",
}
