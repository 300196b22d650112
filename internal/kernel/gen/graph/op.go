package graph

// Op is what a node does.
type Op int

// Arithmetic, which depends on its arguments alone.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Min
	Max
	Sqrt
	Floor
	Round
	ToFloat
	Bits
	FromBits
	AddInt
	SubInt
	MulInt
	MinInt
	MaxInt
	MinUnsigned
	And
	Or
	Xor
	Left
	Right
	RightUnsigned
	AddPairs
	SubPairs
	ScalePairs
	ZipLow // the four steps of Transpose, which only back ends use
	ZipHigh
	ZipLowPairs
	ZipHighPairs
)

// Values that can be fetched again, and so need not be kept.
const (
	Constant Op = firstRefetched + iota
	Uniform
	Length
)

// Other values.
const (
	Index Op = firstOther + iota
	Select
	Mask
	Load
	RunIndex
	LoadRun
	LookUp
	Gather   // a group of Number words, from the record that the argument names
	LowWords // a group of the low words of the lane's Number cells
	Word     // word Number of a group
	Rank
)

// Effects.
const (
	Store Op = firstEffect + iota
	StoreRecords
	Keep
	Prefetch
	If
	EndIf
	Save // made by the scheduler: an invariant value that the loop will read
)

const (
	firstRefetched Op = 100 * (iota + 1)
	firstOther
	firstEffect
)

// A back end numbers its own operations from these.
const (
	OwnArithmetic = firstRefetched - 50
	OwnRefetched  = firstOther - 50
	OwnOther      = firstEffect - 50
)

// IsArithmetic says that the result depends on the arguments alone.
func (op Op) IsArithmetic() bool { return op < firstRefetched }

// IsRefetched says that the value is the same throughout a call, and lies in memory already.
func (op Op) IsRefetched() bool { return op >= firstRefetched && op < firstOther }

// IsEffect says that the operation has no result.
func (op Op) IsEffect() bool { return op >= firstEffect }

// IsShift says that the node's Number is a count of bits.
func (op Op) IsShift() bool { return op == Left || op == Right || op == RightUnsigned }

// Commutes is not so for Min and Max, whose order decides what a NaN gives.
func (op Op) Commutes() bool {
	switch op {
	case Add, Mul, AddInt, MulInt, MinInt, MaxInt, MinUnsigned, And, Or, Xor, AddPairs, ScalePairs:
		return true
	}
	return false
}

// Predicate is a way to compare two values.
type Predicate int

// The predicates.
const (
	LessFloat Predicate = iota
	LessInt
	EqualInt
	UnequalInt
)
