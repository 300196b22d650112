package mesh

import (
	"math"
	"testing"
)

func TestUnitsAreNamed(t *testing.T) {
	for metres, want := range map[float64]string{
		float64(float32(0.01)): "centimetre", 0.0254: "inch", 0.5: "0.5 m", 0: "", -1: "", math.Inf(1): "",
	} {
		if got := UnitOf(metres).String(); got != want {
			t.Errorf("%g metres is %q, want %q", metres, got, want)
		}
	}
}

func TestModelsShareOnlyWhatTheyAgreeOn(t *testing.T) {
	printed, scanned := &Model{Up: PlusZ, Unit: Millimetre}, &Model{Up: MinusX, Unit: Millimetre}
	if up, unit := SharedSpace([]*Model{printed, scanned, printed}); up != PlusY || unit != Millimetre {
		t.Errorf("got %v up in %q", up, unit)
	}
	if up, unit := SharedSpace([]*Model{printed, {Up: PlusZ}, printed}); up != PlusZ || unit != 0 {
		t.Errorf("got %v up in %q", up, unit)
	}
}
