package kernel

import "math"

// These are the single-lane forms of vector instructions, for the portable twins. Go's own min,
// max and float-to-int conversion treat NaN, signed zero or rounding differently.

func lesser(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

func pick[T int32 | float32](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func one(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}

func sqrt(x float32) float32  { return float32(math.Sqrt(float64(x))) }
func floor(x float32) float32 { return float32(math.Floor(float64(x))) }

// round adds a number so large that the sum's last bits are x rounded to the nearest, ties to even.
func round(x float32) int32 { return int32(math.Float64bits(float64(x) + 0x1.8p52)) }

func bitsOf(x float32) int32      { return int32(math.Float32bits(x)) }
func fromBits(bits int32) float32 { return math.Float32frombits(uint32(bits)) }

func addPairs(a, b int32) int32 { return (a+b)&0xffff | (a&^0xffff + b&^0xffff) }
func subPairs(a, b int32) int32 { return (a-b)&0xffff | (a&^0xffff - b&^0xffff) }

// scalePairs multiplies each signed half of a by that of t, as a fraction of 32768, and rounds.
func scalePairs(a, t int32) int32 {
	low := (int32(int16(a))*int32(int16(t)) + 1<<14) >> 15
	high := ((a>>16)*(t>>16) + 1<<14) >> 15
	return low&0xffff | high<<16
}
