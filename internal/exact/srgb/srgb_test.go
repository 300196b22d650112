package srgb

import (
	"math"
	"testing"
)

func TestKnownValuesAndRoundTrip(t *testing.T) {
	if got := Table()[128]; math.Abs(float64(got)-0.2158605) > 1e-7 {
		t.Errorf("level 128 is %v in linear light", got)
	}
	for level, linear := range Table() {
		if got := 255 * FromLinear(float64(linear)); math.Abs(got-float64(level)) > 1e-4 {
			t.Errorf("level %d came back as %v", level, got)
		}
	}
}
