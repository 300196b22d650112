package threemf

import (
	"strings"

	"softrender/internal/mesh"
)

// unitNamed returns the unit that a model's unit attribute names, or zero for an unknown one.
func unitNamed(name string) mesh.Unit {
	return map[string]mesh.Unit{
		"": mesh.Millimetre, "micron": mesh.Micrometre, "millimeter": mesh.Millimetre, "centimeter": mesh.Centimetre,
		"inch": mesh.Inch, "foot": mesh.Foot, "meter": mesh.Metre,
	}[strings.ToLower(strings.TrimSpace(name))]
}
