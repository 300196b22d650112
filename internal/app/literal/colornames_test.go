package literal

import (
	"image/color"
	"testing"

	"golang.org/x/image/colornames"
)

func TestNamedColorsAgreeWithSVGs(t *testing.T) {
	for name, want := range colornames.Map {
		if got, err := Color(name); got != color.NRGBA(want) {
			t.Errorf("%s is %v, %v; want %v", name, got, err, want)
		}
	}
}
