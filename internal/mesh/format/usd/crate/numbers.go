package crate

import (
	"math"

	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/sys/alloc"
)

// scalar is the type of a value's components.
type scalar uint8

const (
	uint8s scalar = iota
	int32s
	int64s
	halves
	singles
	doubles
)

func (s scalar) size() uint64 { return [...]uint64{1, 4, 8, 2, 4, 8}[s] }

type numberType struct {
	scalar scalar
	width  int
	// side is that of a matrix, and otherwise 0.
	side int
}

// numberTypeOf describes a type by its number. Unsigned integers are read as signed, since no index is that large.
func numberTypeOf(kind byte) (t numberType, numeric bool) {
	const firstMatrix, firstQuaternion, firstVector, lastVector, timeCode = 13, 16, 19, 30, 56
	precisions := [...]scalar{doubles, singles, halves, int32s}
	switch k := int(kind); {
	case k >= 1 && k <= 9:
		basic := [...]scalar{uint8s, uint8s, int32s, int32s, int64s, int64s, halves, singles, doubles}
		return numberType{basic[k-1], 1, 0}, true
	case k == timeCode:
		return numberType{doubles, 1, 0}, true
	case k < firstMatrix || k > lastVector:
		return t, false
	case k < firstQuaternion:
		side := 2 + k - firstMatrix
		return numberType{doubles, side * side, side}, true
	case k < firstVector:
		return numberType{precisions[k-firstQuaternion], 4, 0}, true
	default:
		return numberType{precisions[(k-firstVector)%4], 2 + (k-firstVector)/4, 0}, true
	}
}

func (r *cursor) numbers(v representation, t numberType) layer.Numbers {
	// A shorter array is stored plainly even if it is flagged.
	const shortestCompressed = 16
	count := uint64(1)
	switch {
	case v&isArray != 0:
		count = r.arrayCount()
	case v&isInlined != 0:
		return inlined(uint32(v), t)
	}
	if v&isCompressed != 0 && count >= shortestCompressed && t.width == 1 {
		return r.compressed(count, t)
	}
	return r.plain(count, t)
}

// inlined unpacks a value from 32 bits. One that is larger was narrowed: a number to 32 bits, and a vector or a
// matrix's diagonal to a signed byte for each component.
func inlined(bits uint32, t numberType) layer.Numbers {
	data := little.AppendUint32(nil, bits)
	switch size := t.scalar.size() * uint64(t.width); {
	case size <= 4:
		return widen(data[:size], t)
	case t.width == 1 && t.scalar == doubles:
		return layer.Scalar(float64(math.Float32frombits(bits)))
	case t.width == 1:
		return layer.Scalar(float64(int32(bits)))
	}
	n := layer.Numbers{Width: t.width, Doubles: make([]float64, t.width)}
	for i := 0; i*(t.side+1) < t.width; i++ {
		n.Doubles[i*(t.side+1)] = float64(int8(data[i]))
	}
	return n
}

func (r *cursor) plain(count uint64, t numberType) layer.Numbers {
	size := t.scalar.size() * uint64(t.width)
	if !r.holds(count, size) || !r.spend(count, max(size, 4*uint64(t.width))) {
		return layer.Numbers{}
	}
	return widen(r.bytes(count*size), t)
}

func widen(data []byte, t numberType) layer.Numbers {
	n, count := layer.Numbers{Width: t.width}, len(data)/int(t.scalar.size())
	switch t.scalar {
	case uint8s:
		n.Ints = tabulate(count, func(i int) int32 { return int32(data[i]) })
	case int32s:
		n.Ints = tabulate(count, func(i int) int32 { return int32(little.Uint32(data[4*i:])) })
	case int64s:
		n.Doubles = tabulate(count, func(i int) float64 { return float64(int64(little.Uint64(data[8*i:]))) })
	case halves:
		n.Singles = tabulate(count, func(i int) float32 { return fromHalf(little.Uint16(data[2*i:])) })
	case singles:
		n.Singles = tabulate(count, func(i int) float32 { return math.Float32frombits(little.Uint32(data[4*i:])) })
	case doubles:
		n.Doubles = tabulate(count, func(i int) float64 { return math.Float64frombits(little.Uint64(data[8*i:])) })
	}
	return n
}

func tabulate[T any](count int, value func(int) T) []T {
	values := alloc.Make[T](count)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

// fromHalf widens an IEEE 754 number of 16 bits. Moved into a float32, its exponent lacks the difference between
// the two biases, 112; multiplying that in is exact, for subnormal numbers too.
func fromHalf(bits uint16) float32 {
	const topExponent = 0x7c00
	moved := uint32(bits&0x8000)<<16 | uint32(bits&0x7fff)<<13
	if bits&topExponent == topExponent {
		return math.Float32frombits(moved | 0x7f800000)
	}
	return math.Float32frombits(moved) * 0x1p112
}

// compressed reads an array of single numbers. Fractions are marked 'i' if they are all whole and stored as
// integers, or 't' if they are indices into a table of the few values that occur.
func (r *cursor) compressed(count uint64, t numberType) layer.Numbers {
	n := layer.Numbers{Width: 1}
	switch t.scalar {
	case int32s:
		n.Ints = r.packedInts(count)
		return n
	case int64s:
		if wide := unpack[int64](r, count, 8); r.spend(count, 8) {
			n.Doubles = tabulate(len(wide), func(i int) float64 { return float64(wide[i]) })
		}
		return n
	}
	switch mark := r.unsigned(1); mark {
	case 'i':
		n.Ints = r.packedInts(count)
	case 't':
		table := r.plain(uint64(r.uint32()), t)
		values := tabulate(table.Len(), func(i int) float64 { return table.At(i, 0) })
		if indices := r.packedInts(count); r.spend(count, 8) {
			n.Doubles = tabulate(len(indices), func(i int) float64 {
				return entry(r, values, "number", uint32(indices[i]))
			})
		}
	default:
		r.broken("an array before byte %d is compressed in an unknown way", r.at)
	}
	return n
}
