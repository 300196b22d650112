package photo

import "testing"

// UseBands cuts the pictures of one test into bands of the given number of pixels.
func UseBands(t *testing.T, pixels int) {
	before := bandPixels
	bandPixels = pixels
	t.Cleanup(func() { bandPixels = before })
}
