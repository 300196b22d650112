package info

import (
	"encoding/json"
	"strings"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

func TestUpAndUnitAreShown(t *testing.T) {
	r := New(&mesh.Model{Up: mesh.MinusX, Unit: mesh.Inch}, camtrans.Identity(), nil)
	var shown strings.Builder
	if err := r.WriteText(&shown, 0); err != nil {
		t.Fatal(err)
	}
	if err := json.NewEncoder(&shown).Encode(r); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"-x up\nUnit       inch\n", `"up":"-x","unit":"inch","meters_per_unit":0.0254`} {
		if !strings.Contains(shown.String(), want) {
			t.Errorf("%q is not in:\n%s", want, shown.String())
		}
	}
}
