package framing

import "math/rand/v2"

// Choice is something that is drawn at random for each view.
type Choice uint64

// The choices.
const (
	AzimuthChoice Choice = iota
	ElevationChoice
	EnvironmentChoice
)

// Random returns a number from 0 to below 1 that depends on its arguments alone, so a longer set of views starts with
// a shorter one's. ChaCha8 is specified bit for bit, and unlike a plain generator it parts even neighbouring seeds.
func Random(seed uint64, view int, choice Choice) float64 {
	var key [32]byte
	for i, word := range [...]uint64{seed, uint64(view), uint64(choice)} {
		for b := range 8 {
			key[8*i+b] = byte(word >> (8 * b))
		}
	}
	return float64(float64(rand.NewChaCha8(key).Uint64()>>11) / (1 << 53))
}
