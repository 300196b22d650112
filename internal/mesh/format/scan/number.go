package scan

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// Digits reads the decimal digits at data[at:], at most eight, and returns their value and count.
// Eight bytes must be readable there.
func Digits(data []byte, at int) (value uint32, count int) {
	digits := binary.LittleEndian.Uint64(data[at:at+8]) ^ 0x3030303030303030
	// Adding 0x76 sets the top bit of each byte above 9. Carries only disturb later bytes.
	length := bits.TrailingZeros64((digits+0x7676767676767676|digits)&0x8080808080808080) &^ 7
	// Shift the rest out, then sum neighbours: digits into pairs, fours and the eight.
	digits = digits << uint(64-length) * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	digits = digits * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return uint32(digits * (10000<<32 + 1) >> 32), length >> 3
}

// Repeats reports whether the count digits at data[first:], at most eight, stand at data[second:] too, with no more after them.
func Repeats(data []byte, first, second, count int) bool {
	difference := binary.LittleEndian.Uint64(data[first:first+8]) ^ binary.LittleEndian.Uint64(data[second:second+8])
	return difference<<uint(64-8*count) == 0 && data[second+count]-'0' > 9
}

// Integer reads a signed whole number exactly at the cursor, whatever follows it.
// One too large for any count or index comes back as a value of at least 10^17.
func (c *Cursor) Integer() (value int64, ok bool) {
	data, at := c.Data, c.At
	sign := data[at]
	if sign == '-' || sign == '+' {
		at++
	}
	head, count := Digits(data, at)
	if count == 0 {
		return 0, false
	}
	value = int64(head)
	for at += count; data[at]-'0' <= 9; at++ {
		if value < 1e17 {
			value = value*10 + int64(data[at]-'0')
		}
	}
	if sign == '-' {
		value = -value
	}
	c.At = at
	return value, true
}

// Int reads the next word as a whole number. If it is not one, the cursor stays before it.
func (c *Cursor) Int() (value int64, ok bool) {
	if !c.MoreWords() {
		return 0, false
	}
	start := c.At
	if value, ok = c.Integer(); ok && c.EndsWord(c.At) {
		return value, true
	}
	c.At = start
	return 0, false
}

// Every power here is exact in a float64.
var powersOfTen = [...]float64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

var wholePowersOfTen = [...]int64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// Float reads the next word as a number. If it is not one, the cursor stays before it.
// It takes a decimal comma, and the spellings of NaN and infinity that C libraries print.
// Up to 15 digits the result is the nearest float64; beyond, it may be that one's neighbour.
func (c *Cursor) Float() (value float64, ok bool) {
	data, at := c.Data, c.At
	for data[at] == ' ' {
		at++
	}
	// Signs come at random, so this avoids a branch on them.
	var negative uint64
	if data[at] == '-' {
		negative = 1
	}
	at += int(negative)
	// Most numbers have one digit before the point, so that case is tried first.
	whole, count := uint32(data[at]-'0'), 1
	if whole > 9 || data[at+1] != '.' {
		whole, count = Digits(data, at)
	}
	mantissa, decimals := int64(whole), 0
	if at += count; data[at] == '.' {
		var fraction uint32
		fraction, decimals = Digits(data, at+1)
		mantissa = mantissa*wholePowersOfTen[decimals] + int64(fraction)
		at += 1 + decimals
	}
	if count+decimals == 0 {
		return c.unusualFloat()
	}
	if data[at] > ' ' {
		if mantissa, decimals, at = longTail(data, at, mantissa, decimals); data[at] > ' ' || uint(decimals) >= uint(len(powersOfTen)) {
			return c.unusualFloat()
		}
	}
	c.At = at
	return math.Float64frombits(math.Float64bits(float64(mantissa)/powersOfTen[decimals]) | negative<<63), true
}

// longTail goes on with the decimals past the eighth, and an exponent.
func longTail(data []byte, at int, mantissa int64, decimals int) (_ int64, _, end int) {
	for ; decimals > 0 && data[at]-'0' <= 9; at++ {
		if mantissa < 1e17 {
			mantissa = mantissa*10 + int64(data[at]-'0')
			decimals++
		}
	}
	if data[at]|0x20 != 'e' || (data[at+1] != '-' && data[at+1] != '+') {
		return mantissa, decimals, at
	}
	exponent, count := Digits(data, at+2)
	if count == 0 {
		return mantissa, decimals, at
	}
	// In ASCII, '+' and '-' lie either side of ','.
	return mantissa, decimals + int(exponent)*(int(data[at+1])-','), at + 2 + count
}

func (c *Cursor) unusualFloat() (value float64, ok bool) {
	if !c.MoreWords() {
		return 0, false
	}
	start := c.At
	word := c.Word()
	// Microsoft's "1.#IND" has the comment mark inside it.
	if last := word[len(word)-1]; c.Data[c.At] == '#' && (last == '.' || last == ',') {
		if rest := strings.ToLower(string(c.Data[c.At+1 : c.At+4])); rest == "ind" || rest == "inf" || rest == "qna" || rest == "sna" {
			c.At++
			c.Word()
			return math.NaN(), true
		}
	}
	if value, ok = ParseFloat(string(word)); !ok {
		c.At = start
	}
	return value, ok
}

// ParseFloat reads one word as Float does.
func ParseFloat(word string) (value float64, ok bool) {
	// A comma after a number only separates it from the next.
	word = strings.Replace(strings.TrimSuffix(word, ","), ",", ".", 1)
	if strings.ContainsAny(word, "xX_") {
		return 0, false // strconv would take Go's own literals
	}
	value, err := strconv.ParseFloat(word, 64)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return value, true
	}
	name := strings.ToLower(strings.TrimLeft(word, "+-"))
	return math.NaN(), name == "nan" || strings.HasPrefix(name, "nan(")
}

// Floats reads numbers into values until it is full or the next word is not one, and returns how many.
func (c *Cursor) Floats(values []float64) int {
	for i := range values {
		if c.Data[c.At] == '\n' {
			return i
		}
		value, ok := c.Float()
		if !ok {
			return i
		}
		values[i] = value
	}
	return len(values)
}
