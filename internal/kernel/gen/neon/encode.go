package neon

import "softrender/internal/kernel/gen/graph"

// vector is a vector register.
type vector uint32

const vectorRegisters = 32

// form is an instruction whose operands are all vectors of one arrangement. Its bits have zeros for the registers.
type form struct {
	name, arrangement string
	bits              uint32
}

// forms has the operations that are one such instruction.
var forms = map[graph.Op]form{
	graph.Add:          {"fadd", "4s", 0x4e20d400},
	graph.Sub:          {"fsub", "4s", 0x4ea0d400},
	graph.Mul:          {"fmul", "4s", 0x6e20dc00},
	graph.Div:          {"fdiv", "4s", 0x6e20fc00},
	graph.Sqrt:         {"fsqrt", "4s", 0x6ea1f800},
	graph.Floor:        {"frintm", "4s", 0x4e219800},
	graph.ToFloat:      {"scvtf", "4s", 0x4e21d800},
	graph.AddInt:       {"add", "4s", 0x4ea08400},
	graph.SubInt:       {"sub", "4s", 0x6ea08400},
	graph.MulInt:       {"mul", "4s", 0x4ea09c00},
	graph.MinInt:       {"smin", "4s", 0x4ea06c00},
	graph.MaxInt:       {"smax", "4s", 0x4ea06400},
	graph.MinUnsigned:  {"umin", "4s", 0x6ea06c00},
	graph.And:          {"and", "16b", 0x4e201c00},
	graph.Or:           {"orr", "16b", 0x4ea01c00},
	graph.Xor:          {"eor", "16b", 0x6e201c00},
	graph.AddPairs:     {"add", "8h", 0x4e608400},
	graph.SubPairs:     {"sub", "8h", 0x6e608400},
	graph.ScalePairs:   {"sqrdmulh", "8h", 0x6e60b400}, // saturates only for a weight of -32768, which is not allowed
	graph.ZipLow:       {"zip1", "4s", 0x4e803800},
	graph.ZipHigh:      {"zip2", "4s", 0x4e807800},
	graph.ZipLowPairs:  {"zip1", "2d", 0x4ec03800},
	graph.ZipHighPairs: {"zip2", "2d", 0x4ec07800},
	evens:              {"uzp1", "4s", 0x4e801800},
	evensInTurn:        {"trn1", "4s", 0x4e802800},
	highHalves:         {"uzp2", "8h", 0x4e405800},
	minNumber:          {"fminnm", "4s", 0x4ea0c400},
	maxNumber:          {"fmaxnm", "4s", 0x4e20c400},
	minOrNaN:           {"fmin", "4s", 0x4ea0f400},
	addProduct:         {"mla", "4s", 0x4ea09400},
	subProduct:         {"mls", "4s", 0x6ea09400},
	roundSaturating:    {"fcvtns", "4s", 0x4e21a800},
	absolute:           {"fabs", "4s", 0x4ea0f800},
	not:                {"mvn", "16b", 0x6e205800},
	andNot:             {"bic", "16b", 0x4e601c00},
	greaterFloat:       {"fcmgt", "4s", 0x6ea0e400},
	greaterInt:         {"cmgt", "4s", 0x4ea03400},
	equal:              {"cmeq", "4s", 0x6ea08c00},
	shareBits:          {"cmtst", "4s", 0x4ea08c00},
}

var (
	selectByResult = form{"bsl", "16b", 0x6e601c00}
	insertIfTrue   = form{"bit", "16b", 0x6ea01c00}
	insertIfFalse  = form{"bif", "16b", 0x6ee01c00}
	shiftByLane    = form{"ushl", "4s", 0x6ea04400}
	maxOfPairs     = form{"umaxp", "4s", 0x6ea0a400}
	maxDouble      = form{"fmax", "2d", 0x4e60f400}
	minDouble      = form{"fmin", "2d", 0x4ee0f400}
	minDoublePairs = form{"fminp", "2d", 0x6ee0f400}
)

var shifts = map[graph.Op]form{
	graph.Left:          {"shl", "4s", 0x4f005400},
	graph.Right:         {"sshr", "4s", 0x4f000400},
	graph.RightUnsigned: {"ushr", "4s", 0x6f000400},
	addRight:            {"ssra", "4s", 0x4f001400},
}

// fields places the result's register and those of two operands.
func fields[D, N, M vector | general](d D, n N, m M) uint32 {
	return uint32(d) | uint32(n)<<5 | uint32(m)<<16
}

const none vector = 0

func (c *code) unary(f form, out, a vector) {
	c.word(f.bits|fields(out, a, none), "%s v%d.%s, v%d.%[3]s", f.name, out, f.arrangement, a)
}

func (c *code) binary(f form, out, a, b vector) {
	if f == forms[graph.Or] && a == b {
		c.move(out, a)
		return
	}
	c.word(f.bits|fields(out, a, b), "%s v%d.%s, v%d.%[3]s, v%[5]d.%[3]s", f.name, out, f.arrangement, a, b)
}

func (c *code) move(out, a vector) {
	if out != a {
		c.word(forms[graph.Or].bits|fields(out, a, a), "mov v%d.16b, v%d.16b", out, a)
	}
}

// shift takes any count that is not negative, as Go and x86 do.
func (c *code) shift(op graph.Op, out, a vector, bits int) {
	bits = min(bits, 32)
	amount := 64 - bits
	switch {
	case bits == 0:
		c.move(out, a)
		return
	case op == graph.Left && bits == 32:
		op = graph.RightUnsigned
	case op == graph.Left:
		amount = 32 + bits
	}
	f := shifts[op]
	c.word(f.bits|fields(out, a, none)|uint32(amount)<<16, "%s v%d.4s, v%d.4s, #%d", f.name, out, a, bits)
}

// pickBytes reads the bytes of table that index names.
func (c *code) pickBytes(out, table, index vector) {
	c.word(0x4e000000|fields(out, table, index), "tbl v%d.16b, { v%d.16b }, v%d.16b", out, table, index)
}

// firstFour is a table of 64 bytes, whose registers must follow one another.
const firstFour = "{ v0.16b, v1.16b, v2.16b, v3.16b }"

func (c *code) pickFromFirstFour(out, index vector) {
	c.word(0x4e006000|fields(out, none, index), "tbl v%d.16b, %s, v%d.16b", out, firstFour, index)
}

func (c *code) broadcast(out vector, from general) {
	c.word(0x4e040c00|fields(out, from, none), "dup v%d.4s, %s", out, from.w())
}

// takeWord copies lane 0 or 2 to a general register.
func (c *code) takeWord(out general, a vector, lane int) {
	if lane == 0 {
		c.word(0x1e260000|fields(out, a, none), "fmov %s, s%d", out.w(), a)
	} else {
		c.word(0x0e043c00|fields(out, a, none)|uint32(lane)<<19, "mov %s, v%d.s[%d]", out.w(), a, lane)
	}
}

// takeHalf copies the low or the high 64 bits to a general register.
func (c *code) takeHalf(out general, a vector, half int) {
	if half == 0 {
		c.word(0x9e660000|fields(out, a, none), "fmov %s, d%d", out.x(), a)
	} else {
		c.word(0x4e183c00|fields(out, a, none), "mov %s, v%d.d[1]", out.x(), a)
	}
}
