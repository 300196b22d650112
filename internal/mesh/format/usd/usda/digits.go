package usda

import (
	"math"
	"strings"

	"softrender/internal/mesh/format/scan"
)

// separates tells the bytes that stand between an array's numbers.
var separates = [256]bool{
	' ': true, '\t': true, '\n': true, '\v': true, '\f': true, ',': true, '(': true, ')': true, '[': true, ']': true,
}

// Every power here is exact in a float64.
var powersOfTen = [...]float64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

var wholePowersOfTen = [...]int64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// lookAhead is how many bytes the quick paths may read from the start of a number.
const lookAhead = 32

// parseInts fills values with the numbers in text. It returns their count, and the offset of a fault or else -1.
func parseInts(text []byte, values []int32) (count, faultAt int) {
	for at := 0; at < len(text); at++ {
		if separates[text[at]] {
			continue
		}
		if count == len(values) {
			return count, at
		}
		if at+lookAhead <= len(text) {
			if value, length := scan.Digits(text, at); separates[text[at+length]] {
				values[count] = int32(value)
				count, at = count+1, at+length
				continue
			}
		}
		value, end, ok := unusualNumber(text, at)
		if !ok || value != math.Floor(value) {
			return count, at
		}
		values[count] = int32(min(max(value, math.MinInt32), math.MaxInt32))
		count, at = count+1, end
	}
	return count, -1
}

// parseFloats is parseInts for fractions.
func parseFloats[T float32 | float64](text []byte, values []T) (count, faultAt int) {
	for at := 0; at < len(text); at++ {
		if separates[text[at]] {
			continue
		}
		value, end, ok := plainDecimal(text, at)
		if !ok {
			value, end, ok = unusualNumber(text, at)
		}
		if !ok || count == len(values) {
			return count, at
		}
		values[count] = T(value)
		count, at = count+1, end
	}
	return count, -1
}

// plainDecimal reads a number of up to 15 digits without an exponent. Its digits and its power of ten are then
// both exact in a float64, so their quotient is the nearest float64 to the number.
func plainDecimal(text []byte, at int) (value float64, end int, ok bool) {
	if at+lookAhead > len(text) {
		return 0, 0, false
	}
	var negative uint64
	if text[at] == '-' {
		negative = 1
	}
	at += int(negative)
	whole, length := scan.Digits(text, at)
	mantissa, decimals := int64(whole), 0
	if at += length; text[at] == '.' {
		var fraction uint32
		fraction, decimals = scan.Digits(text, at+1)
		mantissa = mantissa*wholePowersOfTen[decimals] + int64(fraction)
		for at += 1 + decimals; text[at]-'0' < 10 && decimals < len(powersOfTen); at++ {
			mantissa, decimals = mantissa*10+int64(text[at]-'0'), decimals+1
		}
	}
	if digits := length + decimals; digits == 0 || digits >= len(powersOfTen) || !separates[text[at]] {
		return 0, 0, false
	}
	return math.Float64frombits(math.Float64bits(float64(mantissa)/powersOfTen[decimals]) | negative<<63), at, true
}

func unusualNumber(text []byte, at int) (value float64, end int, ok bool) {
	end = at
	for end < len(text) && !separates[text[end]] {
		end++
	}
	word := string(text[at:end])
	switch {
	case strings.EqualFold(word, "true"):
		return 1, end, true
	case strings.EqualFold(word, "false"):
		return 0, end, true
	}
	value, ok = scan.ParseFloat(word)
	return value, end, ok
}
