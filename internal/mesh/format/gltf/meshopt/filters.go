package meshopt

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
)

// unfilter undoes a filter in place.
func unfilter(elements []byte, filter string, stride int) error {
	switch {
	case filter == "" || filter == "NONE":
	case filter == "EXPONENTIAL":
		exponential(elements)
	case filter == "OCTAHEDRAL" && stride <= 8:
		mapVectors(elements, stride, octahedral)
	case filter == "QUATERNION" && stride == 8:
		mapVectors(elements, stride, quaternion)
	case filter == "COLOR" && stride <= 8:
		mapVectors(elements, stride, color)
	default:
		return fmt.Errorf("there is no filter %q for a stride of %d", filter, stride)
	}
	return nil
}

// mapVectors replaces each element of four signed 8- or 16-bit components.
// The filter is told the largest signed value of a component.
func mapVectors(elements []byte, stride int, filter func(v [4]int32, largest int32) [4]int32) {
	for ; len(elements) > 0; elements = elements[stride:] {
		var v [4]int32
		if stride == 4 {
			for i := range v {
				v[i] = int32(int8(elements[i]))
			}
			for i, component := range filter(v, math.MaxInt8) {
				elements[i] = byte(component)
			}
			continue
		}
		for i := range v {
			v[i] = int32(int16(binary.LittleEndian.Uint16(elements[2*i:])))
		}
		for i, component := range filter(v, math.MaxInt16) {
			binary.LittleEndian.PutUint16(elements[2*i:], uint16(component))
		}
	}
}

// octahedral unfolds a point on an octahedron, whose radius is v[2], to a unit vector.
func octahedral(v [4]int32, largest int32) [4]int32 {
	x, y := float64(v[0]), float64(v[1])
	z := float64(v[2]) - math.Abs(x) - math.Abs(y)
	if z < 0 {
		x, y = x-math.Copysign(z, x), y-math.Copysign(z, y)
	}
	scale := float64(largest) / max(1, math.Sqrt(float64(x*x)+float64(y*y)+float64(z*z)))
	return [4]int32{scaled(x, scale), scaled(y, scale), scaled(z, scale), v[3]}
}

// quaternion restores the component that was left out. The low bits of v[3] say which it is.
func quaternion(v [4]int32, largest int32) [4]int32 {
	var q [4]int32
	omitted, rest := int(v[3]&3), 1.0
	for i, stored := range v[:3] {
		component := float64(stored) / float64(v[3]|3) / math.Sqrt2
		rest -= float64(component * component)
		q[(omitted+1+i)%4] = scaled(component, float64(largest))
	}
	q[omitted] = scaled(math.Sqrt(max(0, rest)), float64(largest))
	return q
}

// color converts YCoCg to RGB. The top set bit of the alpha tells how many bits are in use.
func color(v [4]int32, largest int32) [4]int32 {
	full := 2*largest + 1
	y, co, cg, alpha := v[0]&full, v[1], v[2], v[3]&full
	used := int32(1)<<bits.Len32(uint32(alpha|1)) - 1
	alpha &= used >> 1
	alpha = alpha<<1 | alpha&1
	rgba := [4]int32{y + co - cg, y + cg, y - co - cg, alpha}
	for i, component := range rgba {
		rgba[i] = scaled(float64(min(max(component, 0), used)), float64(full)/float64(used))
	}
	return rgba
}

// exponential turns each 8-bit exponent and 24-bit mantissa into a float32.
func exponential(elements []byte) {
	for ; len(elements) > 0; elements = elements[4:] {
		word := int32(binary.LittleEndian.Uint32(elements))
		power := math.Float32frombits(uint32(min(max(word>>24, -100), 100)+127) << 23)
		binary.LittleEndian.PutUint32(elements, math.Float32bits(power*float32(word<<8>>8)))
	}
}

func scaled(value, scale float64) int32 { return int32(math.Round(float64(value * scale))) }
