package gltf_test

import (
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
