package gltf_test

import (
	"regexp"
	"slices"
	"testing"

	"softrender/internal/load/loadtest"
	"softrender/internal/mesh/gltf"
)

// FuzzRead takes a whole file, or JSON and a buffer, so that mutations keep a GLB's lengths right.
func FuzzRead(f *testing.F) {
	for _, seed := range gltf.Seeds() {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, data, buffer []byte) {
		if len(buffer) > 0 {
			data = gltf.PackGLB(data, buffer)
		}
		loadtest.Try(t, data)
	})
}

// Mutating bytes seldom leaves JSON whole, so this puts awkward values in place of each number.
func TestAwkwardNumbers(t *testing.T) {
	numbers := regexp.MustCompile(`-?\d+(\.\d+)?[,\]}]`)
	for _, seed := range gltf.Seeds() {
		text, buffer := seed[0], seed[1]
		if buffer == nil {
			continue
		}
		for _, at := range numbers.FindAllIndex(text, -1) {
			for _, value := range []string{"null", "-2", "-1", "0", "1", "4", "5121", "60000", "1e12", "3e38", "-1e308"} {
				loadtest.Try(t, gltf.PackGLB(slices.Concat(text[:at[0]], []byte(value), text[at[1]-1:]), buffer))
			}
		}
	}
}
