package srgb

import "sync"

// decodingSteps is a multiple of 255, so that every 8-bit level is an entry of the table.
const decodingSteps = 4 * 255

var decoding = sync.OnceValue(func() *[decodingSteps + 2]float32 {
	var table [decodingSteps + 2]float32
	for i := range table {
		table[i] = float32(ToLinear(float64(min(i, decodingSteps)) / decodingSteps))
	}
	return &table
})

// DecodeAll is ToLinear for many values in place, by interpolating in a table. Its error is below 1e-6.
// Values are limited to 0..1, and NaN gives 0.
func DecodeAll(values []float32) {
	table := decoding()
	for i, value := range values {
		var place float32
		if value > 0 {
			place = float32(min(value, 1) * decodingSteps)
		}
		step := int(place)
		values[i] = table[step] + float32((table[step+1]-table[step])*(place-float32(step)))
	}
}
