package transform

import (
	"testing"

	"softrender/internal/camtrans"
)

func TestPassageHalfway(t *testing.T) {
	for _, test := range []struct{ from, to, want string }{
		{"rotate y 0", "rotate y 360", "rotate y 180"},
		{"", "rotate 1,1,0 -720; scale 3", "rotate 1,1,0 -360; scale 2"},
		{"scale 3", "scale 1,5,3", "scale 2,4,3"},
		{"rotate x 90", "rotate y 90", "rotate x 45; rotate y 45"},
		{"rotate z 90", "rotate z 90 about 2,0,0", "rotate z 90 about 1,0,0"},
		{"translate 2,0,0; reflect x", "scale 3; reflect x; shear xy=1", "translate 1,0,0; scale 2; reflect x; shear xy=0.5"},
		{"rotate y 90; translate 2,0,0", "translate 4,0,0", "rotate y 45; translate 3,0,0"},
	} {
		parse := func(text string) Program {
			program, err := Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			return program
		}
		matrixOf := func(program Program) camtrans.Mat4 {
			m, err := program.Matrix(nil)
			if err != nil {
				t.Fatal(err)
			}
			return m
		}
		passage, err := NewPassage(parse(test.from), parse(test.to))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := matrixOf(passage.At(0.5)), matrixOf(parse(test.want)); got != want {
			t.Errorf("from %q to %q: got %v, want %v", test.from, test.to, got, want)
		}
	}
}
