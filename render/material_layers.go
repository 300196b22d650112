package render

import (
	"fmt"
	"image/color"
	"math"

	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
)

// Layers are the properties of glTF's material extensions, which [PBR] and [Photo] draw. The zero Layers is none.
// Numbers are from 0 to 1 unless they say otherwise.
type Layers struct {
	// IOR is the index of refraction, from 1 up, and 1.5 by default.
	IOR float64
	// Specular, by default 1, scales a non-metal's reflection. SpecularColor, by default white, tints it head-on.
	Specular      *float64
	SpecularColor color.Color
	// Clearcoat is varnish over the rest.
	Clearcoat, ClearcoatRoughness float64
	// Sheen is the colour of the fibres of cloth.
	Sheen          color.Color
	SheenRoughness float64
	// Iridescence is a film with an index of IridescenceIOR, by default 1.3, and a thickness in nanometres, by
	// default 400.
	Iridescence, IridescenceIOR, IridescenceThickness float64
	// Anisotropy stretches highlights along the texture's u axis, turned anticlockwise by so many degrees.
	Anisotropy, AnisotropyRotation float64
	// Transmission makes glass, which bends light if it has a Thickness, in the mesh's units. White light has turned
	// AttenuationColor after AttenuationDistance in it. Dispersion is 20 over the Abbe number.
	Transmission, Thickness         float64
	AttenuationColor                color.Color
	AttenuationDistance, Dispersion float64
	// DiffuseTransmission is scattered to the far side, as by a leaf, in a colour that is white by default.
	DiffuseTransmission      float64
	DiffuseTransmissionColor color.Color
}

func (l *Layers) inner() (mesh.Physical, error) {
	p := mesh.DefaultPhysical()
	orDefault := func(value float64, otherwise float32) float64 {
		if value == 0 {
			return float64(otherwise)
		}
		return value
	}
	for _, n := range []struct {
		name             string
		value, low, high float64
		into             *float32
	}{
		{"IOR", orDefault(l.IOR, p.IOR), 1, mesh.MaxIOR, &p.IOR},
		{"Specular", valueOr(l.Specular, 1), 0, 1, &p.Specular},
		{"Clearcoat", l.Clearcoat, 0, 1, &p.Clearcoat},
		{"ClearcoatRoughness", l.ClearcoatRoughness, 0, 1, &p.ClearcoatRoughness},
		{"SheenRoughness", l.SheenRoughness, 0, 1, &p.SheenRoughness},
		{"Iridescence", l.Iridescence, 0, 1, &p.Iridescence},
		{"IridescenceIOR", orDefault(l.IridescenceIOR, p.IridescenceIOR), 1, mesh.MaxIOR, &p.IridescenceIOR},
		{
			"IridescenceThickness", orDefault(l.IridescenceThickness, p.IridescenceThickness[1]), 0, 1e6,
			&p.IridescenceThickness[1],
		},
		{"Anisotropy", l.Anisotropy, 0, 1, &p.Anisotropy},
		{"AnisotropyRotation", l.AnisotropyRotation, -360, 360, &p.AnisotropyRotation},
		{"Transmission", l.Transmission, 0, 1, &p.Transmission},
		{"Thickness", l.Thickness, 0, mesh.MaxLength, &p.Thickness},
		{"AttenuationDistance", l.AttenuationDistance, 0, mesh.MaxLength, &p.AttenuationDistance},
		{"Dispersion", l.Dispersion, 0, mesh.MaxDispersion, &p.Dispersion},
		{"DiffuseTransmission", l.DiffuseTransmission, 0, 1, &p.DiffuseTransmission},
	} {
		if !(n.value >= n.low && n.value <= n.high) {
			return p, fmt.Errorf("a material's %s (%g) must be from %g to %g", n.name, n.value, n.low, n.high)
		}
		*n.into = float32(n.value)
	}
	p.AnisotropyRotation = float32(l.AnisotropyRotation * (math.Pi / 180))
	rgb := func(given color.Color, otherwise color.NRGBA) [3]float32 {
		linear := srgb.Linear(colorOr(given, otherwise))
		return [3]float32(linear[:])
	}
	p.SpecularColor, p.SheenColor = rgb(l.SpecularColor, white), rgb(l.Sheen, color.NRGBA{})
	p.AttenuationColor = rgb(l.AttenuationColor, white)
	p.DiffuseTransmissionColor = rgb(l.DiffuseTransmissionColor, white)
	return p, nil
}
