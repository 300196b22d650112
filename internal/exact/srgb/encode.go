package srgb

import "sync"

// encodingSteps puts 20 steps between the darkest levels, which lie closest together.
const encodingSteps = 1<<16 - 1

var encoding = sync.OnceValue(func() *[encodingSteps + 1]uint8 {
	var table [encodingSteps + 1]uint8
	step := 0
	for level := range 256 {
		end := float64(ToLinear((float64(level)+0.5)/255) * encodingSteps)
		for ; step < len(table) && float64(step) < end; step++ {
			table[step] = uint8(level)
		}
	}
	return &table
})

// Encode returns the 8-bit levels of a linear colour, by a table. It undoes Table exactly.
// Values are limited to 0..1, and NaN gives 0.
func Encode(linear [3]float32) (levels [3]uint8) {
	table := encoding()
	for i, value := range linear {
		if value > 0 {
			levels[i] = table[int(float32(min(value, 1)*encodingSteps)+0.5)]
		}
	}
	return levels
}
