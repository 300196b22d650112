package literal

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	known := []string{"translate", "scale", "rotate", "top", "fov", "fov-x", "background", "color", "K", "größe"}
	for typed, want := range map[string]string{
		"rotat": "rotate", "sacle": "scale", "TRANSLATE": "translate", "tpo": "top", "colour": "color",
		"fovx": "fov-x", "rot": "rotate", "rotation": "rotate", "scaling": "scale", "backgroundcolor": "background",
		"k": "K", "grösse": "größe",
		"": "", "x": "", "banana": "", "up": "", strings.Repeat("ab", 1<<16): "",
	} {
		if got, ok := Nearest(typed, known); got != want || ok != (want != "") {
			t.Errorf("Nearest(%.20q) = %q, %v; want %q", typed, got, ok, want)
		}
	}
}
